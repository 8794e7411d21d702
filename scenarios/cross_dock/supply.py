"""What linked plants can count on."""

from itertools import pairwise

from scenarios.cross_dock.schema import CrossDock
from scenarios.schedule import Supply


def receipts(system: CrossDock, supply: Supply) -> dict[str, list[float]]:
    """By linked plant, what its link brings in each period."""
    ends = [period * system.period_h for period in range(1, system.periods + 1)]
    return {
        plant.id: [max(b - a, 0.0) for a, b in pairwise([0.0, *map(schedule.by, ends)])]
        for plant in system.plants
        if (schedule := supply.get(f"plant.{plant.id}")) is not None
    }


def plant_limits(system: CrossDock, supply: Supply) -> dict[str, float]:
    """The most that a plan may ask of each plant: its capacity, and its link's leanest period.

    Periods past the supplier's horizon do not count, and neither do links that are too lean for
    any plan. No plan can help those, so the checker only warns of them.
    """
    own = {plant.id: plant.limit for plant in system.plants}
    capped = dict(own)
    for plant, amounts in receipts(system, supply).items():
        hours = min(supply[f"plant.{plant}"].until_h, system.end_h)
        supplied = max(1, int(hours / system.period_h + 1e-9))
        capped[plant] = min(own[plant], *amounts[:supplied])
    return capped if sum(capped.values()) >= system.demand * (1 - 1e-9) else own

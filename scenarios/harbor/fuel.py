"""The fuel dock on a calm day: sales at their mean rate, against the stock and the supply."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from scenarios.harbor.schema import FuelDock, Harbor
from scenarios.schedule import Schedule, Supply


@dataclass
class CalmFuel:
    unsold: float = 0.0
    """What boats want after the warm-up and do not get."""
    refused: float = 0.0
    """What is supplied and does not fit."""
    dry_h: float | None = None
    """When the dock first runs dry."""
    full_h: float | None = None
    """When it first refuses fuel."""


def calm_fuel(harbor: Harbor, dock: FuelDock, supply: Supply) -> CalmFuel:
    selling = min(harbor.fuel_per_h, dock.most_per_h())
    found = CalmFuel(unsold=(harbor.fuel_per_h - selling) * harbor.counted_h)
    if dock.initial is None and "fuel_dock" not in supply:
        return found
    schedule = supply.get("fuel_dock", Schedule())
    drops, rate_changes = _changes(schedule)
    hours = {0.0, harbor.warmup_h, harbor.horizon_h}
    hours.update(hour for hour in schedule.times() if hour < harbor.horizon_h)
    capacity = math.inf if dock.capacity is None else dock.capacity
    rounding = 1e-9 * max(schedule.total, dock.initial or 0.0)
    level, net = dock.initial or 0.0, -selling

    def refuse(amount: float, hour: float) -> None:
        if amount > rounding:
            found.refused += amount
            found.full_h = hour if found.full_h is None else found.full_h

    for start, end in pairwise([*sorted(hours), harbor.horizon_h]):
        refuse(level + drops[start] - capacity, start)
        level = min(level + drops[start], capacity)
        net += rate_changes[start]
        after = level + net * (end - start)
        if after > capacity:
            refuse(after - capacity, start + (capacity - level) / net)
        elif after < -rounding:
            found.unsold -= after if start >= harbor.warmup_h else 0.0
            found.dry_h = start - level / net if found.dry_h is None else found.dry_h
        level = min(max(after, 0.0), capacity)
    return found


def _changes(schedule: Schedule) -> tuple[dict[float, float], dict[float, float]]:
    """By hour: the amount that lands at once, and the change in the rate of supply."""
    drops: dict[float, float] = defaultdict(float)
    rates: dict[float, float] = defaultdict(float)
    for start, end, amount in schedule.parcels:
        if end > start:
            rates[start] += amount / (end - start)
            rates[end] -= amount / (end - start)
        else:
            drops[start] += amount
    return drops, rates

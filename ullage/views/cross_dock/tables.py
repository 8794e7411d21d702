"""The cross-dock network's plan and present state as tables."""

from collections import Counter
from dataclasses import dataclass, replace

from scenarios.cross_dock.dispatch import Conditions, Dispatcher, Lanes, by_start
from scenarios.cross_dock.plan import CrossDockPlan
from scenarios.cross_dock.schema import CrossDock
from scenarios.cross_dock.state import CrossDockState
from scenarios.cross_dock.supply import plant_limits
from ullage.views.parts import Case, Measure, Percent, Table, with_unit

DockCase = Case[CrossDock, CrossDockPlan]

MEASURES = {
    "door_wait_h": Measure("Wait for a door, a truck", "h"),
    "stranded": Measure("Stranded at docks that are down", "volume"),
    "dock_wait_h": Measure("Wait for a door at dock", "h"),
    "utilization": Measure("Utilization of dock", "%"),
    "fill_rate": Measure("Fill rate of center", "%"),
}
LOSS_NOTE = (
    "For one period: the dock's centers go to other open docks with a lane and room, and its "
    "fixed cost is still paid."
)


@dataclass(frozen=True)
class Loss:
    """What a period without one dock adds."""

    transport: float
    shortage: float
    unserved: float


def losses(case: DockCase) -> dict[str, Loss]:
    """By open dock."""
    lanes = Lanes(case.system)
    dispatcher = Dispatcher(lanes, case.plan)
    calm = Conditions.of(case.system, {}).supplied(plant_limits(case.system, case.supply))

    def figures(conditions: Conditions) -> tuple[float, float, float]:
        loads = dispatcher.loads(conditions)
        costs = lanes.costs(loads)
        return costs["inbound"] + costs["outbound"], costs["shortage"], sum(loads.short.values())

    usual = figures(calm)
    without = {d: figures(replace(calm, docks={**calm.docks, d: 0.0})) for d in dispatcher.open}
    return {
        dock: Loss(*(now - before for now, before in zip(lost, usual, strict=True)))
        for dock, lost in without.items()
    }


def loss_note(case: DockCase) -> str:
    unpriced = " Some centers have no shortage cost, so look at what is unserved too."
    return LOSS_NOTE + (unpriced if case.system.unpriced() else "")


def plan_tables(case: DockCase) -> list[Table]:
    demand = {center.id: center.demand for center in case.system.centers}
    a_period = with_unit("Volume a period", case.volume)
    assignments = [(row.center, row.dock, demand[row.center]) for row in case.plan.assignments]
    feeds = [(feed.plant, feed.dock, feed.volume) for feed in case.plan.inbound]
    return [
        _open_docks(case),
        Table("Who serves whom", ("Center", "Dock", a_period), assignments),
        Table("Feeds from the plants", ("Plant", "Dock", a_period), feeds),
    ]


def _open_docks(case: DockCase) -> Table:
    demand = {center.id: center.demand for center in case.system.centers}
    loads = by_start({(row.dock, row.center): demand[row.center] for row in case.plan.assignments})
    served, lost = Counter(row.dock for row in case.plan.assignments), losses(case)
    columns = (
        "Dock",
        "Centers",
        with_unit("Load", case.volume),
        "Of capacity",
        with_unit("Fixed cost", case.money),
        with_unit("Cost of losing it", case.money),
        with_unit("Then unserved", case.volume),
    )
    rows = [
        (
            dock.id,
            served[dock.id],
            loads.get(dock.id, 0.0),
            Percent(loads.get(dock.id, 0.0) / dock.capacity) if dock.capacity else None,
            dock.fixed_cost,
            loss.transport + loss.shortage,
            loss.unserved,
        )
        for dock in case.system.docks
        if (loss := lost.get(dock.id))
    ]
    return Table("Open docks", columns, rows, loss_note(case))


def state_tables(case: DockCase, state: CrossDockState) -> list[Table]:
    system = case.system
    now = Conditions.of(system, state.factors).supplied(state.expected)
    dispatcher = Dispatcher(Lanes(system), state.plan)
    loads = dispatcher.loads(now)
    passing, shipping = by_start(loads.outbound), by_start(loads.inbound)
    capacity, load = with_unit("Capacity now", case.volume), with_unit("Next load", case.volume)
    docks = [
        (
            dock.id,
            "down" if not now.docks[dock.id] else "open" if dock.id in state.leased else "closed",
            _finite(now.docks[dock.id]),
            passing.get(dock.id, 0.0),
            state.trucks.get(dock.id, 0),
            dock.fixed_cost,
        )
        for dock in system.docks
    ]
    plants = [(p, _finite(most), shipping.get(p, 0.0)) for p, most in now.plants.items()]
    centers = [
        (center, dispatcher.dock_of.get(center), order, loads.short.get(center, 0.0))
        for center, order in now.orders.items()
    ]
    note = (
        f"{state.period} of {system.periods} periods have been shipped. The next loads are what "
        "the plan in force gives if nothing changes. A dock once opened is paid for to the end."
    )
    fixed = with_unit("Fixed cost a period", case.money)
    order, cut = with_unit("Order", case.volume), with_unit("Would be cut", case.volume)
    return [
        Table("Docks", ("Dock", "State", capacity, load, "Trucks due", fixed), docks, note),
        Table("Plants", ("Plant", capacity, load), plants),
        Table("Centers", ("Center", "Dock", order, cut), centers),
    ]


def _finite(limit: float) -> float | None:
    return limit if limit < float("inf") else None

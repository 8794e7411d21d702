"""What a cross-dock plan costs."""

from collections import Counter

from scenarios.cross_dock.dispatch import Conditions, Dispatcher, Lanes
from scenarios.cross_dock.plan import CrossDockPlan
from scenarios.cross_dock.schema import CrossDock
from scenarios.cross_dock.supply import receipts
from scenarios.schedule import Supply


def complete(system: CrossDock, plan: CrossDockPlan, supply: Supply) -> CrossDockPlan:
    inbound = {(lane.plant, lane.dock): lane.cost for lane in system.inbound}
    outbound = {(lane.dock, lane.center): lane.cost for lane in system.outbound}
    demand = {center.id: center.demand for center in system.centers}
    opened = set(plan.open)
    period = {
        "fixed": sum(dock.fixed_cost for dock in system.docks if dock.id in opened),
        "inbound": sum(inbound.get((f.plant, f.dock), 0) * f.volume for f in plan.inbound),
        "outbound": sum(
            outbound.get((row.dock, row.center), 0) * demand[row.center] for row in plan.assignments
        ),
        "shortage": 0.0,
    }
    parts = {part: float(cost * system.periods) for part, cost in period.items()}
    for count, costs in _lean_periods(system, plan, supply):
        for part, cost in costs.items():
            parts[part] += count * (cost - period[part])
    return plan.but(objective=sum(period.values()), cost=sum(parts.values()), cost_parts=parts)


def _lean_periods(
    system: CrossDock, plan: CrossDockPlan, supply: Supply
) -> list[tuple[int, dict[str, float]]]:
    """How many periods bring a plant less than the plan asks of it, and what each then costs."""
    brought = receipts(system, supply)
    asked = [sum(f.volume for f in plan.inbound if f.plant == plant) for plant in brought]
    lean = Counter(
        amounts
        for amounts in zip(*brought.values(), strict=True)
        if any(amount < need * (1 - 1e-9) for amount, need in zip(amounts, asked, strict=True))
    )
    if not lean:
        return []
    dispatcher, calm = Dispatcher(Lanes(system), plan), Conditions.of(system, {})
    periods = {a: calm.supplied(dict(zip(brought, a, strict=True))) for a in lean}
    return [(lean[a], dispatcher.lanes.costs(dispatcher.loads(c))) for a, c in periods.items()]

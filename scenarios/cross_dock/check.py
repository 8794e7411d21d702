"""The rules of a cross-dock plan (equations 3 to 8 of the paper)."""

from collections import defaultdict
from collections.abc import Iterator

from scenarios.cross_dock.dispatch import Lane, by_end, by_start
from scenarios.cross_dock.plan import CrossDockPlan
from scenarios.cross_dock.schema import CrossDock
from scenarios.cross_dock.supply import plant_limits, receipts
from scenarios.fields import unknown_id
from scenarios.schedule import Supply
from scenarios.system import Finding


def check(system: CrossDock, plan: CrossDockPlan, supply: Supply) -> Iterator[Finding]:
    unknown = list(dict.fromkeys(_unknown(system, plan)))
    yield from (Finding("unknown", message) for message in unknown)
    known = system.ids()
    plan = plan.but(
        assignments=tuple(row for row in plan.assignments if row.center in known["center"])
    )
    feeds: dict[Lane, float] = defaultdict(float)
    for feed in plan.inbound:
        feeds[feed.plant, feed.dock] += feed.volume
    for messages in (
        _assignments(system, plan),
        _docks(system, plan, feeds),
        _feeds(system, plan, feeds),
    ):
        yield from (Finding("broken", message) for message in messages)
    yield from _links(system, by_start(feeds), supply)
    yield from _late(system, plan, feeds)


def _exceeds(amount: float, limit: float) -> bool:
    return amount > limit * (1 + 1e-6) + 1e-12


def _unknown(system: CrossDock, plan: CrossDockPlan) -> Iterator[str]:
    known = system.ids()
    named = [("open", "dock", dock) for dock in plan.open]
    for row in plan.assignments:
        named += [("assignments", "center", row.center), ("assignments", "dock", row.dock)]
    for feed in plan.inbound:
        named += [("inbound", "plant", feed.plant), ("inbound", "dock", feed.dock)]
    for table, kind, name in named:
        if name not in known[kind]:
            yield f"{table}: {unknown_id(kind, name, known[kind])}"


def _assignments(system: CrossDock, plan: CrossDockPlan) -> Iterator[str]:
    lanes, opened = {(lane.dock, lane.center) for lane in system.outbound}, set(plan.open)
    docks: dict[str, list[str]] = {center.id: [] for center in system.centers}
    for row in plan.assignments:
        docks[row.center].append(row.dock)
        if row.dock not in opened:
            yield f"center {row.center} is assigned to dock {row.dock}, which is not open"
        if (row.dock, row.center) not in lanes:
            yield f"there is no lane from dock {row.dock} to center {row.center}"
    for center, names in docks.items():
        if not names:
            yield f"center {center} is assigned to no dock"
        elif len(names) > 1:
            yield f"center {center} is assigned more than once: to {', '.join(names)}"


def _docks(system: CrossDock, plan: CrossDockPlan, feeds: dict[Lane, float]) -> Iterator[str]:
    demand = {center.id: center.demand for center in system.centers}
    sent: dict[str, float] = defaultdict(float)
    for row in plan.assignments:
        sent[row.dock] += demand[row.center]
    received, opened = by_end(feeds), set(plan.open)
    least = system.least_flow if system.min_flow == "per_dock" else 0.0
    for dock in system.docks:
        into, out = received.get(dock.id, 0.0), sent[dock.id]
        if _exceeds(out, dock.limit):
            yield f"dock {dock.id} serves {out:.9g}, over its capacity of {dock.limit:.9g}"
        if _exceeds(into, out) or _exceeds(out, into):
            yield f"dock {dock.id} receives {into:.9g}, but its centers' demand is {out:.9g}"
        if dock.id in opened and _exceeds(least, into):
            yield f"open dock {dock.id} receives {into:.9g}, under the min_flow of {least:.9g}"


def _feeds(system: CrossDock, plan: CrossDockPlan, feeds: dict[Lane, float]) -> Iterator[str]:
    lanes, opened = {(lane.plant, lane.dock) for lane in system.inbound}, set(plan.open)
    for (plant, dock), volume in feeds.items():
        if volume > 0 and (plant, dock) not in lanes:
            yield f"there is no lane from plant {plant} to dock {dock}"
        if volume > 0 and dock not in opened:
            yield f"plant {plant} feeds dock {dock}, which is not open"
    shipped = by_start(feeds)
    for source in system.plants:
        if _exceeds(total := shipped.get(source.id, 0.0), source.limit):
            yield f"plant {source.id} ships {total:.9g}, over its capacity of {source.limit:.9g}"
    least = system.least_flow
    for lane in system.inbound if system.min_flow == "per_lane" else ():
        volume = feeds.get((lane.plant, lane.dock), 0.0)
        if lane.dock in opened and _exceeds(least, volume):
            yield (
                f"the lane from plant {lane.plant} to open dock {lane.dock} carries {volume:.9g}, "
                f"under the min_flow of {least:.9g}"
            )


def _links(system: CrossDock, shipped: dict[str, float], supply: Supply) -> Iterator[Finding]:
    limits = plant_limits(system, supply)
    for plant, amounts in receipts(system, supply).items():
        asked = shipped.get(plant, 0.0)
        lean = [period for period, amount in enumerate(amounts) if _exceeds(asked, amount)]
        if lean:
            yield Finding(
                "conflict" if _exceeds(asked, limits[plant]) else "warning",
                f"plant {plant} ships {asked:.9g} a period, but its link brings "
                f"{amounts[lean[0]]:.9g} in the period from {lean[0] * system.period_h:g} h; "
                f"{len(lean)} of {system.periods} periods fall short",
            )


def _late(system: CrossDock, plan: CrossDockPlan, feeds: dict[Lane, float]) -> Iterator[Finding]:
    """Centers that are late even if no truck has to queue."""
    handling = {dock.id: dock.handling_h.mean if dock.handling_h else 0.0 for dock in system.docks}
    ready: dict[str, float] = defaultdict(float)
    for lane in system.inbound:
        if feeds.get((lane.plant, lane.dock)):
            ready[lane.dock] = max(ready[lane.dock], lane.transit_h + handling[lane.dock])
    used = {(row.dock, row.center) for row in plan.assignments}
    for out in system.outbound:
        hours = ready[out.dock] + out.transit_h
        if (out.dock, out.center) in used and _exceeds(hours, system.period_h):
            yield Finding(
                "warning",
                f"center {out.center} is always late: goods take {hours:g} h to reach it through "
                f"dock {out.dock}, and a period is {system.period_h:g} h",
            )

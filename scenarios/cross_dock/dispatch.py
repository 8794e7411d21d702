"""The operators' rule for one period: keep to the plan, share shortages, go round a lost dock.

The simulator ships by it. Replanning and the views use it to see what following a plan comes to.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from scenarios.cross_dock.plan import CrossDockPlan
from scenarios.cross_dock.schema import CrossDock

Lane = tuple[str, str]
Amounts = Mapping[str, float]
_ROUNDING = 1e-10


@dataclass(frozen=True)
class Conditions:
    """One period's orders by center, and capacities by dock and by plant."""

    orders: Amounts
    docks: Amounts
    plants: Amounts

    @classmethod
    def of(cls, system: CrossDock, factors: Amounts) -> "Conditions":
        def scaled(amount: float, target: str) -> float:
            factor = factors.get(target, 1.0)
            return amount * factor if factor else 0.0  # an outage stops even what has no limit

        return cls(
            {c.id: scaled(c.demand, f"center.{c.id}.demand") for c in system.centers},
            {d.id: scaled(d.limit, f"dock.{d.id}.capacity") for d in system.docks},
            {p.id: scaled(p.limit, f"plant.{p.id}.capacity") for p in system.plants},
        )

    def supplied(self, receipts: Amounts) -> "Conditions":
        """With these plants held to what their links bring."""
        held = {plant: min(self.plants[plant], amount) for plant, amount in receipts.items()}
        return replace(self, plants={**self.plants, **held})


@dataclass(frozen=True)
class Loads:
    """One period's volumes, by (plant, dock) and by (dock, center), and what is cut, by center."""

    inbound: Mapping[Lane, float]
    outbound: Mapping[Lane, float]
    short: Amounts
    diverted: bool
    """Whether anything goes by another way than the plan's."""


class Lanes:
    """A network's lanes by their ends, and the prices of using them."""

    def __init__(self, system: CrossDock) -> None:
        self.inbound = {(lane.plant, lane.dock): lane for lane in system.inbound}
        self.outbound = {(lane.dock, lane.center): lane for lane in system.outbound}
        self.shortage_cost = {c.id: c.shortage_cost or 0.0 for c in system.centers}
        self.plants_of: dict[str, list[str]] = {dock.id: [] for dock in system.docks}
        """The cheapest first, as in `docks_of`, which leaves out docks that nothing can feed."""
        self.docks_of: dict[str, list[str]] = {center.id: [] for center in system.centers}
        feed: dict[str, float] = {}
        for lane in sorted(system.inbound, key=lambda lane: lane.cost):
            self.plants_of[lane.dock].append(lane.plant)
            feed.setdefault(lane.dock, lane.cost)
        fed = [out for out in system.outbound if out.dock in feed]
        for out in sorted(fed, key=lambda out: out.cost + feed[out.dock]):
            self.docks_of[out.center].append(out.dock)

    def costs(self, loads: Loads) -> dict[str, float]:
        return {
            "inbound": sum(self.inbound[lane].cost * v for lane, v in loads.inbound.items()),
            "outbound": sum(self.outbound[lane].cost * v for lane, v in loads.outbound.items()),
            "shortage": sum(self.shortage_cost[center] * v for center, v in loads.short.items()),
        }


class Dispatcher:
    """Turns a plan and a period's conditions into loads. Rows on no lane are ignored."""

    def __init__(self, lanes: Lanes, plan: CrossDockPlan) -> None:
        self.lanes = lanes
        self.open = dict.fromkeys(plan.open)
        self.dock_of = {row.center: row.dock for row in reversed(plan.assignments)}
        feeds = [f for f in plan.inbound if f.volume and (f.plant, f.dock) in lanes.inbound]
        totals: dict[str, float] = defaultdict(float)
        for feed in feeds:
            totals[feed.dock] += feed.volume
        self._shares: dict[Lane, float] = defaultdict(float)
        for feed in feeds:
            self._shares[feed.plant, feed.dock] += feed.volume / totals[feed.dock]

    def loads(self, conditions: Conditions) -> Loads:
        room = {dock: conditions.docks[dock] for dock in self.open}
        asked = {
            (dock, center): order
            for center, order in conditions.orders.items()
            if order and room.get(dock := self.dock_of.get(center, ""))
            if (dock, center) in self.lanes.outbound
        }
        placed = {center for _, center in asked}
        displaced = {c: v for c, v in conditions.orders.items() if c not in placed}
        outbound = _grant(asked, room)
        diverted = _seek(
            {c: order for c, order in displaced.items() if order and c in self.dock_of},
            self.lanes.docks_of,
            room,
            outbound,
        )

        needs, stock = by_start(outbound), dict(conditions.plants)
        asked = {lane: s * needs[lane[1]] for lane, s in self._shares.items() if lane[1] in needs}
        inbound = _grant(asked, stock)
        diverted |= _seek(_lacking(needs, inbound), self.lanes.plants_of, stock, inbound)

        fed = by_end(inbound)
        for lane in outbound:
            outbound[lane] *= fed.get(lane[0], 0.0) / needs[lane[0]]
        outbound = {lane: volume for lane, volume in outbound.items() if volume}
        return Loads(inbound, outbound, _lacking(conditions.orders, outbound), diverted)


def by_start(volumes: Mapping[Lane, float]) -> dict[str, float]:
    totals: dict[str, float] = {}
    for (start, _), volume in volumes.items():
        totals[start] = totals.get(start, 0.0) + volume
    return totals


def by_end(volumes: Mapping[Lane, float]) -> dict[str, float]:
    return by_start({(end, start): volume for (start, end), volume in volumes.items()})


def _lacking(needs: Amounts, volumes: Mapping[Lane, float]) -> dict[str, float]:
    got = by_end(volumes)
    gaps = {name: need - got.get(name, 0.0) for name, need in needs.items()}
    return {name: gap for name, gap in gaps.items() if gap > 10 * _ROUNDING * needs[name]}


def _grant(asked: Mapping[Lane, float], room: dict[str, float]) -> dict[Lane, float]:
    """Each source shares its room pro rata among those who ask; what it grants comes off `room`."""
    share = {}
    for source, total in by_start(asked).items():
        share[source] = 1.0 if total <= room[source] * (1 + _ROUNDING) else room[source] / total
        room[source] = room[source] - total if total < room[source] * (1 - _ROUNDING) else 0.0
    granted = {lane: volume * share[lane[0]] for lane, volume in asked.items()}
    return {lane: volume for lane, volume in granted.items() if volume}


def _seek(
    needs: Amounts,
    sources: Mapping[str, Sequence[str]],
    room: dict[str, float],
    volumes: dict[Lane, float],
) -> bool:
    """Everyone in need asks the cheapest source with room, then the next. Did anyone get any?"""
    found = False
    while needs:
        nearest = {name: next((s for s in sources[name] if room.get(s)), None) for name in needs}
        needs = {name: need for name, need in needs.items() if nearest[name]}
        granted = _grant({(s, name): needs[name] for name, s in nearest.items() if s}, room)
        for lane, volume in granted.items():
            volumes[lane] = volumes.get(lane, 0.0) + volume
            found = True
        needs = _lacking(needs, granted)
    return found

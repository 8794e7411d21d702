"""Every way to serve a few orders, by dynamic programming over sets of them.

Local search can stall on a handful of optional orders and unlike trucks, where a dispatcher would
see the better plan at a glance. Each truck is timed as if it had the depot to itself.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from optim.fleet.board import Board, Booking, Draft
from optim.fleet.mend import Worth
from optim.request import Request
from scenarios.fleet.schema import Order, Truck
from scenarios.fleet.stowage import holds

_MOST_ORDERS = 10
_WORK_A_SECOND = 10_000
_MOST_WORK = 50_000
"""How many trips may be timed. Joining two sets of trips is far less work than timing one."""
_JOIN = 0.01


class _Trips(NamedTuple):
    cost: float = 0.0
    drafts: tuple[Draft, ...] = ()
    back_h: float = 0.0


_Best = dict[int, _Trips]
"""The cheapest trips that serve each set of orders, in which an order is a bit."""


class _OutOfWorkError(Exception):
    pass


def cheapest_trips(
    blank: Board, orders: Sequence[Order], prize: Worth, request: Request
) -> Sequence[Draft]:
    """The trips of least cost, counting unserved orders at their prize; none if that takes long."""
    if len(orders) > _MOST_ORDERS:
        return ()
    try:
        best = _Search(blank, orders, request).of_fleet()
    except _OutOfWorkError:
        return ()

    def total(served: int) -> float:
        return best[served].cost + sum(prize(o) for i, o in enumerate(orders) if ~served >> i & 1)

    return best[min(best, key=total)].drafts


class _Search:
    def __init__(self, blank: Board, orders: Sequence[Order], request: Request) -> None:
        self._board, self._fleet, self._orders = blank.blank(), blank.fleet, orders
        self._request = request
        self._work = min(_WORK_A_SECOND * request.time_limit, _MOST_WORK)

    def of_fleet(self) -> _Best:
        best = {0: _Trips()}
        for day in range(1, self._fleet.days + 1):
            kinds: dict[Truck, _Best] = {}
            for truck in self._fleet.trucks:
                if (kind := truck.but(id="")) not in kinds:
                    kinds[kind] = self._of_truck(truck, day)
                best = self._joined(best, kinds[kind], truck)
        return best

    def _joined(self, others: _Best, own: _Best, truck: Truck) -> _Best:
        self._spend(_JOIN * len(others) * len(own))
        best = dict(others)
        for more, added in own.items():
            drafts = tuple(draft._replace(truck=truck) for draft in added.drafts)
            for served, trips in others.items():
                if not served & more:
                    cost, rival = trips.cost + added.cost, best.get(served | more)
                    if rival is None or cost < rival.cost:
                        best[served | more] = _Trips(cost, trips.drafts + drafts)
        return best

    def _of_truck(self, truck: Truck, day: int) -> _Best:
        """One more trip at a time. A dearer way is carried on only if it is back sooner."""
        best: _Best = {}
        ways, closes = {0: [_Trips()]}, self._fleet.shift(day)[1]
        for _ in range(min(self._fleet.max_trips, len(self._orders))):
            longer = defaultdict(list)
            for served, so_far in ways.items():
                for trips in _undominated(so_far):
                    self._board.free_h[truck.id] = trips.back_h
                    for more, trip in self._next_trips(Draft(truck, day, ()), served):
                        cost = trips.cost + truck.cost_per_trip + truck.cost_per_km * trip.km
                        way = _Trips(cost, (*trips.drafts, trip.draft), trip.back_h)
                        longer[more].append(way)
                        cost += (truck.overtime_cost or 0.0) * max(trip.back_h - closes, 0.0)
                        if more not in best or cost < best[more].cost:
                            best[more] = way._replace(cost=cost)
            ways = longer
        return best

    def _next_trips(self, draft: Draft, served: int) -> Iterator[tuple[int, Booking]]:
        """Each trip that begins with the draft's stops, and all that is served after it."""
        for i, order in enumerate(self._orders):
            stops = (*draft.orders, order)
            if ~served >> i & 1 and holds(draft.truck, [stop.quantity for stop in stops]):
                self._spend(1)
                if trip := self._board.quote(Draft(draft.truck, draft.day, stops)):
                    yield served | 1 << i, trip
                    yield from self._next_trips(trip.draft, served | 1 << i)

    def _spend(self, work: float) -> None:
        self._work -= work
        if self._work < 0 or not self._request.remaining:
            raise _OutOfWorkError


def _undominated(ways: Sequence[_Trips]) -> Iterator[_Trips]:
    soonest = float("inf")
    for way in sorted(ways, key=attrgetter("cost", "back_h")):
        if way.back_h < soonest:
            soonest = way.back_h
            yield way

"""The most priority that can be loaded, with a true bound.

Every trip that a truck could make is a knapsack. The search sees a relaxation: no queues, and at
first no compartments or clock either. So its bound holds for every valid plan, and a plan is
called optimal only when it has been booked on the board and reaches that bound.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import permutations
from operator import itemgetter

from optim.fleet import rch
from optim.fleet.board import Board, Draft, Rules
from optim.fleet.exact.closing import close_by_assignment, close_by_listing
from optim.fleet.exact.columns import Generator
from optim.fleet.exact.search import Kind, Search
from optim.fleet.exact.surrogate import relax, rework
from optim.fleet.knapsack import Knapsacks, Loads
from optim.fleet.mend import add_leftovers, book_all
from optim.fleet.rounds import WORTH, merit, plan_in_rounds, servable, thrifty_plan
from optim.request import Request
from scenarios.fleet.plan import FleetPlan
from scenarios.fleet.schema import SLACK_H, Fleet
from scenarios.fleet.stowage import holds

_MOST_ORDERINGS = 6
"""A load of more stops than this is taken to keep its times, which can only loosen the bound."""
_MOST_TRIPS = 4
_MOST_KNAPSACKS = 5_000
_FEW_ORDERS = 30


def solve(fleet: Fleet, request: Request) -> FleetPlan:
    start = plan_in_rounds(fleet, request, rch.pack)
    request = replace(request, time_limit=request.time_limit * 0.96)  # the rest is for booking
    trips = _Trips(Board(fleet, request.supply, Rules()), start, request)
    bound = sum(order.worth for order in trips.orders)
    proven = bound <= (start.objective or 0.0) * (1 + 1e-9)
    if not proven and len(fleet.trucks) * fleet.days <= _MOST_KNAPSACKS:
        search = trips.search()
        search.prove(bound)
        _run(search)
        bound, proven = search.bound, search.is_proven
    return trips.plan.but(
        status="optimal" if proven else "feasible", bound=max(bound, trips.plan.objective or 0.0)
    )


def _run(search: Search) -> None:
    relax(search)
    rework(search, 300)
    if search.is_over or search.loads is None:
        return
    generator = Generator(search)
    prices = generator.relax()
    generator.dive()
    rework(search, 300)
    if len(search.problem.weights) <= _FEW_ORDERS and not search.is_loose:
        close_by_assignment(search, nodes=2_000)
    close_by_listing(search, prices, most=4_000)
    rework(search, 3000)
    close_by_listing(search, prices, most=40_000)
    close_by_assignment(search)


class _Trips:
    """The fleet's possible trips as knapsacks, and the best plan booked from their loads."""

    def __init__(self, board: Board, plan: FleetPlan, request: Request) -> None:
        self.plan = plan
        self.orders = servable(board)
        self._board, self._request = board, request
        self._drafts: list[Draft] = []

    def search(self) -> Search:
        board, fleet = self._board, self._board.fleet
        kinds = [self._kind(drafts) for drafts in self._alike().values()]
        problem = Knapsacks(
            [order.quantity for order in self.orders],
            [order.worth for order in self.orders],
            [board.room(draft.truck) for draft in self._drafts],
        )
        stock, best = board.stock.by(fleet.end_h), self.plan.objective or 0.0
        return Search(
            problem,
            kinds,
            self._request,
            self._realize,
            self._least_hours,
            self._clash,
            stock,
            best,
        )

    def _alike(self) -> dict[Hashable, list[Draft]]:
        board, fleet = self._board, self._board.fleet
        groups: dict[Hashable, list[Draft]] = defaultdict(list)
        for day in range(1, fleet.days + 1):
            for truck in fleet.trucks:
                key: Hashable = (truck.room, truck.compartments)
                if not board.is_timeless:
                    shared = truck.id if fleet.max_trips > 1 else board.closes_h(truck, day)
                    key = (key, day, shared)
                groups[key].append(Draft(truck, day, []))
        return groups

    def _kind(self, alike: list[Draft]) -> Kind:
        fleet, first = self._board.fleet, len(self._drafts)
        self._drafts += (alike * min(fleet.max_trips, len(self.orders)))[: len(self.orders)]
        knapsacks = list(range(first, len(self._drafts)))
        if (
            self._board.is_timeless
            or fleet.max_trips == 1
            or alike[0].truck.overtime_cost is not None
        ):
            return Kind(knapsacks)
        return Kind(knapsacks, fleet.shift_h + SLACK_H)

    def _least_hours(self, knapsack: int, items: Sequence[int]) -> float:
        board, fleet, draft = self._board, self._board.fleet, self._drafts[knapsack]
        orders = [self.orders[item] for item in items]
        quantities = [order.quantity for order in orders]
        if not holds(draft.truck, quantities):
            return math.inf
        km = 0.0
        if not board.is_timeless and len(orders) <= _MOST_ORDERINGS:
            quotes = (board.quote(draft._replace(orders=way)) for way in permutations(orders))
            km = min((quote.km for quote in quotes if quote), default=math.inf)
        load = sum(quantities)
        return fleet.loading_h(load) + km / fleet.speed_kmh + fleet.unloading_h(load)

    def _clash(self, knapsack: int, loads: Sequence[Sequence[int]]) -> bool:
        fleet = self._board.fleet
        drafts = [self._loaded(knapsack, load) for load in loads]
        tanks = any(station.capacity is not None for station in fleet.stations)
        return self._can_time(drafts) and not tanks and self._in_turn(drafts) is None

    def _can_time(self, drafts: Sequence[Draft]) -> bool:
        """Whether one truck's trips of a day are few enough to try in every order."""
        few = len(drafts) <= _MOST_TRIPS and all(len(d.orders) <= _MOST_ORDERINGS for d in drafts)
        return few and not self._board.is_timeless and self._board.fleet.max_trips > 1

    def _in_turn(self, drafts: Sequence[Draft]) -> list[Draft] | None:
        """An order of trips and of their stops that a truck with the depot to itself can keep."""
        for turn in permutations(drafts):
            board = self._board.blank()
            for draft in turn:
                quotes = (board.quote(draft._replace(orders=w)) for w in permutations(draft.orders))
                quickest = min(filter(None, quotes), key=lambda quote: quote.back_h, default=None)
                if quickest is None:
                    break
                board.book(quickest)
            else:
                return board.drafts()
        return None

    def _loaded(self, knapsack: int, load: Sequence[int]) -> Draft:
        return self._drafts[knapsack]._replace(orders=[self.orders[item] for item in load])

    def _realize(self, loads: Loads) -> float:
        board, days, timed = self._board, defaultdict(list), []
        for draft in (self._loaded(k, load) for k, load in enumerate(loads) if load):
            days[draft.day, draft.truck.id].append(draft)

        def urgency(draft: Draft) -> tuple[float, float]:
            return min(map(board.due_h, draft.orders)), max(o.release_h for o in draft.orders)

        for drafts in days.values():
            drafts.sort(key=urgency)
            in_turn = self._in_turn(drafts) if self._can_time(drafts) else None
            timed += [((d.day, n, urgency(d)), d) for n, d in enumerate(in_turn or drafts)]
        booked = book_all(board.blank(), (d for _, d in sorted(timed, key=itemgetter(0))), WORTH)
        booked = add_leftovers(booked, self.orders, WORTH, self._request)
        self.plan = max(self.plan, thrifty_plan(booked, self._request), key=merit)
        return self.plan.objective or 0.0

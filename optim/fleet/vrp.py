"""Loads and routes chosen together, by PyVRP's iterated local search."""

import warnings
from collections.abc import Iterator, Sequence
from itertools import combinations
from operator import itemgetter

import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.search import OPERATORS, LocalSearch, compute_neighbours

from optim.fleet import rch
from optim.fleet.board import Board, Rules
from optim.fleet.few_orders import cheapest_trips
from optim.fleet.mend import Worth, add_leftovers, book_all
from optim.fleet.rounds import deal, servable
from optim.fleet.routing_data import LOAD_UNITS, Routing, dearest_round_trip
from optim.request import Request
from scenarios import limits
from scenarios.errors import InputError
from scenarios.fleet.complete import complete
from scenarios.fleet.plan import FleetPlan
from scenarios.fleet.schema import Fleet, Order
from scenarios.fleet.stock import ENDLESS

_ITERATIONS_A_SECOND = 700
"""The work limit, for each second allowed; it takes about two thirds of them on one core."""
_ITERATIONS_AN_ORDER = 150
_TRIAL_ITERATIONS = 200
_OPTIONAL_COST = 2.5
"""How much longer an iteration takes when orders are optional."""
_MOST_DEALT_AGAIN = 60
_MUST_GO = 20
"""An order with no shortage cost is worth at least this many of the dearest round trips."""
_SURE = 3
_PENALTIES = pyvrp.PenaltyParams(solutions_between_updates=50, min_penalty=1e-3, max_penalty=1e8)


def solve(fleet: Fleet, request: Request) -> FleetPlan:
    if len(fleet.orders) > limits.ROUTED_ORDERS:
        raise InputError(
            f"orders: vrp routes at most {limits.ROUTED_ORDERS:,} orders, not "
            f"{len(fleet.orders):,}; use rch"
        )
    iterations = request.time_limit * _ITERATIONS_A_SECOND
    return route(Board(fleet, request.supply, Rules()), request, iterations, thorough=True)


def route(blank: Board, request: Request, iterations: float, thorough: bool = False) -> FleetPlan:
    """The cheapest plan under that board's rules, counting each unserved order at its prize."""
    fleet, orders = blank.fleet, servable(blank)
    prize = _prizes(blank, orders)
    unpriced = [order for order in orders if order.shortage_cost is None]

    def priced(board: Board) -> tuple[float, FleetPlan, Board]:
        plan = complete(fleet, board.plan().but(method="vrp"), request.supply)
        left = set(plan.unserved)
        return (plan.cost or 0.0) + sum(prize(o) for o in unpriced if o.id in left), plan, board

    best = priced(blank)
    for board in _boards(blank, orders, prize, request, iterations):
        best = min(best, priced(board), key=itemgetter(0))
        request.on_bounds(best[1].objective, None)
    if thorough and (drafts := cheapest_trips(blank, orders, prize, request)):
        board = book_all(blank.blank(), drafts, prize, keep_order=True)
        best = min(best, priced(board), key=itemgetter(0))
    for torn in _trips_to_deal_again(best[2]):
        if not request.remaining:
            break
        kept = (draft for at, draft in enumerate(best[2].drafts()) if at not in torn)
        board = book_all(blank.blank(), kept, prize, keep_order=True)
        board = add_leftovers(board, orders, prize, request, must_pay=True)
        best = min(best, priced(board), key=itemgetter(0))
    return best[1]


def _trips_to_deal_again(board: Board) -> list[tuple[int, ...]]:
    """PyVRP moves a stop or two at a time, so it seldom gives up a whole trip for better ones."""
    fleet, trips = board.fleet, range(len(board.bookings))
    kinds = {truck.but(id="") for truck in fleet.trucks}
    is_plain = len(kinds) == fleet.max_trips == 1 and len(board.served()) == len(fleet.orders)
    if is_plain or len(trips) > _MOST_DEALT_AGAIN:
        return []
    return [*combinations(trips, 1), *(combinations(trips, 2) if len(trips) <= 8 else ())]


def _prizes(board: Board, orders: Sequence[Order]) -> Worth:
    """What serving an order saves. Those with no price go whenever they can, by priority."""
    fleet, must_go = board.fleet, _MUST_GO * dearest_round_trip(board, orders)
    overtime = max(truck.overtime_cost or 0.0 for truck in fleet.trucks) * 24
    usual = sum(order.worth for order in orders) / max(len(orders), 1) or 1.0

    def prize(order: Order) -> float:
        if order.shortage_cost is None:
            return (must_go + overtime) * (1 + 10 * order.worth / usual)
        lateness = order.late_cost * (fleet.end_h - fleet.due(order))
        return order.shortage_cost * order.quantity + lateness

    return prize


def _boards(
    blank: Board, orders: Sequence[Order], prize: Worth, request: Request, iterations: float
) -> Iterator[Board]:
    """RCH's plan to fall back on; then routes, with more time for the bays while they need it."""
    known, pads = blank.blank(), _pads(blank.fleet)
    deal(known, rch.pack, request, urgent_first=True, by_due=True)
    yield known
    roomy = len(known.served()) >= 0.8 * len(orders)
    for done, pad_h in enumerate(pads):
        routing = Routing(blank, orders, prize, pad_h)
        if not routing.orders or not request.remaining:
            return
        sure = _sure_to_go(blank, orders, prize) if roomy else set()
        if sure and len(known.served()) < len(orders):
            trial = _search(routing, request.part(0.2), _TRIAL_ITERATIONS, set(), roomy)
            yield (known := book_all(blank.blank(), routing.drafts(trial), prize))
        required = sure if len(known.served()) == len(orders) else set()
        count = iterations / len(pads) / (1 if required else _OPTIONAL_COST)
        count = min(count, len(orders) * _ITERATIONS_AN_ORDER)
        booking = min(0.05 + len(orders) / 5000, 0.5)  # the share of the time to keep for it
        part = request.part((1 - booking) / (len(pads) - done))
        drafts = routing.drafts(_search(routing, part, int(count), required, roomy))
        board = book_all(blank.blank(), drafts, prize)
        yield add_leftovers(board, orders, prize, request, must_pay=True)
        if len(board.served()) == sum(len(draft.orders) for draft in drafts):
            return


def _pads(fleet: Fleet) -> list[float]:
    """Guesses at the wait for a bay, as shares of the longest."""
    loading_h = fleet.loading_h(max(truck.room for truck in fleet.trucks))
    waves = len(fleet.trucks) / (fleet.depot.bays or len(fleet.trucks))
    return sorted({loading_h * max(waves - 1, 0) * share for share in (0, 0.3, 0.7)})


def _sure_to_go(board: Board, orders: Sequence[Order], prize: Worth) -> set[str]:
    """The orders that are worth far more than a trip, where PyVRP's problem holds no estimate.

    Once a plan is known to serve all orders these are required, which speeds the search up.
    """
    fleet = board.fleet
    tanks = any(station.has_tank for station in fleet.stations)
    if fleet.depot.loading_rate or board.stock is not ENDLESS or tanks:
        return set()
    least = _SURE * dearest_round_trip(board, orders)
    return {order.id for order in orders if prize(order) >= least}


def _search(
    routing: Routing, request: Request, iterations: int, required: set[str], roomy: bool
) -> pyvrp.Solution:
    """`pyvrp.solve` would start with penalties that suit runs of minutes, and would let large
    prizes decide which stops are neighbors."""
    data, rng = routing.data(required), pyvrp.RandomNumberGenerator(seed=request.seed % 2**32)
    moves = LocalSearch(data, rng, compute_neighbours(routing.data(required, prizes=False)))
    for operator in OPERATORS:
        if operator.supports(data):
            moves.add_operator(operator(data))
    dearest = max([routing.round_trip, *(c.prize for c in data.clients() if not roomy)])
    per_unit = 10 * dearest / LOAD_UNITS
    initial = ([per_unit] * data.num_load_dimensions, dearest / 3600, per_unit)
    penalties = pyvrp.PenaltyManager(initial, _PENALTIES)
    start = moves(pyvrp.Solution(data, []), penalties.max_cost_evaluator(), exhaustive=True)
    left = iter(range(iterations, -1, -1))

    def stop(best_cost: float) -> bool:
        return not next(left) or not request.remaining

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PenaltyBoundWarning)
        search = pyvrp.IteratedLocalSearch(data, penalties, moves, start)
        return search.run(stop, collect_stats=False).best

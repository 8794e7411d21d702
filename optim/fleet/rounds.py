"""The frame of the loading methods: each round loads every truck once, from the orders left."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from operator import attrgetter

from optim.fleet.board import Board, Draft, Rules
from optim.fleet.knapsack import Knapsacks, Loads
from optim.fleet.mend import add_leftovers
from optim.fleet.stops import any_way, trimmed
from optim.fleet.thrift import on_cheapest_trucks
from optim.request import Request
from scenarios.fleet.complete import complete
from scenarios.fleet.plan import FleetPlan
from scenarios.fleet.reasons import obstacles
from scenarios.fleet.schema import DAY_H, DEPOT, Fleet, Order
from scenarios.fleet.stowage import holds

Pack = Callable[[Knapsacks], Loads]
WORTH = attrgetter("worth")


def plan_in_rounds(fleet: Fleet, request: Request, pack: Pack, plain: bool = False) -> FleetPlan:
    """The plan with the most priority, and then the least cost, of a few ways to deal the rounds.

    A `plain` dispatcher takes orders and trucks as they come, and only avoids needless overtime.
    """
    plans = []
    for board in boards(fleet, request, pack, plain):
        plans.append(plan_of(board) if plain else thrifty_plan(board, request))
        request.on_bounds(max(plan.objective or 0.0 for plan in plans), None)
    return max(plans, key=merit)


def plan_of(board: Board) -> FleetPlan:
    return complete(board.fleet, board.plan(), board.supply)


def thrifty_plan(board: Board, request: Request) -> FleetPlan:
    return max(map(plan_of, filter(None, (board, on_cheapest_trucks(board, request)))), key=merit)


def merit(plan: FleetPlan) -> tuple[float, float]:
    return float(f"{plan.objective:.10g}"), -(plan.cost or 0.0)


def boards(fleet: Fleet, request: Request, pack: Pack, plain: bool = False) -> Iterator[Board]:
    """First with overtime only for the orders that no shift has room for; then with any."""
    timed = any(order.release_h or order.due_h is not None for order in fleet.orders)
    timed = timed or any(station.capacity is not None for station in fleet.stations)
    paid = any(truck.overtime_cost is not None for truck in fleet.trucks)
    for overtime in (False, True) if paid else (False,):
        for urgent_first in (True, False) if timed and not plain else (timed,):
            board = Board(fleet, request.supply, Rules(overtime=overtime))
            deal(board, pack, request, urgent_first, by_due=not plain)
            if not plain:
                board = add_leftovers(board, servable(board), WORTH, request)
            if paid and not overtime:
                board.rules = Rules(overtime=True)
                board = add_leftovers(board, servable(board), _alike if plain else WORTH, request)
            yield board
            if not request.remaining:
                return


def _alike(order: Order) -> float:
    return 1.0


def servable(board: Board) -> list[Order]:
    """The orders that some plan could serve, in the order in which they came."""
    ruled_out = obstacles(board.fleet, board.stock)
    orders = (order for order in board.fleet.orders if order.id not in ruled_out)
    return sorted(orders, key=lambda order: order.release_h)


def deal(board: Board, pack: Pack, request: Request, urgent_first: bool, by_due: bool) -> None:
    """Book round after round. With `urgent_first`, no truck waits for an order if it has others."""
    fleet, left = board.fleet, servable(board)
    for day in range(1, fleet.days + 1):
        left = [order for order in left if fleet.due(order) >= (day - 1) * DAY_H]
        today = [order for order in left if order.release_h <= day * DAY_H]
        trips = dict.fromkeys(board.atlas.trucks, 0)
        while today and (request.remaining or not board.bookings):
            free = [truck for truck in fleet.trucks if trips[truck.id] < fleet.max_trips]
            drafts = [Draft(truck, day, []) for truck in free]
            count = len(board.bookings)
            for pool, spare in _pools(board, drafts, today, urgent_first, by_due) if free else ():
                _load_round(board, pack, request, drafts, pool, spare)
                if len(board.bookings) > count:
                    break
            else:
                break
            loaded = {order.id for b in board.bookings[count:] for order in b.draft.orders}
            today = [order for order in today if order.id not in loaded]
            for booking in board.bookings[count:]:
                trips[booking.draft.truck.id] += 1
        served = board.served() if left else set()
        left = [order for order in left if order.id not in served]


def _pools(
    board: Board, drafts: Sequence[Draft], orders: list[Order], urgent_first: bool, by_due: bool
) -> Iterator[tuple[list[Order], list[Order]]]:
    """The orders to pack and those to top up with: wider and wider, until a truck takes some."""
    if urgent_first:
        opens = sorted(board.opens_h(draft.truck, draft.day) for draft in drafts)
        now = opens[len(opens) // 2]
        ready = {o.id: max(o.release_h, _tank_ready_h(board, o, now)) for o in orders}
        space = sum(board.room(draft.truck) for draft in drafts)
        for hour in sorted({max(math.ceil(h), now) for h in ready.values() if h < math.inf}):
            waiting = [order for order in orders if ready[order.id] <= hour]
            if by_due:
                yield _most_urgent(board, waiting, space), waiting
            yield waiting, waiting
    yield orders, orders


def _tank_ready_h(board: Board, order: Order, now: float) -> float:
    """When to load so that the station's tank has room on arrival."""
    drive_h = board.atlas.km(DEPOT, order.station) / board.fleet.speed_kmh
    return board.room_h(order, now + drive_h) - drive_h - 1e-9


def _most_urgent(board: Board, orders: list[Order], space: float) -> list[Order]:
    """Those due first, until they would fill the round."""
    for order in sorted(orders, key=board.due_h):
        space -= order.quantity
        if space < 0:
            return [other for other in orders if board.due_h(other) <= board.due_h(order)]
    return orders


def _load_round(
    board: Board,
    pack: Pack,
    request: Request,
    drafts: Sequence[Draft],
    pool: Sequence[Order],
    spare: Sequence[Order],
) -> None:
    """Bays, stock and tanks are shared, so a load may be trimmed as it is booked, or topped up."""
    loads = pack(_knapsacks(board, request, drafts, pool))
    claimed = {pool[item].id for load in loads for item in load}
    for draft, load in sorted(
        zip(drafts, loads, strict=True), key=lambda p: _turn(board, pool, *p)
    ):
        booking = (
            trimmed(board, draft._replace(orders=[pool[i] for i in load]), WORTH) if load else None
        )
        aboard = list(booking.draft.orders) if booking else []
        claimed -= {pool[item].id for item in load} - {order.id for order in aboard}
        room = board.room(draft.truck) * (1 + 1e-9) - sum(order.quantity for order in aboard)
        extras = [order for order in spare if order.quantity <= room and order.id not in claimed]
        if extras:
            orders = [*aboard, *extras]
            problem = _knapsacks(board, request, [draft], orders)
            items = [item for item in problem.by_density if item >= len(aboard)]
            filled = [orders[item] for item in problem.fill(0, range(len(aboard)), items)]
            if len(filled) > len(aboard):
                booking = trimmed(board, draft._replace(orders=filled), WORTH)
        if booking:
            board.book(booking)
            claimed.update(order.id for order in booking.draft.orders)


def _turn(board: Board, pool: Sequence[Order], draft: Draft, load: list[int]) -> tuple[float, ...]:
    """Loads are booked as they become ready, the most urgent first."""
    orders = [pool[item] for item in load]
    ready = max([board.opens_h(draft.truck, draft.day), *(order.release_h for order in orders)])
    return not load, ready, min(map(board.due_h, orders), default=math.inf)


def _knapsacks(
    board: Board, request: Request, drafts: Sequence[Draft], orders: Sequence[Order]
) -> Knapsacks:
    capacities = [board.room(draft.truck) for draft in drafts]

    @cache
    def can_go(knapsack: int, items: tuple[int, ...]) -> bool:
        truck, day, _ = drafts[knapsack]
        return any_way(board, Draft(truck, day, [orders[item] for item in items])) is not None

    def allows(knapsack: int, items: Sequence[int]) -> bool:
        draft = drafts[knapsack]
        if board.is_timeless:
            sizes = draft.truck.compartments
            return not sizes or holds(draft.truck, [orders[item].quantity for item in items])
        return not items or (can_go(knapsack, (items[-1],)) and can_go(knapsack, tuple(items)))

    weights, values = [order.quantity for order in orders], [order.worth for order in orders]
    return Knapsacks(weights, values, capacities, allows, lambda: request.remaining > 0)

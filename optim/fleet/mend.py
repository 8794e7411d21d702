"""Finding a place for the orders that a first booking left out."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from optim.fleet.board import Board, Draft
from optim.fleet.stops import any_way, length, trimmed
from optim.request import Request
from scenarios.fleet.schema import DAY_H, Order, Truck
from scenarios.fleet.stowage import SNUG, holds

Worth = Callable[[Order], float]
_WORK = 40_000
"""How many trips may be booked again, in all."""
_PLACES = 25
"""How many places are tried for one order."""


def book_all(
    board: Board, drafts: Iterable[Draft], worth: Worth, keep_order: bool = False
) -> Board:
    """Book the drafts in turn, each with as many of its orders as can go.

    Stops are put in the shortest order, unless `keep_order` is set and theirs keeps its times.
    """
    for draft in drafts:
        booking = any_way(board, draft) if keep_order else None
        if booking := booking or trimmed(board, draft, worth):
            board.book(booking)
    return board


def add_leftovers(
    board: Board,
    orders: Iterable[Order],
    worth: Worth,
    request: Request,
    must_pay: bool = False,
) -> Board:
    """Put each unserved order where it costs least and upsets no other trip.

    With `must_pay`, an order stays out if that place costs more than it is worth.
    """
    served, work = board.served(), 0
    left = [order for order in orders if order.id not in served]
    for order in sorted(left, key=worth, reverse=True):
        if work > _WORK or not request.remaining:
            break
        if board.stock.time_for(order.quantity, board.taken) > board.fleet.end_h:
            continue
        drafts = board.drafts()
        work += 1 + len(drafts) // 20
        places = sorted(_places(board, order), key=lambda place: place[0])
        for cost, at, draft, is_new in islice(places, _PLACES):
            if must_pay and cost > worth(order):
                break
            work += len(drafts)
            changed = [*drafts[:at], draft, *drafts[at + (not is_new) :]]
            if rebooked := book_whole(board, changed, at):
                board = rebooked
                break
    return board


def book_whole(old: Board, drafts: Sequence[Draft], unchanged: int) -> Board | None:
    """A board with those drafts, of which the first few are the old one's; None if one fails."""
    board = old.blank()
    for booking in old.bookings[:unchanged]:
        board.book(booking)
    for draft in drafts[unchanged:]:
        quote = any_way(board, draft)
        if quote is None:
            return None
        board.book(quote)
    return board


def _places(board: Board, order: Order) -> Iterator[tuple[float, int, Draft, bool]]:
    """The added cost, the position on the board, the trip, and whether that trip is a new one."""
    fleet, atlas, due = board.fleet, board.atlas, board.due_h(order)
    days = range(int(order.release_h // DAY_H) + 1, min(int(due // DAY_H) + 1, fleet.days) + 1)
    made: Counter[tuple[str, int]] = Counter()
    ends_h = {(b.draft.truck.id, b.draft.day): b.back_h for b in board.bookings}
    handling_h = fleet.loading_h(order.quantity) + fleet.unloading_h(order.quantity)

    def added(truck: Truck, day: int, km: float) -> float:
        """For the road, and roughly for the overtime that it brings."""
        if not truck.overtime_cost:
            return truck.cost_per_km * km
        opens, closes = fleet.shift(day)
        end = ends_h.get((truck.id, day), opens)
        later = max(end, order.release_h) + handling_h + km / fleet.speed_kmh
        return truck.cost_per_km * km + truck.overtime_cost * max(later - max(end, closes), 0.0)

    for at, booking in enumerate(board.bookings):
        truck, day, orders = booking.draft
        made[truck.id, day] += 1
        if day not in days or booking.load + order.quantity > truck.room * SNUG:
            continue
        if order.release_h > min(map(board.due_h, orders)):
            continue
        if holds(truck, [other.quantity for other in (*orders, order)]):
            ways = ([*orders[:i], order, *orders[i:]] for i in range(len(orders) + 1))
            way = min(ways, key=lambda stops: length(atlas, stops))
            detour = length(atlas, way) - booking.km
            yield added(truck, day, detour), at, Draft(truck, day, way), False
    for day in days[:_PLACES]:
        for truck in fleet.trucks:
            if made[truck.id, day] < fleet.max_trips and holds(truck, [order.quantity]):
                cost = truck.cost_per_trip + added(truck, day, length(atlas, [order]))
                draft = Draft(truck, day, [order])
                yield from ((cost, at, draft, True) for at in _gaps(board, draft))


def _gaps(board: Board, draft: Draft) -> list[int]:
    """Positions for a new trip: before each of the truck's trips that day, and after them all."""
    before = []
    for at, booking in enumerate(board.bookings):
        if booking.draft.truck is draft.truck and booking.draft.day >= draft.day:
            before.append(at)
            if booking.draft.day > draft.day:
                return before[::-1]
    return [len(board.bookings), *before[::-1]]

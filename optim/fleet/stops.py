"""In what order a load's stops are visited."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, pairwise, permutations

from optim.fleet.board import Board, Booking, Draft
from scenarios.fleet.atlas import Atlas
from scenarios.fleet.schema import DEPOT, Order
from scenarios.fleet.stowage import holds

_ALL_ORDERINGS = 5
_MOST_POLISHED = 80


def any_way(board: Board, draft: Draft) -> Booking | None:
    """A booking for the load in some visiting order that keeps its times, if one is found."""
    truck, day, orders = draft
    if not holds(truck, [order.quantity for order in orders]):
        return None
    if booking := board.quote(draft):
        return booking
    if len(orders) == 1 or not _might_fit(board, draft):
        return None
    for ordering in _orderings(board, orders):
        if booking := board.quote(Draft(truck, day, ordering)):
            return booking
    return None


def best_way(board: Board, draft: Draft) -> Booking | None:
    """As `any_way`, but as short as can be found."""
    best = any_way(board, draft)
    if best is None or not board.atlas.has_roads or len(draft.orders) > _MOST_POLISHED:
        return best
    nearest = board.quote(draft._replace(orders=_nearest_first(board.atlas, draft.orders)))
    best = nearest if nearest and nearest.km < best.km else best
    shorter = True
    while shorter:
        shorter = False
        for ordering in _changes(best.draft.orders):
            if length(board.atlas, ordering) < best.km * (1 - 1e-9):
                booking = board.quote(draft._replace(orders=ordering))
                best, shorter = booking or best, shorter or booking is not None
    return best


def trimmed(board: Board, draft: Draft, worth: Callable[[Order], float]) -> Booking | None:
    """The best way for the load; failing that, for the most valuable part that can go."""
    if booking := best_way(board, draft):
        return booking
    kept = draft._replace(orders=[])
    for order in sorted(draft.orders, key=worth, reverse=True):
        if booking := any_way(board, kept._replace(orders=[*kept.orders, order])):
            kept = booking.draft
    return best_way(board, kept) if kept.orders else None


def length(atlas: Atlas, orders: Sequence[Order]) -> float:
    places = [DEPOT, *(order.station for order in orders), DEPOT]
    return sum([atlas.km(a, b) for a, b in pairwise(places)])


def _might_fit(board: Board, draft: Draft) -> bool:
    """False if no visiting order can help, because the truck leaves after an order is due."""
    load = sum(order.quantity for order in draft.orders)
    start = max(board.opens_h(draft.truck, draft.day), *(o.release_h for o in draft.orders))
    leaves = max(start, board.stock.time_for(load, board.taken)) + board.fleet.loading_h(load)
    return leaves <= min(board.closes_h(draft.truck, draft.day), *map(board.due_h, draft.orders))


def _orderings(board: Board, orders: Sequence[Order]) -> Iterator[Sequence[Order]]:
    if len(orders) <= 3:
        yield from list(permutations(orders))[1:]
        return
    nearest = _nearest_first(board.atlas, orders)
    yield nearest
    yield sorted(nearest, key=board.due_h)
    yield nearest[::-1]


def _nearest_first(atlas: Atlas, orders: Sequence[Order]) -> list[Order]:
    left, ordering, place = list(orders), [], DEPOT
    while left:
        kms = [atlas.km(place, order.station) for order in left]
        ordering.append(left.pop(kms.index(min(kms))))
        place = ordering[-1].station
    return ordering


def _changes(orders: Sequence[Order]) -> Iterator[Sequence[Order]]:
    """Every ordering of a few stops; of more, each stretch reversed or turned by one stop."""
    if len(orders) <= _ALL_ORDERINGS:
        yield from permutations(orders)
        return
    stops = list(orders)
    for first, last in combinations(range(len(stops) + 1), 2):
        stretch = stops[first:last]
        if len(stretch) > 1:
            for changed in (stretch[::-1], stretch[1:] + stretch[:1], stretch[-1:] + stretch[:-1]):
                yield stops[:first] + changed + stops[last:]

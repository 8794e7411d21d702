"""Loads are chosen by priority alone; here each truck's day of work goes to the cheapest truck."""

import math
from collections import defaultdict
from collections.abc import Sequence

from optim.fleet.board import Board, Booking, Draft
from optim.fleet.mend import book_whole
from optim.request import Request
from scenarios.fleet.schema import SLACK_H, Fleet, Truck
from scenarios.fleet.stowage import holds


def on_cheapest_trucks(board: Board, request: Request) -> Board | None:
    """The same trips at the least running cost; None if that is no gain, or breaks a time."""
    fleet = board.fleet
    if len({(t.cost_per_km, t.cost_per_trip, t.overtime_cost or 0.0) for t in fleet.trucks}) == 1:
        return None
    days: dict[int, dict[str, list[Booking]]] = defaultdict(lambda: defaultdict(list))
    for booking in board.bookings:
        days[booking.draft.day][booking.draft.truck.id].append(booking)
    heirs: dict[tuple[int, str], Truck] = {}
    for day, duties in days.items():
        if request.remaining:
            trucks = _assign(fleet, list(duties.values()))
            heirs |= {(day, name): truck for name, truck in zip(duties, trucks, strict=True)}
    if all(name == truck.id for (_, name), truck in heirs.items()):
        return None
    drafts = sorted(board.drafts(), key=lambda draft: draft.day)
    moved = [Draft(heirs.get((d.day, d.truck.id), d.truck), d.day, d.orders) for d in drafts]
    return book_whole(board, moved, unchanged=0)


def _assign(fleet: Fleet, duties: Sequence[Sequence[Booking]]) -> list[Truck]:
    """A different truck for each duty, which is one truck's trips of a day."""
    from scipy.optimize import linear_sum_assignment

    costs = [[_cost(fleet, truck, duty) for truck in fleet.trucks] for duty in duties]
    return [fleet.trucks[at] for at in linear_sum_assignment(costs)[1]]


def _cost(fleet: Fleet, truck: Truck, duty: Sequence[Booking]) -> float:
    overtime_h = max(duty[-1].back_h - fleet.shift(duty[-1].draft.day)[1], 0.0)
    if overtime_h > SLACK_H and truck.overtime_cost is None:
        return math.inf
    if not all(holds(truck, [order.quantity for order in b.draft.orders]) for b in duty):
        return math.inf
    running = sum(truck.cost_per_trip + truck.cost_per_km * booking.km for booking in duty)
    return running + (truck.overtime_cost or 0.0) * overtime_h

"""A fleet as PyVRP's problem, which is in whole numbers and has no bays, tanks or compartments.

Those enter as estimates. The board has the last word on every route.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyvrp

from optim.fleet.board import Board, Draft
from optim.fleet.knapsack import Grid, best_subset, common_unit
from scenarios.fleet.schema import DAY_H, DEPOT, Order, Truck
from scenarios.fleet.stowage import SNUG, stow

LOAD_UNITS = 100_000
"""The largest truck's capacity."""
_DEAREST_ROUND_TRIP = 1e7
_HIGHEST_PRIZE = 1e11
_HIGHEST_ARC = 1e13


class Routing:
    """`pad_h` is added to every loading, for the queue at the bays."""

    def __init__(
        self, board: Board, orders: Sequence[Order], prize: Callable[[Order], float], pad_h: float
    ) -> None:
        self._board, self._fleet, self._prize, self._pad_h = board, board.fleet, prize, pad_h
        self._releases = self._release_hours(orders)
        self.orders = [order for order in orders if order.id in self._releases]
        self._trucks = [t for t in board.fleet.trucks if t.id not in board.rules.spares]
        self._places = [DEPOT, *dict.fromkeys(order.station for order in self.orders)]
        self._km = np.array([[board.atlas.km(a, b) for b in self._places] for a in self._places])
        self._ticks = min(3600.0, 1e7 / self._fleet.end_h)
        self._largest = max(map(board.room, self._trucks), default=0.0) or 1.0
        unit = common_unit([o.quantity for o in self.orders], self._largest / LOAD_UNITS)
        per_unit = math.floor(LOAD_UNITS * unit / self._largest) if unit else 0
        self._units = per_unit / unit if unit and per_unit else LOAD_UNITS / self._largest
        self._layouts = sorted({t.compartments for t in self._trucks if t.compartments})
        top = dearest_round_trip(board, self.orders)
        prizes = max(map(prize, self.orders), default=0.0) or top
        self._money = min(_DEAREST_ROUND_TRIP / top, _HIGHEST_PRIZE / prizes)
        self.round_trip = top * self._money
        self._crews = self._alike()
        self._has_dues = any(order.due_h is not None for order in self.orders)

    def data(self, required: Collection[str], prizes: bool = True) -> pyvrp.ProblemData:
        at = {place: i for i, place in enumerate(self._places)}
        profiles = {self._profile(crew[0].truck): crew[0].truck for crew in self._crews}
        return pyvrp.ProblemData(
            locations=[pyvrp.Location(0, 0) for _ in self._places],
            clients=[self._client(o, at[o.station], o.id in required, prizes) for o in self.orders],
            depots=[pyvrp.Depot(0)],
            vehicle_types=[self._vehicle(crew, list(profiles)) for crew in self._crews],
            distance_matrices=[self._arc_costs(truck) for truck in profiles.values()],
            duration_matrices=[self._arc_times(truck) for truck in profiles.values()],
        )

    def drafts(self, solution: pyvrp.Solution) -> list[Draft]:
        """The solution's trips, by the hour of their first stop."""
        crews, timed = [list(crew) for crew in self._crews], []
        for route in solution.routes():
            blank, trips = crews[route.vehicle_type()].pop(0), defaultdict(list)
            for activity in route:
                if activity.is_client():
                    trips[activity.trip].append(activity)
            for number, stops in enumerate(trips.values()):
                draft = blank._replace(orders=[self.orders[stop.idx] for stop in stops])
                due = min(map(self._board.due_h, draft.orders))
                timed.append(((draft.day, number, due), draft))
        return [draft for _, draft in sorted(timed, key=lambda pair: pair[0])]

    def _release_hours(self, orders: Sequence[Order]) -> dict[str, float]:
        """Scarce stock goes to the orders worth most, and any stock first to those due first."""
        board, stock = self._board, self._board.stock
        kept, total = list(orders), stock.by(self._fleet.end_h)
        if sum(order.quantity for order in orders) > total * SNUG:
            grid = Grid([order.quantity for order in orders], [total])
            prizes = [self._prize(order) for order in orders]
            kept = [orders[at] for at in best_subset(grid.weights, prizes, int(grid.capacities[0]))]
        hours, taken = {}, 0.0
        for order in sorted(kept, key=lambda order: (board.due_h(order), order.release_h)):
            hour = max(order.release_h, stock.time_for(order.quantity, taken))
            if hour <= board.due_h(order):
                hours[order.id], taken = hour, taken + order.quantity
        return hours

    @cached_property
    def _room_hours(self) -> dict[str, float]:
        """When each order's tank has room, if those due before it have been delivered."""
        hours, drops = {}, defaultdict[str, list[tuple[float, float]]](list)
        for order in sorted(self.orders, key=self._board.due_h):
            before = drops[order.station]
            hours[order.id] = self._board.room_h(order, before[-1][0] if before else 0.0, before)
            if hours[order.id] < math.inf and self._board.atlas.stations[order.station].has_tank:
                before.append((hours[order.id], order.quantity))
        return hours

    def _alike(self) -> list[list[Draft]]:
        """Each truck on each day is a vehicle; these are the groups that PyVRP can exchange."""
        groups: dict[Hashable, list[Draft]] = defaultdict(list)
        for day in range(1, self._fleet.days + 1):
            for truck in self._trucks:
                costs = truck.cost_per_km, truck.cost_per_trip, truck.overtime_cost
                groups[day, truck.room, truck.compartments, costs].append(Draft(truck, day, []))
        return [crew[: len(self.orders)] for crew in groups.values()]

    def _profile(self, truck: Truck) -> Hashable:
        return truck.cost_per_km, truck.cost_per_trip, self._lead_h(truck)

    def _lead_h(self, truck: Truck) -> float:
        """Where orders fall due, a trip starts with the time for a full load."""
        load = min(truck.room, sum(order.quantity for order in self.orders))
        return self._pad_h + (self._fleet.loading_h(load) if self._has_dues else 0.0)

    def _arc_costs(self, truck: Truck) -> Any:
        costs = self._km * truck.cost_per_km
        costs[0, 1:] += truck.cost_per_trip
        shorter = self._km * 1e3 / (self._km.max() or 1.0) if not truck.cost_per_km else 0.0
        return np.rint(np.minimum(costs * self._money + shorter, _HIGHEST_ARC)).astype(np.int64)

    def _arc_times(self, truck: Truck) -> Any:
        hours = self._km / self._fleet.speed_kmh
        hours[0, 1:] += self._lead_h(truck)
        hours = np.minimum(hours, 2 * self._fleet.end_h)
        return np.ceil(hours * self._ticks - 1e-6).astype(np.int64)

    def _up(self, hours: float) -> int:
        return math.ceil(hours * self._ticks - 1e-6)

    def _down(self, hours: float) -> int:
        return math.floor(hours * self._ticks + 1e-6)

    def _client(self, order: Order, location: int, required: bool, prizes: bool) -> pyvrp.Client:
        fleet, board = self._fleet, self._board
        unloading_h = fleet.unloading_h(order.quantity)
        loading_h = 0.0 if self._has_dues else fleet.loading_h(order.quantity)
        room_h = self._room_hours[order.id]
        latest = max(self._down(board.due_h(order) - unloading_h), 0)
        return pyvrp.Client(
            location,
            delivery=self._needs(order),
            service_duration=self._up(unloading_h + loading_h),
            tw_early=min(self._up(room_h if room_h < math.inf else 0.0), latest),
            tw_late=latest,
            release_time=min(self._up(self._releases[order.id]), latest),
            prize=round(self._prize(order) * self._money) if prizes and not required else 0,
            required=required,
        )

    def _needs(self, order: Order) -> list[int]:
        """Its quantity; then, for each layout, the least compartment space and count it takes."""
        needs = [math.ceil(order.quantity * self._units * (1 - 1e-12))]
        for sizes in self._layouts:
            used = stow(sizes, [order.quantity])
            space = sum(sizes[at] for at in used[0]) / sum(sizes) if used else 2.0
            covered = np.cumsum([0.0, *sorted(sizes, reverse=True)]) * SNUG
            count = int(np.searchsorted(covered, order.quantity))
            needs += [int(space * LOAD_UNITS), count * LOAD_UNITS // len(sizes)]
        return needs

    def _vehicle(self, crew: Sequence[Draft], profiles: Sequence[Hashable]) -> pyvrp.VehicleType:
        truck, day, _ = crew[0]
        fleet, rules = self._fleet, self._board.rules
        room = min(self._board.room(truck), truck.room * rules.fill)
        capacity = [math.floor(room * self._units * SNUG)]
        for sizes in self._layouts:
            capacity += [LOAD_UNITS * (1 if sizes == truck.compartments else 10_000)] * 2
        opens, closes = fleet.shift(day)
        overtime_h = DAY_H - fleet.shift_h if self._board.closes_h(truck, day) > closes else 0.0
        # PyVRP counts overtime from a route's start, so that is no later than a release requires.
        starts = max([opens, *(hour for hour in self._releases.values() if hour < closes)])
        latest = max(self._down(closes + overtime_h), self._up(opens))
        return pyvrp.VehicleType(
            num_available=len(crew),
            capacity=capacity,
            tw_early=self._up(opens),
            start_late=min(self._up(starts), latest),
            tw_late=latest,
            shift_duration=self._down(fleet.shift_h),
            max_overtime=self._down(overtime_h),
            unit_overtime_cost=round(
                min((truck.overtime_cost or 0) * self._money / self._ticks, 1e9)
            ),
            profile=profiles.index(self._profile(truck)),
            reload_depots=[0] if fleet.max_trips > 1 else [],
            max_reloads=min(fleet.max_trips, len(self.orders)) - 1,
        )


def dearest_round_trip(board: Board, orders: Sequence[Order]) -> float:
    """The most that it can cost to serve one order by itself; 1 if nothing costs anything."""
    km = board.atlas.km
    longest = max((km(DEPOT, o.station) + km(o.station, DEPOT) for o in orders), default=0.0)
    return max(t.cost_per_trip + t.cost_per_km * longest for t in board.fleet.trucks) or 1.0

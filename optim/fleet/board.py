"""The dispatcher's board: trips are booked one by one, so that none ever waits for another.

Each booking reserves its truck, a loading bay, depot stock and room in the stations' tanks.
"""

import math
from bisect import bisect_right, insort
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from scenarios.fleet.atlas import atlas_of
from scenarios.fleet.plan import FleetPlan, Trip
from scenarios.fleet.schema import DAY_H, DEPOT, SLACK_H, Fleet, Order, Station, Truck
from scenarios.fleet.stock import stock_of
from scenarios.fleet.stowage import SNUG
from scenarios.schedule import Supply

_EARLY_H = 1e-9


@dataclass(frozen=True)
class Rules:
    """How cautiously trips are booked."""

    overtime: bool = True
    slack_h: float = 0.0
    """Deliveries end this long before they are due."""
    most_stops: float = math.inf
    fill: float = 1.0
    """The share of a truck's capacity that several orders may take."""
    spares: frozenset[str] = frozenset()
    """Trucks that get no trips."""


class Draft(NamedTuple):
    """A trip that is not yet booked. Its orders are in visiting order."""

    truck: Truck
    day: int
    orders: Sequence[Order]


class Booking(NamedTuple):
    draft: Draft
    ready_h: float
    """When truck and orders are ready; `start_h` is later if it has to wait for a bay or stock."""
    start_h: float
    bay: int
    load: float
    km: float
    unloading_h: list[float]
    back_h: float


class Board:
    def __init__(self, fleet: Fleet, supply: Supply, rules: Rules) -> None:
        self.fleet, self.supply, self.rules = fleet, supply, rules
        self.atlas, self.stock = atlas_of(fleet), stock_of(fleet, supply)
        self.bookings: list[Booking] = []
        self.free_h = dict.fromkeys(self.atlas.trucks, 0.0)
        self.taken = 0.0
        bays = fleet.depot.bays if fleet.depot.loading_rate else None
        scarce = bays if bays is not None and bays < len(fleet.trucks) else 0
        self._bays: list[list[tuple[float, float]]] = [[] for _ in range(scarce)]
        self._drops: dict[str, list[tuple[float, float]]] = {}

    @cached_property
    def is_timeless(self) -> bool:
        """Whether only capacities and compartments limit what a trip can carry."""
        fleet = self.fleet
        takes_time = self.atlas.has_roads or fleet.depot.loading_rate or fleet.unloading_rate
        waits = DEPOT in self.supply or any(order.release_h for order in fleet.orders)
        tanks = any(station.capacity is not None for station in fleet.stations)
        return not (takes_time or waits or tanks) and self.rules == Rules(self.rules.overtime)

    def blank(self) -> "Board":
        return Board(self.fleet, self.supply, self.rules)

    def room(self, truck: Truck) -> float:
        """The most that the truck can load on its next trip."""
        if truck.id in self.rules.spares:
            return 0.0
        left = self.stock.by(self.fleet.end_h) - self.taken
        return max(min(truck.room, self.stock.capacity, left), 0.0)

    def closes_h(self, truck: Truck, day: int) -> float:
        """When a trip of that day must be back."""
        overtime = self.rules.overtime and truck.overtime_cost is not None
        return math.inf if overtime else self.fleet.shift(day)[1]

    def due_h(self, order: Order) -> float:
        if order.due_h is None:
            return self.fleet.due(order)
        return self.fleet.due(order) - self.rules.slack_h

    def opens_h(self, truck: Truck, day: int) -> float:
        return max(self.free_h[truck.id], (day - 1) * DAY_H)

    def quote(self, draft: Draft) -> Booking | None:
        """The earliest timing of a load that fits its truck, or None if it breaks a time."""
        truck, day, orders = draft
        fleet, rules, km_between = self.fleet, self.rules, self.atlas.km
        load = sum([order.quantity for order in orders])
        too_much = len(orders) > 1 and load > truck.room * rules.fill * SNUG
        if too_much or len(orders) > rules.most_stops or truck.id in rules.spares:
            return None
        ready = max(self.opens_h(truck, day), *[order.release_h for order in orders])
        loading = fleet.loading_h(load)
        start, bay = self._bay(max(ready, self.stock.time_for(load, self.taken)), loading)
        if start > fleet.end_h or (day < fleet.days and start > day * DAY_H - SLACK_H):
            return None
        hour, place, total_km = start + loading, DEPOT, 0.0
        unloading: list[float] = []
        for order in orders:
            km = km_between(place, order.station)
            hour, place, total_km = hour + km / fleet.speed_kmh, order.station, total_km + km
            if self.atlas.stations[place].capacity is not None:
                pairs = zip(orders, unloading, strict=False)
                own = [(h, o.quantity) for o, h in pairs if o.station == place]
                hour = self.room_h(order, hour, own)
            unloading.append(hour)
            hour += fleet.unloading_h(order.quantity)
            if hour > self.due_h(order) + _EARLY_H:
                return None
        km = km_between(place, DEPOT)
        back = hour + km / fleet.speed_kmh
        if back > self.closes_h(truck, day) + _EARLY_H:
            return None
        return Booking(draft, ready, start, bay, load, total_km + km, unloading, back)

    def book(self, booking: Booking) -> None:
        self.bookings.append(booking)
        self.free_h[booking.draft.truck.id] = booking.back_h
        self.taken += booking.load
        if self._bays:
            end = booking.start_h + (self.fleet.loading_h(booking.load) or _EARLY_H)
            insort(self._bays[booking.bay], (end, booking.start_h))
        for order, hour in zip(booking.draft.orders, booking.unloading_h, strict=True):
            insort(self._drops.setdefault(order.station, []), (hour, order.quantity))

    def room_h(
        self, order: Order, arrive_h: float, own: Sequence[tuple[float, float]] = ()
    ) -> float:
        """When the order can be unloaded; never, if it would take the room of a booked one."""
        station = self.atlas.stations[order.station]
        if station.capacity is None:
            return arrive_h
        drops = sorted([*self._drops.get(station.id, ()), *own])
        at = bisect_right(drops, (arrive_h + _EARLY_H, math.inf))
        level, since = _level_after(station, drops[:at], station.initial or 0.0, 0.0)
        excess = level + order.quantity - station.capacity
        hour = arrive_h
        if excess > 0.5e-9 * order.quantity:
            if not station.sales_per_h or order.quantity > station.capacity:
                return math.inf
            if any(abs(h - arrive_h) <= _EARLY_H for h, _ in self._drops.get(station.id, ())):
                return math.inf  # two would come together, and this one might be served first
            hour = max(arrive_h, since + excess / station.sales_per_h)
        if at < len(drops) and hour >= drops[at][0]:
            return math.inf
        level, _ = _level_after(station, [(hour, order.quantity), *drops[at:]], level, since)
        return hour if level < math.inf else math.inf

    def served(self) -> set[str]:
        return {order.id for booking in self.bookings for order in booking.draft.orders}

    def drafts(self) -> list[Draft]:
        return [booking.draft for booking in self.bookings]

    def plan(self) -> FleetPlan:
        """A trip gets a `start_h` only where it is booked for later than it could queue."""
        rank = {name: at for at, name in enumerate(self.atlas.trucks)}
        numbers: Counter[tuple[str, int]] = Counter()
        trips = []
        for booking in sorted(self.bookings, key=lambda b: (b.draft.day, rank[b.draft.truck.id])):
            truck, day, orders = booking.draft
            numbers[truck.id, day] += 1
            trips.append(
                Trip.model_construct(
                    truck=truck.id,
                    day=day,
                    trip=numbers[truck.id, day],
                    start_h=booking.start_h if booking.start_h > booking.ready_h else None,
                    orders=tuple(order.id for order in orders),
                )
            )
        return FleetPlan.model_construct(trips=tuple(trips))

    def _bay(self, ready_h: float, hours: float) -> tuple[float, int]:
        """The first gap that is long enough, and its bay."""
        best = (math.inf, 0) if self._bays else (ready_h, 0)
        for bay, slots in enumerate(self._bays):
            start = ready_h
            for at in range(bisect_right(slots, (start, math.inf)), len(slots)):
                if start + hours <= slots[at][1] and start < slots[at][1]:
                    break
                start = slots[at][0]
            best = min(best, (start, bay))
        return best


def drafts_of(fleet: Fleet, plan: FleetPlan) -> list[Draft]:
    """A completed plan's trips, in the order in which they load."""
    atlas = atlas_of(fleet)
    trips = sorted(plan.trips, key=lambda trip: (trip.loading_h or 0.0, trip.day, trip.trip))
    return [
        Draft(atlas.trucks[trip.truck], trip.day, [atlas.orders[name] for name in trip.orders])
        for trip in trips
        if trip.orders
    ]


def _level_after(
    station: Station, drops: Iterable[tuple[float, float]], level: float, since: float
) -> tuple[float, float]:
    """The level just after the last of those drops, infinite if one overflows, and its hour."""
    for hour, amount in drops:
        level, since = max(level - station.sales_per_h * (hour - since), 0.0) + amount, hour
        if level > (station.capacity or 0.0) + 0.6e-9 * amount:
            return math.inf, since
    return level, since

"""The tanker fleet: trucks load at a depot and carry orders to stations."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Annotated, Self

from pydantic import Field

from scenarios import limits
from scenarios.fields import (
    Amount,
    Hours,
    Id,
    Natural,
    Number,
    Positive,
    Problem,
    Record,
    Rows,
    SomeRows,
    Span,
    Text,
    unknown_id,
)
from scenarios.system import System

DEPOT = "depot"
DAY_H = 24.0
SLACK_H = 1e-6
"""A delivery or a return this little past its time is still on time."""


def just_after(hour: float) -> float:
    """When a wait for stock or room ends: at the next tick of a clock that is finer than anyone's.

    Plan and simulation reach that hour by different sums, and rounding must not reorder a queue.
    """
    if hour > limits.HOURS:
        return hour
    return (math.floor(hour * 2**33 + 0.37) + 1) / 2**33


class Place(Record):
    """A point on the map, which may hold a tank."""

    x: Number | None = None
    """Kilometers east."""
    y: Number | None = None
    """Kilometers north."""
    lat: Number | None = None
    """Degrees north, instead of x and y."""
    lon: Number | None = None
    """Degrees east."""
    capacity: Amount | None = None
    """The most that its tank holds."""
    initial: Amount | None = None
    """The opening stock. Left out, a tank starts empty, but an unlinked depot never runs dry."""

    def problems(self) -> Iterator[Problem]:
        for one, other in (("x", "y"), ("y", "x"), ("lat", "lon"), ("lon", "lat")):
            if getattr(self, one) is None and getattr(self, other) is not None:
                yield (one,), f"is required with {other}"
        for key, degrees, most in (("lat", self.lat, 90), ("lon", self.lon, 360)):
            if degrees is not None and abs(degrees) > most:
                yield (key,), f"must be between -{most} and {most} degrees, not {degrees:g}"
        if self.capacity is not None and (self.initial or 0.0) > self.capacity:
            yield ("initial",), f"{self.initial:g} is above capacity, {self.capacity:g}"


class Depot(Place):
    """Where trucks load. It stands at x = y = 0 unless told otherwise."""

    bays: Natural | None = None
    """How many trucks can load at once."""
    loading_rate: Positive | None = None
    """An hour, at each bay; loading takes no time if left out."""


class Station(Place):
    """A filling station. It has a tank if it has a capacity, an opening stock or sales."""

    id: Id
    """Its name."""
    sales_per_h: Amount = 0.0
    """What it sells while it has fuel."""
    lost_sale_cost: Amount | None = None
    """A unit that it could not sell because it was dry."""

    @property
    def has_tank(self) -> bool:
        return self.capacity is not None or self.initial is not None or self.sales_per_h > 0


class Truck(Record):
    """A tanker."""

    id: Id
    """Its name."""
    capacity: Amount
    """The most that it carries."""
    compartments: Annotated[tuple[Positive, ...], Field(max_length=limits.COMPARTMENTS)] = ()
    """Their sizes. Each holds one order's product; an order may take several."""
    cost_per_km: Amount = 0.0
    """Loaded or empty."""
    cost_per_trip: Amount = 0.0
    """Paid for each loading."""
    overtime_cost: Amount | None = None
    """An hour past the shift; if left out, plans keep within the shift."""

    @property
    def room(self) -> float:
        """The most that both its capacity and its compartments allow."""
        return min(self.capacity, sum(self.compartments) or self.capacity)


class Order(Record):
    """A quantity for one station, carried whole by one truck."""

    id: Id
    """Its name."""
    station: Id
    """Where it goes."""
    quantity: Amount
    """How much."""
    priority: Amount | None = None
    """What loading it is worth to the loading methods; its quantity if left out."""
    product: Text | None = None
    """A label for the loading sheet."""
    release_h: Hours = 0.0
    """The earliest loading."""
    due_h: Hours | None = None
    """When its unloading must have ended; the horizon if left out."""
    shortage_cost: Amount | None = None
    """A unit undelivered at the horizon."""
    late_cost: Amount = 0.0
    """An hour past the due time, until it is delivered or the horizon comes."""

    @property
    def worth(self) -> float:
        return self.quantity if self.priority is None else self.priority

    def problems(self) -> Iterator[Problem]:
        if self.due_h is not None and self.due_h < self.release_h:
            yield ("due_h",), f"{self.due_h:g} is before release_h, {self.release_h:g}"


class Distance(Record):
    """A road. One row serves both directions unless the other is given."""

    KEY = ("from", "to")

    source: Id = Field(alias="from")
    """A station, or `depot`."""
    to: Id
    """A station, or `depot`."""
    km: Amount
    """Its length."""


class Fleet(System):
    """Trucks load at a depot and carry orders to stations."""

    max_trips: Natural = 1
    """For each truck, a day."""
    shift_h: Span = DAY_H
    """The length of the shift, which starts each day at its hour 0."""
    days: Natural = 1
    """The horizon, in days of 24 h."""
    speed_kmh: Positive = 40.0
    """On every road."""
    depot: Depot = Depot.model_construct()
    """Where trucks load."""
    unloading_rate: Positive | None = None
    """An hour; unloading takes no time if left out."""
    trucks: SomeRows[Truck]
    """The tankers. Of two that come to a queue together, the one listed first goes first."""
    stations: Rows[Station] = ()
    """The filling stations."""
    orders: Rows[Order] = ()
    """What they have ordered."""
    distances: Rows[Distance] = ()
    """A pair that is not listed goes by its coordinates, or else by the shortest listed way."""

    @property
    def end_h(self) -> float:
        return self.days * DAY_H

    def due(self, order: Order) -> float:
        return self.end_h if order.due_h is None else min(order.due_h, self.end_h)

    def loading_h(self, amount: float) -> float:
        return amount / self.depot.loading_rate if self.depot.loading_rate else 0.0

    def unloading_h(self, amount: float) -> float:
        return amount / self.unloading_rate if self.unloading_rate else 0.0

    def shift(self, day: int) -> tuple[float, float]:
        """When that day's shift starts and ends."""
        return (day - 1) * DAY_H, (day - 1) * DAY_H + self.shift_h

    def points(self) -> dict[str, tuple[float, float]]:
        """The (lon, lat) or (x, y) of each place that has them."""
        places: dict[str, Place] = {DEPOT: self.depot, **{s.id: s for s in self.stations}}
        flat = not self.on_globe
        pairs = {name: (p.x, p.y) if flat else (p.lon, p.lat) for name, p in places.items()}
        known = {name: (a, b) for name, (a, b) in pairs.items() if a is not None and b is not None}
        if known.keys() <= {DEPOT}:
            return {}
        return {DEPOT: (0.0, 0.0), **known} if flat else known

    @property
    def on_globe(self) -> bool:
        return any(s.lat is not None and s.x is None for s in self.stations)

    def problems(self) -> Iterator[Problem]:
        if self.shift_h > DAY_H:
            yield ("shift_h",), f"must be at most 24, not {self.shift_h:g}: one starts each day"
        if self.days > limits.DAYS:
            yield ("days",), f"is over the limit of {limits.DAYS:,}"
        if len(self.orders) > limits.ORDERS:
            yield ("orders",), f"has more rows than the limit of {limits.ORDERS:,}"
        stations = {station.id for station in self.stations}
        for row, station in enumerate(self.stations):
            if station.id == DEPOT:
                yield ("stations", row, "id"), "'depot' is the depot's own id"
        for row, order in enumerate(self.orders):
            if order.station not in stations:
                yield ("orders", row, "station"), unknown_id("station", order.station, stations)
        for row, road in enumerate(self.distances):
            for key, name in (("from", road.source), ("to", road.to)):
                if name != DEPOT and name not in stations:
                    yield ("distances", row, key), unknown_id("station", name, [DEPOT, *stations])
        yield from self._off_the_map()

    def _off_the_map(self) -> Iterator[Problem]:
        points = self.points()
        if not points and not self.distances:
            return
        if self.depot.lat is not None and self.depot.x is None and points and not self.on_globe:
            yield ("depot", "lat"), "the stations have x and y; give the depot x and y too"
        neighbors = defaultdict(list)
        for road in self.distances:
            neighbors[road.source].append(road.to)
            neighbors[road.to].append(road.source)
        if points and DEPOT not in points and DEPOT not in neighbors:
            yield ("depot",), "needs lat and lon, as the stations have, or rows in distances"
            return
        reached, frontier = set(), [DEPOT]
        while frontier:
            if (place := frontier.pop()) not in reached:
                reached.add(place)
                frontier += neighbors[place]
                if place in points:
                    frontier, points = [*frontier, *points], {}
        wanted = {order.station for order in self.orders} - reached
        fix = f"give it {'lat and lon' if self.on_globe else 'x and y'}, or a row in distances"
        for row, station in enumerate(self.stations):
            if station.id in wanted:
                yield ("stations", row), f"has orders but no way from the depot; {fix}"

    def targets(self) -> list[str]:
        return [
            "speed",
            "loading_rate",
            *(f"truck.{truck.id}.available" for truck in self.trucks),
            *(f"order.{order.id}.quantity" for order in self.orders),
            *(f"station.{station.id}.sales" for station in self.stations),
        ]

    def unpriced(self) -> list[str]:
        orders = [f"order.{order.id}" for order in self.orders if order.shortage_cost is None]
        selling = [s for s in self.stations if s.sales_per_h and s.lost_sale_cost is None]
        return [*orders, *(f"station.{station.id}" for station in selling)]

    def outlets(self) -> list[str]:
        return [f"station.{station.id}" for station in self.stations]

    def inlets(self) -> list[str]:
        return [DEPOT]

    def linked(self, outlets: Collection[str]) -> Self:
        """A linked station passes on all that it gets: the tank that counts is the receiver's."""
        passing = {s.id for s in self.stations if s.has_tank and f"station.{s.id}" in outlets}
        if not passing:
            return self
        bare = {"capacity": None, "initial": None, "sales_per_h": 0.0}
        stations = (s.but(**bare) if s.id in passing else s for s in self.stations)
        return self.but(stations=tuple(stations))

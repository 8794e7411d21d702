"""The cross-dock network: plants feed docks, and each center is served by one dock."""

import math
from collections.abc import Iterator
from typing import Literal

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
    unknown_id,
)
from scenarios.random_values import RandomValue
from scenarios.system import System


class Place(Record):
    """Coordinates only draw the map: costs and times come from the lanes."""

    id: Id
    """Its name."""
    x: Number | None = None
    """East on the map, in km."""
    y: Number | None = None
    """North on the map, in km."""
    lat: Number | None = None
    """Degrees north, instead of `y`."""
    lon: Number | None = None
    """Degrees east, instead of `x`."""

    def problems(self) -> Iterator[Problem]:
        for one, other in (("x", "y"), ("y", "x"), ("lat", "lon"), ("lon", "lat")):
            if getattr(self, one) is not None and getattr(self, other) is None:
                yield (other,), f"is required when {one} is given"
        for key, degrees, most in (("lat", self.lat, 90), ("lon", self.lon, 180)):
            if degrees is not None and abs(degrees) > most:
                yield (key,), f"must be from -{most} to {most}, not {degrees:g}"


class Facility(Place):
    capacity: Amount | None = None
    """The most that it can ship in a period."""

    @property
    def limit(self) -> float:
        return math.inf if self.capacity is None else self.capacity


class Plant(Facility):
    """A source. What does not leave it in a period is lost."""


class Dock(Facility):
    """A site that may be opened. It keeps no stock."""

    fixed_cost: Amount = 0.0
    """A period, while it is open."""
    doors: Natural | None = None
    """How many trucks it handles at once."""
    handling_h: RandomValue | None = None
    """How long a truck holds a door."""


class Center(Place):
    """A distribution center, served by one dock."""

    demand: Amount
    """What it orders in a period."""
    shortage_cost: Amount | None = None
    """A unit that is not delivered."""


class InboundLane(Record):
    """A lane from a plant to a dock."""

    KEY = ("plant", "dock")

    plant: Id
    """Where it starts."""
    dock: Id
    """Where it ends."""
    cost: Amount = 0.0
    """A unit carried."""
    transit_h: Hours = 0.0
    """The time on the road."""


class OutboundLane(Record):
    """A lane from a dock to a center."""

    KEY = ("dock", "center")

    dock: Id
    """Where it starts."""
    center: Id
    """Where it ends."""
    cost: Amount = 0.0
    """A unit carried."""
    transit_h: Hours = 0.0
    """The time on the road."""


class CrossDock(System):
    """Plants feed docks, and each center is served by one dock."""

    min_flow: Literal["none", "per_dock", "per_lane"] = "none"
    """Whether each open dock, or each lane into one, must carry the smallest demand."""
    period_h: Span = 24.0
    """The length of a period."""
    periods: Natural = 1
    """How many periods a run lasts."""
    truck_capacity: Positive | None = None
    """The load of an inbound truck; if left out, one truck a lane takes a period's volume."""
    plants: SomeRows[Plant]
    """The plants."""
    docks: SomeRows[Dock]
    """The docks that may be opened."""
    centers: SomeRows[Center]
    """The centers."""
    inbound: Rows[InboundLane] = ()
    """The lanes from plants to docks. One that is not listed does not exist."""
    outbound: Rows[OutboundLane] = ()
    """The lanes from docks to centers. One that is not listed does not exist."""

    @property
    def end_h(self) -> float:
        return self.periods * self.period_h

    @property
    def demand(self) -> float:
        """Of all centers, in a period."""
        return sum(center.demand for center in self.centers)

    @property
    def least_flow(self) -> float:
        """The flow that `min_flow` asks for (equation 8)."""
        return 0.0 if self.min_flow == "none" else min(center.demand for center in self.centers)

    def ids(self) -> dict[str, set[str]]:
        """The ids of each kind of place."""
        places = {"plant": self.plants, "dock": self.docks, "center": self.centers}
        return {kind: {place.id for place in rows} for kind, rows in places.items()}

    def problems(self) -> Iterator[Problem]:
        known = self.ids()
        for table, lanes in (("inbound", self.inbound), ("outbound", self.outbound)):
            for row, lane in enumerate(lanes):
                for kind in lane.KEY:
                    if (name := getattr(lane, kind)) not in known[kind]:
                        yield (table, row, kind), unknown_id(kind, name, known[kind])
        if self.periods > limits.STEPS:
            yield ("periods",), f"is {self.periods:,}; the limit is {limits.STEPS:,}"
        elif self.end_h > limits.HOURS:
            yield ("periods",), f"last {self.end_h:.3g} h; the limit is {limits.HOURS:,}"
        elif self.truck_capacity and any(dock.handling_h for dock in self.docks):
            trucks = self.periods * self.demand / self.truck_capacity
            if trucks > limits.TRUCKLOADS:
                yield (
                    ("truck_capacity",),
                    f"gives {trucks:.3g} truckloads in a run; the limit is {limits.TRUCKLOADS:,}",
                )

    def targets(self) -> list[str]:
        plants = [f"plant.{plant.id}.capacity" for plant in self.plants]
        centers = [f"center.{center.id}.demand" for center in self.centers]
        return ["transit", *plants, *self.equipment(), *centers]

    def equipment(self) -> list[str]:
        return [f"dock.{dock.id}.capacity" for dock in self.docks]

    def unpriced(self) -> list[str]:
        return [f"center.{c.id}" for c in self.centers if c.shortage_cost is None]

    def random_sources(self) -> list[str]:
        varies = any(dock.handling_h and not dock.handling_h.is_constant for dock in self.docks)
        return ["handling"] if varies else []

    def inlets(self) -> list[str]:
        return [f"plant.{plant.id}" for plant in self.plants]

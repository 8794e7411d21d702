"""The yacht harbor: a basin of jetties, the boats that come to it, and its fuel dock."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from scenarios import limits
from scenarios.fields import (
    Amount,
    Count,
    Hours,
    Id,
    Natural,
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

YEAR_H = 8760.0
Goal = Literal["income", "sea", "land"]
Side = Annotated[Natural, Field(le=2)]
_PRIORITIES: tuple[Goal, ...] = ("land", "income", "sea")
_LEAST_BOAT_M = 0.01


class BoatClass(Record):
    """Boats up to one size, and the berths built for them."""

    id: Id
    """Its name."""
    length_m: Positive
    """The length of a berth."""
    width_m: Positive
    """The width of a berth."""
    rent: Amount = 0.0
    """An occupied berth, a year."""
    arrivals_per_day: Amount | None = None
    """The mean of a Poisson stream. If left out, every berth of the class is leased all year."""
    stay_h: RandomValue | None = None
    """How long a boat stays."""
    fuel: RandomValue | None = None
    """What a boat wants from the fuel dock when it comes."""

    @property
    def arrivals_per_h(self) -> float:
        return (self.arrivals_per_day or 0.0) / 24

    @property
    def fuel_per_h(self) -> float:
        return self.arrivals_per_h * self.fuel.mean if self.fuel else 0.0

    def fits(self, berth: "BoatClass") -> bool:
        """Whether its boats may use that class's berths: their own, or larger and not leased."""
        spare = berth.length_m - self.length_m, berth.width_m - self.width_m
        larger = min(spare) >= 0 and max(spare) > 0
        return berth.id == self.id or (larger and berth.arrivals_per_day is not None)

    def problems(self) -> Iterator[Problem]:
        for key, size in (("length_m", self.length_m), ("width_m", self.width_m)):
            if size < _LEAST_BOAT_M:
                yield (key,), f"{size:g} is under the limit of {_LEAST_BOAT_M} m"
        if self.arrivals_per_h > 0 and self.stay_h is None:
            yield ("stay_h",), "is required for a class that has arrivals_per_day"


class Minimum(Record):
    """The fewest berths that some classes must have between them."""

    KEY = ()

    classes: Rows[Id]
    """The classes that count."""
    berths: Count
    """Their berths together."""

    @property
    def name(self) -> str:
        return " and ".join(self.classes)


class Weights(Record):
    """The price of missing each goal by one unit."""

    income: Amount = 3.0
    """A unit of yearly income below its target."""
    sea: Amount = 2.0
    """A meter beyond the sea target."""
    land: Amount = 5.0
    """A meter beyond the land limit."""


class FuelDock(Record):
    """Boats queue here in order of arrival, and take what there is."""

    pumps: Count | None = None
    """How many boats are served at once; any number if left out."""
    rate: Positive | None = None
    """What one pump delivers in an hour; fueling takes no time if left out."""
    initial: Amount | None = None
    """The opening stock. If left out, a linked dock starts empty and any other never runs dry."""
    capacity: Amount | None = None
    """The most that its tank holds."""
    shortage_cost: Amount | None = None
    """A unit that boats wanted and did not get."""

    def most_per_h(self, pace: float = 1.0) -> float:
        """What all the pumps can deliver in an hour, at that share of their rate."""
        if pace == 0 or self.pumps == 0:
            return 0.0
        return (self.pumps or math.inf) * (self.rate or math.inf) * pace

    def problems(self) -> Iterator[Problem]:
        if self.initial is not None and self.capacity is not None and self.initial > self.capacity:
            yield ("initial",), f"{self.initial:g} is above capacity, {self.capacity:g}"


class Harbor(System):
    """A basin that reaches into the sea and the land, with jetties beside a channel."""

    width_m: Positive
    """The width of the basin along the shore, channel included."""
    channel_m: Amount = 25.0
    """The width of the entrance channel."""
    sides: Side = 2
    """Jetties stand on 1 side of the channel, or on 2."""
    pooled: bool = False
    """Only the sides' total length must fit, as in the paper, and not each side by itself."""
    sea_target_m: Amount
    """How far the basin should reach into the sea, at most."""
    land_limit_m: Amount
    """How far it should reach into the land, at most."""
    income_target: Amount
    """The yearly rent sought, with every berth leased."""
    weights: Weights = Field(default_factory=Weights)
    """The price of each deviation."""
    normalize: bool = False
    """Divide each deviation by its target (by 1 where the target is 0)."""
    priorities: Rows[Goal] = _PRIORITIES
    """The goals in order, for `preemptive`. Any that are left out come last."""
    horizon_h: Span = YEAR_H
    """The length of a run."""
    warmup_h: Hours = 0.0
    """Rent and statistics count from this hour."""
    fuel_dock: FuelDock | None = None
    """Where boats buy fuel."""
    classes: SomeRows[BoatClass]
    """The classes of boat."""
    minimums: Rows[Minimum] = ()
    """The fewest berths allowed."""

    @property
    def end_h(self) -> float:
        return self.horizon_h

    @property
    def counted_h(self) -> float:
        """The hours for which rent and statistics count."""
        return self.horizon_h - self.warmup_h

    @property
    def jetty_m(self) -> float:
        return (self.width_m - self.channel_m) / self.sides

    @property
    def room_m(self) -> float:
        """The longest basin that misses neither the sea's goal nor the land's."""
        return self.sea_target_m + self.land_limit_m

    @property
    def fuel_per_h(self) -> float:
        """What boats want from the fuel dock in an hour, on average."""
        return sum(boat.fuel_per_h for boat in self.classes)

    @property
    def goal_order(self) -> list[Goal]:
        return list(dict.fromkeys((*self.priorities, *_PRIORITIES)))

    def by_size(self) -> list[BoatClass]:
        return sorted(self.classes, key=lambda boat: (boat.length_m, boat.width_m))

    def per_face(self, boat: BoatClass) -> int:
        """The berths of that class along one face of a jetty."""
        return math.floor(self.jetty_m / boat.width_m + 1e-9)

    def goal_target(self, goal: Goal) -> float:
        targets = {"income": self.income_target, "sea": self.sea_target_m}
        return targets.get(goal, self.land_limit_m)

    def goal_price(self, goal: Goal) -> float:
        """What one unit of that deviation adds to the objective."""
        scale = (self.goal_target(goal) or 1.0) if self.normalize else 1.0
        return getattr(self.weights, goal) / scale

    def problems(self) -> Iterator[Problem]:
        if self.warmup_h >= self.horizon_h:
            yield ("warmup_h",), f"{self.warmup_h:g} must be below horizon_h, {self.horizon_h:g}"
        if len(set(self.priorities)) < len(self.priorities):
            yield ("priorities",), "names a goal twice"
        known = [boat.id for boat in self.classes]
        for row, minimum in enumerate(self.minimums):
            if not minimum.classes:
                yield ("minimums", row, "classes"), "names no class"
            for name in minimum.classes:
                if name not in known:
                    yield ("minimums", row, "classes"), unknown_id("class", name, known)
        narrowest = min(self.classes, key=lambda boat: boat.width_m)
        if self.jetty_m / narrowest.width_m + 1e-9 < 1:
            yield (
                ("width_m",),
                f"the basin is too narrow for one berth: beside a channel of {self.channel_m:g} m "
                f"a jetty is {max(self.jetty_m, 0):g} m long, and the narrowest class, "
                f"{narrowest.id}, needs {narrowest.width_m:g} m",
            )
        yield from self._too_large()

    def _too_large(self) -> Iterator[Problem]:
        shortest = min(self.classes, key=lambda boat: boat.length_m)
        segments = self.sides * self.room_m / segment_m(shortest, shortest)
        reach = "sea_target_m" if self.sea_target_m > self.land_limit_m else "land_limit_m"
        on_a_jetty = self.jetty_m / min(boat.width_m for boat in self.classes)
        arrivals = self.horizon_h * sum(boat.arrivals_per_h for boat in self.classes)
        for key, size, what, limit in (
            ("classes", len(self.classes), "classes", limits.BOAT_CLASSES),
            (reach, segments, "segments", limits.SEGMENTS),
            ("width_m", on_a_jetty, "berths along a jetty", limits.ROWS),
            ("horizon_h", arrivals, "arrivals in a run, by arrivals_per_day", limits.ARRIVALS),
        ):
            if size > limit:
                yield (key,), f"gives {size:.3g} {what}; the limit is {limit:,}"

    def targets(self) -> list[str]:
        arrivals = [f"class.{boat.id}.arrivals" for boat in self.classes]
        berths = [f"class.{boat.id}.berths" for boat in self.classes]
        return [*arrivals, *berths, *(["fuel_dock.rate"] if self.fuel_dock else [])]

    def equipment(self) -> list[str]:
        return [target for target in self.targets() if not target.endswith(".arrivals")]

    def random_sources(self) -> list[str]:
        return ["traffic"] if any(b.arrivals_per_day is not None for b in self.classes) else []

    def unpriced(self) -> list[str]:
        free = self.fuel_dock and self.fuel_dock.shortage_cost is None and self.fuel_per_h > 0
        return ["fuel_dock"] if free else []

    def inlets(self) -> list[str]:
        return ["fuel_dock"] if self.fuel_dock else []


def segment_m(one: BoatClass, other: BoatClass) -> float:
    """The water between two jetties: both berths, room for the longer boat to turn, and 2 m."""
    return one.length_m + other.length_m + 1.5 * max(one.length_m, other.length_m) + 2

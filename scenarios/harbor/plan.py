"""A harbor's layout, and what follows from its segments."""

from collections.abc import Iterable
from typing import Annotated

from pydantic import Field

from scenarios.fields import Amount, Count, Id, Record, Rows
from scenarios.harbor.fuel import calm_fuel
from scenarios.harbor.schema import YEAR_H, Goal, Harbor, Side, segment_m
from scenarios.schedule import Supply
from scenarios.system import SystemPlan


class Segment(Record):
    """The water between two jetties, with a row of berths along each."""

    KEY = ()

    classes: Annotated[tuple[Id, ...], Field(min_length=2, max_length=2)]
    """The two classes that it serves, which may be the same."""
    count: Count = 1
    """How many such segments."""
    side: Side = 1
    """The side of the channel, 1 or 2."""


class Attainment(Record):
    """How the layout does on one goal."""

    KEY = ("goal",)

    goal: Goal
    """`income`, `sea` or `land`."""
    target: float
    """What was asked for."""
    value: float
    """What the layout gives."""
    deviation: float
    """Income below its target, or meters beyond theirs."""


class HarborPlan(SystemPlan):
    """The segments on each side of the channel, and how far the basin reaches."""

    DECISIONS = ("segments",)
    REVISABLE = False

    segments: Rows[Segment]
    """The layout."""
    sea_m: Amount | None = None
    """The reach into the sea; if left out, the best that holds the segments."""
    land_m: Amount | None = None
    """The reach into the land; if left out, the best that holds the segments."""
    income: float | None = None
    """The yearly rent with every berth leased."""
    berths: dict[Id, int] = {}
    """The number of berths, by class."""
    goals: Rows[Attainment] = ()
    """Each goal's target, value and deviation."""


def berth_counts(harbor: Harbor, segments: Iterable[Segment]) -> dict[str, int]:
    faces = {boat.id: 0 for boat in harbor.classes}
    for segment in segments:
        for name in segment.classes:
            faces[name] += segment.count
    return {boat.id: faces[boat.id] * harbor.per_face(boat) for boat in harbor.classes}


def segment_lengths(harbor: Harbor, segments: Iterable[Segment]) -> list[float]:
    """The length of one segment of each row."""
    boats = {boat.id: boat for boat in harbor.classes}
    return [segment_m(*(boats[name] for name in segment.classes)) for segment in segments]


def side_lengths(harbor: Harbor, plan: HarborPlan) -> dict[int, float]:
    lengths = {1: 0.0, 2: 0.0}
    for segment, length in zip(plan.segments, segment_lengths(harbor, plan.segments), strict=True):
        lengths[segment.side] += segment.count * length
    return lengths


def needed_m(harbor: Harbor, plan: HarborPlan) -> float:
    """The shortest basin that holds the segments. Sides are pooled only to save a deviation."""
    lengths = side_lengths(harbor, plan).values()
    if harbor.pooled and max(lengths) > harbor.room_m:
        return sum(lengths) / harbor.sides
    return max(lengths)


def reach(harbor: Harbor, plan: HarborPlan, excess_to: Goal | None = None) -> tuple[float, float]:
    """Meters into the sea and the land: as the plan states them, or else the least that will do.

    The sea is used up to its target, then the land up to its limit. The rest goes to
    `excess_to`, or where it weighs less.
    """
    needed, sea, land = needed_m(harbor, plan), plan.sea_m, plan.land_m
    if sea is not None:
        return sea, max(needed - sea, 0.0) if land is None else land
    if land is not None:
        return max(needed - land, 0.0), land
    cheaper = "sea" if harbor.goal_price("sea") <= harbor.goal_price("land") else "land"
    if needed > harbor.room_m and (excess_to or cheaper) == "sea":
        return needed - harbor.land_limit_m, harbor.land_limit_m
    return min(needed, harbor.sea_target_m), max(needed - harbor.sea_target_m, 0.0)


def _attainment(harbor: Harbor, goal: Goal, value: float) -> Attainment:
    target = harbor.goal_target(goal)
    missed = target - value if goal == "income" else value - target
    deviation = missed if missed > 1e-12 * target else 0.0
    return Attainment(goal=goal, target=target, value=value, deviation=deviation)


def complete(harbor: Harbor, plan: HarborPlan, supply: Supply) -> HarborPlan:
    berths = berth_counts(harbor, plan.segments)
    income = float(sum(boat.rent * berths[boat.id] for boat in harbor.classes))
    sea, land = reach(harbor, plan)
    values: dict[Goal, float] = {"income": income, "sea": sea, "land": land}
    goals = tuple(_attainment(harbor, goal, value) for goal, value in values.items())
    parts = {"rent": 0.0 - income * (harbor.counted_h / YEAR_H)}
    if harbor.fuel_dock and (price := harbor.fuel_dock.shortage_cost) is not None:
        parts["unsold_fuel"] = price * calm_fuel(harbor, harbor.fuel_dock, supply).unsold
    return plan.but(
        sea_m=sea,
        land_m=land,
        income=income,
        berths=berths,
        goals=goals,
        objective=sum(harbor.goal_price(goal.goal) * goal.deviation for goal in goals),
        cost=sum(parts.values()),
        cost_parts=parts,
    )

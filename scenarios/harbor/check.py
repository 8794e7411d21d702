"""The rules of a layout: it fits its basin and keeps the minimums."""

import math
from collections.abc import Iterator

from scenarios.fields import unknown_id
from scenarios.harbor.fuel import calm_fuel
from scenarios.harbor.plan import HarborPlan, berth_counts, reach, segment_lengths, side_lengths
from scenarios.harbor.schema import Harbor
from scenarios.schedule import Supply
from scenarios.system import Finding

_SLACK_M = 1e-6
_SPLIT_STEPS = 1_000_000


def check(harbor: Harbor, plan: HarborPlan, supply: Supply) -> Iterator[Finding]:
    known = [boat.id for boat in harbor.classes]
    unknown = [
        Finding("unknown", f"segments[row {row}]: {unknown_id('class', name, known)}")
        for row, segment in enumerate(plan.segments, 1)
        for name in dict.fromkeys(segment.classes)
        if name not in known
    ]
    yield from unknown
    if not unknown:
        yield from _fit(harbor, plan)
        yield from _berths(harbor, plan)
    yield from (Finding("warning", message) for message in _fuel(harbor, supply))


def _fit(harbor: Harbor, plan: HarborPlan) -> Iterator[Finding]:
    for row, segment in enumerate(plan.segments, 1):
        if segment.side > harbor.sides and segment.count:
            yield Finding("broken", f"segments[row {row}] is on side 2, but the harbor has 1 side")
    sea, land = reach(harbor, plan)
    basin = f"the basin's length of {sea + land:g} m (sea_m {sea:g} + land_m {land:g})"
    room = (sea + land) * (1 + 1e-12) + _SLACK_M
    lengths = side_lengths(harbor, plan)
    too_long = [
        f"the segments on side {side} take {length:g} m, more than {basin}"
        for side, length in lengths.items()
        if length > room
    ]
    if not harbor.pooled:
        yield from (Finding("broken", message) for message in too_long)
    elif (total := sum(lengths.values())) > harbor.sides * room:
        sides = f"{harbor.sides} side(s) of {basin}"
        yield Finding("broken", f"the segments take {total:g} m in all, more than {sides}")
    elif too_long:
        verdict = (
            "can be built side by side only if segments change sides"
            if _can_split(harbor, plan, total - room, room)
            else "cannot be built side by side"
        )
        advice = "set pooled: false to have each side fit by itself"
        yield Finding("warning", f"the pooled layout {verdict}: {too_long[0]}; {advice}")


def _can_split(harbor: Harbor, plan: HarborPlan, least_m: float, most_m: float) -> bool:
    """Whether some of the segments add up to a length in that range: a subset sum, on bits."""
    step = 10.0 ** math.ceil(math.log10(most_m / _SPLIT_STEPS))
    sums = 1
    for segment, length in zip(plan.segments, segment_lengths(harbor, plan.segments), strict=True):
        left, batch = segment.count, 1
        while left:  # batches of 1, 2, 4, ... can make up any count
            batch = min(batch, left)
            sums |= sums << round(batch * length / step)
            left, batch = left - batch, 2 * batch
    low, high = max(math.ceil(least_m / step), 0), math.floor(most_m / step)
    return (sums & ((2 << high) - 1)) >> low > 0


def _berths(harbor: Harbor, plan: HarborPlan) -> Iterator[Finding]:
    berths = berth_counts(harbor, plan.segments)
    for minimum in harbor.minimums:
        built = sum(berths[name] for name in set(minimum.classes))
        if built < minimum.berths:
            message = f"the minimum for {minimum.name} is {minimum.berths} berths"
            yield Finding("broken", f"{message}, but the layout has {built}")
    used = {name for segment in plan.segments if segment.count for name in segment.classes}
    for boat in harbor.classes:
        if boat.id in used and not berths[boat.id]:
            yield Finding(
                "warning",
                f"class {boat.id} gets no berth from its segments: it is {boat.width_m:g} m wide, "
                f"and a jetty is {harbor.jetty_m:g} m long",
            )


def _fuel(harbor: Harbor, supply: Supply) -> Iterator[str]:
    dock, wanted = harbor.fuel_dock, harbor.fuel_per_h
    if dock is None:
        if wanted > 0:
            yield "boats want fuel, but there is no fuel_dock, so their fuel is ignored"
        return
    if wanted > dock.most_per_h():
        yield (
            f"fuel_dock cannot keep up: boats want {wanted:g} an hour, "
            f"and its pumps deliver {dock.most_per_h():g}"
        )
    calm = calm_fuel(harbor, dock, supply)
    if calm.dry_h is not None:
        yield (
            f"fuel_dock runs dry at {calm.dry_h:g} h: its fuel does not last at the mean demand of "
            f"{wanted:g} an hour, and {calm.unsold:g} goes unsold by {harbor.horizon_h:g} h"
        )
    if calm.full_h is not None:
        yield (
            f"fuel_dock is full at {calm.full_h:g} h: up to {calm.waiting:g} of its supply does "
            f"not fit its capacity of {dock.capacity:g}, and waits with the supplier"
        )

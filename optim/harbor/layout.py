"""A layout as the methods hold it: on each side, how many jetty faces each class has.

The longer boat of a segment sets its turning room, so the shortest way to pair faces into
segments is in order of length. The counts therefore decide the segments.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from scenarios import limits
from scenarios.errors import InfeasibleError, InputError
from scenarios.harbor.plan import HarborPlan, Segment, complete
from scenarios.harbor.schema import BoatClass, Harbor, segment_m

Faces = Counter[str]


def pairs(boats: Sequence[BoatClass], faces: Faces) -> Iterator[tuple[BoatClass, BoatClass, int]]:
    """The segments for an even number of faces, with their counts. `boats` is in order of size."""
    single = None
    for boat in boats:
        left = faces[boat.id]
        if single is not None and left:
            yield single, boat, 1
            single, left = None, left - 1
        if left > 1:
            yield boat, boat, left // 2
        if left % 2:
            single = boat


def length_m(boats: Sequence[BoatClass], faces: Faces) -> float:
    return sum(count * segment_m(one, other) for one, other, count in pairs(boats, faces))


def plan_from(harbor: Harbor, sides: Sequence[Faces]) -> HarborPlan:
    """The completed plan, with the basin that weighs least."""
    if sum(faces.total() for faces in sides) > 2 * limits.SEGMENTS:
        raise InputError(
            f"the goals call for more segments than the limit of {limits.SEGMENTS:,}; "
            "is income_target in the same unit as rent?"
        )
    segments = tuple(
        Segment(classes=(one.id, other.id), count=count, side=side)
        for side, faces in enumerate(sides, 1)
        for one, other, count in pairs(harbor.by_size(), faces)
    )
    return complete(harbor, HarborPlan(segments=segments), {})


def faces_of(plan: HarborPlan, sides: int) -> list[Faces]:
    faces: list[Faces] = [Counter() for _ in range(sides)]
    for segment in plan.segments:
        for name in segment.classes:
            faces[min(segment.side, sides) - 1][name] += segment.count
    return faces


def require_reachable_minimums(harbor: Harbor) -> None:
    """The basin can always grow longer, so only a class that fits no jetty rules out a plan."""
    per_face = {boat.id: harbor.per_face(boat) for boat in harbor.classes}
    for minimum in harbor.minimums:
        most = max(per_face[name] for name in minimum.classes)
        asked = f"the minimum of {minimum.berths} berths for {minimum.name}"
        if minimum.berths and not most:
            raise InfeasibleError(
                f"{asked} cannot be met: the basin is too narrow for one such berth, "
                f"with jetties {harbor.jetty_m:g} m long (width_m)"
            )
        if minimum.berths > 2 * limits.SEGMENTS * most:
            raise InputError(
                f"minimums: {asked} takes over {limits.SEGMENTS:,} segments, the limit"
            )

"""The basin seen from above, to scale. It runs from the land, on the left, out to sea."""

from collections.abc import Iterator
from typing import Any

import altair as alt

from scenarios.harbor.plan import HarborPlan, reach, side_lengths
from scenarios.harbor.schema import BoatClass, Harbor, segment_m
from ullage.views import style

Shape = dict[str, Any]
_MOST_SHAPES = 4000
_HALF_JETTY_M = 1.0


def can_draw(plan: HarborPlan) -> bool:
    return 0 < 4 * sum(segment.count for segment in plan.segments) <= _MOST_SHAPES


def basin_chart(harbor: Harbor, plan: HarborPlan) -> Any:
    sea, land = reach(harbor, plan)
    far = max(sea, max(side_lengths(harbor, plan).values()) - land, harbor.sea_target_m)
    near = -max(land, harbor.land_limit_m)
    margin = 0.04 * (far - near)
    box = near - margin, far + margin, -margin, harbor.width_m + margin
    x, y = _axes(*box)

    def boxes(shapes: list[Shape], **mark: Any) -> Any:
        return style.chart(shapes).mark_rect(**mark).encode(x=x, x2="x2:Q", y=y, y2="y2:Q")

    def words(shapes: list[Shape], **mark: Any) -> Any:
        return style.chart(shapes).mark_text(**mark).encode(x=x, y=y, text="name:N")

    faces = list(_faces(harbor, plan, -land))
    singly = sum(plan.berths.values()) + len(faces) <= _MOST_SHAPES
    berths = [berth for face in faces for berth in _berths(harbor, *face, singly)]
    channel = _box(-land, sea, harbor.jetty_m, harbor.jetty_m + harbor.channel_m)
    marks = [
        {"x": at, "y": box[2], "y2": box[3], "name": name}
        for at, name in ((-harbor.land_limit_m, "land limit"), (harbor.sea_target_m, "sea target"))
    ]
    shore = {"x": 0, "y": box[3], "name": "shore"}
    color = alt.Color("name:N", title="Class", scale=style.scale([b.id for b in harbor.classes]))
    return alt.layer(
        boxes([_box(box[0], 0, *box[2:])], color="#E4D5B0"),
        boxes([_box(0, box[1], *box[2:])], color="#B5D7EE"),
        boxes([_box(-land, sea, 0, harbor.width_m)], color="#E3F1FA", stroke=style.INK),
        boxes([channel], color="#CDE5F5"),
        boxes(berths, stroke="white", strokeWidth=0.6).encode(
            color=color, tooltip=alt.Tooltip("name:N", title="Class")
        ),
        boxes([_jetty(harbor, *face[1:]) for face in faces], color="#4A4038"),
        style.chart(marks)
        .mark_rule(color=style.RED, strokeDash=[6, 4])
        .encode(x=x, y=y, y2="y2:Q"),
        words([{**mark, "y": box[3]} for mark in [*marks, shore]], color=style.INK, dy=-8),
        words([_middle(channel, "channel")], color="#33566E", fontStyle="italic"),
        words(
            [_middle(row, row["name"]) for f in faces for row in _berths(harbor, *f, False)],
            color="black",
            angle=270,
            fontSize=10,
            fontWeight="bold",
        ),
    ).properties(height=420, view={"stroke": None})


def _axes(left: float, right: float, low: float, high: float) -> tuple[alt.X, alt.Y]:
    """A meter takes as many pixels across as up, whatever the width of the page."""
    pixels = f"min(width / {right - left}, height / {high - low})"
    across = alt.Scale(domain=[left, right], range=[0, alt.expr(f"{pixels} * {right - left}")])
    top = alt.expr(f"height - {pixels} * {high - low}")
    up = alt.Scale(domain=[low, high], range=[alt.expr("height"), top])
    return (
        alt.X("x:Q", title="From the shore (m)", scale=across, axis=alt.Axis(grid=False)),
        alt.Y("y:Q", title="Along the shore (m)", scale=up, axis=alt.Axis(grid=False)),
    )


def _faces(
    harbor: Harbor, plan: HarborPlan, start_m: float
) -> Iterator[tuple[BoatClass, int, float, int]]:
    """Each jetty face: its class, its side, where it stands, and which way its berths point."""
    boats = {boat.id: boat for boat in harbor.classes}
    at = {1: start_m, 2: start_m}
    # The longest boats go furthest out, where the water is deep.
    for segment in sorted(plan.segments, key=lambda s: max(boats[n].length_m for n in s.classes)):
        one, other = (boats[name] for name in segment.classes)
        for _ in range(segment.count):
            yield one, segment.side, at[segment.side], 1
            at[segment.side] += segment_m(one, other)
            yield other, segment.side, at[segment.side], -1


def _jetty(harbor: Harbor, side: int, at_m: float, way: int) -> Shape:
    low = 0.0 if side == 1 else harbor.jetty_m + harbor.channel_m
    return _box(at_m, at_m + way * _HALF_JETTY_M, low, low + harbor.jetty_m)


def _berths(
    harbor: Harbor, boat: BoatClass, side: int, at_m: float, way: int, singly: bool
) -> Iterator[Shape]:
    """The berths along one face: one by one, or as a single strip."""
    jetty, count = _jetty(harbor, side, at_m, way), harbor.per_face(boat)
    pieces, width = (count, boat.width_m) if singly else (min(count, 1), count * boat.width_m)
    for piece in range(pieces):
        low = jetty["y"] + piece * width
        berth = _box(jetty["x2"], jetty["x2"] + way * boat.length_m, low, low + width)
        yield {**berth, "name": boat.id}


def _box(x: float, x2: float, y: float, y2: float) -> Shape:
    return {"x": x, "x2": x2, "y": y, "y2": y2}


def _middle(box: Shape, name: str) -> Shape:
    return {"x": (box["x"] + box["x2"]) / 2, "y": (box["y"] + box["y2"]) / 2, "name": name}

"""The map of stations, routes and trucks, in kilometers from the depot. It needs no tiles."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt

from scenarios.fleet.atlas import atlas_of
from scenarios.fleet.schema import DEPOT
from scenarios.fleet.state import ACTIVITIES, OUT_OF_SERVICE
from sim.trace import Trace
from ullage.views import style
from ullage.views.fleet.days import days_note, one_day
from ullage.views.fleet.tables import FleetCase, made_trips
from ullage.views.parts import Figure

_KM_A_DEGREE = 111.195
_ROWS = 4_000
_LABELS = 40
_HEIGHT = 430

Point = tuple[float, float]


def routes(case: FleetCase) -> list[Figure]:
    sheet = _Sheet(case)
    if not sheet.places:
        return []
    orders, rows = atlas_of(case.system).orders, []
    for trip in made_trips(case):
        stops = [DEPOT, *(orders[name].station for name in trip.orders), DEPOT]
        rows += [
            {
                "truck": trip.truck,
                "day": trip.day,
                "trip": trip.label,
                "stop": at,
                **sheet.places[p],
            }
            for at, p in enumerate(stops)
            if p in sheet.places
        ]
    unserved = {orders[name].station for name in case.plan.unserved}
    layers = sheet.stations(unserved, "Has an unserved order")
    note = "Lines join the stops in order; they are not roads. The square is the depot."
    if rows:
        layers.insert(0, one_day(_lines(sheet, rows[:_ROWS]), rows[:_ROWS]))
    note += days_note(case)
    return [Figure("Routes", alt.layer(*layers).properties(height=_HEIGHT), note)]


def trucks_at(case: FleetCase, trace: Trace, hour: float) -> list[Figure]:
    sheet = _Sheet(case)
    if not sheet.places:
        return []
    xs, ys, loads, levels = (trace.sample("fleet", q, [hour]) for q in ("x", "y", "load", "level"))
    doing = trace.sample("fleet", "activity", [hour])
    rows = []
    for name in list(xs)[:_ROWS]:
        activity = ACTIVITIES[round(doing[name][0])]
        if activity != "idle":
            label = f"{name} (out)" if activity == OUT_OF_SERVICE else name
            at = sheet.km((float(xs[name][0]), float(ys[name][0])))
            rows.append({"truck": label, "doing": activity, "load": float(loads[name][0]), **at})
    selling = (station.id for station in case.system.stations if station.sales_per_h)
    layers = sheet.stations({name for name in selling if levels[name][0] <= 0}, "Dry")
    if rows:
        trucks = sheet.chart(rows).encode(tooltip=["truck:N", "doing:N", "load:Q"])
        layers += [
            trucks.mark_point(shape="triangle", size=170, filled=True, color=style.BLUE, opacity=1),
            trucks.mark_text(dy=16, color=style.BLUE, fontWeight="bold").encode(text="truck:N"),
        ]
    chart = alt.layer(*layers).properties(height=_HEIGHT)
    return [Figure(f"Trucks at {hour:.4g} h", chart, "Triangles are the trucks that are not idle.")]


def _lines(sheet: "_Sheet", rows: Sequence[Mapping[str, Any]]) -> Any:
    trucks = list(dict.fromkeys(row["truck"] for row in rows))
    legend = alt.Legend(title="Truck", orient="top", symbolType="stroke", symbolSize=500)
    shown = legend if len(trucks) <= len(style.PALETTE) else None
    return (
        sheet.chart(rows)
        .mark_line(strokeWidth=2)
        .encode(
            color=alt.Color("truck:N", scale=style.scale(trucks), legend=shown),
            strokeDash=alt.StrokeDash(
                "truck:N", scale=style.scale(trucks, style.DASHES), legend=shown
            ),
            detail="trip:N",
            order="stop:Q",
            tooltip=["trip:N", "place:N"],
        )
    )


class _Sheet:
    def __init__(self, case: FleetCase) -> None:
        points = atlas_of(case.system).points
        self._origin = points.get(DEPOT) or next(iter(points.values()), (0.0, 0.0))
        east = math.cos(math.radians(self._origin[1])) * _KM_A_DEGREE
        self._units = (east, _KM_A_DEGREE) if case.system.on_globe else (1.0, 1.0)
        self.places: dict[str, dict[str, Any]] = {
            name: {"place": name, **self.km(point)} for name, point in points.items()
        }

    def km(self, point: Point) -> dict[str, float]:
        axes = zip("xy", point, self._origin, self._units, strict=True)
        return {axis: round((at - origin) * unit, 4) for axis, at, origin, unit in axes}

    def chart(self, rows: Sequence[Mapping[str, Any]]) -> Any:
        """A kilometer is as long east as north, however wide the page makes the chart."""
        spans = [[place[axis] for place in self.places.values()] for axis in "xy"]
        wide, tall = (0.6 * (max(span) - min(span)) or 1.0 for span in spans)
        a_pixel = f"max({wide} / max(width, 1), {tall} / {_HEIGHT})"
        scales = []
        for span, pixels in zip(spans, ("max(width, 1)", _HEIGHT), strict=True):
            middle = (max(span) + min(span)) / 2
            ends = [alt.ExprRef(f"{middle} {sign} {a_pixel} * {pixels}") for sign in "-+"]
            scales.append(alt.Scale(domain=ends, nice=False, zero=False))
        return style.chart(rows).encode(
            x=alt.X("x:Q", title="East of the depot (km)", scale=scales[0]),
            y=alt.Y("y:Q", title="North of the depot (km)", scale=scales[1]),
        )

    def stations(self, flagged: set[str], flag: str) -> list[Any]:
        """Flagged stations are red crosses."""
        kinds = {DEPOT: "Depot"} | dict.fromkeys(flagged, flag)
        rows = [{**row, "kind": kinds.get(name, "Station")} for name, row in self.places.items()]
        names = ["Depot", "Station", *([flag] if flagged else [])]
        base = self.chart(rows[:_ROWS]).encode(tooltip=["place:N", "kind:N"])
        legend = alt.Legend(title=None, orient="bottom")
        colors = style.scale(names, (style.INK, style.INK, style.RED))
        shapes = style.scale(names, ("square", "circle", "cross"))
        marks = base.mark_point(size=110 if len(rows) <= _LABELS else 45, opacity=1, strokeWidth=0)
        layers = [
            marks.encode(
                fill=alt.Fill("kind:N", scale=colors, legend=legend),
                shape=alt.Shape("kind:N", scale=shapes, legend=legend),
            )
        ]
        if len(rows) <= _LABELS:
            layers.append(base.mark_text(dy=-13, color=style.INK, limit=130).encode(text="place:N"))
        return layers

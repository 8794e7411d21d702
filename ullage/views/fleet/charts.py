"""The fleet's loads, timelines and tank levels as charts."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import altair as alt
import numpy as np

from scenarios.fleet.atlas import atlas_of
from scenarios.fleet.schema import DAY_H, DEPOT
from scenarios.fleet.state import ACTIVITIES
from scenarios.fleet.stock import stock_of
from scenarios.fleet.timetable import Timetable
from sim.trace import Trace
from ullage.results import SystemResult
from ullage.views import style
from ullage.views.fleet import route_map
from ullage.views.fleet.days import days_note, one_day
from ullage.views.fleet.tables import FleetCase, fullness, made_trips
from ullage.views.parts import Figure, with_unit

_ROWS = 4_000
_BANDS = 45
_COLORS = (style.INK, style.ORANGE, style.GREEN, style.BLUE, style.PINK, style.SKY, style.RED)
_THICKNESS = (0, 6, 22, 12, 6, 22, 17)
"""By activity, so that color is not all that tells them apart."""

Span = tuple[str, str, float, float]
"""A truck, what it does, and from when to when."""


def plan_figures(case: FleetCase) -> list[Figure]:
    timeline = _timeline(list(_planned_spans(case)), case)
    note = "A thin bar is a wait, and a thick one is loading or unloading."
    return [
        *route_map.routes(case),
        *_loads(case),
        *(Figure("Truck timeline", chart, note + days_note(case)) for chart in timeline),
    ]


def run_figures(case: FleetCase, result: SystemResult, traces: Sequence[Trace]) -> list[Figure]:
    figures = [*_dry_chances(case, traces), *_depot_stock(case, traces)]
    shares = [(t.id, result.measures.get(f"utilization.{t.id}")) for t in case.system.trucks]
    rows = [{"truck": name, "share": share or 0.0} for name, share in shares[:_BANDS]]
    if any(row["share"] for row in rows):
        chart = style.chart(rows).mark_bar(color=style.BLUE)
        chart = chart.encode(
            x=alt.X("share:Q", title="Time on trips (% of the shift)", axis=alt.Axis(format="%")),
            y=alt.Y("truck:N", title="Truck", sort=None),
            tooltip=["truck:N", alt.Tooltip("share:Q", format=".1%")],
        ).properties(height=style.rows_height(len(rows)) + 40)
        figures.append(Figure("Truck utilization", chart, "The mean over all runs."))
    return figures


def replay_figures(case: FleetCase, trace: Trace, hour: float) -> list[Figure]:
    opens = min(hour // DAY_H, case.system.days - 1) * DAY_H
    spans = [
        (truck, ACTIVITIES[round(code)], max(start, opens), min(end, opens + DAY_H))
        for truck, points in trace.series("fleet", "activity").items()
        for (start, code), (end, _) in pairwise(points)
        if code
    ]
    timeline = _timeline(spans, case, hour)
    return [
        *route_map.trucks_at(case, trace, hour),
        *_levels(case, trace, hour),
        *(
            Figure("What each truck did that day", chart, "The line is the hour.")
            for chart in timeline
        ),
    ]


def _loads(case: FleetCase) -> list[Figure]:
    atlas, trips = atlas_of(case.system), made_trips(case)
    several = case.system.days > 1 or case.system.max_trips > 1
    frames: list[dict[str, Any]] = []
    parts = []
    top = max(truck.capacity for truck in case.system.trucks) or 1.0
    for trip in trips[:_BANDS]:
        name = f"{trip.truck}, day {trip.day}, trip {trip.trip}" if several else trip.truck
        capacity, start = atlas.trucks[trip.truck].capacity, 0.0
        frames.append({"trip": name, "to": capacity, "full": f"{fullness(case, trip):.0%}"})
        for order in (atlas.orders[o] for o in trip.orders):
            label = order.id if len(order.id) <= 70 * order.quantity / top else ""
            span = {
                "from": start,
                "to": start + order.quantity,
                "middle": start + order.quantity / 2,
            }
            about = {"order": order.id, "station": order.station, "quantity": order.quantity}
            parts.append({"trip": name, "label": label, **span, **about})
            start += order.quantity
    if not parts:
        return []
    y = alt.Y("trip:N", title=None, scale=alt.Scale(domain=[frame["trip"] for frame in frames]))
    x = alt.X("to:Q", title=with_unit("Load", case.volume), scale=alt.Scale(domain=[0, top * 1.1]))
    frame = style.chart(frames).encode(x=x, y=y)
    part = style.chart(parts[:_ROWS]).encode(y=y, tooltip=["order:N", "station:N", "quantity:Q"])
    chart = alt.layer(
        part.mark_bar(color=style.BLUE, stroke="white").encode(x=x, x2="from:Q"),
        part.mark_text(color="white", fontSize=11).encode(x="middle:Q", text="label:N"),
        frame.mark_bar(filled=False, stroke=style.INK),
        frame.mark_text(align="left", dx=5, color=style.INK).encode(text="full:N"),
    ).properties(height=style.rows_height(len(frames)) + 40)
    cut = f" Only the first {_BANDS} trips are drawn." if len(trips) > _BANDS else ""
    return [Figure("How full each truck is", chart, f"The outline is the truck's capacity.{cut}")]


def _planned_spans(case: FleetCase) -> Iterator[Span]:
    fleet = case.system
    for journey in Timetable(fleet, case.plan, stock_of(fleet, case.supply)).journeys:
        turns = [("queuing", journey.queued_h), ("loading", journey.loading_h)]
        turns.append(("driving", journey.depart_h))
        for visit in journey.visits:
            turns += [("waiting for room", visit.arrive_h), ("unloading", visit.unloading_h)]
            turns.append(("driving", visit.delivered_h))
        for (activity, start), (_, end) in pairwise([*turns, ("idle", journey.back_h)]):
            yield journey.trip.truck, activity, start, min(end, fleet.end_h)


def _timeline(spans: Sequence[Span], case: FleetCase, hour: float | None = None) -> list[Any]:
    trucks = [truck.id for truck in case.system.trucks[:_BANDS]]
    rows = [
        {
            "truck": truck,
            "doing": activity,
            "from": start,
            "to": end,
            "day": int(start // DAY_H) + 1,
        }
        for truck, activity, start, end in spans
        if end > start + 1e-8 and truck in trucks
    ][:_ROWS]
    if not rows:
        return []
    shown = [at for at, name in enumerate(ACTIVITIES) if any(r["doing"] == name for r in rows)]
    names = [ACTIVITIES[at] for at in shown]
    colors, sizes = (style.scale(names, [by[at] for at in shown]) for by in (_COLORS, _THICKNESS))
    sizes.type = "ordinal"  # else the range is taken for the two ends of a ramp
    chart = (
        style.chart(rows)
        .mark_bar()
        .encode(
            x=alt.X("from:Q", title=style.TIME, scale=alt.Scale(zero=False)),
            x2="to:Q",
            y=alt.Y("truck:N", title="Truck", scale=alt.Scale(domain=trucks)),
            color=alt.Color(
                "doing:N", title=None, scale=colors, legend={"orient": "top", "symbolSize": 120}
            ),
            size=alt.Size("doing:N", scale=sizes, legend=None),
            tooltip=[
                "truck:N",
                "doing:N",
                *(alt.Tooltip(f"{k}:Q", format=".2f") for k in ("from", "to")),
            ],
        )
    )
    if hour is None:
        chart = one_day(chart, rows)
    else:
        chart += style.chart([{"from": hour}]).mark_rule(color=style.INK, size=2).encode(x="from:Q")
    return [chart.properties(height=style.rows_height(len(trucks)) + 90)]


def _dry_chances(case: FleetCase, traces: Sequence[Trace]) -> list[Figure]:
    stations = [station.id for station in case.system.stations if station.sales_per_h]
    if not stations or not traces:
        return []
    edges = np.linspace(0.0, case.system.end_h, 85)
    samples = [trace.sample("fleet", "level", (edges[1:] + edges[:-1]) / 2) for trace in traces]
    dry = {name: np.mean([sample[name] <= 0 for sample in samples], axis=0) for name in stations}
    worst = sorted((s for s in stations if dry[s].any()), key=lambda s: -dry[s].sum())[:_BANDS]
    rows = [
        {"station": name, "from": start, "to": end, "chance": chance}
        for name in worst
        for (start, end), chance in zip(pairwise(edges.tolist()), dry[name].tolist(), strict=True)
        if chance
    ]
    if not rows:
        return []
    legend = alt.Legend(format=".0%", title="Runs in which it is dry", orient="top", tickCount=3)
    chart = (
        style.chart(rows)
        .mark_rect()
        .encode(
            x=alt.X(
                "from:Q",
                title=style.TIME,
                scale=alt.Scale(domain=[0, case.system.end_h], nice=False),
            ),
            x2="to:Q",
            y=alt.Y("station:N", title="Station", sort=worst),
            color=alt.Color(
                "chance:Q", scale=alt.Scale(range=style.HEAT, zero=True), legend=legend
            ),
            tooltip=["station:N", alt.Tooltip("chance:Q", format=".0%")],
        )
        .properties(height=style.rows_height(len(worst)) + 100)
    )
    return [Figure("When stations run dry", chart, f"Out of {len(traces)} simulated runs.")]


def _depot_stock(case: FleetCase, traces: Sequence[Trace]) -> list[Figure]:
    if not traces or DEPOT not in traces[0].series("fleet", "level"):
        return []
    hours = np.linspace(0.0, case.system.end_h, 337)
    samples = [trace.sample("fleet", "level", hours)[DEPOT] for trace in traces]
    curves = zip(hours.tolist(), *np.percentile(samples, (5, 50, 95), axis=0).tolist(), strict=True)
    base = style.chart(dict(zip(("hour", "p5", "median", "p95"), c, strict=True)) for c in curves)
    base = base.encode(x=alt.X("hour:Q", title=style.TIME, scale=alt.Scale(nice=False)))
    y = alt.Y("p5:Q", title=with_unit("Stock", case.volume))
    chart = alt.layer(
        base.mark_area(color=style.ORANGE, opacity=0.5).encode(y=y, y2="p95:Q"),
        base.mark_line(color=style.BLUE).encode(y="median:Q"),
    ).properties(height=220)
    note = f"The line is the median; the band holds 90% of {len(traces)} simulated runs."
    return [Figure("Depot stock", chart, note)]


def _levels(case: FleetCase, trace: Trace, hour: float) -> list[Figure]:
    levels, stations = trace.sample("fleet", "level", [hour]), atlas_of(case.system).stations
    rows = [
        {"place": name, "level": float(level[0]), "capacity": stations[name].capacity}
        for name, level in levels.items()
        if name != DEPOT
    ][:_BANDS]
    if not rows:
        return []
    base = style.chart(rows).encode(
        x=alt.X("place:N", title="Station", sort=None, axis=alt.Axis(labelAngle=-35)),
        tooltip=["place:N", alt.Tooltip("level:Q", format=".4~r")],
    )
    y = alt.Y("level:Q", title=with_unit("Level", case.volume))
    chart = alt.layer(
        base.mark_bar(color=style.BLUE, opacity=0.8).encode(y=y),
        base.mark_bar(filled=False, stroke=style.INK).encode(y="capacity:Q"),
    ).properties(height=240)
    note = "The outline is the tank."
    if DEPOT in levels:
        note += f" The depot holds {levels[DEPOT][0]:,.4g} {case.volume}".rstrip() + "."
    return [Figure(f"Station tanks at {hour:.4g} h", chart, note)]

"""The cross-dock network's flows, bounds, losses and service as charts."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt

from scenarios.cross_dock.dispatch import Lane
from sim.trace import Trace
from ullage.results import SystemResult
from ullage.views import style
from ullage.views.cross_dock.flow_map import flow_map
from ullage.views.cross_dock.tables import DockCase, loss_note, losses
from ullage.views.parts import Figure, with_unit

_MOST_BARS = 30
_MOST_ROUNDS = 2000


def plan_figures(case: DockCase) -> list[Figure]:
    plan, demand = case.plan, {center.id: center.demand for center in case.system.centers}
    flows = flow_map(
        case,
        {(feed.plant, feed.dock): feed.volume for feed in plan.inbound},
        {(row.dock, row.center): demand[row.center] for row in plan.assignments},
        {("dock", dock): "Open dock" for dock in plan.open},
    )
    note = "A line's width is its volume in a period."
    return [Figure("Flows", flows, note), *_losses(case), *_bounds(case)]


def run_figures(case: DockCase, result: SystemResult, traces: Sequence[Trace]) -> list[Figure]:
    def measured(name: str) -> dict[str, float]:
        found = {key.partition("."): value for key, value in result.measures.items()}
        return {key[2]: v for key, v in found.items() if key[0] == name and v is not None}

    unfilled = {center: max(0.0, 1 - rate) for center, rate in measured("fill_rate").items()}
    return [
        *_bars("Demand not met, by center", unfilled, "Center", "Not delivered (%)", ".2~%"),
        *_bars("Dock utilization", measured("utilization"), "Dock", "Of capacity (%)", ".0%"),
        *_bars("Door waits", measured("dock_wait_h"), "Dock", "Mean wait of a truck (h)"),
    ]


def replay_figures(case: DockCase, trace: Trace, hour: float) -> list[Figure]:
    def now(quantity: str) -> dict[str, float]:
        series = trace.series("cross_dock", quantity)
        return {
            name: next((value for at, value in reversed(points) if at <= hour), 0.0)
            for name, points in series.items()
            if points[0][0] <= hour
        }

    def lanes(quantity: str, starts: Mapping[str, Lane]) -> dict[Lane, float]:
        return {starts[name]: volume for name, volume in now(quantity).items() if volume}

    system = case.system
    inbound = lanes(
        "inbound", {f"{n.plant} to {n.dock}": (n.plant, n.dock) for n in system.inbound}
    )
    outbound = lanes(
        "outbound", {f"{n.dock} to {n.center}": (n.dock, n.center) for n in system.outbound}
    )
    marks = {("dock", d): "Open dock" if up else "Dock down" for d, up in now("running").items()}
    marks |= {("center", c): "Center cut short" for c, cut in now("cut").items() if cut}
    note = "The loads that were sent at the start of this period."
    return [
        Figure(f"Flows at {hour:g} h", flow_map(case, inbound, outbound, marks), note),
        *_bars("Trucks waiting for a door", now("queue"), "Dock", "Waiting (trucks)"),
    ]


def _bars(
    title: str, values: Mapping[str, float], kind: str, axis: str, form: str = ",.3~r"
) -> list[Figure]:
    """The largest values first; no figure if all are 0."""
    if max(values.values(), default=0.0) <= 1e-9:
        return []
    largest = sorted(values, key=values.__getitem__, reverse=True)[:_MOST_BARS]
    bars = (
        style.chart({"id": name, "value": values[name]} for name in largest)
        .mark_bar(color=style.BLUE)
        .encode(
            x=alt.X("value:Q", title=axis, axis=alt.Axis(format=form, tickCount=6)),
            y=alt.Y("id:N", title=kind, sort=None),
            tooltip=["id:N", alt.Tooltip("value:Q", title=axis, format=form)],
        )
        .properties(height=style.rows_height(len(largest)))
    )
    note = f"The largest {len(largest)} of {len(values)}." if len(values) > len(largest) else ""
    return [Figure(title, bars, note)]


def _losses(case: DockCase) -> list[Figure]:
    lost = losses(case)
    if case.system.unpriced() and any(loss.unserved > 0 for loss in lost.values()):
        unserved = {dock: loss.unserved for dock, loss in lost.items()}
        axis = with_unit("Unserved in a period", case.volume)
        extra = _bars("Demand unserved on losing each open dock", unserved, "Dock", axis)
    else:
        extra = []
    costs = {dock: loss.transport + loss.shortage for dock, loss in lost.items()}
    axis = with_unit("Added cost of a period", case.money)
    figures = _bars("The cost of losing each open dock", costs, "Dock", axis)
    return [
        Figure(f.title, f.chart, f"{loss_note(case)} {f.note}".strip()) for f in figures
    ] + extra


def _bounds(case: DockCase) -> list[Figure]:
    plan, names = case.plan, ("Best plan", "Lower bound")
    if plan.bound is None or len(plan.rounds) < 2:
        return []
    # The first bounds are near 0, and would flatten the part that matters.
    floor = 0.9 * plan.bound
    rows: list[dict[str, Any]] = [
        {"round": r.round, "stage": r.stage, "line": line, "cost": cost}
        for r in plan.rounds[-_MOST_ROUNDS:]
        for line, cost in zip(names, (r.objective, r.bound), strict=True)
        if cost is not None and cost >= floor
    ]
    if not rows:
        return []
    title = with_unit("Cost of a period", case.money)
    lines = (
        style.chart(rows)
        .mark_line(interpolate="step-after", point=len(rows) < 40)
        .encode(
            x=alt.X("round:Q", title="Round", axis=alt.Axis(tickMinStep=1, format="d")),
            y=alt.Y("cost:Q", title=title, scale=alt.Scale(zero=False)),
            color=alt.Color("line:N", title=None, scale=style.scale(names)),
            strokeDash=alt.StrokeDash("line:N", title=None, scale=style.scale(names, style.DASHES)),
            tooltip=["round:Q", "stage:N", "line:N", alt.Tooltip("cost:Q", format=",.6~r")],
        )
    )
    return [Figure("The bounds converging", lines, "The optimum lies between the two lines.")]

"""The tank farm's schedule and levels as charts."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np
from numpy.typing import NDArray

from scenarios.tank_farm.plan import levels
from sim.trace import Trace
from ullage.results import SystemResult
from ullage.views import style
from ullage.views.parts import Figure, with_unit
from ullage.views.tank_farm.tables import FarmCase, tasks_of

_ROWS = 4_000
_TANKS = 40


def plan_figures(case: FarmCase) -> list[Figure]:
    planned = Figure("Planned tank levels", _levels(case), _lanes_note(case))
    return [*_schedule(case), planned]


def run_figures(case: FarmCase, result: SystemResult, traces: Sequence[Trace]) -> list[Figure]:
    if not traces:
        return []
    hours = _hours(case)
    samples = [trace.sample("tank_farm", "level", hours) for trace in traces]
    bands = {
        tank: np.percentile([sample[tank] for sample in samples], (5, 95), axis=0)
        for tank in _tank_ids(case)
    }
    note = f"The line is the plan; the band holds 90% of {len(traces)} simulated runs. "
    return [Figure("Tank levels", _levels(case, bands), note + _lanes_note(case))]


def replay_figures(case: FarmCase, trace: Trace, hour: float) -> list[Figure]:
    level = trace.sample("tank_farm", "level", [hour])
    planned = _planned(case, np.array([hour]))
    rows = [
        {"tank": t.id, "level": float(level[t.id][0]), "plan": planned[t.id][0], "max": t.max}
        for t in case.system.tanks[:_TANKS]
    ]
    base = style.chart(rows).encode(
        x=alt.X("tank:N", title="Tank", sort=None, axis=alt.Axis(labelAngle=0)),
        tooltip=["tank:N", *(alt.Tooltip(f"{k}:Q", format=".4~r") for k in ("level", "plan"))],
    )
    title = with_unit("Level", case.volume)
    chart = alt.layer(
        base.mark_bar(filled=False, stroke=style.INK).encode(y=alt.Y("max:Q", title=title)),
        base.mark_bar(color=style.BLUE, opacity=0.8).encode(y="level:Q"),
        base.mark_point(
            shape="diamond", filled=True, size=130, color=style.ORANGE, opacity=1
        ).encode(y="plan:Q"),
    ).properties(height=220)
    note = "The outline is the tank, and the diamond is where the plan has its level."
    return [Figure(f"Tanks at {hour:.4g} h", chart, note)]


def _time(case: FarmCase, field: str) -> alt.X:
    scale = alt.Scale(domain=[0, case.system.horizon_h], nice=False)
    return alt.X(f"{field}:Q", title=style.TIME, scale=scale)


def _schedule(case: FarmCase) -> list[Figure]:
    tasks, farm = tasks_of(case), case.system
    rows = [
        {
            "tank": task.tank,
            "work": "Receiving" if task.lot is None else "Sending",
            "lot": task.lot or "",
            # A label only where it is likely to fit on its bar.
            "label": _fitted(task.lot or "in", (task.end_h - task.start_h) / farm.horizon_h),
            "from": task.start_h,
            "to": task.end_h,
            "middle": (task.start_h + task.end_h) / 2,
            "volume": round(task.volume, 6),
        }
        for task in tasks[:_ROWS]
        if task.start_h < farm.horizon_h
    ]
    if not rows:
        return []
    tanks = [tank.id for tank in farm.tanks]
    base = style.chart(rows).encode(
        y=alt.Y("tank:N", title="Tank", scale=alt.Scale(domain=tanks, paddingInner=0.25)),
        tooltip=["tank:N", "work:N", "lot:N", "from:Q", "to:Q", "volume:Q"],
    )
    kinds = ("Receiving", "Sending")
    bars = base.mark_bar(stroke=style.INK, strokeWidth=0.7).encode(
        x=_time(case, "from"),
        x2="to:Q",
        color=alt.Color("work:N", title=None, scale=style.scale(kinds), legend={"orient": "top"}),
    )
    labels = base.mark_text(fontSize=11).encode(
        x="middle:Q",
        text="label:N",
        color=alt.condition("datum.work == 'Sending'", alt.value("black"), alt.value("white")),
    )
    chart = alt.layer(bars, labels).properties(height=style.rows_height(len(tanks)) + 90)
    cut = f" Only the first {_ROWS:,} bars are drawn." if len(tasks) > _ROWS else ""
    return [Figure("Schedule", chart, f"When each tank receives, and which lot it sends.{cut}")]


def _fitted(label: str, share: float) -> str:
    letters = int(share * 100)
    if len(label) <= letters:
        return label
    return label[: letters - 1] + "…" if letters > 2 else ""


def _tank_ids(case: FarmCase) -> list[str]:
    return [tank.id for tank in case.system.tanks[:_TANKS]]


def _hours(case: FarmCase) -> NDArray[np.float64]:
    points = min(case.system.steps + 1, _ROWS // len(_tank_ids(case)))
    return np.linspace(0.0, case.system.horizon_h, points)


def _planned(case: FarmCase, hours: NDArray[np.float64]) -> dict[str, list[float]]:
    ends = np.arange(case.system.steps + 1) * case.system.step_h
    level = levels(case.system, case.plan)
    return {tank: np.interp(hours, ends, level[tank]).round(6).tolist() for tank in _tank_ids(case)}


def _lanes_note(case: FarmCase) -> str:
    more = f" Only the first {_TANKS} tanks are drawn." if len(case.system.tanks) > _TANKS else ""
    return f"Each tank has a lane, from empty to its max (dashed).{more}"


def _levels(case: FarmCase, bands: dict[str, NDArray[np.float64]] | None = None) -> Any:
    """One lane a tank, all to one scale, stacked in a single view so that it fits any page."""
    hours, tanks = _hours(case), case.system.tanks[:_TANKS]
    planned = _planned(case, hours)
    lane = 1.3 * max(tank.max for tank in tanks) or 1.0
    floors = {tank.id: lane * (len(tanks) - 1 - i) for i, tank in enumerate(tanks)}
    rows = []
    for tank, floor in floors.items():
        low, high = bands[tank].round(6).tolist() if bands else (planned[tank], planned[tank])
        rows += [
            {"tank": tank, "floor": floor, "hour": hour, "plan": plan, "p5": p5, "p95": p95}
            for hour, plan, p5, p95 in zip(hours.tolist(), planned[tank], low, high, strict=True)
        ]
    marks = [{"tank": t.id, "floor": floors[t.id], "top": floors[t.id] + t.max} for t in tanks]
    axis = alt.Axis(
        values=[floors[tank.id] + level for tank in tanks for level in (0, tank.max)],
        labelExpr=f"format(datum.value - {lane} * floor(datum.value / {lane} + 1e-9), ',.4~r')",
        labelOverlap=False,
        grid=False,
    )
    scale = alt.Scale(domain=[0, lane * len(tanks)], nice=False)
    y = alt.Y("line:Q", title=with_unit("Level", case.volume), axis=axis, scale=scale)
    curves = (
        style.chart(rows)
        .transform_calculate(
            line="datum.floor + datum.plan",
            low="datum.floor + datum.p5",
            high="datum.floor + datum.p95",
        )
        .encode(x=_time(case, "hour"), detail="tank:N")
    )
    lanes = style.chart(marks)
    tooltip = ["tank:N", "hour:Q", "plan:Q", *(("p5:Q", "p95:Q") if bands else ())]
    layers = [
        curves.mark_line(color=style.BLUE).encode(y=y, tooltip=tooltip),
        lanes.mark_rule(color=style.INK, opacity=0.6).encode(y="floor:Q"),
        lanes.mark_rule(color=style.INK, opacity=0.6, strokeDash=[4, 4]).encode(y="top:Q"),
        lanes.mark_text(align="left", dx=4, dy=-7, color=style.INK, fontWeight="bold").encode(
            x=alt.value(0), y="top:Q", text="tank:N"
        ),
    ]
    if bands:
        band = curves.mark_area(color=style.ORANGE, opacity=0.5).encode(y="low:Q", y2="high:Q")
        layers.insert(0, band)
    return alt.layer(*layers).properties(height=75 * len(tanks) + 40)

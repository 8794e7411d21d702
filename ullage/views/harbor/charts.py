"""The harbor's charts: the basin, its goals, and how full it is over the year."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np

from sim.trace import Trace
from ullage.results import SystemResult
from ullage.views import style
from ullage.views.harbor.basin import basin_chart, can_draw
from ullage.views.harbor.tables import HarborCase, goal_label
from ullage.views.parts import Figure, number, with_unit

_POINTS = 120
_MOST_ROWS = 4800
_DAYS = "Time (days)"


def plan_figures(case: HarborCase) -> list[Figure]:
    goals = Figure("Goals", _goals(case), "Each bar as a share of its target, the dashed line.")
    if not can_draw(case.plan):
        return [goals]
    note = "To scale. Side 1 lies below the channel; the dark lines are jetties."
    return [Figure("The basin", basin_chart(case.system, case.plan), note), goals]


def run_figures(case: HarborCase, result: SystemResult, traces: Sequence[Trace]) -> list[Figure]:
    figures = []
    hours = np.linspace(case.system.warmup_h, case.system.horizon_h, _POINTS)
    if traces and any(case.plan.berths.values()):
        note = f"The mean of {len(traces)} runs. The plan counts on 100%."
        figures.append(Figure("Occupancy over time", _occupancy(case, traces, hours), note))
    refused = [
        {"class": boat.id, "share": share, "label": f"{share:.1%}"}
        for boat in case.system.classes
        if (share := result.measures.get(f"turned_away.{boat.id}")) is not None
    ]
    if refused:
        x = alt.X("share:Q", title="Share of the boats that came", axis=alt.Axis(format="%"))
        note = "A boat is turned away when its own berths and all larger ones are taken."
        figures.append(Figure("Boats turned away", _bars(refused, x, "class", "Class"), note))
    if traces and traces[0].series("harbor", "fuel"):
        note = "The median run, in a band from the 10th to the 90th percentile."
        figures.append(Figure("Fuel in stock", _stock(case, traces, hours), note))
    return figures


def replay_figures(case: HarborCase, trace: Trace, hour: float) -> list[Figure]:
    occupied, usable = (trace.sample("harbor", name, [hour]) for name in ("occupied", "open"))
    rows = []
    for name, built in case.plan.berths.items():
        taken, now_open = round(occupied[name][0]), round(usable[name][0])
        closed = f", {built - now_open} closed" if now_open < built else ""
        label = f"{taken} of {built}{closed}"
        rows.append({"class": name, "taken": taken, "built": built, "label": label})
    top = max(1, *case.plan.berths.values())
    x = alt.X("taken:Q", title="Berths", scale=alt.Scale(domain=[0, 1.2 * top]))
    built_bars = style.chart(rows).mark_bar(color=style.GREY, opacity=0.25)
    built_bars = built_bars.encode(x="built:Q", y=alt.Y("class:N", sort=None, title="Class"))
    berths = built_bars + _bars(rows, x, "class", "Class")
    figures = [Figure("Berths occupied", berths, "The grey bar is all the berths of the class.")]
    if trace.series("harbor", "fuel"):
        now = style.chart([{"day": hour / 24}]).mark_rule(color=style.RED).encode(x="day:Q")
        stock = _stock(case, [trace], np.linspace(0, case.system.horizon_h, 4 * _POINTS))
        figures.append(Figure("Fuel in stock", stock + now, "The upright line is now."))
    return figures


def _bars(rows: list[dict[str, Any]], x: alt.X, field: str, title: str | None) -> Any:
    base = style.chart(rows).encode(x=x, y=alt.Y(f"{field}:N", sort=None, title=title))
    labels = base.mark_text(align="left", dx=4, color=style.INK).encode(text="label:N")
    return (base.mark_bar(color=style.BLUE) + labels).properties(
        height=style.rows_height(len(rows)) + 30
    )


def _goals(case: HarborCase) -> Any:
    rows: list[dict[str, Any]] = [
        {
            "goal": goal_label(case, g.goal),
            "share": g.value / g.target if g.target else 1.5 * (g.value > 0),
            "label": f"{number(g.value)} against {number(g.target)}: "
            + (f"missed by {number(g.deviation)}" if g.deviation else "met"),
        }
        for g in case.plan.goals
    ]
    scale = alt.Scale(domain=[0, 1.6 * max(1, *(row["share"] for row in rows))])
    x = alt.X("share:Q", title="Share of the target", axis=alt.Axis(format="%"), scale=scale)
    target = style.chart([{"share": 1}]).mark_rule(color=style.RED, strokeDash=[6, 4], size=2)
    return _bars(rows, x, "goal", None) + target.encode(x=x)


def _occupancy(case: HarborCase, traces: Sequence[Trace], hours: Any) -> Any:
    built = {name: count for name, count in case.plan.berths.items() if count}
    hours = hours[:: 1 + len(built) * len(hours) // _MOST_ROWS]
    samples = [trace.sample("harbor", "occupied", hours) for trace in traces]
    rows = [
        {"day": float(hour / 24), "class": name, "share": float(taken / count)}
        for name, count in built.items()
        for hour, taken in zip(hours, np.mean([s[name] for s in samples], axis=0), strict=True)
    ]
    names = list(case.plan.berths)
    return (
        style.chart(rows)
        .mark_line()
        .encode(
            x=alt.X("day:Q", title=_DAYS, scale=alt.Scale(nice=False, zero=False)),
            y=alt.Y("share:Q", title="Berths occupied", axis=alt.Axis(format="%")),
            color=alt.Color("class:N", title="Class", scale=style.scale(names)),
            strokeDash=alt.StrokeDash(
                "class:N", title="Class", scale=style.scale(names, style.DASHES)
            ),
        )
    )


def _stock(case: HarborCase, traces: Sequence[Trace], hours: Any) -> Any:
    levels = [trace.sample("harbor", "fuel", hours)["fuel_dock"] for trace in traces]
    bands = np.percentile(levels, [10, 50, 90], axis=0).T.tolist()
    base = style.chart(
        {"day": float(hour / 24), "low": low, "level": level, "high": high}
        for hour, (low, level, high) in zip(hours, bands, strict=True)
    ).encode(x=alt.X("day:Q", title=_DAYS, scale=alt.Scale(nice=False, zero=False)))
    title = with_unit("Fuel", case.volume)
    band = base.mark_area(color=style.SKY, opacity=0.35)
    line = base.mark_line(color=style.BLUE).encode(y=alt.Y("level:Q", title=title))
    return band.encode(y=alt.Y("low:Q", title=title), y2="high:Q") + line

"""What `stress` found, as charts."""

from typing import Any

import altair as alt

from ullage.results import PlanResult, Sweep
from ullage.views import style
from ullage.views.parts import Figure, number, with_unit
from ullage.views.stress_tables import equipment

MOST_BARS = 15


def stress_figures(plan: PlanResult) -> list[Figure]:
    unit = plan.trial.scenario.units.money or "money"
    figures = [_blame(plan, unit), _failures(plan, unit), _tornado(plan, unit)]
    if plan.sweep and any(point.cost for point in plan.sweep.points):
        figures.append((_curve if len(plan.sweep.names) == 1 else _heat_map)(plan.sweep, unit))
    return [figure for figure in figures if figure is not None]


def _bars(rows: list[dict[str, Any]]) -> Any:
    names = list(dict.fromkeys(row["name"] for row in rows))
    y = alt.Y("name:N", title=None, sort=names, axis=alt.Axis(labelLimit=320))
    return style.chart(rows).encode(y).properties(height=style.rows_height(len(names)))


def _blame(plan: PlanResult, unit: str) -> Figure | None:
    if not plan.causes:
        return None
    causes = plan.causes[:MOST_BARS]
    base = _bars(
        [{"name": c.id, "adds": c.mean, "low": c.ci95[0], "high": c.ci95[1]} for c in causes]
    )
    title = with_unit("Mean cost added", unit)
    bars = base.mark_bar(color=style.BLUE).encode(alt.X("adds:Q", title=title), tooltip=["adds:Q"])
    lines = base.mark_rule(color=style.INK, strokeWidth=2)
    chart = bars + lines.encode(alt.X("low:Q", title=title), x2="high:Q")
    note = "The bars add up to the whole excess over a run with none of them. Lines: 95% intervals."
    return Figure("What each cause adds", chart, note)


def _failures(plan: PlanResult, unit: str) -> Figure | None:
    rows = [
        {"name": equipment(f), "adds": f.extra_cost, "fill rate": f.fill_rate}
        for f in (plan.failures or ())[:MOST_BARS]
        if abs(f.extra_cost) > 1e-9 * abs(plan.planned_cost)
    ]
    if not rows:
        return None
    x = alt.X("adds:Q", title=with_unit("Cost added", unit))
    tooltip = ["name:N", "adds:Q", alt.Tooltip("fill rate:Q", format=".1%")]
    chart = _bars(rows).mark_bar(color=style.RED).encode(x, tooltip=tooltip)
    return Figure("The worst single failures", chart, "Each is out for the whole of a calm run.")


def _tornado(plan: PlanResult, unit: str) -> Figure | None:
    rows = [
        {"name": swing.name, "side": f"{swing.change:.0%} {word}", "change": side.mean}
        for swing in (plan.tornado or ())[:MOST_BARS]
        for word, side in (("lower", swing.low), ("higher", swing.high))
        if side is not None
    ]
    if not rows:
        return None
    sides = sorted({str(row["side"]) for row in rows}, reverse=True)
    chart = (
        _bars(rows)
        .mark_bar()
        .encode(
            alt.X("change:Q", title=with_unit("Change in mean cost", unit)),
            alt.Color("side:N", title=None, scale=style.scale(sides)).legend(orient="top"),
            yOffset=alt.YOffset("side:N", sort=sides),
            tooltip=["name:N", "side:N", "change:Q"],
        )
    )
    return Figure("Which values matter most", chart, "The upper bar of a pair is the lower value.")


def _curve(sweep: Sweep, unit: str) -> Figure:
    points = [(p.values[0], p.cost, p.cvar95) for p in sweep.points if p.cost]
    x = alt.X("value:Q", title=sweep.names[0], scale=alt.Scale(zero=False))
    title, free = with_unit("Cost", unit), alt.Scale(zero=False)
    band = style.chart({"value": v, "low": c.ci95[0], "high": c.ci95[1]} for v, c, _ in points)
    lines = style.chart(
        {"value": value, "figure": figure, "cost": amount}
        for value, cost, cvar in points
        for figure, amount in (("Mean", cost.mean), ("CVaR", cvar))
    )
    figures = ["Mean", "CVaR"]
    chart = band.mark_area(color=style.BLUE, opacity=0.2).encode(
        x, alt.Y("low:Q", title=title, scale=free), y2="high:Q"
    ) + lines.mark_line(point=True).encode(
        x,
        alt.Y("cost:Q", title=title, scale=free),
        alt.Color("figure:N", title=None, scale=style.scale(figures)).legend(orient="top"),
        alt.StrokeDash("figure:N", scale=style.scale(figures, style.DASHES), legend=None),
        tooltip=["value:Q", "figure:N", "cost:Q"],
    )
    note = "The band is the 95% interval of the mean."
    return Figure("Cost as the value changes", chart.properties(height=300), note)


def _heat_map(sweep: Sweep, unit: str) -> Figure:
    rows = [
        {"across": p.values[0], "up": p.values[1], "cost": p.cost.mean, "text": number(p.cost.mean)}
        for p in sweep.points
        if p.cost
    ]
    chart = style.chart(rows).encode(
        alt.X("across:O", title=sweep.names[0], axis=alt.Axis(labelAngle=0, format=".4~g")),
        alt.Y("up:O", title=sweep.names[1], sort="descending", axis=alt.Axis(format=".4~g")),
    )
    color = alt.Color("cost:Q", title=with_unit("Mean cost", unit)).scale(range=style.HEAT)
    layers = [chart.mark_rect().encode(color, tooltip=["across:O", "up:O", "cost:Q"])]
    if len(rows) <= 144:
        layers.append(chart.mark_text(color="#222").encode(text="text:N"))
    note = "An empty cell is a pair of values that the scenario does not allow."
    return Figure("Cost as both values change", alt.layer(*layers).properties(height=320), note)

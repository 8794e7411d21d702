"""A result as charts. A plan has the same color, shape and dash in all of them."""

from collections.abc import Mapping
from typing import Any

import altair as alt
import numpy as np

from ullage.results import Result
from ullage.views import style
from ullage.views.parts import Figure, number, with_unit
from ullage.views.result_tables import money_unit, parts_of, promises_at_risk

MOST_PROMISES = 15
MOST_PARTS = 12
_BINS = 40
_LEGEND = alt.Legend(title="Plan", titleOrient="left", orient="top", labelLimit=300)

Slots = Mapping[str, int] | None
"""Each plan's place in the palette, by name, to keep its color across results."""


def result_figures(result: Result, slots: Slots = None) -> list[Figure]:
    figures = (
        cost_against_risk(result, slots),
        distributions(result, slots),
        cost_parts(result, slots),
        promises(result, slots),
        regret(result),
    )
    return [figure for figure in figures if figure is not None]


def _marks(result: Result, slots: Slots, marks: Any = style.PALETTE) -> alt.Scale:
    names = list(dict.fromkeys(plan.name for plan in result.plans))
    place = {name: (slots or {}).get(name, i) for i, name in enumerate(names)}
    return alt.Scale(domain=names, range=[marks[place[name] % len(marks)] for name in names])


def _color(result: Result, slots: Slots, legend: bool = True) -> alt.Color:
    return alt.Color("plan:N", scale=_marks(result, slots), legend=_LEGEND if legend else None)


def _shape(result: Result, slots: Slots) -> alt.Shape:
    return alt.Shape("plan:N", scale=_marks(result, slots, style.SHAPES), legend=_LEGEND)


def _cost(result: Result, label: str = "Cost") -> str:
    return with_unit(label, money_unit(result) or "money")


def cost_against_risk(result: Result, slots: Slots = None) -> Figure | None:
    if len(result.plans) < 2:
        return None
    base = style.chart(
        {
            "plan": p.name,
            "label": result.label(p),
            "planned": p.planned_cost,
            "mean": p.cost.mean,
            "cvar": p.cost.cvar95,
            **dict(zip(("x0", "x1", "y0", "y1"), (*p.cost.ci95, *p.cost.cvar95_ci95), strict=True)),
        }
        for p in result.plans
    )
    free = alt.Scale(zero=False, padding=30)
    x = alt.X("mean:Q", title=_cost(result, "Mean cost"), scale=free)
    y = alt.Y("cvar:Q", title=_cost(result, "Cost of a bad day, CVaR"), scale=free)
    color = _color(result, slots)
    layers = [
        base.mark_rule().encode(_like(x, "x0"), y, x2="x1:Q", color=color),
        base.mark_rule().encode(x, _like(y, "y0"), y2="y1:Q", color=color),
        base.mark_point(size=140, filled=True, opacity=1).encode(
            x, y, color, _shape(result, slots), tooltip=["label:N", "planned:Q", "mean:Q", "cvar:Q"]
        ),
    ]
    if len({plan.scenario for plan in result.plans}) > 1:
        names = base.mark_text(align="left", dx=8, dy=-9, color=style.INK)
        layers.append(names.encode(x, y, text="label:N"))
    note = "Lower left is better. The lines are 95% intervals."
    return Figure("Cost against robustness", alt.layer(*layers).properties(height=240), note)


def _like(channel: Any, field: str) -> Any:
    """The same axis for another field."""
    other = channel.copy()
    other.shorthand = f"{field}:Q"
    return other


def distributions(result: Result, slots: Slots = None) -> Figure:
    """One histogram a plan, stacked as ridges on a common axis."""
    everything = np.concatenate([(*p.costs, p.planned_cost) for p in result.plans])
    low = float(everything.min())
    high = max(float(np.quantile(everything, 0.995)), *(p.cost.cvar95 for p in result.plans))
    high = max(high, *(p.planned_cost for p in result.plans))
    pad = max(abs(low), 1.0) * 0.01 if high - low <= 1e-9 * abs(high) else 0.0
    edges = np.linspace(low - pad, high + pad, _BINS + 1)
    shares = [
        np.histogram(np.clip(p.costs, low, high), edges)[0] / result.runs for p in result.plans
    ]
    tallest = np.sqrt(max(share.max() for share in shares))
    bars, marks, names = [], [], []
    for row, (plan, share) in enumerate(zip(result.plans, shares, strict=True)):
        floor = len(result.plans) - 1 - row
        names.append({"floor": floor + 0.92, "label": result.label(plan)})
        bars += [
            {"plan": plan.name, "from": edges[i], "to": edges[i + 1], "share": share[i]}
            | {"floor": floor, "top": floor + 0.8 * np.sqrt(share[i]) / tallest}
            for i in np.flatnonzero(share)
        ]
        figures = {"Planned": plan.planned_cost, "Mean": plan.cost.mean, "CVaR": plan.cost.cvar95}
        marks += [
            {"figure": name, "from": cost, "floor": floor, "top": floor + 0.82}
            for name, cost in figures.items()
        ]
    x = alt.X("from:Q", title=_cost(result), scale=alt.Scale(zero=False, padding=8))
    axis = alt.Axis(labels=False, ticks=False, values=list(range(len(shares))))
    y = alt.Y("floor:Q", title="Share of runs", axis=axis, scale=alt.Scale(domain=[0, len(shares)]))
    tooltip = ["plan:N", "from:Q", "to:Q", alt.Tooltip("share:Q", format=".1%")]
    legend = alt.Legend(orient="top", symbolSize=500, symbolStrokeWidth=2)
    dashes = style.scale(["Mean", "Planned", "CVaR"], style.DASHES)
    chart = alt.layer(
        style.chart(bars)
        .mark_rect(opacity=0.85)
        .encode(x, y, _color(result, slots, False), x2="to:Q", y2="top:Q", tooltip=tooltip),
        style.chart(marks)
        .mark_rule(color=style.INK, strokeWidth=2)
        .encode(x, y, alt.StrokeDash("figure:N", scale=dashes, title=None, legend=legend))
        .encode(y2="top:Q", tooltip=["figure:N", alt.Tooltip("from:Q", title="cost")]),
        style.chart(names)
        .mark_text(align="left", color=style.INK, fontWeight="bold")
        .encode(y, x=alt.value(4), text="label:N"),
    )
    note = (
        "Heights are on a square-root scale, so rare costs show; the last bar holds all above it."
    )
    height = min(max(120 * len(shares), 240), 900)
    return Figure("What the runs cost", chart.properties(height=height), note)


def cost_parts(result: Result, slots: Slots = None) -> Figure | None:
    rows: list[dict[str, Any]] = [
        {"plan": plan.name, "label": result.label(plan), "part": part, "cost": cost}
        for plan in result.plans
        for part, cost in parts_of(plan).items()
        if cost
    ]
    rows.sort(key=lambda row: -abs(row["cost"]))
    parts = list(dict.fromkeys(row["part"] for row in rows))[:MOST_PARTS]
    if not parts:
        return None
    chart = (
        style.chart(row for row in rows if row["part"] in parts)
        .mark_bar()
        .encode(
            alt.X("cost:Q", title=_cost(result, "Mean cost")),
            alt.Y("part:N", title=None, sort=parts, axis=alt.Axis(labelLimit=240)),
            _color(result, slots),
            yOffset=alt.YOffset("label:N", sort=[result.label(p) for p in result.plans]),
            tooltip=["label:N", "part:N", "cost:Q"],
        )
    )
    height = style.rows_height(len(parts) * max(2, len(result.plans)) // 2)
    note = f"The {len(parts)} largest parts. Within each, plans stand in the legend's order."
    return Figure("Where the money goes", chart.properties(height=height), note)


def promises(result: Result, slots: Slots = None) -> Figure | None:
    at_risk = promises_at_risk(result)
    shown = at_risk[:MOST_PROMISES]
    if not shown:
        return None
    base = style.chart(
        {"plan": plan.name, "label": result.label(plan), "promise": c.id, "chance": c.on_time}
        | {"low": c.ci95[0], "high": c.ci95[1]}
        for plan in result.plans
        for c in plan.commitments
        if c.id in shown
    ).encode(
        alt.Y("promise:N", title=None, sort=shown, axis=alt.Axis(labelLimit=280)),
        _color(result, slots),
        yOffset=alt.YOffset("label:N", sort=[result.label(p) for p in result.plans]),
    )
    scale = alt.Scale(zero=False, domainMax=1)
    x = alt.X("chance:Q", title="Chance of being on time (%)", scale=scale).axis(format=".1~%")
    tooltip = ["label:N", "promise:N", alt.Tooltip("chance:Q", format=".1%")]
    chart = base.mark_rule().encode(_like(x, "low"), x2="high:Q") + base.mark_point(
        filled=True, size=70, opacity=1
    ).encode(x, _shape(result, slots), tooltip=tooltip)
    height = style.rows_height(len(shown) * max(2, len(result.plans)) // 2 + 1)
    which = f"The {len(shown)} least sure of {len(at_risk)}. " * (len(shown) < len(at_risk))
    note = f"{which}The lines are 95% intervals."
    return Figure("Promises at risk", chart.properties(height=height), note)


def regret(result: Result) -> Figure | None:
    if len(result.regrets or ()) < 2:
        return None
    rows = [
        {"plan": row.plan, "scenario": scenario, "regret": value}
        | {"text": "does not apply" if value is None else number(value)}
        for row in result.regrets or ()
        for scenario, value in row.regret.items()
    ]
    base = style.chart(rows).encode(
        alt.X("scenario:N", title=None, sort=None, axis=alt.Axis(labelAngle=0, labelLimit=200)),
        alt.Y("plan:N", title=None, sort=None),
    )
    color = alt.Color("regret:Q", title=_cost(result, "Regret")).scale(range=style.HEAT)
    chart = base.mark_rect().encode(color) + base.mark_text(color="#222").encode(text="text:N")
    note = "How much more each plan costs than the best plan for that scenario."
    return Figure("Regret", chart.properties(height=45 * len(result.regrets or ())), note)

"""Charts of a gas plant's plan and of its runs."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np
from numpy.typing import NDArray

from scenarios.gas.plan import by_product
from sim.trace import Trace
from ullage.results import SystemResult
from ullage.views import style
from ullage.views.gas.fronts import SHORT, front_chart
from ullage.views.gas.tables import GasCase
from ullage.views.parts import Figure, with_unit

Floats = NDArray[np.float64]

_PRODUCTS = 8
_POINTS = 500
_SOURCES = {"regular": "Regular", "overtime": "Overtime", "imports": "Imports"}


def plan_figures(case: GasCase) -> list[Figure]:
    plan, figures = case.plan, []
    if plan.front:
        fronts = {plan.method: [(point.cost, point.lost) for point in plan.front]}
        chosen = plan.objective or 0.0, plan.lost or 0.0
        chart = front_chart(fronts, chosen, case.volume, case.money)
        figures.append(Figure("Cost against lost sales", chart, "The ring is this plan."))
    note = "All products together. Diamonds are demand: supply above it builds stock."
    figures.append(Figure("Supply and demand", _supply(case), note + _cut_note(case)))
    hours = _period_ends(case)
    stock = _planned(case, "stock", hours)
    if any(levels.any() for levels in stock.values()):
        figures.append(Figure("Planned stock", _stock_lines(case, hours, stock), _few_note(case)))
    if any(crew.workers for crew in plan.workforce):
        rows = [{"period": w.period, "workers": w.workers} for w in plan.workforce[:_POINTS]]
        bars = style.chart(rows).mark_bar(color=style.BLUE, tooltip=True)
        chart = bars.encode(x=_period(), y=alt.Y("workers:Q", title="Workers (people)"))
        figures.append(Figure("Workforce", chart.properties(height=160), _cut_note(case).strip()))
    return figures


def run_figures(case: GasCase, result: SystemResult, traces: Sequence[Trace]) -> list[Figure]:
    if not traces:
        return []
    hours, figures = _period_ends(case), []
    note = (
        f"All products together. The solid line is the plan; the band holds 90% of {len(traces)} "
        "simulated runs, and the dashed line is their mean."
    )
    for quantity, title in (("stock", "Stock"), ("lost", "Lost sales so far")):
        planned = np.sum(list(_planned(case, quantity, hours).values()), axis=0)
        runs = np.array([sum(trace.sample("gas", quantity, hours).values()) for trace in traces])
        if planned.any() or runs.any():
            chart = _band(hours, planned, runs, with_unit(title, case.volume))
            figures.append(Figure(title, chart, note))
    return figures


def replay_figures(case: GasCase, trace: Trace, hour: float) -> list[Figure]:
    sales, orders = (trace.sample("gas", quantity, [hour]) for quantity in ("sales", "demand"))
    rows = [
        {"product": name, "met": float(sales[name][0] / rate[0]) if rate[0] > 0 else 1.0}
        for name, rate in list(orders.items())[:_POINTS]
    ]
    bars = style.chart(rows).mark_bar(color=style.BLUE)
    met = bars.encode(
        x=alt.X("met:Q", title="Demand met (%)", axis={"format": "%"}, scale={"domain": [0, 1]}),
        y=alt.Y("product:N", title="Product", sort=None),
        tooltip=["product:N", alt.Tooltip("met:Q", format=".1%")],
    ).properties(height=style.rows_height(len(rows)) + 50)
    figures = [Figure(f"Demand met at {hour:,.4g} h", met)]
    hours = np.linspace(0.0, case.system.end_h, _POINTS)
    stock = trace.sample("gas", "stock", hours)
    if any(levels.any() for levels in stock.values()):
        now = style.chart([{"hour": hour}]).mark_rule(color=style.INK).encode(x="hour:Q")
        chart = alt.layer(_stock_lines(case, hours, stock), now)
        figures.append(Figure("Stock in this run", chart, _few_note(case)))
    return figures


def _cut_note(case: GasCase) -> str:
    many = len(case.system.periods) > _POINTS
    return f" Only the first {_POINTS} periods are drawn." if many else ""


def _few_note(case: GasCase) -> str:
    many = len(case.system.products) > _PRODUCTS
    return f"Only the {_PRODUCTS} products with most stock are drawn." if many else ""


def _period() -> alt.X:
    axis = alt.Axis(labelAngle=0, labelOverlap=True)
    return alt.X("period:N", title="Period", sort=None, axis=axis)


def _time(hours: Floats) -> alt.X:
    return alt.X("hour:Q", title=style.TIME, scale=alt.Scale(domain=[0, hours[-1]], nice=False))


def _period_ends(case: GasCase) -> Floats:
    return np.linspace(0.0, case.system.end_h, min(len(case.system.periods) + 1, _POINTS))


def _planned(case: GasCase, quantity: str, hours: Floats) -> dict[str, Floats]:
    """Each product's planned `stock`, or its `lost` so far, at those hours."""
    plant, curves = case.system, {}
    ends = np.arange(len(plant.periods) + 1) * plant.period_h
    for product, rows in zip(plant.products, by_product(plant, case.plan), strict=True):
        values = [getattr(row, quantity) or 0.0 for row in rows]
        levels = np.cumsum([0.0, *values]) if quantity == "lost" else [product.initial, *values]
        curves[product.id] = np.interp(hours, ends, levels)
    return curves


def _supply(case: GasCase) -> Any:
    plant, plan = case.system, case.plan
    columns = list(zip(*by_product(plant, plan), strict=True))[:_POINTS]
    demand = np.sum(plant.planned_demand(plan.alpha), axis=0).tolist()
    supplied = [
        {"period": rows[0].period, "source": label, "amount": sum(getattr(r, key) for r in rows)}
        for rows in columns
        for key, label in _SOURCES.items()
    ]
    wanted = [{"period": rows[0].period, "amount": demand[t]} for t, rows in enumerate(columns)]
    y = alt.Y("amount:Q", title=with_unit("Amount a period", case.volume), axis=SHORT)
    amount, names = alt.Tooltip("amount:Q", format=",.6~r"), list(_SOURCES.values())
    bars = style.chart(supplied).mark_bar(stroke=style.INK, strokeWidth=0.5)
    bars = bars.encode(
        x=_period(),
        y=y,
        color=alt.Color("source:N", title=None, scale=style.scale(names), legend={"orient": "top"}),
        order=alt.Order("source:N", sort="descending"),
        tooltip=["period:N", "source:N", amount],
    )
    marks = style.chart(wanted).mark_point(
        shape="diamond", filled=True, size=110, color=style.RED, stroke="white", opacity=1
    )
    return alt.layer(bars, marks.encode(x=_period(), y=y, tooltip=[amount])).properties(height=280)


def _stock_lines(case: GasCase, hours: Floats, stock: dict[str, Floats]) -> Any:
    most = sorted(stock, key=lambda name: -stock[name].max())[:_PRODUCTS]
    names = [name for name in stock if name in most]
    rows = [
        {"product": name, "hour": hour, "stock": level}
        for name in names
        for hour, level in zip(hours.tolist(), stock[name].tolist(), strict=True)
    ]
    legend = alt.Legend(orient="top", symbolType="stroke", symbolSize=400)
    lines = style.chart(rows).mark_line(tooltip=True)
    return lines.encode(
        x=_time(hours),
        y=alt.Y("stock:Q", title=with_unit("Stock", case.volume), axis=SHORT),
        color=alt.Color("product:N", title=None, scale=style.scale(names), legend=legend),
        strokeDash=alt.StrokeDash("product:N", title=None, scale=style.scale(names, style.DASHES)),
    ).properties(height=240)


def _band(hours: Floats, planned: Floats, runs: Floats, title: str) -> Any:
    table = np.vstack([hours, planned, runs.mean(axis=0), np.percentile(runs, (5, 95), axis=0)])
    names = ("hour", "plan", "mean", "p5", "p95")
    base = style.chart(dict(zip(names, row, strict=True)) for row in table.T.tolist()).encode(
        x=_time(hours), tooltip=[alt.Tooltip(f"{name}:Q", format=",.6~r") for name in names]
    )
    low = alt.Y("p5:Q", title=title, axis=SHORT)
    return alt.layer(
        base.mark_area(color=style.ORANGE, opacity=0.35).encode(y=low, y2="p95:Q"),
        base.mark_line(color=style.RED, strokeDash=[6, 3]).encode(y="mean:Q"),
        base.mark_line(color=style.BLUE).encode(y="plan:Q"),
    ).properties(height=240)

"""The gas network's charts."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np

from scenarios.gas_network.schema import GasNetwork, Node
from sim.trace import Trace
from ullage.results import SystemResult
from ullage.views.gas_network.diagram import diagram, fits
from ullage.views.gas_network.tables import NetworkCase
from ullage.views.parts import Figure
from ullage.views.style import BLUE, DASHES, INK, RED, TIME, chart, rows_height, scale

_SYSTEM = "gas_network"
_BAR = "Pressure (bar)"
_POINTS = 240
_CURVES = 6
_BANDS = 30


def plan_figures(case: NetworkCase) -> list[Figure]:
    network, plan = case.system, case.plan
    pressure = {row.id: row.pressure_bar or 0.0 for row in plan.nodes}
    note = "Up to 30 nodes nearest their minimum. The band is the range allowed."
    figures = [Figure("Pressures and their bounds", _bounds(network, pressure), note)]
    if fits(network):
        flow = {row.id: row.flow_kg_s or 0.0 for row in plan.pipes}
        ratio = {row.id: row.ratio for row in plan.compressors}
        bar_range = min(pressure.values()), max(pressure.values())
        drawn = diagram(network, pressure, flow, ratio, bar_range)
        figures.insert(0, Figure("The network", drawn, "Steady pressures, in bar."))
    return figures


def run_figures(case: NetworkCase, result: SystemResult, traces: Sequence[Trace]) -> list[Figure]:
    if not traces:
        return []
    network = case.system
    hours = np.linspace(0, network.horizon_h, _POINTS)
    pressures = [trace.sample(_SYSTEM, "pressure", hours) for trace in traces]
    lowest = {n.id: min(run[n.id].min() for run in pressures) for n in network.nodes}
    planned = {row.id: row.pressure_bar or 0.0 for row in case.plan.nodes}
    watched = [node for node in network.nodes if node.is_customer] or list(network.nodes)
    weakest = min(watched, key=lambda n: (round(lowest[n.id] - n.min_bar, 2), planned[n.id]))
    floor = chart([{"low": weakest.min_bar}]).mark_rule(color=RED, strokeDash=[6, 3])
    at_weakest = _fan(hours, [run[weakest.id] for run in pressures], _BAR)
    tonnes = [trace.sample(_SYSTEM, "linepack", hours)["network"] / 1000 for trace in traces]
    reading = f"The median, the middle 80% and the full range of {len(traces)} runs."
    return [
        Figure(
            f"Pressure at {weakest.id}",
            at_weakest + floor.encode(y="low:Q"),
            f"The customer that comes nearest its minimum (dashed). {reading}",
        ),
        Figure("Linepack", _fan(hours, tonnes, "Gas in the pipes (t)"), reading),
    ]


def replay_figures(case: NetworkCase, trace: Trace, hour: float) -> list[Figure]:
    network = case.system
    hour = min(hour, network.horizon_h)
    curves = trace.series(_SYSTEM, "pressure")
    lowest = {name: min(bar for _, bar in points) for name, points in curves.items()}
    figures = []
    if fits(network):
        pressure, flow, ratio, served = (
            {name: float(value) for name, value in trace.sample(_SYSTEM, quantity, hour).items()}
            for quantity in ("pressure", "flow", "ratio", "served")
        )
        bar_range = min(lowest.values()), max(b for points in curves.values() for _, b in points)
        drawn = diagram(network, pressure, flow, ratio, bar_range, served, _out(trace, hour))
        note = "Pressures in bar. A ring marks a customer that is curtailed."
        figures.append(Figure(f"The network at {hour:.4g} h", drawn, note))
    tightest = _tightest([n for n in network.nodes if n.is_customer], lowest)[:_CURVES]
    if names := [node.id for node in tightest]:
        note = "The customers that come nearest their minimum."
        figures.append(Figure("Pressures", _curves(network, trace, "pressure", names, hour), note))
    shares = trace.series(_SYSTEM, "served")
    if short := [name for name, points in shares.items() if min(s for _, s in points) < 1]:
        lines = _curves(network, trace, "served", short[:_CURVES], hour)
        figures.append(Figure("Curtailment", lines, "The lowest priority is curtailed first."))
    return figures


def _out(trace: Trace, hour: float) -> set[str]:
    """The pipes and compressors that are out of service at that hour."""
    availability = trace.sample(_SYSTEM, "available", hour)
    return {target for target, share in availability.items() if share == 0}


def _tightest(nodes: Sequence[Node], pressure: dict[str, float]) -> list[Node]:
    return sorted(nodes, key=lambda node: pressure[node.id] - node.min_bar)


def _bounds(network: GasNetwork, pressure: dict[str, float]) -> Any:
    nodes = _tightest(network.nodes, pressure)[:_BANDS]
    top = 1.05 * max(max(pressure[n.id], n.max_bar or n.min_bar) for n in nodes)
    rows = [
        {"node": n.id, "bar": pressure[n.id], "min": n.min_bar, "max": n.max_bar or top}
        for n in nodes
    ]
    base = chart(rows).encode(y=alt.Y("node:N", sort=None, title="Node"))
    axis = alt.X("min:Q", title=_BAR, scale=alt.Scale(zero=False, nice=False, padding=10))
    band = base.mark_bar(color=INK, opacity=0.25, size=10).encode(x=axis, x2="max:Q")
    dots = base.mark_circle(color=BLUE, size=110, opacity=1).encode(
        x="bar:Q", tooltip=["node:N", alt.Tooltip("bar:Q", title=_BAR, format=".2f")]
    )
    return (band + dots).properties(height=rows_height(len(rows)))


def _time(hours: Any) -> alt.X:
    return alt.X("hour:Q", title=TIME, scale=alt.Scale(domain=[0, float(hours[-1])], nice=False))


def _fan(hours: Any, runs: Sequence[Any], title: str) -> Any:
    keys = "hour", "low", "p10", "median", "p90", "high"
    columns = np.vstack([hours, np.quantile(runs, [0, 0.1, 0.5, 0.9, 1], axis=0)])
    base = chart(dict(zip(keys, row, strict=True)) for row in columns.T.tolist())
    base = base.encode(x=_time(hours))
    axis = alt.Y("low:Q", title=title, scale=alt.Scale(zero=False))
    return (
        base.mark_area(color=BLUE, opacity=0.15).encode(y=axis, y2="high:Q")
        + base.mark_area(color=BLUE, opacity=0.3).encode(y="p10:Q", y2="p90:Q")
        + base.mark_line(color=BLUE).encode(y="median:Q")
    )


def _curves(network: GasNetwork, trace: Trace, quantity: str, names: list[str], now: float) -> Any:
    hours = np.linspace(0, network.horizon_h, 3 * _POINTS)
    values = trace.sample(_SYSTEM, quantity, hours)
    rows = [
        {"hour": hour, "node": name, "value": value}
        for name in names
        for hour, value in zip(hours.tolist(), values[name].tolist(), strict=True)
    ]
    if quantity == "pressure":
        axis = alt.Y("value:Q", title=_BAR, scale=alt.Scale(zero=False))
    else:
        axis = alt.Y("value:Q", title="Demand served (%)", axis=alt.Axis(format="%"))
    lines = chart(rows).mark_line()
    return lines.encode(
        x=_time(hours),
        y=axis,
        color=alt.Color("node:N", scale=scale(names), title="Customer"),
        strokeDash=alt.StrokeDash("node:N", scale=scale(names, DASHES), title="Customer"),
    ) + chart([{"hour": now}]).mark_rule(color=INK).encode(x="hour:Q")

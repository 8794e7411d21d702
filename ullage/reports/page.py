"""A result as one HTML page. Charts are drawn here as SVG, so the page needs no script at all."""

from pathlib import Path

import jinja2
import numpy as np

from ullage.results import PlanResult, Result
from ullage.studies.replay import band_traces
from ullage.views import systems
from ullage.views.assumptions import assumptions
from ullage.views.chain import chain_figure
from ullage.views.parts import Figure, cell_text
from ullage.views.pictures import NO_ROOM, can_draw, picture
from ullage.views.result_charts import result_figures
from ullage.views.result_tables import GLOSSARY, notes, result_tables
from ullage.views.stress_charts import stress_figures
from ullage.views.stress_tables import stress_tables

_CHART_WIDTH = 640
_MOST_PLANS_DRAWN = 4
_BAND_RUNS = 20


def render(result: Result) -> bytes:
    pages = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters.update(cell=cell_text, svg=_svg)
    costs, *details = result_tables(result)
    page = pages.get_template("page.html").render(
        title=", ".join(dict.fromkeys(plan.scenario for plan in result.plans)),
        result=result,
        notes=notes(result),
        costs=costs,
        tables=stress_tables(result) + details,
        assumptions=assumptions(result),
        glossary=GLOSSARY,
        **(_charts(result) if can_draw() else _sketches(result)),
    )
    return page.encode(errors="replace")


def _charts(result: Result) -> dict[str, object]:
    return {
        "figures": result_figures(result) + [f for p in result.plans for f in stress_figures(p)],
        "plans": [(result.label(p), _drawn(result, p)) for p in result.plans[:_MOST_PLANS_DRAWN]],
    }


def _sketches(result: Result) -> dict[str, object]:
    """Without the chart engine, the page itself draws each plan's costs as bars on one scale."""
    costs = np.concatenate([plan.costs for plan in result.plans])
    low, span = costs.min(), np.ptp(costs)
    counts = [np.histogram(np.subtract(p.costs, low), 40, (0, span))[0] for p in result.plans]
    heights = np.round(100 * np.array(counts) / np.max(counts), 1)
    sketches = zip(map(result.label, result.plans), heights.tolist(), strict=True)
    return {"sketches": list(sketches), "ends": (low, costs.max()), "why_no_charts": NO_ROOM}


def _drawn(result: Result, plan: PlanResult) -> list[Figure]:
    traces, chain = band_traces(result, plan, _BAND_RUNS), chain_figure(plan)
    figures = [chain] if chain else []
    for name in plan.systems:
        figures += systems.plan_figures(plan.trial.scenario, plan.trial.plan, name)
        figures += systems.run_figures(plan, name, traces)
    return figures


def _svg(figure: Figure) -> str:
    spec = {"width": _CHART_WIDTH, **figure.chart.to_dict(validate=False)}
    return picture(spec, "svg").decode()

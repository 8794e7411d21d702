"""A result's tables as a workbook, with numbers kept as numbers."""

from collections.abc import Sequence

from scenarios.files.sheets import workbook_bytes
from ullage.results import Result
from ullage.studies.trials import distinct
from ullage.views.assumptions import assumptions
from ullage.views.parts import Cell, Table
from ullage.views.result_tables import cost_parts, notes, regrets, system_measures
from ullage.views.stress_tables import stress_tables

Rows = Sequence[Sequence[Cell]]


def render(result: Result) -> bytes:
    summary: Rows = [("Verdict",), (result.verdict,), *((note,) for note in notes(result))]
    tables = [
        *_figures(result),
        regrets(result),
        cost_parts(result),
        *system_measures(result),
        *stress_tables(result),
        *assumptions(result),
    ]
    tables = [table for table in tables if table.rows]
    titles = distinct(table.title for table in tables)
    sheets = {name: [t.columns, *t.rows] for name, t in zip(titles, tables, strict=True)}
    return workbook_bytes({"Verdict": summary, **sheets})


def _figures(result: Result) -> list[Table]:
    """Unlike the tables for reading, these give each end of an interval its own column."""
    ends = ("95% low", "95% high")
    costs = [
        (
            *(plan.name, plan.scenario, name, part.planned_cost),
            *(part.cost.mean, *part.cost.ci95, part.cost.p50, part.cost.p90, part.cost.p95),
            *(part.cost.cvar95, *part.cost.cvar95_ci95, part.fill_rate.mean),
        )
        for plan in result.plans
        for name, part in (("all", plan), *(plan.systems.items() if len(plan.systems) > 1 else ()))
    ]
    who, tail = ("Plan", "Scenario"), ("CVaR", *(f"CVaR {end}" for end in ends))
    return [
        Table(
            "Costs",
            (*who, "System", "Planned", "Mean", *ends, "p50", "p90", "p95", *tail, "Fill rate"),
            costs,
        ),
        Table(
            "Differences",
            (*who, "Against", "Mean", *ends),
            [(d.plan, d.scenario, d.against, d.mean, *d.ci95) for d in result.differences],
        ),
        Table(
            "Promises",
            (*who, "Promise", "On time", *ends),
            [
                (plan.name, plan.scenario, c.id, c.on_time, *c.ci95)
                for plan in result.plans
                for c in plan.commitments
            ],
        ),
    ]

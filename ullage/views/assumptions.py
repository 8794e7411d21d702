"""What a result rests on: its scenarios, its seed and the versions that computed it."""

import platform
from importlib.metadata import version

from ullage import __version__
from ullage.results import Result
from ullage.views import systems
from ullage.views.parts import Cell, Table

_LIBRARIES = ("simpy", "numpy", "highspy", "pulp")
_TIMING = ("start_h", "every_h", "after", "delay_h", "duration_h", "redraw_h")


def assumptions(result: Result) -> list[Table]:
    scenarios = {plan.scenario: plan.trial.scenario for plan in result.plans}
    tables = [_plans(result)]
    for name, scenario in scenarios.items():
        rows = [
            (
                d.id,
                d.target + " (one draw for all)" * d.shared,
                str(d.factor),
                "; ".join(f"{k} {v}" for k in _TIMING if (v := getattr(d, k)) is not None)
                or "the whole run",
                d.probability,
            )
            for d in scenario.disturbances
        ]
        links = [(link.source, link.to, link.scale) for link in scenario.links]
        columns = ("Id", "Target", "Factor", "When", "Probability")
        tables += [
            Table(f"Disturbances in {name}", columns, rows, scenario.description or ""),
            Table(f"Links in {name}", ("From", "To", "Scale"), links),
        ]
    return [table for table in (*tables, _versions(result)) if table.rows]


def _plans(result: Result) -> Table:
    return Table(
        "Plans",
        ("Plan", "System", "Method", "Status", "Horizon (h)", "Policy"),
        [
            (
                result.label(plan),
                systems.title(name),
                part.method,
                part.status,
                system.end_h,
                plan.policy,
            )
            for plan in result.plans
            for (name, part), system in zip(
                plan.trial.plan.systems.items(), plan.trial.scenario.systems.values(), strict=True
            )
        ],
    )


def _versions(result: Result) -> Table:
    rows: list[tuple[str, Cell]] = [
        ("Seed", str(result.seed)),
        ("Runs", result.runs),
        ("Ullage", __version__),
        ("Python", platform.python_version()),
        *((library, version(library)) for library in _LIBRARIES),
    ]
    return Table("Seed and versions", ("What", "Value"), rows)

"""Each system's own tables and charts, found by its name."""

from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from scenarios.errors import InputError
from scenarios.plan import Plan
from scenarios.registry import SPECS
from scenarios.scenario import Scenario
from scenarios.system import State
from sim.trace import Trace
from ullage.results import PlanResult
from ullage.views.parts import Figure, Measure, Table, case_of, with_unit


def _module(name: str, part: str) -> Any:
    return import_module(f"ullage.views.{name}.{part}")


def title(name: str) -> str:
    return SPECS[name].title


def measures(name: str) -> dict[str, Measure]:
    return {**_module(name, "tables").MEASURES, "replans": Measure("Revisions of the plan a run")}


def plan_summary(scenario: Scenario, plan: Plan) -> Table:
    cost = with_unit("Planned cost", scenario.units.money or "")
    return Table(
        f"Plan {plan.name} for {scenario.name}",
        ("System", "Method", "Status", "Objective", "Bound", cost, "Seconds"),
        [
            (title(name), p.method, p.status, p.objective, p.bound, p.cost, p.seconds)
            for name, p in plan.systems.items()
        ],
    )


def plan_tables(scenario: Scenario, plan: Plan, name: str) -> list[Table]:
    return list(_module(name, "tables").plan_tables(case_of(scenario, plan, name)))


def state_tables(scenario: Scenario, plan: Plan, name: str, state: State[Any]) -> list[Table]:
    return list(_module(name, "tables").state_tables(case_of(scenario, plan, name), state))


def plan_figures(scenario: Scenario, plan: Plan, name: str) -> list[Figure]:
    return list(_module(name, "charts").plan_figures(case_of(scenario, plan, name)))


def run_figures(plan: PlanResult, name: str, traces: Sequence[Trace]) -> list[Figure]:
    case = case_of(plan.trial.scenario, plan.trial.plan, name)
    return list(_module(name, "charts").run_figures(case, plan.systems[name], traces))


def replay_figures(
    scenario: Scenario, plan: Plan, name: str, trace: Trace, hour: float
) -> list[Figure]:
    case = case_of(scenario, plan, name)
    return list(_module(name, "charts").replay_figures(case, trace, min(hour, case.system.end_h)))


def work_sheets(scenario: Scenario, plan: Plan) -> str:
    """A printable page from the first system that has sheets for its crews."""
    for name in plan.systems:
        if find_spec(f"ullage.views.{name}.sheets"):
            return str(_module(name, "sheets").sheets_html(case_of(scenario, plan, name)))
    raise InputError(f"--sheets: no system in {scenario.name} has work sheets; a fleet does")

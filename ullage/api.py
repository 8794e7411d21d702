"""The public verbs. Each imports its machinery when called, so that `check` starts quickly."""

from __future__ import annotations

import time
from collections.abc import Iterator, Mapping, Sequence, ValuesView
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Unpack

from scenarios import files
from scenarios.errors import InputError
from scenarios.plan import Plan
from scenarios.review import Review, review
from scenarios.scenario import Scenario
from ullage.results import Hardened, Result, Trial
from ullage.studies.options import OnProgress, Options, StudyOptions

if TYPE_CHECKING:
    from ullage.studies.breaking import ServiceMeasure

ScenarioLike = Scenario | str | Path | Mapping[str, Any]
PlanLike = Plan | Hardened | str | Path | Mapping[str, Any]
Methods = str | Sequence[str] | None


def load(scenario: ScenarioLike) -> Scenario:
    """A scenario from a file, a folder of CSV files, a bundled example's name, or a mapping."""
    return scenario if isinstance(scenario, Scenario) else files.load_scenario(scenario)


def load_plan(plan: PlanLike) -> Plan:
    """A plan from a file, a folder of CSV files, a mapping, or what `harden` gave."""
    if isinstance(plan, Hardened):
        return plan.plan
    return plan if isinstance(plan, Plan) else files.load_plan(plan)


def save(item: Scenario | Plan | Hardened, path: str | Path) -> None:
    """Write a scenario or a plan, in the form that the path's ending names."""
    files.save(item.plan if isinstance(item, Hardened) else item, path)


def check(scenario: ScenarioLike, plan: PlanLike | None = None) -> Review:
    """Every rule that the plan breaks (`violations`), any `warnings`, and the completed `plan`."""
    return review(load(scenario), None if plan is None else load_plan(plan))


def plan(
    scenario: ScenarioLike,
    method: Methods = None,
    *,
    time_limit: float = 60.0,
    gap: float | None = None,
    seed: int = 1,
    progress: OnProgress | None = None,
) -> Plan:
    """A checked plan. A method is `NAME` for each system that has it, or `SYSTEM:NAME`."""
    from ullage.studies.trials import planned

    options = Options(seed=seed, time_limit=time_limit, gap=gap, progress=progress)
    return planned(load(scenario), _listed(method), options)


def simulate(
    scenario: ScenarioLike,
    plan: PlanLike | None = None,
    *,
    method: Methods = None,
    calm: bool = False,
    **options: Unpack[StudyOptions],
) -> Result:
    """Run one plan through many disturbed futures, or with `calm` through one with none."""
    from ullage.studies.compare import compare as run
    from ullage.studies.pool import Pool

    settings = Options(**options)
    trials = _trials_of_one(load(scenario), plan, method, settings)
    with Pool(settings) as pool:
        return run(trials, pool, calm=calm)


def compare(
    scenarios: ScenarioLike | Sequence[ScenarioLike],
    plans: PlanLike | Sequence[PlanLike] | None = None,
    *,
    methods: Methods = None,
    **options: Unpack[StudyOptions],
) -> Result:
    """Run each plan, and each method's plan, in each scenario, all through the same futures."""
    from ullage.studies.compare import compare as run
    from ullage.studies.pool import Pool
    from ullage.studies.trials import make_trials, usual_rivals

    settings = Options(**options)
    cases = [load(scenario) for scenario in _listed(scenarios)]
    given, wanted = [load_plan(plan) for plan in _listed(plans)], _listed(methods)
    if not cases:
        raise InputError("compare: needs at least one scenario")
    if not given and not wanted:
        alone = len(cases) == len(settings.policies) == 1
        wanted = usual_rivals(cases[0]) if alone else ["default"]
    trials, misfits = make_trials(cases, given, wanted, settings)
    with Pool(settings) as pool:
        return run(trials, pool, misfits)


def stress(
    scenario: ScenarioLike,
    plan: PlanLike | None = None,
    *,
    method: Methods = None,
    blame: bool = True,
    failures: bool = True,
    outage_h: float | None = None,
    target: str | Sequence[str] | None = None,
    measure: ServiceMeasure = "fill_rate",
    service: float = 0.95,
    sweep: Mapping[str, Sequence[float]] | None = None,
    reoptimize: bool = False,
    tornado: bool = False,
    **options: Unpack[StudyOptions],
) -> Result:
    """Find what breaks a plan. `target` asks for its breaking point at the `service` level."""
    from ullage.studies import stress as study
    from ullage.studies.pool import Pool

    settings, case = Options(**options), load(scenario)
    tests = study.Tests(
        blame=blame,
        failures=failures,
        outage_h=outage_h,
        targets=_listed(target),
        measure=measure,
        service=service,
        ranges=sweep or {},
        methods_at_each_point=_listed(method) if reoptimize else None,
        tornado=tornado,
    )
    tests.check(case)
    trials = _trials_of_one(case, plan, method, settings)
    with Pool(settings) as pool:
        return study.stress(trials, pool, tests)


def harden(
    scenario: ScenarioLike,
    plan: PlanLike | None = None,
    *,
    method: Methods = None,
    risk: Literal["mean", "cvar95"] = "mean",
    **options: Unpack[StudyOptions],
) -> Hardened:
    """Search for a plan of less risk. `time_limit` covers planning and search, not the proof."""
    from ullage.studies.harden import harden as search
    from ullage.studies.pool import Pool

    settings, started = Options(**options), time.monotonic()
    if risk not in ("mean", "cvar95"):
        raise InputError(f"--risk: must be mean or cvar95, not '{risk}'")
    if len(settings.policies) > 1:
        raise InputError("--policy: a plan is hardened for one policy, follow or replan")
    planning = replace(settings, time_limit=settings.time_limit / 2)
    (trial,) = _trials_of_one(load(scenario), plan, method, planning)
    with Pool(settings) as pool:
        return search(trial, pool, risk, settings.time_limit - (time.monotonic() - started))


def report(result: Result, path: str | Path) -> None:
    """Write a result as one offline page (`.html`), a workbook (`.xlsx`) or `.json`."""
    from ullage.reports import write_report

    write_report(result, Path(path))


def _listed(value: Any) -> list[Any]:
    several = isinstance(value, list | tuple | Iterator | ValuesView)
    return [] if value is None else list(value) if several else [value]


def _trials_of_one(
    scenario: Scenario, plan: PlanLike | None, method: Methods, options: Options
) -> list[Trial]:
    from ullage.studies.trials import make_trials

    if plan is None:
        return make_trials([scenario], [], [",".join(_listed(method)) or "default"], options)[0]
    if method:
        raise InputError("give either --plan or --method, not both; `compare` takes several")
    return make_trials([scenario], [load_plan(plan)], [], options)[0]

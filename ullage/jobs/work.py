"""Studies as jobs: starting one, doing it in the job's process, and reading what it found."""

import time
from dataclasses import dataclass, replace
from typing import Any

import ullage
from scenarios.errors import InputError, NoPlanFoundError
from scenarios.files import load_plan, load_scenario, to_data
from scenarios.plan import Plan
from ullage import archive
from ullage.jobs.board import Job, Jobs, Work
from ullage.jobs.study import DEFAULTS, Study, usual_study
from ullage.results import Result, Trial
from ullage.studies.compare import compare
from ullage.studies.options import OnProgress, Options
from ullage.studies.pool import Pool
from ullage.studies.sweep import parse_range
from ullage.studies.trials import Bench, make_trials
from ullage.workspace.library import Entry

_FIRST_PLANNING_SECONDS = 10.0
_FIRST_RUNNING_SECONDS = 10.0
_FIRST_RUNS = (1000, 500, 200, 100, 50, 20)


@dataclass(frozen=True)
class Findings:
    """`study` is what was really done: its command gives the same result."""

    study: Study
    result: Result | None
    plan: Plan | None


def start(jobs: Jobs, study: Study) -> Job:
    if not study.plans and not study.methods:
        raise InputError("choose at least one method or saved plan")
    return _start(jobs, run, study)


def start_first_look(jobs: Jobs, entry: Entry) -> Job:
    """The usual comparison, cut to what can be on screen within half a minute."""
    study = usual_study("compare", entry).with_options(time_limit=_FIRST_PLANNING_SECONDS)
    return _start(jobs, first_look, study)


def _start(jobs: Jobs, work: Work, study: Study) -> Job:
    subject = study.scenarios[0].key
    return jobs.start(
        work, study.model_dump(), title=study.title, topic=study.verb, subject=subject
    )


def findings(output: dict[str, Any]) -> Findings:
    result, plan = output["result"], output["plan"]
    study = Study.model_validate(output["study"])
    return Findings(study, result and archive.unpack(result), plan and load_plan(plan))


def run(arguments: dict[str, Any], progress: OnProgress) -> dict[str, Any]:
    study = Study.model_validate(arguments)
    scenarios = [load_scenario(used.data, trusted=False) for used in study.scenarios]
    plans = [load_plan(used.data) for used in study.plans]
    options: dict[str, Any] = {**study.stated_options, "progress": progress}
    if study.verb == "plan":
        return _output(study, plan=ullage.plan(scenarios[0], study.methods, **options))
    if study.verb == "compare":
        return _output(study, ullage.compare(scenarios, plans, methods=study.methods, **options))
    plan = plans[0] if plans else None
    if study.verb == "stress":
        options["sweep"] = dict(map(parse_range, options.get("sweep", ())))
        return _output(study, ullage.stress(scenarios[0], plan, method=study.methods, **options))
    hardened = ullage.harden(scenarios[0], plan, method=study.methods, **options)
    return _output(study, hardened.result, hardened.plan)


def first_look(arguments: dict[str, Any], progress: OnProgress) -> dict[str, Any]:
    study = Study.model_validate(arguments)
    scenarios = [load_scenario(study.scenarios[0].data, trusted=False)]
    options = Options(**study.stated_options, progress=progress)
    try:
        trials, _ = make_trials(scenarios, [], study.methods, options)
    except NoPlanFoundError:  # a late first look is better than none
        options = replace(options, time_limit=DEFAULTS["time_limit"])
        trials, _ = make_trials(scenarios, [], study.methods, options)
    options.tell("Timing a run")
    options = replace(options, runs=_runs_that_fit(trials))
    with Pool(options) as pool:
        result = compare(trials, pool)
    return _output(study.with_options(runs=options.runs, time_limit=options.time_limit), result)


def _runs_that_fit(trials: list[Trial]) -> int:
    bench = Bench(trials, DEFAULTS["seed"])
    bench.outcomes(0)  # the first run also builds the simulators
    started, timed = time.perf_counter(), 0
    while timed < 10 and time.perf_counter() - started < 0.2:
        bench.outcomes(timed := timed + 1)
    fitting = _FIRST_RUNNING_SECONDS * timed / (time.perf_counter() - started)
    return next((runs for runs in _FIRST_RUNS if runs <= fitting), _FIRST_RUNS[-1])


def _output(study: Study, result: Result | None = None, plan: Plan | None = None) -> dict[str, Any]:
    return {
        "study": study.model_dump(),
        "result": result and archive.pack(result),
        "plan": plan and to_data(plan),
    }

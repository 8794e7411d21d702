"""What breaks a plan: blame, single failures, breaking points, sweeps and the tornado."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from scenarios.errors import InputError
from scenarios.scenario import Scenario
from ullage.results import PlanResult, Result, Trial
from ullage.studies import breaking, sweep
from ullage.studies.blame import blame
from ullage.studies.compare import compare
from ullage.studies.failures import single_failures
from ullage.studies.pool import Pool
from ullage.studies.verdict import money

RUNS = 400


@dataclass(frozen=True)
class Tests:
    """Which parts of the study to do."""

    blame: bool
    failures: bool
    outage_h: float | None
    targets: Sequence[str]
    measure: breaking.ServiceMeasure
    service: float
    ranges: Mapping[str, Sequence[float]]
    methods_at_each_point: Sequence[str] | None
    tornado: bool

    def check(self, scenario: Scenario) -> None:
        breaking.check_request(scenario, self.targets, self.measure, self.service)
        sweep.check_ranges(scenario, self.ranges)
        if self.outage_h is not None and not 0 < self.outage_h < math.inf:
            raise InputError(f"--outage-h: must be hours above 0, not {self.outage_h}")


def stress(trials: Sequence[Trial], pool: Pool, tests: Tests) -> Result:
    """Ctrl-C keeps the parts that have finished."""
    result = compare(trials, pool, default_runs=RUNS)
    if result.interrupted:
        return result
    plans, changes = list(result.plans), dict[str, Any]()
    try:
        for index, plan in enumerate(result.plans):
            for found in _parts(plan, pool, tests):
                plans[index] = plans[index].model_copy(update=found)
    except KeyboardInterrupt:
        note = "Interrupted; the parts of the study that had finished are kept."
        changes = {"interrupted": True, "notes": (note, *result.notes)}
    verdict = " ".join([result.verdict, *_weak_points(plans[0])])
    return result.model_copy(update={"plans": tuple(plans), "verdict": verdict, **changes})


def _parts(plan: PlanResult, pool: Pool, tests: Tests) -> Iterator[dict[str, Any]]:
    trial, runs = plan.trial, len(plan.costs)
    if tests.blame:
        causes, excess = blame(trial, pool, runs)
        yield {"causes": causes, "excess": excess}
    if tests.failures:
        yield {"failures": single_failures(trial, pool, tests.outage_h)}
    if tests.targets:
        points = breaking.breaking_points(trial, pool, tests.targets, tests.measure, tests.service)
        yield {"breaking_points": points}
    if tests.ranges:
        yield {"sweep": sweep.sweep(trial, pool, runs, tests.ranges, tests.methods_at_each_point)}
    if tests.tornado:
        yield {"tornado": sweep.tornado(trial, pool, plan.costs)}


def _weak_points(plan: PlanResult) -> Iterator[str]:
    if plan.causes and plan.excess and plan.causes[0].ci95[0] > 0:
        top = plan.causes[0]
        yield (
            f"For {plan.name}, the dearest cause is {top.id}: {money(plan, top.mean)} "
            f"of an excess of {money(plan, plan.excess.mean)}."
        )
    if plan.failures and plan.failures[0].extra_cost > 0:
        worst = plan.failures[0]
        what = worst.target.rpartition(".")[0]
        yield f"The worst single failure is {what}, which adds {money(plan, worst.extra_cost)}."

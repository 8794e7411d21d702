"""Search for a sturdier plan on some futures, and put it to the proof on fresh ones."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from optim.planner import sturdier_sections
from optim.request import Outlook, Request
from scenarios.errors import InfeasibleError, NoPlanFoundError
from scenarios.review import review, supply_for
from scenarios.system import SystemPlan
from sim.future import Future, Weather
from ullage.results import Estimate, Hardened, Hardening, PlanResult, Result, Trial
from ullage.studies import statistics
from ullage.studies.compare import compare
from ullage.studies.pool import Pool
from ullage.studies.trials import Bench, total_cost
from ullage.studies.verdict import interval, is_positive, money
from ullage.views.parts import number

Risk = Literal["mean", "cvar95"]

FIRST_TRAINING_RUN = 1 << 31
"""Far beyond the limit on runs, so that no study ever reports on a training future."""
_TRAINING_SIZES = (1000, 400, 200, 100, 40, 20)
_JUDGED_A_SYSTEM = 12


def harden(trial: Trial, pool: Pool, risk: Risk, seconds: float) -> Hardened:
    search = _Search(trial, pool, risk, seconds)
    if trial.scenario.causes():
        search.run()
    changed = search.changed
    candidate = replace(search.best, name="hardened", plan=search.best.plan.but(name="hardened"))
    original = replace(trial, name="original") if trial.name == "hardened" else trial
    result = compare([original, candidate] if changed else [original], pool)
    before, after = result.plans[0], result.plans[-1]
    savings = {
        "mean": statistics.estimate(np.subtract(before.costs, after.costs)),
        "cvar95": statistics.estimate(
            statistics.tail_terms(before.costs) - statistics.tail_terms(after.costs)
        ),
    }
    hardening = Hardening(
        risk=risk,
        improved=result.runs > 1 and is_positive(savings[risk], before.cost.mean),
        candidates=search.judged,
        training_runs=len(search.runs),
        changed=tuple(changed),
        premium=after.planned_cost - before.planned_cost,
        mean_saving=savings["mean"],
        cvar95_saving=savings["cvar95"],
    )
    verdict = _verdict(hardening, before, result)
    result = result.model_copy(update={"hardening": hardening, "verdict": verdict})
    return Hardened(candidate.plan if hardening.improved else trial.plan, result)


def _verdict(hardening: Hardening, plan: PlanResult, result: Result) -> str:
    def saves(saving: Estimate) -> str:
        return f"{money(plan, saving.mean)} ({interval(saving)})"

    if not hardening.improved:
        return (
            f"Nothing is provably better: none of {hardening.candidates} candidate(s) beat "
            f"{plan.name} on fresh futures, so the original plan is returned."
        )
    extra = f"{number(abs(hardening.premium))} {'more' if hardening.premium >= 0 else 'less'}"
    return (
        f"The hardened plan is better. It costs {extra} on a calm day. On {result.runs:,} fresh "
        f"futures it saves {saves(hardening.mean_saving)} on average and "
        f"{saves(hardening.cvar95_saving)} on a bad day."
    )


@dataclass(frozen=True)
class _Score:
    """A run's cost, and what it failed to deliver in systems where that has no price."""

    bench: Bench

    def __call__(self, run: int) -> tuple[float, float]:
        (outcomes,) = self.bench.outcomes(run)
        systems = self.bench.trials[0].scenario.systems
        unpriced = [o.fill_rate for name, o in outcomes.items() if systems[name].unpriced()]
        return total_cost(outcomes), len(unpriced) - sum(unpriced)


class _Search:
    """Systems take turns, suppliers first; a candidate is judged on the whole scenario's cost."""

    def __init__(self, trial: Trial, pool: Pool, risk: Risk, seconds: float) -> None:
        self.best = trial
        self.changed: list[str] = []
        self.judged = 0
        self.runs = range(FIRST_TRAINING_RUN, FIRST_TRAINING_RUN)
        self._pool = pool
        self._risk = risk
        self._budget = Request(seconds, pool.options.gap, pool.options.seed)
        self._least = self._unpriced_shortfall = math.inf
        self._seen: dict[str, float] = {}

    def run(self) -> None:
        scenario, seed = self.best.scenario, self._budget.seed
        self._size_training()
        self._least, self._unpriced_shortfall = self._score(self.best, "Judging the original")
        weather = Weather(scenario)
        for done, name in enumerate(scenario.systems):
            request = self._budget.part(1 / (len(scenario.systems) - done))
            request = replace(request, supply=supply_for(scenario, self.best.plan, name))
            futures = [weather.history(Future(seed, run), name) for run in self.runs]
            self._seen = {self.best.plan.systems[name].decisions(): self._least}
            outlook = Outlook(request, self._risk, futures, partial(self._judge, name))
            for section in self._candidates(name, outlook):
                self._judge(name, section)
                if request.remaining <= 0:
                    break

    def _candidates(self, name: str, outlook: Outlook) -> Iterator[SystemPlan]:
        system, section = self.best.scenario.systems[name], self.best.plan.systems[name]
        self._pool.options.tell(f"Hardening {name}")
        try:
            yield from sturdier_sections(name, system, section, outlook)
        except (InfeasibleError, NoPlanFoundError):
            return  # a buffer that cannot be had is no candidate

    def _size_training(self) -> None:
        """As many training futures as leave the time to judge a dozen candidates a system."""
        trial_runs = range(FIRST_TRAINING_RUN, FIRST_TRAINING_RUN + 6)
        work = _Score(Bench([self.best], self._budget.seed))
        work(trial_runs[0])
        started = time.perf_counter()
        for run in trial_runs[1:]:
            work(run)
        each = (time.perf_counter() - started) / len(trial_runs[1:])
        judgments = _JUDGED_A_SYSTEM * len(self.best.scenario.systems)
        fitting = self._budget.remaining / (judgments * each)
        size = next((n for n in _TRAINING_SIZES if n <= fitting), _TRAINING_SIZES[-1])
        self.runs = range(FIRST_TRAINING_RUN, FIRST_TRAINING_RUN + size)

    def _score(self, trial: Trial, stage: str) -> tuple[float, float]:
        work = _Score(Bench([trial], self._budget.seed))
        costs, shortfalls = np.array(list(self._pool.map(work, self.runs, stage))).T
        terms = statistics.tail_terms(costs) if self._risk == "cvar95" else costs
        return float(terms.mean()), float(shortfalls.mean())

    def _judge(self, name: str, section: SystemPlan) -> float:
        key = section.decisions()
        if key not in self._seen:
            self._seen[key] = self._try(name, section)
        return self._seen[key]

    def _try(self, name: str, section: SystemPlan) -> float:
        unproven = section.but(method="harden", status="feasible", bound=None, seconds=None)
        checked = review(self.best.scenario, self.best.plan.but(**{name: unproven}))
        if not checked.ok:
            return math.inf
        self.judged += 1
        trial = replace(self.best, plan=checked.plan_unless())
        risk, shortfall = self._score(trial, f"Hardening {name}: candidate {self.judged}")
        if shortfall > self._unpriced_shortfall + 1e-3:
            return math.inf  # it must not win by delivering less
        if risk < self._least - 1e-9 * abs(self._least):
            self.best, self._least = trial, risk
            self.changed += [name] * (name not in self.changed)
        return risk

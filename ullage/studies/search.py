"""The search for a sturdier plan: systems propose candidates, and the simulator judges them."""

import math
import time
from collections.abc import Iterator, Sequence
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
from ullage.results import Trial
from ullage.studies.panel import Panel, choose_panel
from ullage.studies.pool import Pool
from ullage.studies.statistics import Floats
from ullage.studies.trials import Bench, total_cost

Risk = Literal["mean", "cvar95"]

FIRST_TRAINING_RUN = 1 << 31
"""Far beyond the limit on runs, so that no study ever reports on a training future."""
_SIZES = (1000, 400, 200, 100, 60, 40, 20)
_SCREENING_SHARE = 0.25
_JUDGED_A_SYSTEM = 10
_TIMED_RUNS = 5


@dataclass(frozen=True)
class _Score:
    """A run's cost, and what it failed to deliver in systems where that has no price."""

    bench: Bench
    runs: Sequence[int]

    def __call__(self, index: int) -> tuple[float, float]:
        (outcomes,) = self.bench.outcomes(self.runs[index])
        systems = self.bench.trials[0].scenario.systems
        unpriced = [o.fill_rate for name, o in outcomes.items() if systems[name].unpriced()]
        return total_cost(outcomes), len(unpriced) - sum(unpriced)


def _training(size: int) -> range:
    return range(FIRST_TRAINING_RUN, FIRST_TRAINING_RUN + size)


def _size_within(runs: float) -> int:
    return next((size for size in _SIZES if size <= runs), _SIZES[-1])


class Search:
    """Systems take turns, suppliers first; a candidate is judged on the whole scenario's cost."""

    def __init__(self, trial: Trial, pool: Pool, risk: Risk, seconds: float) -> None:
        self.best = trial
        self.changed: list[str] = []
        self.judged = 0
        self.training = _training(0)
        self._pool = pool
        self._risk = risk
        self._budget = Request(seconds, pool.options.gap, pool.options.seed)
        self._panel = Panel((), np.zeros(0))
        self._least = self._unpriced_shortfall = math.inf
        self._seen: dict[str, float] = {}

    def run(self) -> None:
        scenario, seed = self.best.scenario, self._budget.seed
        self._screen()
        weather = Weather(scenario)
        for done, name in enumerate(scenario.systems):
            request = self._budget.part(1 / (len(scenario.systems) - done))
            request = replace(request, supply=supply_for(scenario, self.best.plan, name))
            futures = [weather.history(Future(seed, run), name) for run in self.training]
            self._seen = {self.best.plan.systems[name].decisions(): self._least}
            outlook = Outlook(request, self._risk, futures, partial(self._judge, name))
            for section in self._candidates(name, outlook):
                self._judge(name, section)
                if request.remaining <= 0:
                    break

    def _screen(self) -> None:
        """Run the original on as many futures as time allows, and pick the panel from them."""
        affordable = self._budget.remaining / self._seconds_a_run()
        self.training = _training(_size_within(_SCREENING_SHARE * affordable))
        started = time.perf_counter()
        scores = self._scores(self.best, self.training, "Judging the original")
        affordable = self._budget.remaining * len(self.training) / (time.perf_counter() - started)
        size = _size_within(affordable / (_JUDGED_A_SYSTEM * len(self.best.scenario.systems)))
        self._panel = choose_panel(self.training, scores[:, 0], size)
        seated = scores[[run - FIRST_TRAINING_RUN for run in self._panel.runs]]
        self._least, self._unpriced_shortfall = self._summed_up(seated)

    def _seconds_a_run(self) -> float:
        work = _Score(Bench([self.best], self._budget.seed), _training(_TIMED_RUNS + 1))
        work(0)  # the first run also builds the simulator
        started = time.perf_counter()
        for index in range(_TIMED_RUNS):
            work(index + 1)
        return (time.perf_counter() - started) / _TIMED_RUNS

    def _scores(self, trial: Trial, runs: Sequence[int], stage: str) -> Floats:
        work = _Score(Bench([trial], self._budget.seed), runs)
        return np.array(list(self._pool.map(work, range(len(runs)), stage)))

    def _summed_up(self, scores: Floats) -> tuple[float, float]:
        risk = self._panel.cvar if self._risk == "cvar95" else self._panel.mean
        return risk(scores[:, 0]), self._panel.mean(scores[:, 1])

    def _candidates(self, name: str, outlook: Outlook) -> Iterator[SystemPlan]:
        system, section = self.best.scenario.systems[name], self.best.plan.systems[name]
        self._pool.options.tell(f"Hardening {name}")
        try:
            yield from sturdier_sections(name, system, section, outlook)
        except (InfeasibleError, NoPlanFoundError):
            return  # a buffer that cannot be had is no candidate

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
        stage = f"Hardening {name}: candidate {self.judged}"
        risk, shortfall = self._summed_up(self._scores(trial, self._panel.runs, stage))
        if shortfall > self._unpriced_shortfall + 1e-3:
            return math.inf  # it must not win by delivering less
        if risk < self._least - 1e-9 * abs(self._least):
            self.best, self._least = trial, risk
            self.changed += [name] * (name not in self.changed)
        return risk

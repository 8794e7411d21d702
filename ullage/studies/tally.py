"""Adding up one trial's runs, keeping only a few numbers of each."""

import math
from array import array
from collections import Counter, defaultdict

import numpy as np

from scenarios.review import review
from sim.outcome import Outcome
from ullage.results import Commitment, PlanResult, SystemResult, Trial
from ullage.studies import statistics
from ullage.studies.trials import Outcomes, lowest_fill_rate, total_cost

_MOST_NAMED = 4
_MOST_STALLS = 8


class _SystemTally:
    def __init__(self) -> None:
        self.costs, self.delivered, self.demanded = array("d"), array("d"), array("d")
        self.parts: dict[str, float] = defaultdict(float)
        self.on_time: dict[str, float] = defaultdict(float)
        self.measures: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
        self.replans = 0

    def add(self, outcome: Outcome) -> None:
        self.costs.append(outcome.cost)
        self.delivered.append(outcome.delivered)
        self.demanded.append(outcome.demanded)
        self.replans += outcome.replans
        for part, cost in outcome.cost_parts.items():
            self.parts[part] += cost
        for commitment, share in outcome.on_time.items():
            self.on_time[commitment] += share
        for name, value in outcome.measures.items():
            above, below = value if isinstance(value, tuple) else (value, 1.0)
            sums = self.measures[name]
            if math.isfinite(above):
                sums[0] += above
                sums[1] += below

    def result(self, planned_cost: float, replanning: bool) -> SystemResult:
        runs = len(self.costs)
        measures = {name: a / b if b else None for name, (a, b) in self.measures.items()}
        return SystemResult(
            planned_cost=planned_cost,
            cost=statistics.cost(self.costs),
            fill_rate=statistics.fill_rate(self.delivered, self.demanded),
            cost_parts={part: total / runs for part, total in self.parts.items()},
            measures={**measures, "replans": self.replans / runs} if replanning else measures,
        )


class Tally:
    def __init__(self, trial: Trial) -> None:
        self.trial = trial
        self.costs, self.fill_rates = array("d"), array("d")
        self._systems = {name: _SystemTally() for name in trial.scenario.systems}
        self._balance_error = 0.0
        self._stalls: Counter[str] = Counter()

    def add(self, outcomes: Outcomes) -> None:
        self.costs.append(total_cost(outcomes))
        self.fill_rates.append(lowest_fill_rate(outcomes))
        for name, outcome in outcomes.items():
            self._systems[name].add(outcome)
            self._balance_error = max(self._balance_error, outcome.balance_error)
            for note in dict.fromkeys(outcome.notes):
                self._stalls[f"{name}: {note}"] += 1

    def result(self, calm: bool = False) -> PlanResult:
        trial, runs = self.trial, len(self.costs)
        systems = {
            name: tally.result(trial.plan.systems[name].cost or 0.0, trial.policy == "replan")
            for name, tally in self._systems.items()
        }
        shares = {
            f"{name}.{commitment}": total / runs
            for name, tally in self._systems.items()
            for commitment, total in tally.on_time.items()
        }
        commitments = tuple(
            Commitment(id=name, on_time=p, ci95=(p, p) if calm else statistics.wilson(p, runs))
            for name, p in shares.items()
        )
        return PlanResult(
            name=trial.name,
            scenario=trial.scenario.name,
            policy=trial.policy,
            planned_cost=trial.plan.cost,
            cost=statistics.cost(self.costs),
            fill_rate=min((s.fill_rate for s in systems.values()), key=lambda rate: rate.mean),
            systems=systems,
            commitments=commitments,
            balance_error=self._balance_error,
            notes=(*self._unpriced(), *self._findings(), *self._stall_notes()),
            costs=tuple(self.costs),
            fill_rates=tuple(self.fill_rates),
            trial=trial,
        )

    def _unpriced(self) -> list[str]:
        notes = []
        for name, system in self.trial.scenario.systems.items():
            if unpriced := system.unpriced():
                more = len(unpriced) - _MOST_NAMED
                listed = ", ".join(unpriced[:_MOST_NAMED]) + (f" and {more} more" * (more > 0))
                tally = self._systems[name]
                short = np.sum(tally.delivered) < np.sum(tally.demanded) * (1 - 1e-9)
                notes.append(
                    f"{name}: a shortage has no price for {listed}, so the cost leaves it out"
                    + ("; read the cost beside the fill rate." if short else ".")
                )
        return notes

    def _findings(self) -> list[str]:
        return review(self.trial.scenario, self.trial.plan).messages("conflict", "warning")

    def _stall_notes(self) -> list[str]:
        return [
            f"{note.rstrip('.')} (in {count:,} of {len(self.costs):,} runs)."
            for note, count in self._stalls.most_common(_MOST_STALLS)
        ]

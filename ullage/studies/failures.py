"""Single failures: take out each piece of equipment in turn, and rank them."""

import math
from dataclasses import dataclass

from sim.trace import Trace
from ullage.results import Failure, Trial
from ullage.studies.pool import Pool
from ullage.studies.shock import Shock, horizon_of, run_with
from ullage.studies.trials import Bench, Outcomes, lowest_fill_rate, share_on_time, total_cost

OUTAGE_SHARE = 0.25
"""Of the system's horizon: how long the repair takes, unless the user says."""
Span = tuple[float, float]


def single_failures(trial: Trial, pool: Pool, outage_h: float | None) -> tuple[Failure, ...]:
    systems = trial.scenario.systems
    targets = [f"{name}.{t}" for name, system in systems.items() for t in system.equipment()]
    bench, trace = Bench([trial], pool.options.seed), Trace()
    calm = run_with(bench, None, trace)
    work = _Failures(bench, targets, outage_h, calm, dict(trace.shortfalls))
    failures = pool.map(work, range(len(targets)), f"Single failures ({trial.name})")
    return tuple(sorted(failures, key=_harm))


def _harm(failure: Failure) -> tuple[float, ...]:
    """Lost service ranks above a saving: an unpriced shortage can make a failure look cheap."""
    survived = math.inf if failure.survived_h is None else failure.survived_h
    recovery = math.inf if failure.recovery_h is None else failure.recovery_h
    return -max(failure.extra_cost, 0), failure.fill_rate, failure.on_time, survived, -recovery


@dataclass(frozen=True)
class _Failures:
    bench: Bench
    targets: list[str]
    outage_h: float | None
    calm: Outcomes
    calm_shortfalls: dict[str, list[Span]]

    def __call__(self, index: int) -> Failure:
        target = self.targets[index]
        outage_h = self.outage_h or OUTAGE_SHARE * horizon_of(self.bench, target)
        lost, short = self._run(Shock(target, 0.0))
        survived_h = min((first for first, _ in short.values()), default=None)
        _, short = self._run(Shock(target, 0.0, duration_h=outage_h))
        systems = self.bench.trials[0].scenario.systems
        recovers = all(last < systems[name].end_h - 1e-9 for name, (_, last) in short.items())
        recovered_h = max([outage_h, *(last for _, last in short.values())])
        return Failure(
            target=target,
            extra_cost=total_cost(lost) - total_cost(self.calm),
            fill_rate=lowest_fill_rate(lost),
            on_time=share_on_time(lost),
            survived_h=survived_h,
            outage_h=outage_h,
            recovery_h=recovered_h - outage_h if recovers else None,
        )

    def _run(self, shock: Shock) -> tuple[Outcomes, dict[str, Span]]:
        """The outcomes, and by system the first and last hour of service worse than planned."""
        trace = Trace()
        outcomes = run_with(self.bench, shock, trace)
        short = {}
        for name, spans in trace.shortfalls.items():
            new = _outside(spans, self.calm_shortfalls.get(name, []))
            if not new and outcomes[name].fill_rate < self.calm[name].fill_rate - 1e-9:
                new = spans  # it was short at those hours anyway, and is now shorter
            if new:
                short[name] = min(start for start, _ in new), max(end for _, end in new)
        return outcomes, short


def _outside(spans: list[Span], planned: list[Span]) -> list[Span]:
    """The parts of `spans` that no planned span covers."""
    for low, high in planned:
        spans = [
            part
            for start, end in spans
            for part, kept in (
                ((start, min(end, low)), start < low - 1e-9),
                ((max(start, high), end), end > high + 1e-9),
            )
            if kept
        ]
    return spans

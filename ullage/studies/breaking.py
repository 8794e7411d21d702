"""The breaking point: the smallest shock to one target that breaks a service level."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from scenarios.disturbances import disturbance_problems
from scenarios.errors import InputError
from scenarios.scenario import Scenario
from ullage.results import BreakingPoint, Trial
from ullage.studies.pool import Pool
from ullage.studies.shock import Shock, horizon_of, run_with
from ullage.studies.trials import Bench, lowest_fill_rate, share_on_time

ServiceMeasure = Literal["fill_rate", "on_time"]
_MEASURES = {"fill_rate": lowest_fill_rate, "on_time": share_on_time}
_CUTS = np.linspace(0.9, 0, 10).tolist()
_RISES = [1.1, 1.25, 1.5, 2.0, 3.0, 5.0, 10.0]
_STARTS = 24
_HALVINGS = 14


def check_request(scenario: Scenario, targets: Sequence[str], measure: str, level: float) -> None:
    known, faults = scenario.targets(), []
    for target in targets:
        rules = [Shock(target, 0).rule()]
        faults += [f"--target: {fault}" for _, fault in disturbance_problems(rules, known, 0)]
    if measure not in _MEASURES:
        faults.append(f"--measure: must be fill_rate or on_time, not '{measure}'")
    if not 0 < level <= 1:
        faults.append(f"--service: must be a fraction above 0 and up to 1, not {level}")
    if faults:
        raise InputError(*faults)


def breaking_points(
    trial: Trial, pool: Pool, targets: Sequence[str], measure: ServiceMeasure, level: float
) -> tuple[BreakingPoint, ...]:
    work = _Search(Bench([trial], pool.options.seed), list(targets), measure, level)
    return tuple(pool.map(work, range(len(targets)), f"Breaking point ({trial.name})"))


@dataclass(frozen=True)
class _Search:
    bench: Bench
    targets: list[str]
    measure: ServiceMeasure
    level: float

    def __call__(self, index: int) -> BreakingPoint:
        target = self.targets[index]
        calm = _MEASURES[self.measure](run_with(self.bench, None))
        found = BreakingPoint(target=target, measure=self.measure, level=self.level, calm=calm)
        if calm < self.level - 1e-9:
            return found.model_copy(update={"factor": 1.0})
        sizes = [
            f for f in (self._size(target, _CUTS), self._size(target, _RISES)) if f is not None
        ]
        factor = min(sizes, key=lambda size: abs(size - 1), default=None)
        outage = 0.0 if factor is None or factor < 1 else max(2.0, 2 * factor - 1)
        start_h, duration_h = self._length(target, outage)
        figures = {"outage_factor": outage, "start_h": start_h, "duration_h": duration_h}
        return found.model_copy(update={"factor": factor, **(figures if duration_h else {})})

    def _breaks(self, shock: Shock) -> bool:
        return _MEASURES[self.measure](run_with(self.bench, shock)) < self.level - 1e-9

    def _size(self, target: str, factors: list[float]) -> float | None:
        for holds, factor in zip([1.0, *factors], factors, strict=False):
            if self._breaks(Shock(target, factor)):
                return _edge(lambda f: self._breaks(Shock(target, f)), holds, factor)
        return None

    def _length(self, target: str, factor: float) -> tuple[float | None, float | None]:
        horizon = horizon_of(self.bench, target)
        worst, shortest = None, horizon
        for start in np.linspace(0, horizon, _STARTS, endpoint=False).tolist():

            def breaks(hours: float, start: float = start) -> bool:
                return self._breaks(Shock(target, factor, start, hours))

            if breaks(shortest if worst is None else shortest * 0.995):
                worst, shortest = start, _edge(breaks, 0.0, shortest)
        return (None, None) if worst is None else (worst, shortest)


def _edge(breaks: Callable[[float], bool], holds: float, broken: float) -> float:
    """Bisect between a shock that is survived and one that is not; returns one that is not."""
    for _ in range(_HALVINGS):
        middle = (holds + broken) / 2
        holds, broken = (holds, middle) if breaks(middle) else (middle, broken)
    return broken

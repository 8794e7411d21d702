"""Sweeps and the tornado: the same plan and the same futures, as the scenario's values change."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from scenarios.errors import InputError, UllageError
from scenarios.review import review
from scenarios.scenario import Scenario
from ullage.results import Estimate, Sweep, SweepPoint, Swing, Trial
from ullage.studies import statistics, values
from ullage.studies.pool import Pool
from ullage.studies.trials import Bench, planned, total_cost

MOST_POINTS = 2500
TORNADO_CHANGE = 0.2
_POINTS_IN_A_RANGE = 7


def parse_range(text: str) -> tuple[str, list[float]]:
    """`NAME=LOW:HIGH`, `NAME=LOW:HIGH:COUNT` or `NAME=V1,V2,...`."""
    name, _, numbers = text.rpartition("=")
    try:
        if name and ":" not in numbers:
            return name, [float(number) for number in numbers.split(",")]
        low, high, *count = numbers.split(":")
        points = int(":".join(count)) if count else _POINTS_IN_A_RANGE
        if name and 0 < points <= MOST_POINTS:
            return name, [float(f"{v:.12g}") for v in np.linspace(float(low), float(high), points)]
    except ValueError:
        pass
    raise InputError(
        f"--sweep {text}: write NAME=LOW:HIGH:COUNT (a count up to {MOST_POINTS:,}) or NAME=V1,V2"
    )


def check_ranges(scenario: Scenario, ranges: Mapping[str, Sequence[float]]) -> None:
    if len(ranges) > 2:
        raise InputError("--sweep: takes one value for a curve, or two for a heat map")
    if not 0 < math.prod(len(points) for points in ranges.values()) <= MOST_POINTS:
        raise InputError(f"--sweep: takes from 1 point to the limit of {MOST_POINTS:,}")
    for name, points in ranges.items():
        values.check_name(scenario, name)
        if not np.isfinite(points).all():
            raise InputError(f"--sweep {name}: every value must be a finite number")


def sweep(
    trial: Trial,
    pool: Pool,
    runs: int,
    ranges: Mapping[str, Sequence[float]],
    methods: Sequence[str] | None = None,
) -> Sweep:
    """The plan is held as it is; given `methods`, it is made anew at each point."""
    grid, points = list(itertools.product(*ranges.values())), []
    for done, at in enumerate(grid, 1):
        edit = partial(values.with_values, values=dict(zip(ranges, at, strict=True)))
        try:
            variant = _variant(trial, edit, pool, methods)
        except UllageError as error:
            points.append(SweepPoint(values=at, problem=error.problems[0]))
            continue
        table = _measure(variant, pool, runs, f"Sweep point {done} of {len(grid)}")
        cost = statistics.cost(table[:, 0])
        rates = [statistics.fill_rate(*table[:, i : i + 2].T) for i in range(1, table.shape[1], 2)]
        points.append(
            SweepPoint(
                values=at,
                cost=Estimate(mean=cost.mean, ci95=cost.ci95),
                cvar95=cost.cvar95,
                fill_rate=min(rate.mean for rate in rates),
            )
        )
    return Sweep(names=tuple(ranges), points=tuple(points))


def tornado(trial: Trial, pool: Pool, costs: Sequence[float]) -> tuple[Swing, ...]:
    """Each value a fifth lower and higher, against `costs`. A side that is not valid is null."""
    names, swings = values.uncertain_values(trial.scenario), []
    for done, name in enumerate(names, 1):
        sides: list[Estimate | None] = []
        for factor in (1 - TORNADO_CHANGE, 1 + TORNADO_CHANGE):
            try:
                variant = _variant(trial, partial(values.scaled, name=name, factor=factor), pool)
            except UllageError:
                sides.append(None)
                continue
            table = _measure(variant, pool, len(costs), f"Tornado bar {done} of {len(names)}")
            sides.append(statistics.estimate(table[:, 0] - costs))
        swings.append(Swing(name=name, change=TORNADO_CHANGE, low=sides[0], high=sides[1]))
    return tuple(sorted(swings, key=lambda s: -sum(abs(x.mean) for x in (s.low, s.high) if x)))


def _variant(
    trial: Trial,
    edit: Callable[[Scenario], Scenario],
    pool: Pool,
    methods: Sequence[str] | None = None,
) -> Trial:
    scenario = edit(trial.scenario)
    if methods is not None:
        return replace(trial, scenario=scenario, plan=planned(scenario, methods, pool.options))
    return replace(trial, scenario=scenario, plan=review(scenario, trial.plan).plan_unless())


@dataclass(frozen=True)
class _Figures:
    bench: Bench

    def __call__(self, run: int) -> list[float]:
        (outcomes,) = self.bench.outcomes(run)
        amounts = [
            x for outcome in outcomes.values() for x in (outcome.delivered, outcome.demanded)
        ]
        return [total_cost(outcomes), *amounts]


def _measure(trial: Trial, pool: Pool, runs: int, stage: str) -> statistics.Floats:
    """A row a run: the cost, then what each system delivered and was asked for."""
    return np.array(list(pool.map(_Figures(Bench([trial], pool.options.seed)), range(runs), stage)))

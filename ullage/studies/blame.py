"""The cost that each cause adds: Shapley values, run by run, on the same futures."""

import math
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np

from sim.engine import Simulator
from sim.future import Future
from ullage.results import Cause, Estimate, Trial
from ullage.studies import statistics
from ullage.studies.pool import Pool
from ullage.studies.trials import Bench, total_cost

MOST_EXACT = 4
"""With more causes at work in a run, one random order of them stands in for all orders."""


def blame(trial: Trial, pool: Pool, runs: int) -> tuple[tuple[Cause, ...], Estimate]:
    """Each cause's share, the largest first, and the whole excess that they add up to."""
    causes = trial.scenario.causes()
    bench = Bench([trial], pool.options.seed)
    quiet = total_cost(bench.simulator(0).run(Future(muted=frozenset(causes))))
    work = _Shares(bench, causes, quiet)
    shares = np.array(list(pool.map(work, range(runs), f"Blaming ({trial.name})")))
    found = [
        Cause(id=cause, **dict(statistics.estimate(shares[:, column])))
        for column, cause in enumerate(causes)
    ]
    return tuple(sorted(found, key=lambda c: -c.mean)), statistics.estimate(shares.sum(axis=1))


@dataclass(frozen=True)
class _Shares:
    bench: Bench
    causes: list[str]
    quiet_cost: float

    def __call__(self, run: int) -> list[float]:
        simulator, everything = self.bench.simulator(0), frozenset(self.causes)

        def future(only: frozenset[str]) -> Future:
            return Future(self.bench.seed, run, muted=everything - only)

        @cache
        def cost(only: frozenset[str]) -> float:
            return total_cost(simulator.run(future(only))) if only else self.quiet_cost

        active = [c for c in self.causes if self._acts(simulator, c, future(frozenset([c])))]
        shares = dict.fromkeys(self.causes, 0.0)
        if len(active) <= MOST_EXACT:
            for cause in active:
                others = [other for other in active if other != cause]
                for size in range(len(active)):
                    weight = 1 / (len(active) * math.comb(len(others), size))
                    for group in map(frozenset, combinations(others, size)):
                        shares[cause] += weight * (cost(group | {cause}) - cost(group))
        else:
            group = frozenset()
            for index in future(group).rng("order of blame").permutation(len(active)):
                shares[active[index]] = cost(group | {active[index]}) - cost(group)
                group |= {active[index]}
        return list(shares.values())

    def _acts(self, simulator: Simulator, cause: str, alone: Future) -> bool:
        """A disturbance that changes no factor in this run is blamed for nothing in it."""
        disturbances = self.bench.trials[0].scenario.disturbances
        own_randomness = all(cause != disturbance.id for disturbance in disturbances)
        return own_randomness or next(simulator.weather.changes(alone), None) is not None

"""What the two evolutionary methods share: the run, and the choice of a plan from its front."""

from collections.abc import Callable
from typing import Any

import numpy as np
from pymoo.core.problem import Problem

from optim.gas.data import Data, data_of
from optim.gas.decisions import Decisions, plan_of, sell
from optim.gas.encoding import Encoding
from optim.gas.front import CUT_SHORT, Front, efficient, measures, regrets
from optim.gas.tradeoff import TradeOff
from optim.request import Request
from optim.solver import Floats
from scenarios.errors import NoPlanFoundError
from scenarios.gas.plan import GasPlan
from scenarios.gas.schema import GasPlant

POPULATION = 120
_GENERATIONS = range(10, 101)
_WORK = 400_000
"""Generations times the steps that decoding one plan takes."""

Algorithm = Callable[[Floats], Any]
"""Makes a pymoo algorithm from its first population."""


class _Planning(Problem):
    def __init__(self, encoding: Encoding) -> None:
        super().__init__(n_var=encoding.size, n_obj=2, n_ieq_constr=1, xl=0.0, xu=1.0)
        self._encoding = encoding

    def _evaluate(self, x: Floats, out: dict[str, Floats], *args: Any, **kwargs: Any) -> None:
        out["F"], out["G"] = self._encoding.evaluate(x)


class Evolution:
    """One search. The exact program says whether any plan exists and scores the result, no more."""

    def __init__(self, algorithm: Algorithm, plant: GasPlant, request: Request) -> None:
        self._data = data = data_of(plant)
        trade = TradeOff(data, request)
        self._decisions, self._points, finished = _evolve(algorithm, data, request.part(0.8))
        exact, scored = trade.corners(request)
        self.front = Front(
            self._points,
            measures(self._points, exact if scored else None),
            lambda index: plan_of(data, self._decisions.member(index)),
            () if finished else (CUT_SHORT,),
        )

    def plan(self) -> GasPlan:
        return self.front.beside(self.front.plan_at(self._choice()))

    def _choice(self) -> int:
        data, (cost, lost) = self._data, self._points.T
        limit = data.plant.max_lost
        if limit is not None:
            within = np.flatnonzero(lost <= limit + 1e-9 * data.unit.max())
            if not len(within):
                raise NoPlanFoundError(
                    f"the search found no plan within max_lost, {limit:.12g}: its best loses "
                    f"{lost[0]:.12g}; the method exact will find one"
                )
            return int(within[-1])
        if any(product.shortage_cost is not None for product in data.plant.products):
            penalty = (data.shortage_cost * sell(data, self._decisions)[1]).sum(axis=(1, 2))
            return int((cost + penalty).argmin())
        return int(regrets(self._points).max(axis=1).argmin())


def _evolve(algorithm: Algorithm, data: Data, request: Request) -> tuple[Decisions, Floats, bool]:
    """The last population's efficient plans, their points, and whether the clock let it finish."""
    encoding = Encoding(data)
    products, periods = data.demand.shape
    steps = periods * (50 + products * encoding.reach)
    generations = int(np.clip(_WORK // steps, _GENERATIONS[0], _GENERATIONS[-1]))
    search = algorithm(encoding.sample(POPULATION, np.random.default_rng(request.seed)))
    search.setup(_Planning(encoding), termination=("n_gen", generations), seed=request.seed)
    search.next()
    generation_s = request.elapsed
    while search.has_next() and request.remaining > generation_s:
        started = request.elapsed
        search.next()
        generation_s = request.elapsed - started
    genes, points, feasible = search.pop.get("X", "F", "feas")
    if not feasible.any():
        raise NoPlanFoundError(
            "the search found no plan that keeps serve_last_period; the method exact will find one"
        )
    kept = np.flatnonzero(feasible)[efficient(points[feasible])]
    return encoding.decode(genes[kept]), points[kept], not search.has_next()

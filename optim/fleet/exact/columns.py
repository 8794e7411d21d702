"""Column generation over whole loads: a tight bound where trucks take few orders, and a dive."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from optim.fleet.exact.search import Search
from optim.fleet.knapsack import Loads, Table
from optim.solver import Floats, Model, Solution

Column = tuple[int, tuple[int, ...]]
"""A kind of knapsack, and a load for it."""


class Prices(NamedTuple):
    """Lagrange multipliers: no plan is worth more than `bound`, less what its loads fall short."""

    bound: float
    gains: Floats
    """Each item's value less its price."""
    best: Floats
    """For each kind, the most gain that a load can have."""


class Packing:
    """The model that picks loads: each item once, and for each kind as many as it has."""

    def __init__(self, search: Search, columns: Sequence[Column], integer: bool = False) -> None:
        self.search, self.columns = search, list(columns)
        self.scale = float(search.values.max()) / 1000 or 1.0
        self.model = Model(maximize=True)
        count = len(search.values)
        upper = [1] * count + [len(kind.knapsacks) for kind in search.kinds]
        entries = [(r, c) for c, (k, load) in enumerate(columns) for r in (*load, count + k)]
        worth = [search.values[list(load)].sum() / self.scale for _, load in columns]
        self.model.add_columns(worth, integer=integer)
        rows, at = zip(*entries, strict=True) if entries else ((), ())
        self.model.add_rows(len(upper), rows, at, np.ones(len(rows)), upper=upper)

    def add(self, column: Column) -> None:
        kind, load = column
        worth = self.search.values[list(load)].sum() / self.scale
        rows = [*load, len(self.search.values) + kind]
        self.model.add_columns_to_rows([worth], [0] * len(rows), rows, 1.0)
        self.columns.append(column)

    def loads(self, chosen: Sequence[int]) -> Loads:
        loads: Loads = [[] for _ in self.search.problem.capacities]
        free = [list(kind.knapsacks) for kind in self.search.kinds]
        for kind, load in (self.columns[at] for at in chosen):
            if self.search.problem.room(free[kind][0], load) >= 0:
                loads[free[kind].pop(0)] = list(load)
        return loads


class Generator:
    def __init__(self, search: Search) -> None:
        self._search, grid = search, search.problem.grid
        self._sizes = np.array([grid.capacities[kind.knapsacks[0]] for kind in search.kinds])
        self._counts = np.array([len(kind.knapsacks) for kind in search.kinds])
        loads = search.loads or []
        known = {
            (i, tuple(sorted(loads[k])))
            for i, kind in enumerate(search.kinds)
            for k in kind.knapsacks
        }
        self._known = known
        self._packing = Packing(search, sorted(known))
        self._packing.model.set_options(simplex_strategy=4)  # new columns keep the primal feasible
        self._open = np.ones(len(search.values), dtype=bool)
        self._left = self._counts.copy()
        self._center = self._first_prices()

    def relax(self) -> Prices:
        """Solve the linear relaxation, as far as the time allows, and prove its bound."""
        self._generate(rounds=1000, proving=True)
        return self._center

    def dive(self) -> None:
        """Fix the loads that the relaxation likes best, a few at a time, and price again."""
        packing, chosen = self._packing, list[int]()
        while self._left.any() and not self._search.is_over:
            solution = packing.model.solve(self._search.request.remaining)
            if solution.status != "optimal":
                break
            shares = solution.values
            shares[chosen] = 0.0
            before, most = len(chosen), 1 + int(self._left.sum()) // 8
            for at in np.argsort(-shares, kind="stable").tolist():
                kind, load = packing.columns[at]
                enough = len(chosen) - before >= most and shares[at] < 1 - 1e-6
                if enough or shares[at] < (0.5 if len(chosen) > before else 1e-6):
                    break
                if self._left[kind] and self._open[list(load)].all():
                    chosen.append(at)
                    self._open[list(load)], self._left[kind] = False, self._left[kind] - 1
            if len(chosen) == before:
                break
            packing.model.set_bounds(chosen, 1.0, 1.0)
            self._generate(rounds=8, proving=False)
        self._search.offer(packing.loads(chosen))

    def _first_prices(self) -> Prices:
        """Those of the fractional knapsack: near the optimum, so they steady the first rounds."""
        search, weights = self._search, self._search.problem.grid.least_weights
        order = search.problem.by_density
        at = int(np.searchsorted(np.cumsum(weights[order]), self._sizes @ self._counts))
        critical = order[min(at, len(order) - 1)]
        density = search.values[critical] / max(weights[critical], 1)
        return self._price(np.minimum(search.values, density * weights))[0]

    def _price(self, gains: Floats) -> tuple[Prices, Table]:
        weights = self._search.problem.grid.least_weights
        table = Table(weights, gains * self._open, int(self._sizes[self._left > 0].max(initial=0)))
        best = table.best[np.minimum(self._sizes, len(table.best) - 1)]
        bound = float((self._search.values - gains).sum() + best @ self._counts)
        return Prices(bound, gains, best), table

    def _generate(self, rounds: int, proving: bool) -> None:
        search, packing, count = self._search, self._packing, len(self._search.values)
        for _ in range(rounds):
            solution = packing.model.solve(search.request.remaining)
            if solution.status != "optimal" or search.is_over:
                return
            duals = np.maximum(solution.row_duals * packing.scale, 0.0)
            gains = search.values - duals[:count]
            # Wentges's smoothing: price near the best multipliers; failing that, at the duals.
            for pull in (0.8, 0.0) if proving else (0.0,):
                prices, table = self._price(pull * self._center.gains + (1 - pull) * gains)
                if proving and prices.bound < self._center.bound:
                    self._center = prices
                    search.prove(prices.bound)
                if self._add_columns(table, gains, duals[count:]):
                    break
            else:
                return
            if proving and self._is_tight(solution):
                return

    def _is_tight(self, solution: Solution) -> bool:
        gap = self._center.bound - solution.objective * self._packing.scale
        return gap <= 1e-5 * self._center.bound

    def _add_columns(self, table: Table, gains: Floats, rents: Floats) -> bool:
        count = len(self._known)
        for kind in np.flatnonzero(self._left).tolist():
            column = (kind, tuple(table.choice(int(self._sizes[kind]))))
            gain = gains[list(column[1])].sum() - rents[kind]
            if gain > 1e-6 * self._packing.scale and column not in self._known:
                self._known.add(column)
                self._packing.add(column)
        return len(self._known) > count

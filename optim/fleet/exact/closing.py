"""Closing the gap: by listing every load that a better plan could use, or by plain assignment."""

import math

import numpy as np

from optim.fleet.exact.columns import Column, Packing, Prices
from optim.fleet.exact.search import Search
from optim.solver import Model

_MOST_CUTS = 100
_MOST_CELLS = 20_000_000
_MOST_ASSIGNMENTS = 50_000


def close_by_listing(search: Search, prices: Prices, most: int) -> None:
    """Widen the list until it proves the optimum. Stop if it grows beyond `most` loads.

    A plan with a load that falls `reach` short of its kind's best gain is worth at most
    `prices.bound - reach`; all others are among the listed loads.
    """
    if search.is_over:
        return
    lister = _Lister(search, prices)
    reach = (prices.bound - search.best) / 16
    while not search.is_over:
        needed = max(prices.bound - search.best - search.step, 0.0)
        reach = min(reach, needed)
        columns = lister.within(reach + 1e-7 * prices.bound, most)
        if columns is None:
            return
        beyond = prices.bound - reach - 1e-3 * search.step if reach < needed else -math.inf
        search.prove(max(_pick(search, columns), beyond))
        if reach >= needed:
            search.is_spent = True
            return
        reach *= 2


def close_by_assignment(search: Search, nodes: int | None = None) -> None:
    """The textbook model. It is weak, but it is exact whatever the number of loads."""
    problem = search.problem
    knapsacks, items = len(problem.capacities), len(problem.weights)
    if knapsacks * items > _MOST_ASSIGNMENTS or search.is_over or search.loads is None:
        return
    model, scale = Model(maximize=True), float(search.values.max()) / 1000
    puts = model.add_columns(np.tile(search.values / scale, (knapsacks, 1)), upper=1, integer=True)
    in_knapsack, of_item = np.indices(puts.shape)
    top = max(problem.capacities) / 1000
    weights, capacities = np.array(problem.weights) / top, np.array(problem.capacities) / top
    model.add_rows(knapsacks, in_knapsack, puts, weights[of_item], upper=capacities)
    model.add_rows(items, of_item, puts, np.ones(puts.size), upper=1)
    start = np.zeros(puts.shape)
    for knapsack, load in enumerate(search.loads):
        start[knapsack, load] = 1
    gap = search.request.gap or 0.0
    solution = model.solve(search.request.remaining, gap, start=start.ravel(), node_limit=nodes)
    if solution.found:
        search.offer([np.flatnonzero(solution.values[row] > 0.5).tolist() for row in puts])
    if solution.bound is not None:
        search.prove(solution.bound * scale)


def _pick(search: Search, listed: dict[Column, float]) -> float:
    """Offer the best plan of those loads, which take those hours; returns a bound on it."""
    if not listed:
        return 0.0
    packing = Packing(search, list(listed), integer=True)
    model, weights = packing.model, search.problem.weights
    model.set_options(presolve="off")  # it takes longer than the search, and ignores the clock
    for at, kind in enumerate(search.kinds):
        if kind.hours < math.inf:
            own = [i for i, column in enumerate(listed) if column[0] == at]
            model.add_row(own, [listed[packing.columns[i]] for i in own], upper=kind.hours)
    if 0 < search.stock < math.inf:
        shares = [sum(weights[item] for item in load) / search.stock for _, load in listed]
        model.add_row(range(len(listed)), shares, upper=1)
    bound = math.inf
    for _ in range(_MOST_CUTS):
        solution = model.solve(search.request.remaining, search.request.gap or 0.0)
        bound = bound if solution.bound is None else solution.bound * packing.scale
        if not solution.found:
            break
        chosen = np.flatnonzero(solution.values > 0.5).tolist()
        search.offer(packing.loads(chosen))
        if bound <= search.best * (1 + 1e-9) or not _cut_clashes(packing, chosen):
            break
    return bound


def _cut_clashes(packing: Packing, chosen: list[int]) -> bool:
    """Forbid each set of loads that one truck cannot take on the same day."""
    search, found = packing.search, False
    for at, kind in enumerate(search.kinds):
        own = [i for i in chosen if packing.columns[i][0] == at]
        if len(own) > 1 and search.clash(kind.knapsacks[0], [packing.columns[i][1] for i in own]):
            packing.model.add_row(own, np.ones(len(own)), upper=len(own) - 1)
            found = True
    return found


class _Lister:
    """Depth first, with a table of the most that the remaining items can still gain."""

    def __init__(self, search: Search, prices: Prices) -> None:
        self._search, self._prices, grid = search, prices, search.problem.grid
        self._weights: list[int] = grid.least_weights.tolist()
        self._hours: dict[Column, float] = {}
        size, count = int(grid.capacities.max()) + 1, len(self._weights)
        self._with = np.full((size, count), -math.inf) if size * count <= _MOST_CELLS else None
        if self._with is not None:  # by room and item: the most gain of it and later items
            most = np.zeros(size)
            for item in range(count - 1, -1, -1):
                weight = min(self._weights[item], size)
                self._with[weight:, item] = most[: size - weight] + prices.gains[item]
                most = np.maximum(most, self._with[:, item])

    def within(self, reach: float, most: int) -> dict[Column, float] | None:
        """The loads that can be made and fall no further short, with their least hours."""
        search, gains, seen = self._search, self._prices.gains.tolist(), 0
        if self._with is None:
            return None
        found: list[Column] = []
        for at, kind in enumerate(search.kinds):
            size = int(search.problem.grid.capacities[kind.knapsacks[0]])
            stack: list[tuple[tuple[int, ...], int, float]] = [
                ((), size, self._prices.best[at] - reach)
            ]
            while stack:
                load, room, lacking = stack.pop()
                if load and lacking <= 0:
                    found.append((at, load))
                seen += 1
                if len(found) > most or seen > 8 * most:
                    return None
                first = load[-1] + 1 if load else 0
                for step in np.flatnonzero(self._with[room, first:] >= lacking).tolist():
                    item = first + step
                    stack.append(((*load, item), room - self._weights[item], lacking - gains[item]))
            if search.is_over:
                return None
        for column in found:
            if not search.request.remaining:
                return None
            if column not in self._hours:
                knapsack = search.kinds[column[0]].knapsacks[0]
                self._hours[column] = search.least_hours(knapsack, column[1])
        return {column: self._hours[column] for column in found if self._hours[column] < math.inf}

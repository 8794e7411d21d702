"""One knapsack as large as all together gives a bound; its items, split among them, a plan.

This is the root of Pisinger's Mulknap (1999). It settles most cases with many orders a truck.
"""

import random
from collections.abc import Sequence

import numpy as np

from optim.fleet.exact.search import Search
from optim.fleet.knapsack import Loads, best_subset

_MOST_CELLS = 80_000_000
_CORE = 60


def relax(search: Search) -> None:
    """Prove the surrogate bound, and try to split its items."""
    problem, grid = search.problem, search.problem.grid
    search.prove(_fractional_bound(search))
    sums, mask = 1, (2 << int(grid.capacities.max())) - 1
    for weight in grid.least_weights.tolist():
        sums = (sums | sums << weight) & mask
    room = sum((sums & (2 << size) - 1).bit_length() - 1 for size in grid.capacities.tolist())
    everything = list(range(len(problem.capacities)))
    if room * len(problem.weights) <= _MOST_CELLS:
        items = best_subset(grid.least_weights, search.values, room)
        search.prove(float(search.values[items].sum()))
    else:
        items = _core_choice(search, problem.by_density, room)
    rng = random.Random(search.request.seed)
    for attempt in range(8):
        if not search.is_over:
            search.offer(_split(search, everything, items, problem.by_density, rng, attempt / 8))


def rework(search: Search, rounds: int) -> None:
    """Empty a few knapsacks and fill them again, from their items and those left out."""
    problem, grid = search.problem, search.problem.grid
    rng, count = random.Random(search.request.seed), len(problem.capacities)
    for _ in range(rounds):
        if search.is_over or search.is_loose or search.loads is None:
            return
        loads = list(search.loads)
        rooms = [problem.room(k, load) + 1e-9 for k, load in enumerate(loads)]
        some = rng.choices(range(count), [max(room, 1e-9) for room in rooms], k=2)
        some = sorted({*some, *rng.sample(range(count), min(count, rng.randint(1, 8)))})
        kept = {item for k, load in enumerate(loads) if k not in some for item in load}
        pool = [item for item in problem.by_density if item not in kept]
        room = int(grid.capacities[some].sum() * (1 - rng.choice([0, 0.002]) * rng.random()))
        items = _core_choice(search, pool, room)
        for k, load in zip(some, _split(search, some, items, pool, rng, 1.0), strict=True):
            loads[k] = load
        search.offer(loads)


def _fractional_bound(search: Search) -> float:
    problem, total = search.problem, 0.0
    room = min(sum(problem.capacities), search.stock) * (1 + 1e-9)
    for item in problem.by_density:
        weight, value = problem.weights[item], problem.values[item]
        if weight > room:
            return total + value * room / weight
        total, room = total + value, room - weight
    return total


def _core_choice(search: Search, by_density: Sequence[int], room: int) -> list[int]:
    """The best items for one knapsack, deciding only those near the first that does not fit."""
    weights = search.problem.grid.weights
    critical = int(np.searchsorted(np.cumsum(weights[by_density]), room, side="right"))
    first = max(critical - _CORE // 2, 0)
    fixed, core = list(by_density[:first]), list(by_density[first : first + _CORE])
    left = min(room - int(weights[fixed].sum()), int(weights[core].sum()))
    return fixed + [core[at] for at in best_subset(weights[core], search.values[core], left)]


def _split(
    search: Search,
    knapsacks: Sequence[int],
    items: list[int],
    pool: Sequence[int],
    rng: random.Random,
    noise: float,
) -> Loads:
    """Fill each knapsack to the brim with the heaviest items that do so; the last with the best."""
    grid, weights = search.problem.grid, search.problem.grid.weights.tolist()
    left = sorted(items, key=lambda item: -weights[item] * (1 + noise * rng.random()))
    turns = sorted(knapsacks, key=lambda k: grid.capacities[k] * (1 + noise * rng.random() / 2))
    loads, packed = {}, set()
    for k in turns[:-1]:
        loads[k] = _fullest(left, weights, int(grid.capacities[k]))
        packed.update(loads[k])
        left = [item for item in left if item not in packed]
    rest = [item for item in pool if item not in packed]
    loads[turns[-1]] = _core_choice(search, rest, int(grid.capacities[turns[-1]]))
    return [loads[k] for k in knapsacks]


def _fullest(items: Sequence[int], weights: Sequence[int], capacity: int) -> list[int]:
    """A subset sum over as few of the first items as it needs. Bit n says that n can be reached."""
    mask, reach = (2 << capacity) - 1, [1]
    for item in items:
        reach.append((reach[-1] | reach[-1] << weights[item]) & mask)
        if reach[-1] >> capacity:
            break
    total, chosen = reach[-1].bit_length() - 1, []
    for at in range(len(reach) - 2, -1, -1):
        if not reach[at] >> total & 1:
            chosen.append(items[at])
            total -= weights[items[at]]
    return chosen

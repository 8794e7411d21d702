"""The recursive core heuristic of Lalami et al. (2012), as SEP Congo's paper uses it."""

import math

import numpy as np

from optim.fleet.knapsack import Knapsacks, Loads, best_subset
from optim.fleet.rounds import plan_in_rounds
from optim.request import Request
from scenarios.fleet.plan import FleetPlan
from scenarios.fleet.schema import Fleet


def solve(fleet: Fleet, request: Request) -> FleetPlan:
    return plan_in_rounds(fleet, request, pack)


def pack(problem: Knapsacks) -> Loads:
    loads: Loads = [[] for _ in problem.capacities]
    left = problem.by_density
    for knapsack in problem.smallest_first:
        room = problem.room(knapsack, [])
        items = [item for item in left if problem.weights[item] <= room]
        last = knapsack == problem.smallest_first[-1]
        loads[knapsack] = _fill(problem, knapsack, items, last)
        taken = set(loads[knapsack])
        left = [item for item in left if item not in taken]
    return loads


def _fill(problem: Knapsacks, knapsack: int, items: list[int], last: bool) -> list[int]:
    """Greedily; then a subset sum over the core, or for the last truck a knapsack."""
    greedy = problem.fill(knapsack, [], items)
    is_full = problem.room(knapsack, greedy) <= 2e-9 * problem.capacities[knapsack]
    if len(greedy) == len(items) or (is_full and not last):
        return greedy
    critical = next((at for at, item in enumerate(greedy) if item != items[at]), len(greedy))
    reach = math.isqrt(len(items))
    first = max(critical - reach, 0)
    fixed, core = items[:first], items[first : critical + reach + 1]
    grid = problem.grid
    room = int(grid.capacities[knapsack] - grid.weights[fixed].sum())
    if room < 0:
        return greedy
    values = np.array([problem.values[item] for item in core])
    # Of two subsets that weigh the same, the subset sum takes the one with more priority.
    gains = values if last else grid.weights[core] + values / (2 * values.sum() or 1.0)
    chosen = fixed + [core[at] for at in best_subset(grid.weights[core], gains, room)]
    if not problem.allows(knapsack, chosen):
        return greedy
    sizes = problem.values if last else problem.weights
    return max(greedy, chosen, key=lambda load: sum(sizes[item] for item in load))

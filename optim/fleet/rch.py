"""The recursive core heuristic of Lalami et al. (2012), as SEP Congo's paper uses it."""

import math
from itertools import product

import numpy as np

from optim.fleet.knapsack import Knapsacks, Loads, best_subset
from optim.fleet.rounds import plan_in_rounds
from optim.request import Request
from scenarios.fleet.plan import FleetPlan
from scenarios.fleet.schema import Fleet


def solve(fleet: Fleet, request: Request) -> FleetPlan:
    return plan_in_rounds(fleet, request, pack)


def pack(problem: Knapsacks) -> Loads:
    """The paper leaves two things open, so each reading gets a pass and the best is kept.

    The n of the core's size may count all items or those left; and of two subsets that weigh the
    same, either the one with more priority is taken, or the one with fewer items.
    """
    best: Loads = []
    for wide, fewest in product((False, True), repeat=2):
        loads = _one_pass(problem, wide, fewest)
        if not best or problem.value(loads) > problem.value(best):
            best = loads
        if sum(map(len, best)) == len(problem.weights) or not problem.in_time():
            break
    return best


def _one_pass(problem: Knapsacks, wide: bool, fewest: bool) -> Loads:
    loads: Loads = [[] for _ in problem.capacities]
    left = problem.by_density
    for knapsack in problem.smallest_first:
        room = problem.room(knapsack, [])
        items = [item for item in left if problem.weights[item] <= room]
        reach = math.ceil(math.sqrt(len(problem.weights))) if wide else math.isqrt(len(items))
        loads[knapsack] = _fill(problem, knapsack, items, reach, fewest)
        taken = set(loads[knapsack])
        left = [item for item in left if item not in taken]
    return loads


def _fill(
    problem: Knapsacks, knapsack: int, items: list[int], reach: int, fewest: bool
) -> list[int]:
    """Greedily; then a subset sum over the core, or for the last truck a knapsack."""
    last = knapsack == problem.smallest_first[-1]
    greedy = problem.fill(knapsack, [], items)
    is_full = problem.room(knapsack, greedy) <= 2e-9 * problem.capacities[knapsack]
    if len(greedy) == len(items) or (is_full and not last):
        return greedy
    critical = next((at for at, item in enumerate(greedy) if item != items[at]), len(greedy))
    first = max(critical - reach, 0)
    fixed, core = items[:first], items[first : critical + reach + 1]
    grid = problem.grid
    room = int(grid.capacities[knapsack] - grid.weights[fixed].sum())
    if room < 0:
        return greedy
    values = np.array([problem.values[item] for item in core])
    tie_break = -0.5 / len(core) if fewest else values / (2 * values.sum() or 1.0)
    gains = values if last else grid.weights[core] + tie_break
    chosen = fixed + [core[at] for at in best_subset(grid.weights[core], gains, room)]
    if not problem.allows(knapsack, chosen):
        return greedy
    sizes = problem.values if last else problem.weights
    return max(greedy, chosen, key=lambda load: sum(sizes[item] for item in load))

"""Martello and Toth's heuristic (1980): greedy loads, then swaps, then replacements."""

from bisect import bisect_right
from collections import deque
from collections.abc import Iterator
from itertools import combinations

from optim.fleet.knapsack import Knapsacks, Loads
from optim.fleet.rounds import plan_in_rounds
from optim.request import Request
from scenarios.fleet.plan import FleetPlan
from scenarios.fleet.schema import Fleet


def solve(fleet: Fleet, request: Request) -> FleetPlan:
    return plan_in_rounds(fleet, request, pack)


def pack(problem: Knapsacks) -> Loads:
    """Martello and Toth's book rearranges the greedy loads; SEP Congo's paper leaves that out."""
    return max((_one_pass(problem, mixed) for mixed in (False, True)), key=problem.value)


def _one_pass(problem: Knapsacks, mixed: bool) -> Loads:
    packing = _Packing(problem)
    packing.top_up()
    if mixed and packing.left and problem.in_time():
        packing = packing.rearranged()
    for one, other in combinations(packing.packed(), 2):
        if not packing.left or not problem.in_time():
            break
        packing.swap(one, other)
    for item in reversed(packing.packed()):
        if problem.in_time():
            packing.replace(item)
    return packing.loads


class _Packing:
    def __init__(self, problem: Knapsacks) -> None:
        self._problem = problem
        self.loads: Loads = [[] for _ in problem.capacities]
        self.left = problem.by_density
        self._rooms = [problem.room(knapsack, []) for knapsack in range(len(self.loads))]
        self._home: dict[int, int] = {}
        self._lightest: list[int] = []

    def packed(self) -> list[int]:
        return [item for item in self._problem.by_density if item in self._home]

    def put(self, knapsack: int, load: list[int]) -> None:
        for item in self.loads[knapsack]:
            if self._home[item] == knapsack:
                del self._home[item]
        self._home.update(dict.fromkeys(load, knapsack))
        self.loads[knapsack], self._rooms[knapsack] = load, self._problem.room(knapsack, load)
        self.left = [item for item in self._problem.by_density if item not in self._home]
        self._lightest = sorted(self.left, key=self._problem.weights.__getitem__)

    def top_up(self) -> None:
        for knapsack in self._problem.smallest_first:
            self.put(knapsack, self._problem.fill(knapsack, self.loads[knapsack], self.left))

    def rearranged(self) -> "_Packing":
        """Deal the packed items round the knapsacks, so that each has unlike ones to exchange."""
        problem, other = self._problem, _Packing(self._problem)
        loads: Loads = [[] for _ in self.loads]
        turns = deque(problem.smallest_first)
        for item in reversed(self.packed()):
            for _ in loads:
                knapsack, load = turns[0], loads[turns[0]]
                turns.rotate(-1)
                loads[knapsack] = problem.fill(knapsack, load, [item])
                if len(loads[knapsack]) > len(load):
                    break
        for knapsack, load in enumerate(loads):
            other.put(knapsack, load)
        other.top_up()
        return other

    def swap(self, one: int, other: int) -> None:
        """Exchange two items between knapsacks if that makes room for a third."""
        problem, weights = self._problem, self._problem.weights
        heavy, light = (one, other) if weights[one] > weights[other] else (other, one)
        eased, burdened = self._home[heavy], self._home[light]
        gain = weights[heavy] - weights[light]
        if eased == burdened or gain <= 0 or gain > self._rooms[burdened]:
            return
        heavier = [heavy if item == light else item for item in self.loads[burdened]]
        lighter = [light if item == heavy else item for item in self.loads[eased]]
        for new in self._fitting(self._rooms[eased] + gain):
            if not problem.allows(burdened, heavier):
                return
            if problem.allows(eased, [*lighter, new]):
                self.put(burdened, heavier)
                self.put(eased, [*lighter, new])
                return

    def replace(self, item: int) -> None:
        """Take an item out if those that then fit are worth more."""
        problem, knapsack = self._problem, self._home[item]
        others = [other for other in self.loads[knapsack] if other != item]
        load = problem.fill(knapsack, others, self.left)
        if problem.value([load[len(others) :]]) > problem.values[item]:
            self.put(knapsack, load)

    def _fitting(self, room: float) -> Iterator[int]:
        """The most valuable few of the items left that weigh no more than that."""
        count = bisect_right(self._lightest, room, key=self._problem.weights.__getitem__)
        yield from sorted(self._lightest[:count], key=lambda item: -self._problem.values[item])[:3]

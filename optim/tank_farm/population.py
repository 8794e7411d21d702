"""The steady-state hybrid genetic algorithm of Barboza et al. (2015), section 5.

A gene is the receiving tank of a step, and fitness is the relaxation with those genes fixed.
"""

import bisect
import math
import random
from collections.abc import Iterator
from itertools import pairwise

from optim.request import Request
from optim.tank_farm.dispatch import runs_of
from optim.tank_farm.floor import fewest_switches, least_cost
from optim.tank_farm.formulation import Formulation, lps_in
from optim.tank_farm.incumbent import Incumbent
from optim.tank_farm.task import Task

Genes = tuple[int, ...]

POPULATION = 45
LOCAL_SEARCH_EVERY = 125
CROSSOVER = (0.5, 1.0)
MUTATION = (0.1, 0.5)
"""The chances for the fittest parent and for the least fit: k1 to k4."""
_FINALISTS = 6


def evolve(best: Incumbent, seed: Genes, share: float, iterations: int) -> None:
    """Breed patterns, then offer the exact plans of the fittest.

    That share of the time limit sets the work. The clock is a far looser guard, so that a busy
    machine still finishes the work and repeats the plan.
    """
    request, budget = best.request.part(0.9), lps_in(best.task, best.request.time_limit * share)
    population = Population(best.task, request.part(0.65), budget)
    population.evolve(seed, iterations)
    # A good LP value does not promise a plan, so several patterns are tried.
    for tried, (fitness, genes) in enumerate(population.members):
        enough = best.draft is not None and tried >= _FINALISTS
        if enough or fitness >= best.cutoff or not request.remaining:
            break
        best.try_receivers(genes, request.remaining * 0.6, node_limit=50)


def rank_drawn(size: int, draw: float) -> int:
    """Equation 29, counting from 0: the fittest is `size` times as likely as the least fit."""
    return size - 1 - int((math.sqrt(1 + 4 * draw * (size * size + size)) - 1) / 2)


def adaptive(rates: tuple[float, float], fitness: float, fittest: float, least_fit: float) -> float:
    """Equations 30 and 31."""
    share = (fitness - fittest) / (least_fit - fittest) if least_fit > fittest else 1.0
    return rates[0] + (rates[1] - rates[0]) * share


class Population:
    """Distinct feasible patterns with their fitness, the fittest first."""

    def __init__(self, task: Task, request: Request, budget: float) -> None:
        self.members: list[tuple[float, Genes]] = []
        self._task, self._request, self._budget = task, request, budget
        self._rng = random.Random(request.seed)
        self._lp = Formulation(task, "relaxed")
        self._seen: set[Genes] = set()
        self._longest = [task.steps_to_fill(tank.high - tank.low) for tank in task.tanks]
        cheapest_switch = min(tank.switch for tank in task.tanks)
        self._floor = least_cost(task) - fewest_switches(task) * cheapest_switch

    @property
    def _spent(self) -> bool:
        return self._budget <= 0 or not self._request.remaining

    def evolve(self, seed: Genes, iterations: int) -> None:
        self._consider(seed)
        reserve = self._budget * 0.75
        for _ in range(10 * POPULATION):
            if len(self.members) == POPULATION or self._budget < reserve:
                break
            self._consider(self._random_genes())
        for iteration in range(iterations):
            if self._spent or not self.members:
                break
            if iteration % LOCAL_SEARCH_EVERY == 0:
                self._search_locally(self._select() if iteration else self.members[0])
            self._breed()

    def _consider(self, genes: Genes, worth: float = math.inf) -> float:
        """Admit the pattern if it is fit enough. No LP is spent if its switches rule that out."""
        tanks = self._task.tanks
        if len(self.members) == POPULATION:
            worth = min(worth, self.members[-1][0])
        switches = sum(tanks[old].switch for old, new in pairwise(genes) if old != new)
        if genes in self._seen or self._floor + switches >= worth or self._spent:
            return math.inf
        self._seen.add(genes)
        if any(end - start > self._longest[tank] for tank, start, end in runs_of(genes)):
            return math.inf
        self._budget -= 1
        self._lp.fix_receivers(genes)
        solution = self._lp.model.solve(self._request.remaining)
        if solution.status != "optimal":
            return math.inf
        fitness = float(f"{solution.objective * self._lp.money:.10g}")
        bisect.insort(self.members, (fitness, genes))
        del self.members[POPULATION:]
        return fitness

    def _random_genes(self) -> Genes:
        """Turns of random length. Genes drawn one by one would switch at almost every step."""
        genes: list[int] = []
        while len(genes) < self._task.steps:
            tank = self._rng.randrange(len(self._task.tanks))
            genes += [tank] * self._rng.randint(1, max(1, self._longest[tank]))
        return tuple(genes[: self._task.steps])

    def _select(self) -> tuple[float, Genes]:
        return self.members[rank_drawn(len(self.members), self._rng.random())]

    def _happens(self, rates: tuple[float, float], fitness: float) -> bool:
        chance = adaptive(rates, fitness, self.members[0][0], self.members[-1][0])
        return self._rng.random() < chance

    def _breed(self) -> None:
        rng, steps, tanks = self._rng, self._task.steps, len(self._task.tanks)
        (one_fitness, one), (other_fitness, other) = self._select(), self._select()
        if self._happens(CROSSOVER, min(one_fitness, other_fitness)):
            a, b = sorted(rng.sample(range(steps + 1), 2))
            self._consider(one[:a] + other[a:b] + one[b:])
            self._consider(other[:a] + one[a:b] + other[b:])
        fitness, genes = self._select()
        if tanks > 1 and self._happens(MUTATION, fitness):
            step = rng.randrange(steps)
            tank = (genes[step] + rng.randrange(1, tanks)) % tanks
            self._consider((*genes[:step], tank, *genes[step + 1 :]))

    def _search_locally(self, member: tuple[float, Genes]) -> None:
        """Take the best neighbor for as long as there is a better one."""
        while not self._spent:
            fitness, genes = member
            tried = [(self._consider(other, fitness), other) for other in self._neighbors(genes)]
            member = min(tried, default=member)
            if member[0] >= fitness:
                return

    def _neighbors(self, genes: Genes) -> Iterator[Genes]:
        """A turn ends one step sooner or later, or another tank takes the whole turn."""
        runs = runs_of(genes)
        for (old, _, step), (new, _, _) in pairwise(runs):
            yield (*genes[: step - 1], new, *genes[step:])
            yield (*genes[:step], old, *genes[step + 1 :])
        for _, start, end in reversed(runs):
            for tank in range(len(self._task.tanks)):
                yield genes[:start] + (tank,) * (end - start) + genes[end:]

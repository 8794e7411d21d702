"""What the stages of the exact search share: the best plan so far, and the bound."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from optim.fleet.knapsack import Knapsacks, Loads, common_unit
from optim.request import Request


@dataclass(frozen=True)
class Kind:
    """Knapsacks that can stand in for one another, and the hours that they have between them."""

    knapsacks: list[int]
    hours: float = math.inf


@dataclass
class Search:
    """`problem` is a relaxation: it knows capacities only."""

    problem: Knapsacks
    kinds: Sequence[Kind]
    request: Request
    realize: Callable[[Loads], float]
    """Books as much of those loads as can really go, and returns its value."""
    least_hours: Callable[[int, Sequence[int]], float]
    """No trip of that knapsack with those items is shorter; infinite if it can never be made."""
    clash: Callable[[int, Sequence[Sequence[int]]], bool]
    """True if it is certain that the trips of that knapsack's kind cannot take all those loads."""
    stock: float
    best: float
    bound: float = math.inf
    loads: Loads | None = None
    """The best loads of the relaxation."""
    is_spent: bool = False
    """The relaxation is solved: no more search can lower the bound."""
    _tried: set[frozenset[tuple[int, int]]] = field(default_factory=set)

    @cached_property
    def step(self) -> float:
        """Two plans differ in value by a multiple of this; 0 if there is no such number."""
        values = self.problem.values
        return common_unit(values, max(values) * 1e-6 or 1.0) or 0.0

    @cached_property
    def values(self) -> np.typing.NDArray[np.float64]:
        return np.array(self.problem.values, dtype=float)

    @property
    def is_proven(self) -> bool:
        return self.bound - self.best <= max(self.request.gap or 0.0, 1e-9) * self.best

    @property
    def is_over(self) -> bool:
        return self.is_proven or self.is_spent or not self.request.remaining

    @property
    def is_loose(self) -> bool:
        """Whether the relaxation's best loads have proved impossible to book."""
        return self.loads is not None and self.problem.value(self.loads) > self.best * (1 + 1e-9)

    def offer(self, loads: Loads) -> None:
        value = self.problem.value(loads)
        if self.loads is None or value >= self.problem.value(self.loads):
            self.loads = loads
        key = frozenset((k, item) for k, load in enumerate(loads) for item in load)
        if value > self.best * (1 + 1e-12) and key not in self._tried:
            self._tried.add(key)
            self.best = max(self.best, self.realize(loads))
            self.prove(self.bound)

    def prove(self, bound: float) -> None:
        """No plan is worth more than that, unless it is the best one so far."""
        if self.step and math.isfinite(bound):
            bound = math.floor(bound / self.step + 1e-4) * self.step
        self.bound = max(min(self.bound, bound), self.best)
        self.request.on_bounds(self.best, self.bound)

"""The multiple knapsack that the loading methods solve, and the dynamic program they share."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from scenarios.fleet.stowage import SNUG

Loads = list[list[int]]
"""For each knapsack, its items."""

_MOST_UNITS = 100_000
_ROUGH_UNITS = 20_000


@dataclass(frozen=True)
class Knapsacks:
    """Items are orders and knapsacks are trucks, each known by its position."""

    weights: Sequence[float]
    values: Sequence[float]
    capacities: Sequence[float]
    allows: Callable[[int, Sequence[int]], bool] = lambda knapsack, items: True
    """Whether a load that is within the capacity also suits the compartments and the clock."""
    in_time: Callable[[], bool] = lambda: True

    @cached_property
    def by_density(self) -> list[int]:
        """The items by falling value a unit."""
        pairs = zip(self.values, self.weights, strict=True)
        density = [value / weight if weight else math.inf for value, weight in pairs]
        return sorted(range(len(density)), key=lambda item: -density[item])

    @cached_property
    def smallest_first(self) -> list[int]:
        return sorted(range(len(self.capacities)), key=self.capacities.__getitem__)

    @cached_property
    def grid(self) -> "Grid":
        return Grid(self.weights, self.capacities)

    def value(self, loads: Loads) -> float:
        return sum(self.values[item] for load in loads for item in load)

    def room(self, knapsack: int, load: Sequence[int]) -> float:
        return self.capacities[knapsack] * SNUG - sum(self.weights[item] for item in load)

    def fill(self, knapsack: int, load: Sequence[int], items: Sequence[int]) -> list[int]:
        """The load with each of those items added in turn, if it fits."""
        filled, room, weights = list(load), self.room(knapsack, load), self.weights
        for item in items:
            if weights[item] <= room and self.allows(knapsack, [*filled, item]):
                filled.append(item)
                room -= weights[item]
        return filled


class Grid:
    """Weights and capacities in whole units, for dynamic programs.

    Where they share no unit that is coarse enough, what fits by `weights` truly fits, and what
    truly fits does so by `least_weights`.
    """

    def __init__(self, weights: Sequence[float], capacities: Sequence[float]) -> None:
        top = min(max(capacities, default=0.0), sum(weights)) or 1.0
        unit = common_unit([w for w in weights if w <= top * SNUG], top / _MOST_UNITS)
        self.exact = unit is not None
        unit = unit or top / _ROUGH_UNITS
        units = np.minimum(np.asarray(weights, float), 2 * top + unit) / unit
        self.weights = np.ceil(units * (1 - 1e-12)).astype(np.int64)
        self.least_weights = np.floor(units * (1 + 1e-12)).astype(np.int64)
        self.capacities = np.floor(np.minimum(capacities, top) / unit * SNUG).astype(np.int64)


def common_unit(numbers: Sequence[float], least: float) -> float | None:
    """The largest unit, if one is at least `least`, of which each number is a multiple."""
    sizes = sorted({number for number in numbers if number > 0})
    if not sizes:
        return 1.0
    parts, most = 1, int(sizes[0] / least * SNUG)
    for size in sizes if most else ():
        ratio = size / sizes[0]
        if abs(ratio * parts - round(ratio * parts)) > 5e-13 * ratio * parts:
            fraction = Fraction(ratio).limit_denominator(most)
            parts = math.lcm(parts, fraction.denominator)
            if parts > most or abs(fraction - ratio) > 5e-13 * ratio:
                return None
    return sizes[0] / parts if most else None


class Table:
    """Bellman's recursion: `best[c]` is the most value that fits in `c` units."""

    def __init__(self, weights: ArrayLike, values: ArrayLike, capacity: int) -> None:
        self._weights: list[int] = np.asarray(weights).tolist()
        self._takes: list[NDArray[np.bool_] | None] = []
        self.best = best = np.zeros(capacity + 1)
        for weight, value in zip(self._weights, np.asarray(values).tolist(), strict=True):
            takes = None
            if weight <= capacity and value > 0:
                with_it, without = best[: capacity + 1 - weight] + value, best[weight:]
                takes = with_it > without
                np.maximum(without, with_it, out=without)
            self._takes.append(takes)

    def choice(self, capacity: int) -> list[int]:
        """The positions of the items that give `best[capacity]`."""
        chosen = []
        for at in range(len(self._weights) - 1, -1, -1):
            takes, weight = self._takes[at], self._weights[at]
            if takes is not None and weight <= capacity and takes[capacity - weight]:
                chosen.append(at)
                capacity -= weight
        return chosen[::-1]


def best_subset(weights: ArrayLike, values: ArrayLike, capacity: int) -> list[int]:
    return Table(weights, values, capacity).choice(capacity)

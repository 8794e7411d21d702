"""What the master and its subproblems say to each other.

A point of the master is one vector: how open each dock is, each dock's load, and the share of its
center that each lane serves.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from optim.solver import Floats


@dataclass(frozen=True, eq=False)
class Cut:
    """A plane over the first `len(slope)` values of a point.

    An optimality cut lies below the subproblem's cost everywhere. A feasibility cut is at most 0
    wherever the subproblem has a solution.
    """

    constant: float
    slope: Floats
    feasibility: bool = False

    def at(self, point: Floats) -> float:
        return self.constant + float(self.slope @ point[: len(self.slope)])


class Subproblem(Protocol):
    def cut(self, point: Floats) -> Cut:
        """The cut that touches the cost at this point, or that rules the point out."""


@dataclass(frozen=True)
class Objective:
    """Fixed costs, plus `serving` on the lanes, plus the mean cost of the dearest futures."""

    serving: Floats
    subproblems: Sequence[Subproblem]
    weights: Floats
    """For each future, the weight of each subproblem in its cost."""
    tail: float = 1.0
    """The share of the futures that count: 1 for the mean, 0.05 for CVaR at 95%."""

    def risk(self, costs: Floats) -> float:
        dearest = np.sort(self.weights @ costs)[::-1]
        count = self.tail * len(dearest)
        return float(dearest @ np.clip(count - np.arange(len(dearest)), 0, 1) / count)

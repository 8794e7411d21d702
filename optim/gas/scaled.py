"""A linear model written in the planner's units and handed to HiGHS in units near 1.

A refinery has costs near 1e12 beside labor coefficients near 1e-3, and HiGHS's tolerances are
absolute.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from optim.solver import Floats, Indices, Model, Solution

Term = tuple[ArrayLike, Indices]
"""Coefficients and their columns, which broadcast against each other."""

_TOLERANCE = 1e-9
_ORDINARY_COST, _LARGEST_COST, _LARGEST_PENALTY = 1e-4, 1e5, 1e10


def _money(costs: Floats) -> float:
    """The unit of cost. A prohibitive price must not push the ordinary ones below the tolerance."""
    if not costs.size:
        return 1.0
    ordinary, largest = np.quantile(costs, 0.5, method="lower") / _ORDINARY_COST, costs.max()
    return float(np.clip(ordinary, largest / _LARGEST_PENALTY, largest / _LARGEST_COST))


class ScaledModel:
    def __init__(self) -> None:
        self.model = Model(
            primal_feasibility_tolerance=_TOLERANCE,
            dual_feasibility_tolerance=10 * _TOLERANCE,
            mip_feasibility_tolerance=_TOLERANCE,
            small_matrix_value=1e-12,
        )
        self._units = np.zeros(0)
        self._row_units = np.zeros(0)

    def columns(
        self, unit: ArrayLike, lower: ArrayLike = 0.0, upper: ArrayLike = math.inf
    ) -> Indices:
        """Columns in the shape that the arguments broadcast to. `unit` is their usual size."""
        units, low, high = np.broadcast_arrays(unit, lower, upper)
        self._units = np.append(self._units, units)
        return self.model.add_columns(np.zeros(units.shape), low / units, high / units)

    def rows(
        self,
        shape: tuple[int, ...],
        terms: Sequence[Term],
        lower: ArrayLike = -math.inf,
        upper: ArrayLike = math.inf,
    ) -> Indices:
        """A table of rows of that shape. A term with more axes is summed over the leading ones."""
        count = math.prod(shape)
        numbers = np.arange(count).reshape(shape)
        spread = [np.broadcast_arrays(numbers, columns, values) for values, columns in terms]
        row, column, value = (np.concatenate([s[i].ravel() for s in spread]) for i in range(3))
        value = value * self._units[column]
        units = np.zeros(count)
        np.maximum.at(units, row, np.abs(value))
        units[units == 0] = 1.0
        self._row_units = np.append(self._row_units, units)
        low, high = (np.broadcast_to(bound, shape).ravel() / units for bound in (lower, upper))
        used = value != 0
        scaled = (value / units[row])[used]
        return self.model.add_rows(count, row[used], column[used], scaled, low, high)

    def limit(self, rows: Indices, upper: Floats | float) -> None:
        self.model.set_row_bounds(rows, -math.inf, np.ravel(upper / self._row_units[rows]))

    def bound(self, columns: Indices, lower: Floats | float, upper: Floats | float) -> None:
        units = self._units[columns]
        self.model.set_bounds(columns, np.ravel(lower / units), np.ravel(upper / units))

    def weights(self, terms: Sequence[Term]) -> Floats:
        """The sum of the terms, as one coefficient for each column."""
        total = np.zeros(len(self._units))
        for values, columns in terms:
            np.add.at(total, columns, values)
        return total

    def minimize(
        self, terms: Sequence[Term], time_limit: float = math.inf, gap: float = 0.0
    ) -> Solution:
        """Solve, warm. Values, objective and bound come back in the planner's units."""
        costs = self.weights(terms) * self._units
        money = _money(np.abs(costs[costs != 0]))
        self.model.set_costs(np.arange(len(costs)), costs / money)
        found = self.model.solve(time_limit, gap)
        return replace(
            found,
            values=found.values * self._units if found.found else found.values,
            objective=found.objective * money,
            bound=None if found.bound is None else found.bound * money,
        )

"""Local search over the compressors' ratios: SLSQP, with exact slopes from the steady Jacobian."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from scenarios.errors import NoPlanFoundError
from scenarios.gas_network.physics import Vector, fuel_share
from scenarios.gas_network.steady import Steady, steady_state

Sloped = tuple[Vector, Vector]
"""Values, and a row for each with its slope by each ratio."""

_SLACK = 1e-10


class _OutOfTimeError(Exception):
    pass


@dataclass(frozen=True)
class _Point:
    state: Steady
    slopes: Vector
    """Of the squared pressures and then the compressors' flows, by each ratio."""


class Search:
    """Moves from the steady state `start` to others of the same network."""

    def __init__(
        self, start: Steady, iterations: int, has_time: Callable[[], bool] = lambda: True
    ) -> None:
        self._grid = grid = start.grid
        self.top_ratio = grid.top_ratio
        self.floor = np.maximum(grid.min_bar, 0.01)
        self.most_intake: dict[int, float] = {}
        """The kg/s that some supplies can give, by position."""
        self._iterations, self._has_time = iterations, has_time
        self._free = np.flatnonzero(~grid.is_supply)
        self._capped = np.flatnonzero(~grid.is_supply & np.isfinite(grid.max_bar))
        self._squared_unit = grid.held_bar.max() ** 2
        self._flow_unit = float(np.abs(grid.withdrawal).sum()) or 1.0
        self._point = _with_slopes(start)

    def state(self, ratio: Vector) -> Steady:
        return self._at(ratio).state

    def margin(self, ratio: Vector) -> float:
        """The least squared pressure over its floor, as a share of the highest supply's."""
        return float(self._floors(ratio)[0].min(initial=np.inf))

    def is_valid(self, ratio: Vector) -> bool:
        return bool(self._rules(ratio)[0].min(initial=0.0) >= -_SLACK)

    def least_fuel(self, start: Vector) -> Vector:
        """The valid ratios near `start` that burn least, if the search ends on valid ones."""
        return self._minimize(self._fuel, self._rules, start, self.top_ratio)

    def nearest_valid(self, start: Vector) -> Vector:
        """Valid ratios, or those that break their worst rule the least."""
        return self._raise_worst(start, self._rules, None, enough=1e-6)

    def widest_margin(self, start: Vector, enough: float = np.inf) -> Vector:
        """The ratios that lift the weakest node furthest, with no node over its maximum."""
        return self._raise_worst(start, self._floors, self._ceilings, enough)

    def _at(self, ratio: Vector) -> _Point:
        last = self._point.state
        if not np.array_equal(ratio, last.ratio):
            self._point = _with_slopes(steady_state(self._grid, ratio.copy(), start=last))
        return self._point

    def _fuel(self, ratio: Vector) -> tuple[float, Vector]:
        point, network = self._at(ratio), self._grid.network
        flow, share = point.state.compressor_flow, fuel_share(network, ratio)
        steepness = (fuel_share(network, ratio + 1e-6) - fuel_share(network, ratio - 1e-6)) / 2e-6
        slope = steepness * np.maximum(flow, 0.0)
        slope += (share * (flow > 0)) @ point.slopes[self._grid.size :]
        unit = self._flow_unit * fuel_share(network, np.array([2.0]))[0]
        return float(point.state.fuel.sum() / unit), slope / unit

    def _floors(self, ratio: Vector) -> Sloped:
        point, rows, unit = self._at(ratio), self._free, self._squared_unit
        return (point.state.squared - self.floor**2)[rows] / unit, point.slopes[rows] / unit

    def _ceilings(self, ratio: Vector) -> Sloped:
        point, rows, unit = self._at(ratio), self._capped, self._squared_unit
        room = self._grid.max_bar[rows] ** 2 - point.state.squared[rows]
        return room / unit, -point.slopes[rows] / unit

    def _intakes(self, ratio: Vector) -> Sloped:
        point, rows = self._at(ratio), list(self.most_intake)
        room = np.array(list(self.most_intake.values())) - point.state.intake[rows]
        slopes = np.array([point.state.jacobian.outflow(s)[rows] for s in point.slopes.T]).T
        return room / self._flow_unit, -slopes / self._flow_unit

    def _rules(self, ratio: Vector) -> Sloped:
        parts = [self._floors(ratio), self._ceilings(ratio)]
        return _stacked([*parts, self._intakes(ratio)] if self.most_intake else parts)

    def _raise_worst(
        self,
        start: Vector,
        raised: Callable[[Vector], Sloped],
        kept: Callable[[Vector], Sloped] | None,
        enough: float,
    ) -> Vector:
        """Maximize one more variable, up to `enough`, that no value of `raised` may be under."""
        worst = min(float(raised(start)[0].min()), enough)
        upward = np.append(np.zeros(len(start)), -1.0)

        def rules(x: Vector) -> Sloped:
            values, slopes = raised(x[:-1])
            parts = [(values - x[-1], np.column_stack([slopes, -np.ones(len(values))]))]
            if kept is not None:
                values, slopes = kept(x[:-1])
                parts.append((values, np.column_stack([slopes, np.zeros(len(values))])))
            return _stacked(parts)

        top = np.append(self.top_ratio, enough)
        return self._minimize(lambda x: (-x[-1], upward), rules, np.append(start, worst), top)[:-1]

    def _minimize(
        self,
        objective: Callable[[Vector], tuple[float, Vector]],
        rules: Callable[[Vector], Sloped],
        start: Vector,
        top: Vector,
    ) -> Vector:
        least = np.where(np.arange(len(top)) < len(self.top_ratio), 1.0, -np.inf)
        reached = [start]

        def note(x: Vector) -> None:
            reached[0] = x.copy()
            if not self._has_time():
                raise _OutOfTimeError

        with suppress(_OutOfTimeError, NoPlanFoundError):
            reached[0] = minimize(
                objective,
                start,
                jac=True,
                method="SLSQP",
                bounds=list(zip(least, top, strict=True)),
                constraints={
                    "type": "ineq",
                    "fun": lambda x: rules(x)[0],
                    "jac": lambda x: rules(x)[1],
                },
                callback=note,
                options={"maxiter": self._iterations, "ftol": _SLACK / 10},
            ).x
        return np.clip(reached[0] if np.isfinite(reached[0]).all() else start, least, top)


def _stacked(parts: list[Sloped]) -> Sloped:
    return np.concatenate([part[0] for part in parts]), np.vstack([part[1] for part in parts])


def _with_slopes(state: Steady) -> _Point:
    """Differentiates each compressor's law, p_to^2 = ratio^2 p_from^2, through the Jacobian."""
    grid = state.grid
    sides = np.zeros((grid.unknowns, len(state.ratio)))
    sides[grid.size :] = np.diag(2 * state.ratio * state.squared[grid.suction])
    return _Point(state, state.jacobian.solve(sides))

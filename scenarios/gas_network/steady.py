"""The steady state, by Newton's method on squared pressures, in which only friction is curved."""

from dataclasses import dataclass

import numpy as np

from scenarios.errors import NoPlanFoundError
from scenarios.gas_network.grid import Grid, Jacobian, linear_pipes
from scenarios.gas_network.physics import Vector, fuel_rate

_ITERATIONS = 200
_PRECISION = 1e-12
_COLD_DROP = 0.1
"""A cold start supposes that every pipe loses this share of the squared pressure."""


@dataclass(frozen=True)
class Steady:
    """A negative squared pressure says how far the network is from carrying its load."""

    grid: Grid
    ratio: Vector
    squared: Vector
    pipe_flow: Vector
    compressor_flow: Vector
    jacobian: Jacobian

    @property
    def pressure(self) -> Vector:
        return np.sqrt(np.maximum(self.squared, 0.0))

    @property
    def intake(self) -> Vector:
        """The kg/s that enter at each supply or injection; negative where a supply absorbs gas."""
        grid = self.grid
        outflow = grid.outflow(self.pipe_flow, self.compressor_flow)
        return np.where(grid.is_supply, outflow, np.maximum(-grid.withdrawal, 0.0))

    @property
    def fuel(self) -> Vector:
        """Each compressor's fuel in kg/s."""
        return fuel_rate(self.grid.network, self.ratio, self.compressor_flow)


def steady_state(grid: Grid, ratio: Vector, start: Steady | None = None) -> Steady:
    """Pressures and flows at these ratios, from a cold start or from a state nearby."""
    held, gain, target = grid.is_supply, ratio**2, grid.held_bar**2
    squared = np.where(held, target, target.max()) if start is None else start.squared
    flow = np.zeros(len(grid.tail)) if start is None else start.pipe_flow
    least_drop = target.max() * (_COLD_DROP if start is None else _PRECISION)
    no_storage, no_drag = np.zeros(grid.size), np.zeros(len(ratio))
    drop = squared[grid.tail] - squared[grid.head]
    for _ in range(_ITERATIONS):
        flow, slope = linear_pipes(grid.resistance, flow, drop, least_drop)
        surplus = np.where(held, 0.0, -grid.withdrawal - grid.at_ends(flow, -flow))
        lift = gain * squared[grid.suction] - squared[grid.discharge]
        try:
            pipes = slope, -slope, -slope, slope
            jacobian = Jacobian(grid, no_storage, pipes, gain, no_drag, held)
            change = jacobian.solve(np.concatenate([surplus, lift]))
        except np.linalg.LinAlgError:
            break
        squared = np.where(held, target, squared + change[: grid.size])
        flow = flow + slope * (change[grid.tail] - change[grid.head])
        drop = squared[grid.tail] - squared[grid.head]
        least_drop = _PRECISION * np.abs(squared).max()
        if np.abs(drop - grid.resistance * flow * np.abs(flow)).max(initial=0.0) <= least_drop:
            return Steady(grid, ratio, squared, flow, change[grid.size :], jacobian)
    raise NoPlanFoundError(
        "the network's pressures do not converge; check the units of length_m, diameter_m "
        "and withdrawal_kg_s"
    )

"""A network as arrays, and the linear system that each Newton step on it solves."""

from collections.abc import Callable
from functools import partial

import numpy as np

from scenarios.gas_network import physics
from scenarios.gas_network.physics import Mask, Vector
from scenarios.gas_network.schema import GasNetwork

_DENSE_UP_TO = 90


class Grid:
    """Pipes run from `tail` to `head`, and compressors from `suction` to `discharge`."""

    def __init__(self, network: GasNetwork) -> None:
        self.network = network
        nodes, pipes, compressors = network.nodes, network.pipes, network.compressors
        at = network.numbers()
        self.size = len(nodes)
        self.tail = np.array([at[pipe.source] for pipe in pipes], dtype=np.intp)
        self.head = np.array([at[pipe.to] for pipe in pipes], dtype=np.intp)
        self.suction = np.array([at[c.source] for c in compressors], dtype=np.intp)
        self.discharge = np.array([at[c.to] for c in compressors], dtype=np.intp)
        self.resistance = np.array([physics.resistance(network, pipe) for pipe in pipes])
        self.kg_per_bar = np.array([physics.kg_per_bar(network, pipe) for pipe in pipes])
        self.held_bar = np.array([node.pressure_bar or 0.0 for node in nodes])
        self.is_supply = self.held_bar > 0
        self.withdrawal = np.array([node.withdrawal_kg_s or 0.0 for node in nodes])
        self.min_bar = np.array([node.min_bar for node in nodes])
        self.max_bar = np.array([np.inf if n.max_bar is None else n.max_bar for n in nodes])
        self.top_ratio = np.array([compressor.top_ratio for compressor in compressors])

        # The unknowns are the nodes' pressures and then the compressors' flows.
        tail, head, suction, discharge = self.tail, self.head, self.suction, self.discharge
        node, own = np.arange(self.size), self.size + np.arange(len(compressors))
        self.unknowns = self.size + len(compressors)
        self.rows = np.concatenate(
            [node, tail, tail, head, head, own, own, own, suction, discharge]
        )
        self.columns = np.concatenate(
            [node, tail, head, tail, head, suction, own, discharge, own, own]
        )
        self.constants = np.repeat([1.0, 1.0, -1.0], len(compressors))

    def at_ends(self, at_tail: Vector, at_head: Vector) -> Vector:
        """Each node's sum of two values a pipe, one for each of its ends."""
        total = np.bincount(self.tail, at_tail, self.size)
        return np.add(total, np.bincount(self.head, at_head, self.size), dtype=float)

    def outflow(self, pipe_flow: Vector, compressor_flow: Vector) -> Vector:
        """What leaves each node through pipes and compressors, less what arrives."""
        drawn = np.bincount(self.suction, compressor_flow, self.size)
        pushed = np.bincount(self.discharge, compressor_flow, self.size)
        return self.at_ends(pipe_flow, -pipe_flow) + drawn - pushed

    def linepack(self, pressure: Vector) -> Vector:
        """The kg in each pipe."""
        return self.kg_per_bar * physics.mean_pressure(pressure[self.tail], pressure[self.head])


def linear_pipes(
    resistance: Vector, flow: Vector, drop: Vector, least_drop: float
) -> tuple[Vector, Vector]:
    """The pipe law as a line: the flow at this drop in squared pressure, and its slope.

    The line is the secant from the present flow to the flow that the drop implies. It becomes
    Newton's tangent as the two meet, but unlike the tangent it is not vertical at no flow.
    """
    friction = resistance * np.abs(flow)
    slope = 1 / (friction + np.sqrt(resistance * (np.abs(drop) + least_drop)))
    return flow + slope * (drop - friction * flow), slope


class Jacobian:
    """Mass balances, then compressor laws. A held node's row sets its pressure instead.

    `pipes` is how each tail's outflow moves with the pressure at the tail and at the head, and
    then each head's. A compressor's row is: discharge - gain * suction + drag * flow.
    """

    def __init__(
        self,
        grid: Grid,
        storage: Vector,
        pipes: tuple[Vector, Vector, Vector, Vector],
        gain: Vector,
        drag: Vector,
        held: Mask,
    ) -> None:
        self._grid = grid
        self._values = np.concatenate([storage, *pipes, -gain, drag, grid.constants])
        free = np.ones(grid.unknowns)
        free[: grid.size] -= held
        values = self._values * free[grid.rows]
        values[: grid.size] += held
        self.solve = _solver(grid, values)
        """For one right-hand side or a matrix of them. LinAlgError if there is no solution."""

    def outflow(self, change: Vector) -> Vector:
        """What a solution adds to each node's outflow, held or not."""
        grid = self._grid
        rows = np.bincount(grid.rows, self._values * change[grid.columns])
        return np.asarray(rows[: grid.size], dtype=float)


def _solver(grid: Grid, values: Vector) -> Callable[[Vector], Vector]:
    size = grid.unknowns
    if size <= _DENSE_UP_TO:
        matrix = np.bincount(grid.rows * size + grid.columns, values, size * size)
        return partial(np.linalg.solve, matrix.reshape(size, size))

    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    try:
        factors = splu(csc_array((values, (grid.rows, grid.columns)), shape=(size, size)))
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from error
    solve: Callable[[Vector], Vector] = factors.solve
    return solve

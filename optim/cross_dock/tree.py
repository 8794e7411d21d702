"""Branch and cut over the docks, in one master that stays warm.

Centers may be split while docks are branched on. A set of docks that is still of interest after
that is settled with whole centers.
"""

import heapq
import itertools
import math
from dataclasses import dataclass, field

import numpy as np

from optim.cross_dock.decomposition import Decomposition
from optim.cross_dock.dive import dive
from optim.cross_dock.network import Mask
from optim.cross_dock.relaxation import Relaxed, fractional
from optim.solver import Floats

_ROOT_ROUNDS = 300
_NODE_ROUNDS = 2
_LEAF_ROUNDS = 60
_LANES_A_LEAF = 100
"""One set of docks is settled for this many lanes, before the whole master takes over."""
_MOST_NODES = 20_000
_FIRST_DIVE = 60
_POOR_PLAN = 1.015
_LEAF_NODES = 5


@dataclass(order=True)
class _Node:
    """The docks in `low` are open, and those outside `high` are closed."""

    bound: float
    number: int
    low: Mask = field(compare=False)
    high: Mask = field(compare=False)
    branch: tuple[int, int, float] | None = field(compare=False, default=None)
    """The way that it went (1 is open), the dock, and how far that moved the dock."""


class Tree:
    def __init__(self, decomposition: Decomposition) -> None:
        self._benders = decomposition
        self._progress = decomposition.progress
        self._relaxation = decomposition.relaxation
        self._precision = min(max(self._progress.gap / 30, 2e-5), 1e-3)
        self._nodes: list[_Node] = []
        self._numbers = itertools.count()
        self._closed = math.inf
        """The least bound among the parts of the search that are done with."""
        self._leaves_left = len(decomposition.network.lanes) // _LANES_A_LEAF + 1
        self._tried: set[bytes] = set()
        docks = decomposition.network.docks
        self._gains, self._tries = np.zeros((2, docks)), np.zeros((2, docks))

    def search(self) -> None:
        """Close the gap, or run out of time."""
        root = self.explore(_ROOT_ROUNDS, _MOST_NODES)
        if not self._progress.is_over:
            # Splitting centers hides too much here; the solver's own cuts on the master do better.
            stage, high = "whole master", self._benders.network.usable
            bound = self._benders.settle(np.zeros_like(high), high, root, stage=stage)
            self._progress.report(stage, bound)

    def explore(self, root_rounds: int, nodes: int) -> Relaxed:
        """Visit at most that many nodes; returns the root's relaxation."""
        benders, progress = self._benders, self._progress
        high = benders.network.usable
        low = np.zeros_like(high)
        root = benders.relax(root_rounds, self._precision, "relaxation")
        opens = 0.0
        if root.solution is not None:
            opens = root.solution.opens.sum()
            dive(benders, low, high, opens)
        progress.report("relaxation", root.bound)
        self._push(root.bound, low, high)
        next_dive = _FIRST_DIVE
        for visited in range(nodes):
            if progress.is_over or not self._nodes or not self._leaves_left:
                break
            if visited == next_dive:
                next_dive *= 4
                if progress.cost > progress.bound * _POOR_PLAN:
                    dive(benders, self._nodes[0].low, self._nodes[0].high, opens)
            self._visit(heapq.heappop(self._nodes))
            bound = min(self._closed, self._nodes[0].bound if self._nodes else math.inf)
            progress.report("branching on docks", bound)
        return root

    def _push(
        self, bound: float, low: Mask, high: Mask, branch: tuple[int, int, float] | None = None
    ) -> None:
        heapq.heappush(self._nodes, _Node(bound, next(self._numbers), low, high, branch))

    def _visit(self, node: _Node) -> None:
        is_leaf = (node.low == node.high).all()
        self._relaxation.hold(node.low, node.high)
        relaxed = self._benders.relax(_LEAF_ROUNDS if is_leaf else _NODE_ROUNDS, self._precision)
        bound = max(node.bound, relaxed.bound)
        if node.branch and bound < math.inf:
            way, dock, moved = node.branch
            self._gains[way, dock] += (bound - node.bound) / moved
            self._tries[way, dock] += 1
        if relaxed.solution is None:
            self._closed = min(self._closed, bound)
        elif not is_leaf:
            values = relaxed.solution.opens
            self._branch(bound, *self._fix(node, relaxed), values)
        elif self._nodes and bound > max(self._nodes[0].bound, node.bound * (1 + 1e-6)):
            self._push(bound, node.low, node.high)  # others may yet lower the cutoff
        else:
            self._settle(node, relaxed)

    def _settle(self, node: _Node, relaxed: Relaxed) -> None:
        """Docks that are hard to pack get a short search first, and then wait their turn again."""
        self._leaves_left -= 1
        is_new = node.low.tobytes() not in self._tried
        self._tried.add(node.low.tobytes())
        found = self._benders.settle(node.low, node.high, relaxed, _LEAF_NODES if is_new else None)
        bound = max(node.bound, found)
        if is_new and bound < self._progress.cutoff:
            self._push(bound, node.low, node.high)
        else:
            self._closed = min(self._closed, bound)

    def _fix(self, node: _Node, relaxed: Relaxed) -> tuple[Mask, Mask]:
        """Hold the docks whose reduced cost says that a change would pass the cutoff."""
        assert relaxed.solution is not None
        reduced = relaxed.solution.dock_margins
        changed = relaxed.bound + np.abs(reduced)
        held = (changed >= self._progress.cutoff) & (node.low != node.high)
        self._closed = min(self._closed, changed[held].min(initial=math.inf))
        return node.low | (held & (reduced < 0)), node.high & ~(held & (reduced > 0))

    def _branch(self, bound: float, low: Mask, high: Mask, values: Floats) -> None:
        free = low != high
        split = fractional(values) & free
        if not free.any():
            self._push(bound, low, high)
            return
        moved = np.array([values, 1 - values])
        if split.any():
            known = self._gains.sum() / self._tries.sum() if self._tries.any() else 1.0
            gains = moved * (self._gains + known) / (self._tries + 1)
            dock = int(np.argmax(np.where(split, gains.prod(axis=0), -1)))
        else:
            dock = int(np.argmax(np.where(free, values, -1)))
        this = np.arange(len(low)) == dock
        for way, bounds in enumerate([(low, high & ~this), (low | this, high)]):
            self._push(bound, *bounds, (way, dock, moved[way, dock]) if split.any() else None)

"""The Benders master: docks and assignments, with cuts in place of the feeds."""

from typing import Any

import numpy as np

from optim.cross_dock.cuts import Cut, Objective
from optim.cross_dock.network import Ints, Network
from optim.cross_dock.rows import add_sums
from optim.solver import Floats, Model


class Master:
    """It starts with no lanes, cuts or ties. `options` are HiGHS's."""

    def __init__(self, network: Network, objective: Objective, **options: Any) -> None:
        self.network = network
        self.model = model = Model(**options)
        self._serving = objective.serving
        docks = network.docks
        self.opens = model.add_columns(network.fixed, upper=network.usable)
        loads = model.add_columns(np.zeros(docks), upper=network.capacity)
        self.estimates = model.add_columns(objective.weights.mean(axis=0) * (objective.tail == 1))
        """Each subproblem's cost, as far as the cuts know it."""
        self._columns = np.concatenate([self.opens, loads, np.full(len(network.lanes), -1)])
        self.serves = self._columns[2 * docks :]
        """Each lane's column, or -1."""

        load = None, loads, 1
        self.center_rows = model.add_rows(network.centers, [], [], [], lower=1, upper=1)
        self.load_rows = add_sums(model, docks, load, lower=0, upper=0)
        add_sums(model, docks, load, (None, self.opens, -network.capacity), upper=0)
        if network.least.any():
            add_sums(model, docks, load, (None, self.opens, -network.least), lower=0)
        if objective.tail < 1:
            self._add_tail(objective)
        self.room_row = model.add_row(self.opens, network.capacity, network.demand.sum())
        self.first_added = self.room_row + 1
        self.added: list[tuple[int, Cut] | None] = []
        """The rows from `first_added` on: a subproblem's number and its cut, or None for a tie."""

    def _add_tail(self, objective: Objective) -> None:
        """CVaR as Rockafellar and Uryasev write it: a threshold, plus the mean excess over it."""
        futures = len(objective.weights)
        threshold = self.model.add_columns([1.0])
        excess = self.model.add_columns(np.full(futures, 1 / (objective.tail * futures)))
        future, part = np.nonzero(objective.weights)
        cost = future, self.estimates[part], -objective.weights[future, part]
        add_sums(self.model, futures, (None, threshold, 1), (None, excess, 1), cost, lower=0)

    def point(self, values: Floats) -> Floats:
        """A solution as the point that subproblems are asked about."""
        return np.where(self._columns >= 0, values[self._columns], 0.0)

    def lane_slopes(self) -> list[tuple[int, Floats]]:
        """The rows of the cuts that depend on single lanes, each with its slope over the lanes."""
        start = 2 * self.network.docks
        return [
            (row, added[1].slope[start:])
            for row, added in enumerate(self.added, self.first_added)
            if added and len(added[1].slope) > start
        ]

    def add_lanes(self, lanes: Ints) -> None:
        new = self.network.lanes.where(lanes)
        entries = [
            (self.center_rows[new.place], np.ones(len(new))),
            (self.load_rows[new.dock], -self.network.demand[new.place]),
            *((np.full(len(new), row), -slope[lanes]) for row, slope in self.lane_slopes()),
        ]
        rows, values = (np.concatenate(part) for part in zip(*entries, strict=True))
        columns = np.tile(np.arange(len(new)), len(entries))
        self.serves[lanes] = self.model.add_columns_to_rows(
            self._serving[lanes], columns, rows, values
        )

    def add_cut(self, subproblem: int, cut: Cut) -> None:
        used = np.flatnonzero((cut.slope != 0) & (self._columns[: len(cut.slope)] >= 0))
        columns, values = self._columns[used], -cut.slope[used]
        if not cut.feasibility:
            columns, values = np.append(columns, self.estimates[subproblem]), np.append(values, 1)
        self.model.add_row(columns, values, lower=cut.constant)
        self.added.append((subproblem, cut))

    def tie(self, lanes: Ints) -> None:
        """These lanes serve no more than their docks are open."""
        docks = self.opens[self.network.lanes.dock[lanes]]
        add_sums(self.model, len(lanes), (None, self.serves[lanes], 1), (None, docks, -1), upper=0)
        self.added += [None] * len(lanes)

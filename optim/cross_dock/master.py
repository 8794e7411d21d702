"""The Benders master: docks and assignments, with cuts in place of the feeds."""

import math

import numpy as np

from optim.cross_dock.cuts import Cut, Objective
from optim.cross_dock.network import Ints, Network
from optim.cross_dock.rows import add_sums
from optim.solver import Floats, Model, Solution

_IDLE_SOLVES = 30


class Master:
    """Its first columns are a point (see `cuts`); then comes each subproblem's estimated cost."""

    def __init__(self, network: Network, objective: Objective, **options: object) -> None:
        self._network = network
        self.model = model = Model(False, **options)
        lanes, docks = network.lanes, network.docks
        self.opens = model.add_columns(network.fixed, upper=network.usable)
        loads = model.add_columns(np.zeros(docks), upper=network.capacity)
        self.serves = model.add_columns(objective.serving, upper=1)
        self.estimates = model.add_columns(objective.weights.mean(axis=0) * (objective.tail == 1))
        load, served = (None, loads, 1), (lanes.dock, self.serves, -network.demand[lanes.place])
        add_sums(model, network.centers, (lanes.place, self.serves, 1), lower=1, upper=1)
        add_sums(model, docks, load, served, lower=0, upper=0)
        add_sums(model, docks, load, (None, self.opens, -network.capacity), upper=0)
        if network.least.any():
            add_sums(model, docks, load, (None, self.opens, -network.least), lower=0)
        if objective.tail < 1:
            self._add_tail(objective)
        self._kept = 1 + model.add_row(self.opens, network.capacity, network.demand.sum())
        self._added: list[tuple[int, Cut] | None] = []
        self._idle = np.zeros(0)

    @property
    def cuts(self) -> list[tuple[int, Cut]]:
        """The cuts in the model, each with its subproblem's number."""
        return [row for row in self._added if row]

    def _add_tail(self, objective: Objective) -> None:
        """CVaR as Rockafellar and Uryasev write it: a threshold, plus the mean excess over it."""
        futures = len(objective.weights)
        threshold = self.model.add_columns([1.0])
        excess = self.model.add_columns(np.full(futures, 1 / (objective.tail * futures)))
        future, part = np.nonzero(objective.weights)
        cost = future, self.estimates[part], -objective.weights[future, part]
        add_sums(self.model, futures, (None, threshold, 1), (None, excess, 1), cost, lower=0)

    def add_cut(self, subproblem: int, cut: Cut) -> None:
        columns = np.flatnonzero(cut.slope)
        values = -cut.slope[columns]
        if not cut.feasibility:
            columns, values = np.append(columns, self.estimates[subproblem]), np.append(values, 1)
        self.model.add_row(columns, values, lower=cut.constant)
        self._added.append((subproblem, cut))

    def tie(self, lanes: Ints) -> None:
        """These lanes serve no more than their docks are open."""
        docks = self.opens[self._network.lanes.dock[lanes]]
        add_sums(self.model, len(lanes), (None, self.serves[lanes], 1), (None, docks, -1), upper=0)
        self._added += [None] * len(lanes)

    def loose(self, point: Floats) -> Ints:
        """The lanes that serve more than their docks are open."""
        return np.flatnonzero(point[self.serves] > point[self._network.lanes.dock] + 1e-4)

    def relax(self, seconds: float = math.inf) -> Solution:
        solution = self.model.solve(seconds)
        if solution.status == "optimal":
            self._idle = np.pad(self._idle, (0, len(self._added) - len(self._idle))) + 1
            self._idle[solution.row_duals[self._kept :] != 0] = 0
        return solution

    def shed(self) -> None:
        """Drop the cuts and ties that have long been idle. They come back if they are needed."""
        stale = self._idle > _IDLE_SOLVES
        if stale.sum() > 0.2 * len(stale):
            self.model.delete_rows(self._kept + np.flatnonzero(stale))
            gone = set(np.flatnonzero(stale).tolist())
            self._added = [row for at, row in enumerate(self._added) if at not in gone]
            self._idle = self._idle[~stale]

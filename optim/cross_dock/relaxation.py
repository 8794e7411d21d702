"""The master as a linear program that is kept small: lanes, ties and cuts come in when needed."""

from dataclasses import dataclass

import numpy as np

from optim.cross_dock.cuts import Objective
from optim.cross_dock.master import Master
from optim.cross_dock.network import Mask, Network, ranks
from optim.request import Request
from optim.solver import Floats, Solution

_FIRST_LANES = 8
_NEW_LANES = 2
_IDLE_SOLVES = 30
_UNSERVED_COST = 1e6


@dataclass(frozen=True)
class Split:
    """A solution in which docks may be partly open and centers split."""

    point: Floats
    opens: Floats
    shares: Floats
    estimates: Floats
    dock_margins: Floats
    lane_margins: Floats
    """Reduced costs: using a lane wholly raises the bound by at least this much."""


@dataclass(frozen=True)
class Relaxed:
    """A bound for a part of the search; with the solution, if the part is still of interest."""

    bound: float
    solution: Split | None = None


class Relaxation(Master):
    def __init__(self, network: Network, objective: Objective) -> None:
        super().__init__(network, objective, presolve="off")
        lanes, centers = network.lanes, network.centers
        # While lanes are missing, a center may go unserved at a price that draws them in.
        self._unserved = self.model.add_columns_to_rows(
            np.full(centers, _UNSERVED_COST), np.arange(centers), self.center_rows, 1
        )
        self._may_open = network.usable
        self._idle = np.zeros(0)
        nearness = ranks(lanes.place, lanes.cost + network.cheapest_feed[lanes.dock])
        self.add_lanes(np.flatnonzero(nearness < _FIRST_LANES))

    def hold(self, low: Mask, high: Mask) -> None:
        """Keep the docks in `low` open, and those outside `high` closed."""
        self._may_open = high
        self.model.set_bounds(self.opens, low, high)

    def solve(self, request: Request, cutoff: float) -> Relaxed:
        """The optimum over all lanes; a bound of 0 if time runs out."""
        while (solution := self.model.solve(request.remaining)).status == "optimal":
            duals = solution.row_duals
            margins = self._margins(duals)
            missing = (self.serves < 0) & self._may_open[self.network.lanes.dock]
            if len(wanted := np.flatnonzero(missing & (margins < -1e-6))):
                best = ranks(self.network.lanes.place[wanted], margins[wanted]) < _NEW_LANES
                self.add_lanes(wanted[best])
            elif solution.objective >= cutoff:
                return Relaxed(solution.objective)
            elif solution.values[self._unserved].max() > 1e-6:
                self.add_lanes(np.flatnonzero(self.serves < 0))
                self.model.set_bounds(self._unserved, 0, 0)
            else:
                self._idle = np.pad(self._idle, (0, len(self.added) - len(self._idle))) + 1
                self._idle[duals[self.first_added :] != 0] = 0
                return Relaxed(solution.objective, self._split(solution, margins))
        return Relaxed(np.inf if solution.status == "infeasible" else 0.0)

    def _margins(self, duals: Floats) -> Floats:
        """Each lane's reduced cost, leaving out its tie, which could only raise it."""
        lanes = self.network.lanes
        margins = self._serving - duals[self.center_rows][lanes.place]
        margins += duals[self.load_rows][lanes.dock] * self.network.demand[lanes.place]
        for row, slope in self.lane_slopes():
            if duals[row]:
                margins += duals[row] * slope
        return margins

    def _split(self, solution: Solution, margins: Floats) -> Split:
        point, docks = self.point(solution.values), self.network.docks
        estimates, dock_margins = solution.values[self.estimates], solution.reduced_costs[:docks]
        return Split(point, point[:docks], point[2 * docks :], estimates, dock_margins, margins)

    def tie_loose(self, split: Split) -> bool:
        """Tie the lanes that serve more than their docks are open. Were there any?"""
        loose = np.flatnonzero(split.shares > split.opens[self.network.lanes.dock] + 1e-4)
        if len(loose):
            self.tie(loose)
        return bool(len(loose))

    def shed(self) -> None:
        """Drop the cuts and ties that have long been idle. They come back if they are needed."""
        stale = self._idle > _IDLE_SOLVES
        if stale.sum() > 0.2 * len(stale):
            self.model.delete_rows(self.first_added + np.flatnonzero(stale))
            gone = set(np.flatnonzero(stale).tolist())
            self.added = [row for at, row in enumerate(self.added) if at not in gone]
            self._idle = self._idle[~stale]


def fractional(values: Floats) -> Mask:
    return (values > 1e-6) & (values < 1 - 1e-6)

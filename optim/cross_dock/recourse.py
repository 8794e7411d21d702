"""The second stage of the two-stage model: what a design costs in one disturbed period."""

import numpy as np

from optim.cross_dock.cuts import Cut
from optim.cross_dock.network import Network
from optim.cross_dock.rows import add_sums
from optim.cross_dock.situation import Situation
from optim.solver import Floats, Model


class Recourse:
    """A Benders subproblem that does what operators do, at the least cost.

    A center is served by its own dock, or by any open one if its own is down. What is not served
    is paid for, so there is always a solution.
    """

    def __init__(self, network: Network, situation: Situation, prices: Floats) -> None:
        self._network = network
        self._situation = situation
        lanes, inbound = network.lanes, network.inbound
        self._orders = situation.orders[lanes.place]
        self._down = situation.docks[lanes.dock] <= 0
        self._lost = prices[lanes.place] * self._orders
        # Only centers that can lose their dock need the lanes from other docks.
        self._detours = np.flatnonzero(~self._down & np.isin(lanes.place, lanes.place[self._down]))
        detours, saving = lanes.where(self._detours), lanes.cost - prices[lanes.place]

        self._model = model = Model(presolve="off")
        self._own = own = model.add_columns(saving)
        self._other = other = model.add_columns(saving[self._detours])
        feeds = model.add_columns(inbound.cost)
        sent = (lanes.dock, own, 1), (detours.dock, other, 1)
        self._rooms = add_sums(model, network.docks, *sent)
        self._displaced = add_sums(model, network.centers, (detours.place, other, 1))
        add_sums(model, network.docks, *sent, (inbound.dock, feeds, -1), upper=0)
        add_sums(model, len(situation.plants), (inbound.place, feeds, 1), upper=situation.plants)

    def cut(self, point: Floats) -> Cut:
        """The point sets only bounds, so the duals of those bounds are the cut's slope."""
        network, model, orders = self._network, self._model, self._orders
        lanes, docks, detours = network.lanes, network.docks, self._detours
        point = np.maximum(point[: 2 * docks + len(lanes)], 0.0)
        opened, assigned = point[:docks], point[2 * docks :] * orders
        displaced = np.bincount(lanes.place, assigned * self._down, network.centers)
        model.set_bounds(self._own, 0, assigned * ~self._down)
        model.set_bounds(self._other, 0, orders[detours] * opened[lanes.dock[detours]])
        model.set_row_bounds(self._rooms, -np.inf, self._situation.docks * opened)
        model.set_row_bounds(self._displaced, -np.inf, displaced)
        solution = model.solve()

        duals, gains = np.minimum(solution.row_duals, 0), np.minimum(solution.reduced_costs, 0)
        opening = duals[self._rooms] * self._situation.docks
        opening += np.bincount(lanes.dock[detours], gains[self._other] * orders[detours], docks)
        saved = np.where(self._down, duals[self._displaced][lanes.place], gains[self._own])
        slope = np.concatenate([opening, np.zeros(docks), self._lost + saved * orders])
        cost = solution.objective + self._lost @ point[2 * docks :]
        return Cut(float(cost - slope @ point), slope)

"""The Benders subproblem: feed given docks from the plants at the least cost."""

from functools import cached_property

import numpy as np

from optim.cross_dock.cuts import Cut
from optim.cross_dock.network import SLACK, Design, Ints, Mask, Network
from optim.cross_dock.rows import add_sums
from optim.solver import Floats, Model, Solution


class Transport:
    """A lane carries at most its plant's capacity times how open its dock is.

    Whole docks imply that, but it gives far deeper cuts at fractional points.
    """

    def __init__(self, network: Network) -> None:
        self._network = network
        self._plants = len(network.supply)
        self._cheapest = self._model(elastic=False)

    def design(self, opened: Mask, dock_of: Ints) -> Design | None:
        """These docks and assignments with their cheapest feeds, if they can be fed."""
        network = self._network
        loads = network.loads(dock_of)
        if (loads > network.capacity * opened * SLACK).any():
            return None
        if (loads * SLACK < network.least * opened).any():
            return None
        solution = self._solve(self._cheapest, opened.astype(float), loads)
        feeds = solution.values[: len(network.inbound)]
        return Design(opened, dock_of, feeds) if solution.status == "optimal" else None

    def cut(self, point: Floats) -> Cut:
        network = self._network
        opened, loads = np.maximum(point[: 2 * network.docks], 0.0).reshape(2, -1)
        solution, cost = self._solve(self._cheapest, opened, loads), network.inbound.cost
        feasible = solution.status == "optimal"
        if not feasible:
            solution, cost = self._solve(self._elastic, opened, loads), np.zeros_like(cost)
        duals = solution.row_duals
        rent, price = np.maximum(-duals[: self._plants], 0.0), duals[self._plants :]
        landed = cost + rent[network.inbound.place]
        if feasible:
            price = np.where(opened > 1e-9, price, self._price_when_full(landed))
        # For any rents and prices, each lane at whichever bound is cheaper gives a lower bound.
        margin = landed - price[network.inbound.dock]
        at_bound = margin * np.where(margin < 0, network.lane_most, network.lane_least)
        opening = np.bincount(network.inbound.dock, at_bound, network.docks)
        return Cut(-float(rent @ network.supply), np.concatenate([opening, price]), not feasible)

    def _price_when_full(self, landed: Floats) -> Floats:
        """A closed dock's dual is arbitrary. This one makes the cut exact if it opens and fills."""
        network = self._network
        order = np.lexsort((landed, network.inbound.dock))
        dock, most = network.inbound.dock[order], network.lane_most[order]
        before = np.cumsum(most) - most
        needed = before - before[np.searchsorted(dock, dock)] < 0.9 * network.capacity[dock]
        price = np.zeros(network.docks)
        np.maximum.at(price, dock[needed], landed[order][needed])
        return price

    @cached_property
    def _elastic(self) -> Model:
        return self._model(elastic=True)

    def _model(self, elastic: bool) -> Model:
        """The elastic model minimizes what cannot be met; its duals are a ray of the other's."""
        network, model = self._network, Model(presolve="off")
        inbound = network.inbound
        feeds = model.add_columns(inbound.cost * (not elastic))
        most = np.inf if elastic else 0.0
        over = model.add_columns(np.ones(self._plants), upper=most)
        under, excess = model.add_columns(np.ones((2, network.docks)), upper=most)
        shipped = (inbound.place, feeds, 1), (None, over, -1)
        add_sums(model, self._plants, *shipped, upper=network.supply)
        add_sums(
            model, network.docks, (inbound.dock, feeds, 1), (None, under, 1), (None, excess, -1)
        )
        return model

    def _solve(self, model: Model, opened: Floats, loads: Floats) -> Solution:
        network = self._network
        share = opened[network.inbound.dock]
        model.set_bounds(
            np.arange(len(share)), network.lane_least * share, network.lane_most * share
        )
        model.set_row_bounds(self._plants + np.arange(network.docks), loads, loads)
        return model.solve()

"""Genes from 0 to 1 that always decode to a plan within capacity, labor, imports and storage.

Genes do not hold amounts, since nearly every change to an amount breaks a balance. They say how
much a sale is worth: for the whole plant, and then more or less for each product, period and
source. Demand is served from the sources that cost less than that, as far as the limits allow.
Further genes cap the workforce, and say how much of it is kept on through a lull.
"""

import math
from itertools import accumulate

import numpy as np

from optim.gas.allocation import Allocation, Sources
from optim.gas.data import Data
from optim.gas.decisions import Decisions, cost_of, sell
from optim.solver import Floats

_REACH = range(4, 25)
"""How many periods one period's production may serve: fewer in a large plant, to bound the work."""
_CELLS = 20_000
_PLANT_GENES = 3
_NEUTRAL_SPREAD = 0.15


class Encoding:
    def __init__(self, data: Data) -> None:
        self.data = data
        products, periods = data.demand.shape
        self.reach = min(periods, _REACH[-1], max(_REACH[0], _CELLS // data.demand.size))
        self._shapes = [(_PLANT_GENES,), (products, 1), (products, periods), (3, products, 1)]
        self._shapes += [(periods,), (periods,)]
        *self._cuts, self.size = accumulate(map(math.prod, self._shapes))
        costs = _unit_costs(data)
        self._order = np.argsort(costs, axis=0, kind="stable").transpose(2, 0, 1)
        # Worth is measured in ranks among all unit costs, which makes it free of their scale.
        landed = costs[..., None] + data.holding_cost[..., None] * np.arange(self.reach)
        usable = np.stack([data.capacity, data.capacity, data.import_max]) > 0
        steps = np.unique(landed[usable])
        self._steps = max(len(steps), 1)
        self._rank = np.searchsorted(steps, landed) / self._steps
        busiest = np.minimum(data.capacity, data.demand.sum(axis=1, keepdims=True))
        busiest = np.minimum(busiest, 2 * data.unit)
        self._crew = (data.regular_hours * busiest).sum(axis=0) / data.worker_hours

    def sample(self, count: int, rng: np.random.Generator) -> Floats:
        """Random genes: any for the whole plant, and mostly small departures from them."""
        genes = rng.normal(0.5, _NEUTRAL_SPREAD * rng.random((count, 1)), (count, self.size))
        genes[:, :_PLANT_GENES] = rng.random((count, _PLANT_GENES))
        return genes.clip(0.0, 1.0)

    def decode(self, genes: Floats) -> Decisions:
        data, count = self.data, len(genes)
        parts = zip(np.split(genes, self._cuts, axis=1), self._shapes, strict=True)
        plant, *departures = (part.reshape(count, *shape) for part, shape in parts)
        # Stretched, so that "none" and "all" are not single points; cubed, so that most are small.
        worth, crew, kept = (1.2 * plant - 0.1).T[..., None]
        of_product, of_cell, of_source, crew_in, kept_in = ((2 * d - 1) ** 3 for d in departures)
        worth = worth[..., None] + of_product + of_cell
        products = np.arange(len(data.demand))

        def willing(period: int, sources: Sources, due: slice) -> Floats:
            offer = worth[..., due] + of_source[:, sources, products]
            rank = self._rank[sources, products, period, : offer.shape[-1]]
            return np.minimum(np.maximum((offer - rank) * self._steps, 0.0), 1.0)

        allocation = Allocation(data, count)
        if data.plant.serve_last_period:
            allocation.serve_last_period(self._order)
        allocation.limit_workers(self._most_workers(crew + crew_in))
        allocation.serve(self._order, self.reach, willing)
        return allocation.decisions(np.clip(kept + kept_in, 0.0, 1.0))

    def _most_workers(self, share: Floats) -> Floats:
        caps = self.data.max_workers
        workers = np.maximum(share, 0.0) * np.minimum(self._crew, caps)
        workers = np.round(workers) if self.data.plant.whole_workers else workers
        return np.where(share >= 1, caps, np.minimum(workers, caps))

    def evaluate(self, genes: Floats) -> tuple[Floats, Floats]:
        """Rows of cost and lost sales, and by how much each plan fails `serve_last_period`."""
        data, decisions = self.data, self.decode(genes)
        stock, lost = sell(data, decisions)
        fault = np.zeros(len(genes))
        if data.plant.serve_last_period:
            overflow = (stock.sum(axis=1) - data.storage).max(axis=1) / data.unit.max()
            fault = np.maximum((lost[..., -1] / data.unit[:, 0]).max(axis=1), overflow)
        points = np.column_stack([cost_of(data, decisions, stock), lost.sum(axis=(1, 2))])
        return np.maximum(points, 0.0), np.where(fault > 1e-10, fault, 0.0)


def _unit_costs(data: Data) -> Floats:
    """By source, product and period, with the labor, and with hiring spread over the horizon."""
    hourly = data.wage + data.hiring_cost / data.worker_hours.sum()
    regular = data.regular_cost + data.regular_hours * hourly
    overtime = data.overtime_cost + data.overtime_hours * data.overtime_wage
    return np.stack(np.broadcast_arrays(regular, overtime, data.import_cost))

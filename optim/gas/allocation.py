"""Serve demand from what capacity, labor and storage are left, for many plans at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from optim.gas.data import Data
from optim.gas.decisions import Decisions
from optim.solver import Floats

REGULAR, OVERTIME, IMPORTS = range(3)
Sources = NDArray[np.intp]
Willing = Callable[[int, Sources, slice], Floats | float]
"""Given a period and each product's source: the share of each due period's demand to try for."""


def _first_come(wanted: Floats, supply: Floats) -> Floats:
    """Share out `supply` along the last axis, in order."""
    ahead = wanted.cumsum(axis=-1) - wanted
    return np.minimum(np.maximum(supply[..., None] - ahead, 0.0), wanted)


def _ratio(have: Floats, need: Floats) -> Floats:
    """The share of `need` that `have` covers, at most 1."""
    short = need > np.maximum(have, 0.0)
    return np.divide(np.maximum(have, 0.0), need, out=np.ones(need.shape), where=short)


class Allocation:
    """Amounts only grow, and never past a limit, so each plan keeps the rules at every step.

    The first axis of every table is the plan.
    """

    def __init__(self, data: Data, size: int) -> None:
        self.data = data
        products, periods = data.demand.shape
        unsold = data.unsold
        net = np.maximum(data.demand + np.diff(unsold, axis=1, prepend=data.initial), 0.0)
        self._unmet = np.tile(net, (size, 1, 1))
        self._room = np.tile(data.storage - unsold.sum(axis=0), (size, 1))
        self._made = np.zeros((size, products, periods, 3))
        self._hours = np.hstack([data.regular_hours, data.overtime_hours])
        self._worked = np.zeros((size, periods, 2))
        self._allowed = np.empty((size, periods, 2))
        self._allowed[..., OVERTIME] = data.max_overtime_h
        self.limit_workers(data.max_workers)
        # Scarce hours go first to the products that make the most of them.
        self._queue = np.argsort(self._hours, axis=0, kind="stable").T

    def limit_workers(self, workers: Floats) -> None:
        self._allowed[..., REGULAR] = workers * self.data.worker_hours

    def serve_last_period(self, order: Sources) -> None:
        """Meet the last period's demand before any other, building ahead as far as it takes."""
        last = self._unmet.shape[-1] - 1
        for period in range(last, -1, -1):
            due = slice(period, last + 1)
            only_last = np.arange(period, last + 1) == last
            for sources in order[period]:
                self._serve(period, sources, self._unmet[..., due] * only_last)
            if (self._unmet[..., last] <= 1e-12 * self.data.unit[:, 0]).all():
                return

    def serve(self, order: Sources, reach: int, willing: Willing) -> None:
        """From the last period back, each source serves that many periods, the nearest first.

        `order` gives, by period, turn and product, the source that is tried.
        """
        for period in reversed(range(len(order))):
            due = slice(period, period + reach)
            for sources in order[period]:
                self._serve(period, sources, self._unmet[..., due] * willing(period, sources, due))

    def _serve(self, period: int, sources: Sources, wanted: Floats) -> None:
        if not wanted.any():
            return
        data, made = self.data, self._made[:, :, period]
        span = wanted.shape[-1]
        spare = np.where(
            sources == IMPORTS,
            data.import_max[:, period] - made[..., IMPORTS],
            data.capacity[:, period] - made[..., REGULAR] - made[..., OVERTIME],
        )
        amount = np.minimum(wanted.sum(axis=-1), np.maximum(spare, 0.0))
        taken = _first_come(wanted, self._staffed(period, sources, amount))
        if span > 1:
            room = self._room[:, period : period + span - 1]
            taken[..., 1:] *= np.minimum.accumulate(_ratio(room, _held(taken)), axis=-1)[:, None]
            room -= _held(taken)
        self._unmet[..., period : period + span] -= taken
        made[:, np.arange(len(sources)), sources] += taken.sum(axis=-1)
        self._worked[:, period] = (made[..., :IMPORTS] * self._hours).sum(axis=1)

    def _staffed(self, period: int, sources: Sources, amount: Floats) -> Floats:
        """As much of each amount as there are hours for."""
        for shift, queue in enumerate(self._queue):
            takers = queue[sources[queue] == shift]
            if len(takers):
                needed = amount[:, takers] * self._hours[takers, shift]
                left = self._allowed[:, period, shift] - self._worked[:, period, shift]
                amount[:, takers] *= _ratio(_first_come(needed, left), needed)
        return amount

    def decisions(self, kept: Floats) -> Decisions:
        """The workforce is what the work needs, but at least the share `kept` of the last."""
        data = self.data
        workers = self._worked[..., REGULAR] / data.worker_hours
        last = np.full(len(workers), data.initial_workers)
        for period, most in enumerate(data.max_workers):
            last = np.minimum(np.maximum(workers[:, period], kept[:, period] * last), most)
            if data.plant.whole_workers:
                last = np.ceil(last * (1 - 1e-12))
            workers[:, period] = last
        regular, overtime, imports = np.moveaxis(self._made, -1, 0)
        return Decisions(regular, overtime, imports, workers, self._worked[..., OVERTIME])


def _held(taken: Floats) -> Floats:
    """The stock that amounts for this and later periods add at the end of each but the last."""
    held: Floats = taken.sum(axis=1)[:, :0:-1].cumsum(axis=-1)[:, ::-1]
    return held

"""The rent that a mix of berths can expect from the traffic, by Erlang's loss formula.

It guides the search for a sturdier layout. It takes each season as a steady state and overflow as
Poisson, so the simulator has the last word.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaincc, gammaln, xlogy

from scenarios.harbor.schema import Harbor
from scenarios.history import FactorHistory

Floats = NDArray[np.float64]
_SEASONS = 12


def blocking(berths: Floats, load: Floats) -> Floats:
    """Erlang B: the share of boats that find every berth taken, at that offered load."""
    full = np.exp(xlogy(berths, load) - load - gammaln(berths + 1))
    within = gammaincc(berths + 1, load)
    # Under a load far above the berths both terms underflow, and every berth is always taken.
    swamped = 1 - berths / np.maximum(load, 1.0)
    return np.divide(full, within, out=swamped, where=within > 1e-250)


class ExpectedRent:
    """Arrays have a row for each class, in order of size, and a column for each future's season."""

    def __init__(self, harbor: Harbor, futures: Sequence[FactorHistory]) -> None:
        self._boats = boats = harbor.by_size()
        edges = np.linspace(harbor.warmup_h, harbor.horizon_h, _SEASONS + 1)

        seasons = [(future, span) for future in futures for span in pairwise(edges)]

        def factors(what: str) -> Floats:
            targets = [f"class.{boat.id}.{what}" for boat in boats]
            return np.array([[f.mean(target, *span) for f, span in seasons] for target in targets])

        loads = [b.arrivals_per_h * b.stay_h.mean if b.stay_h else 0.0 for b in boats]
        self._loads = np.array(loads)[:, None] * factors("arrivals")
        self._open = factors("berths")
        self._rents = np.array([boat.rent for boat in boats])
        self._users = [np.flatnonzero([boat.fits(berth) for boat in boats]) for berth in boats]

    def __call__(self, berths: Mapping[str, int]) -> Floats:
        """A year's rent in each future."""
        unserved, leases = self._loads.copy(), np.zeros(self._loads.shape[1])
        for boat, share, users in zip(self._boats, self._open, self._users, strict=True):
            if boat.arrivals_per_day is None:
                leases += boat.rent * berths[boat.id] * share
            elif berths[boat.id]:
                unserved[users] *= blocking(berths[boat.id] * share, unserved[users].sum(axis=0))
        rent = leases + self._rents @ (self._loads - unserved)
        return rent.reshape(-1, _SEASONS).mean(axis=1)

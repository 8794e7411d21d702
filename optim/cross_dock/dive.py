"""A quick way from the relaxed master to a good design."""

import math

import numpy as np

from optim.cross_dock.decomposition import Decomposition
from optim.cross_dock.network import Mask
from optim.cross_dock.relaxation import Relaxed, fractional

_ROUNDS = 2
_PRECISION = 2e-4
_SMALL_RISE = 1.001
_SPARE_ROOM = 0.4
"""In mean demands for each open dock: docks with no room to spare are hard to pack."""


def dive(benders: Decomposition, low: Mask, high: Mask, opens: float) -> None:
    """Decide the docks one by one, the surest first, and then assign the centers roughly.

    About `opens` docks are expected to open.
    """
    relaxation, network = benders.relaxation, benders.network
    demand = network.demand.sum()
    roomy = max(demand, min(demand + _SPARE_ROOM * opens, network.capacity @ high))
    relaxation.hold(low, high)
    relaxation.model.set_row_bounds([relaxation.room_row], roomy, math.inf)
    relaxed = benders.relax(_ROUNDS, _PRECISION)
    while (split := relaxed.solution) is not None and fractional(split.opens).any():
        relaxed = _decide(benders, int(np.argmax(split.opens * fractional(split.opens))), relaxed)
    relaxation.model.set_row_bounds([relaxation.room_row], demand, math.inf)
    if split is not None:
        opened = split.opens > 0.5
        relaxation.hold(opened, opened)
        benders.assign_roughly(opened, benders.relax(5 * _ROUNDS, _PRECISION))


def _decide(benders: Decomposition, dock: int, before: Relaxed) -> Relaxed:
    """Open the dock, unless that is dear and closing it is cheaper."""

    def at(value: int) -> Relaxed:
        benders.relaxation.model.set_bounds([benders.relaxation.opens[dock]], value, value)
        return benders.relax(_ROUNDS, _PRECISION)

    opened = at(1)
    if opened.bound <= before.bound * _SMALL_RISE:
        return opened
    closed = at(0)
    return closed if closed.bound < opened.bound else at(1)

"""Sturdier plans: higher ratios burn more fuel, for more margin and more linepack."""

from collections.abc import Iterator

import numpy as np

from optim.gas_network.search import Search
from optim.request import Outlook
from scenarios.gas_network.check import out_of_bounds
from scenarios.gas_network.physics import Vector
from scenarios.gas_network.plan import GasNetworkPlan, plan_at, planned_state
from scenarios.gas_network.schema import GasNetwork

_ITERATIONS = 50
_SHARES = (0.5, 1.0, 0.25, 0.75, 0.1)
_SINGLES = 8
_HIGHEST_RISE = 1.5
"""No ratio is tried above this many times the plan's, even where nothing limits it."""


def candidates(
    network: GasNetwork, plan: GasNetworkPlan, outlook: Outlook
) -> Iterator[GasNetworkPlan]:
    if not network.compressors:
        return
    planned = planned_state(network, plan)
    search = Search(planned, _ITERATIONS, lambda: outlook.request.remaining > 0)
    search.top_ratio = np.minimum(search.top_ratio, planned.ratio * _HIGHEST_RISE)
    seen = {tuple(planned.ratio.round(3))}
    for ratio in _settings(search, planned.ratio, planned.compressor_flow):
        if outlook.request.remaining <= 0:
            return
        key = tuple(ratio.round(3))
        if key not in seen and not any(out_of_bounds(network, search.state(ratio))):
            seen.add(key)
            yield plan_at(network, ratio)


def _settings(search: Search, planned: Vector, flow: Vector) -> Iterator[Vector]:
    """Toward the widest margin; then all compressors up, and the busiest ones one at a time."""
    widest = search.widest_margin(planned)
    yield from (planned + share * (widest - planned) for share in _SHARES)
    room = search.top_ratio - planned
    busiest = np.argsort(-flow, kind="stable")[:_SINGLES]
    for rise in (room, *(room * (np.arange(len(room)) == k) for k in busiest)):
        most = _furthest(search, planned, rise)
        yield from (planned + most * rise, planned + most * rise / 2)
    # Where trips do the harm, leaning less on the compressors can be both cheaper and safer.
    leanest = search.least_fuel(planned)
    yield from ((planned + leanest) / 2, leanest)


def _furthest(search: Search, planned: Vector, rise: Vector) -> float:
    """The largest share of that rise which keeps the pressures in bounds, by bisection."""
    low, high = 0.0, 1.0
    for _ in range(10):
        if search.is_valid(planned + high * rise):
            return high
        middle = (low + high) / 2
        low, high = (middle, high) if search.is_valid(planned + middle * rise) else (low, middle)
    return low

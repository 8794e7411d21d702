"""The ratios that keep every pressure in bounds on the least fuel.

The problem is not convex, so a local search runs from several starts and proves nothing.
"""

from collections.abc import Iterator

import numpy as np

from optim.gas_network import steady
from optim.gas_network.search import Search
from optim.request import Request
from scenarios.errors import NoPlanFoundError
from scenarios.gas_network.check import out_of_bounds
from scenarios.gas_network.grid import Grid
from scenarios.gas_network.physics import SECONDS, Vector
from scenarios.gas_network.plan import GasNetworkPlan, plan_at, ratios, supply_spans
from scenarios.gas_network.schema import GasNetwork
from scenarios.gas_network.steady import Steady, steady_state
from scenarios.schedule import Supply

_ITERATIONS = 100
_RANDOM_STARTS = 8
_USUAL_RATIO = 2.0


def solve(network: GasNetwork, request: Request) -> GasNetworkPlan:
    if not network.compressors:
        return steady.solve(network, request).but(status="optimal", bound=0.0)
    given = steady_state(Grid(network), ratios(network))
    search = Search(given, _ITERATIONS, lambda: request.remaining > 0)
    search.most_intake = linked_limits(network, request.supply)
    best = _cheapest(search, given, request)
    if best is None and search.most_intake:
        search.most_intake = {}  # no ratios spare the links; `check` warns where they fall short
        best = _cheapest(search, given, request)
    if best is None:
        best = search.state(search.nearest_valid(given.ratio))
        if request.remaining <= 0 and any(out_of_bounds(network, best)):
            raise NoPlanFoundError("min-fuel found no ratios in the time given; raise --time-limit")
    tried = ", ".join(
        f"{c.id} {ratio:.4g}"
        for c, ratio in zip(network.compressors[:10], best.ratio, strict=False)
    )
    steady.require_bounds(best, f"no ratios keep every pressure in bounds; at the best ({tried}):")
    plan = plan_at(network, best.ratio)
    return plan if best.fuel.any() else plan.but(status="optimal", bound=0.0)


def linked_limits(network: GasNetwork, supply: Supply) -> dict[int, float]:
    """The kg/s on which each linked supply can count throughout, by position."""
    return {
        row: min(rate for _, _, rate in supply_spans(supply[f"node.{node.id}"], network.horizon_h))
        for row, node in enumerate(network.nodes)
        if node.pressure_bar is not None and f"node.{node.id}" in supply
    }


def _cheapest(search: Search, given: Steady, request: Request) -> Steady | None:
    best = None
    for start in _starts(given.ratio, search.top_ratio, request.seed):
        valid = start if search.is_valid(start) else search.nearest_valid(start)
        for ratio in (valid, _tidy(search.least_fuel(valid))) if search.is_valid(valid) else ():
            state = search.state(ratio)
            cheaper = best is None or state.fuel.sum() < best.fuel.sum() * (1 - 1e-9)
            if cheaper and search.is_valid(ratio):
                best = state
                fuel_kg = float(state.fuel.sum()) * given.grid.network.horizon_h * SECONDS
                request.on_bounds(fuel_kg, None)
        if request.remaining <= 0 or (best is not None and not best.fuel.any()):
            break
    return best


def _starts(given: Vector, top: Vector, seed: int) -> Iterator[Vector]:
    usual = np.minimum(top, np.maximum(given, _USUAL_RATIO))
    yield from (np.ones(len(given)), given, usual)
    yield from np.random.default_rng(seed).uniform(1.0, usual, (_RANDOM_STARTS, len(given)))


def _tidy(ratio: Vector) -> Vector:
    """A compressor that is idle but for rounding is idle."""
    return np.where(ratio < 1 + 1e-11, 1.0, ratio)

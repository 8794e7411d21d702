"""New ratios for the network as it is now, supposing that it stays so."""

from collections.abc import Mapping

import numpy as np

from optim.gas_network.search import Search
from scenarios.errors import NoPlanFoundError
from scenarios.gas_network.grid import Grid
from scenarios.gas_network.physics import Vector
from scenarios.gas_network.plan import GasNetworkPlan, plan_at, ratios
from scenarios.gas_network.schema import GasNetwork, Node
from scenarios.gas_network.state import GasNetworkState
from scenarios.gas_network.steady import Steady, steady_state
from scenarios.schedule import Supply

_ITERATIONS = 12
# Both are margins as `Search.margin` measures them.
_CUSHION = 0.03
_WORTHWHILE = 0.005
_LOAD_CUTS, _LOAD_KEPT = 25, 0.8


def replan(network: GasNetwork, state: GasNetworkState, supply: Supply) -> GasNetworkPlan | None:
    """The original ratios if they will do; else those that lift the weakest node clear."""
    present = _as_it_is(network, state.factors)
    if not present.compressors:
        return None
    in_force = plan_at(network, ratios(network, state.plan))
    try:
        ratio = _better(present, ratios(present, in_force), ratios(present, state.original))
    except NoPlanFoundError:
        return None
    if ratio is None:
        return None
    chosen = dict(zip((c.id for c in present.compressors), ratio.tolist(), strict=True))
    revised = [chosen.get(setting.id, setting.ratio) for setting in in_force.compressors]
    return plan_at(network, np.array(revised)).but(method="replan")


def _better(present: GasNetwork, in_force: Vector, original: Vector) -> Vector | None:
    grid = Grid(present)
    running = grid.top_ratio > 1

    def held(setting: Vector) -> Vector:
        return np.clip(setting, 1.0, grid.top_ratio)

    search = Search(steady_state(grid, held(original)), _ITERATIONS)
    if search.margin(held(original)) >= -1e-7:
        return None if np.array_equal(in_force, original) else original
    margin = search.margin(held(in_force))
    if not running.any() or 0 <= margin <= 3 * _CUSHION:
        return None
    # From the original ratios, so that those which cannot help go back to them.
    ratio = search.widest_margin(held(original), enough=_CUSHION)
    gain = search.margin(ratio) - min(margin, 0.0)
    if _is_starved(search.state(ratio)):
        search = Search(_bearable(present, held(original)), _ITERATIONS)
        ratio = search.widest_margin(held(original))
        gain = search.margin(ratio) - search.margin(held(in_force))
    return np.where(running, ratio, original) if gain > _WORTHWHILE else None


def _is_starved(state: Steady) -> bool:
    """Whether a compressor has no gas to draw. A higher ratio then seems to lower pressures."""
    return bool(state.squared[state.grid.suction].min() <= 0)


def _bearable(network: GasNetwork, ratio: Vector) -> Steady:
    """The state with the customers' load cut until every compressor has gas to draw."""
    for _ in range(_LOAD_CUTS):
        nodes = (
            n.but(withdrawal_kg_s=_LOAD_KEPT * (n.withdrawal_kg_s or 0.0)) if n.is_customer else n
            for n in network.nodes
        )
        network = network.but(nodes=tuple(nodes))
        state = steady_state(Grid(network), ratio)
        if not _is_starved(state):
            break
    return state


def _as_it_is(network: GasNetwork, factors: Mapping[str, float]) -> GasNetwork:
    """The network with the present factors built in, less what is cut off from every supply."""
    pipes = [(p, min(factors.get(f"pipe.{p.id}.available", 1.0), 1.0)) for p in network.pipes]
    present = network.but(
        nodes=tuple(_node_as_it_is(node, factors) for node in network.nodes),
        pipes=tuple(p.but(friction=p.friction / open_**2) for p, open_ in pipes if open_ > 1e-6),
    )
    cut_off = set(present.unsupplied())
    return present.but(
        nodes=tuple(node for node in present.nodes if node.id not in cut_off),
        pipes=tuple(pipe for pipe in present.pipes if pipe.to not in cut_off),
        compressors=tuple(
            c if factors.get(f"compressor.{c.id}.available", 1.0) >= 1 else c.but(max_ratio=1.0)
            for c in network.compressors
            if c.to not in cut_off
        ),
    )


def _node_as_it_is(node: Node, factors: Mapping[str, float]) -> Node:
    supply = factors.get(f"node.{node.id}.supply", 1.0)
    if node.pressure_bar is not None:
        return node if supply > 0 else node.but(pressure_bar=None)
    factor = supply * factors.get(f"node.{node.id}.withdrawal", 1.0)
    return node.but(withdrawal_kg_s=(node.withdrawal_kg_s or 0.0) * factor)

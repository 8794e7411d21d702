"""The rules of a gas network's plan.

The ratios fix the steady state. The checker takes the solver's word for nothing: it puts that
state back into each law, row by row, and then holds it against the bounds.
"""

import math
from collections.abc import Iterator
from itertools import groupby

from scenarios.errors import NoPlanFoundError
from scenarios.fields import unknown_id
from scenarios.gas_network import physics
from scenarios.gas_network.plan import GasNetworkPlan, planned_state, supply_spans
from scenarios.gas_network.schema import GasNetwork
from scenarios.gas_network.steady import Steady
from scenarios.schedule import Supply
from scenarios.system import Finding

TOLERANCE = 1e-6


def check(network: GasNetwork, plan: GasNetworkPlan, supply: Supply) -> Iterator[Finding]:
    known = [compressor.id for compressor in network.compressors]
    unknown = [unknown_id("compressor", c.id, known) for c in plan.compressors if c.id not in known]
    yield from (Finding("unknown", message) for message in unknown)
    if unknown:
        return
    try:
        state = planned_state(network, plan)
    except NoPlanFoundError as error:
        yield Finding("unknown", str(error))
        return
    faults = [*_ratios(network, state), *out_of_bounds(network, state)]
    yield from (Finding("broken", message) for message in faults or _laws(network, state))
    warnings = [*_backward(network, state), *_stale(plan, state), *_short(network, state, supply)]
    yield from (Finding("warning", message) for message in warnings)


def out_of_bounds(network: GasNetwork, state: Steady) -> Iterator[str]:
    """Each node whose pressure breaks a bound."""
    for node, squared in zip(network.nodes, state.squared.tolist(), strict=True):
        bar = math.sqrt(max(squared, 0.0))
        if squared <= 0:
            yield (
                f"node {node.id} has no pressure left (min_bar is {node.min_bar:g}): "
                "the withdrawals are more than the pipes can carry"
            )
        elif bar < node.min_bar * (1 - TOLERANCE):
            yield f"node {node.id} is at {bar:.6g} bar, below its min_bar of {node.min_bar:g}"
        elif node.max_bar is not None and bar > node.max_bar * (1 + TOLERANCE):
            yield f"node {node.id} is at {bar:.6g} bar, above its max_bar of {node.max_bar:g}"


def _ratios(network: GasNetwork, state: Steady) -> Iterator[str]:
    for compressor, ratio in zip(network.compressors, state.ratio, strict=True):
        if ratio < 1 - TOLERANCE:
            yield f"compressor {compressor.id} has ratio {ratio:g}, below 1"
        elif ratio > compressor.top_ratio + TOLERANCE:
            yield (
                f"compressor {compressor.id} has ratio {ratio:g}, "
                f"above its max_ratio of {compressor.top_ratio:g}"
            )


def _laws(network: GasNetwork, state: Steady) -> Iterator[str]:
    squared = dict(zip(network.numbers(), state.squared.tolist(), strict=True))
    slack = TOLERANCE * max(squared.values())
    flows = [*state.pipe_flow.tolist(), *state.compressor_flow.tolist()]
    for pipe, flow in zip(network.pipes, flows, strict=False):
        friction = physics.resistance(network, pipe) * flow * abs(flow)
        if abs(squared[pipe.source] - squared[pipe.to] - friction) > slack:
            yield f"pipe {pipe.id}: its flow does not match the pressures at its ends"
    for compressor, ratio in zip(network.compressors, state.ratio, strict=True):
        if abs(squared[compressor.to] - ratio**2 * squared[compressor.source]) > slack:
            yield f"compressor {compressor.id} does not hold its ratio"
    arriving = dict.fromkeys(squared, 0.0)
    for branch, flow in zip((*network.pipes, *network.compressors), flows, strict=True):
        arriving[branch.source] -= flow
        arriving[branch.to] += flow
    slack = TOLERANCE * max([1.0, *map(abs, flows)])
    for node in network.nodes:
        missing = (node.withdrawal_kg_s or 0.0) - arriving[node.id]
        if node.pressure_bar is None and abs(missing) > slack:
            yield f"node {node.id} is out of balance by {missing:g} kg/s"


def _backward(network: GasNetwork, state: Steady) -> Iterator[str]:
    for compressor, flow in zip(network.compressors, state.compressor_flow, strict=True):
        if flow < -1e-4:
            yield f"gas runs backward through compressor {compressor.id}, at {-flow:.4g} kg/s"


def _stale(plan: GasNetworkPlan, state: Steady) -> Iterator[str]:
    actual = dict(zip(state.grid.network.numbers(), state.pressure.tolist(), strict=True))
    for row in plan.nodes:
        bar = actual.get(row.id)
        if bar and row.pressure_bar and not math.isclose(bar, row.pressure_bar, rel_tol=1e-3):
            yield (
                f"the plan lists node {row.id} at {row.pressure_bar:.6g} bar, but its ratios give "
                f"{bar:.6g}; pressures and flows are recomputed"
            )
            return


def _short(network: GasNetwork, state: Steady, supply: Supply) -> Iterator[str]:
    """Withdrawals are not the planner's to choose, so a short link is only a warning."""
    for node, need in zip(network.nodes, state.intake.tolist(), strict=True):
        if (schedule := supply.get(f"node.{node.id}")) is None:
            continue
        enough = need * (1 - TOLERANCE) - 1e-9
        spans = supply_spans(schedule, network.horizon_h)
        for is_short, stretch in groupby(spans, key=lambda span: span[2] < enough):
            if is_short:
                starts, ends, rates = zip(*stretch, strict=True)
                yield (
                    f"node {node.id} needs {need:.6g} kg/s, but its link brings as little as "
                    f"{min(rates):.6g} kg/s from {starts[0]:g} h to {ends[-1]:g} h; customers are "
                    "curtailed unless linepack or another supply makes up for it"
                )

"""A gas network's plan: the compressors' ratios, and the steady state that follows from them."""

from typing import Annotated

import numpy as np

from scenarios import limits
from scenarios.fields import Amount, Id, Number, Record, Rows
from scenarios.gas_network.grid import Grid
from scenarios.gas_network.physics import SECONDS, Vector
from scenarios.gas_network.schema import GasNetwork, within
from scenarios.gas_network.steady import Steady, steady_state
from scenarios.schedule import Schedule, Supply
from scenarios.system import SystemPlan


class NodePressure(Record):
    """A node in the steady state."""

    id: Id
    """The node."""
    pressure_bar: Number | None = None
    """Absolute; 0 where the load is more than the network can carry."""


class PipeFlow(Record):
    """A pipe in the steady state."""

    id: Id
    """The pipe."""
    flow_kg_s: Number | None = None
    """Negative if it runs from `to` to `from`."""


class Setting(Record):
    """How a compressor runs."""

    id: Id
    """The compressor."""
    ratio: Annotated[Number, within(0.01, 10 * limits.COMPRESSOR_RATIO)]
    """From 1 to its `max_ratio`."""
    flow_kg_s: Number | None = None
    """Follows from the ratios."""


class GasNetworkPlan(SystemPlan):
    """The compressors' ratios. The objective is the kg of fuel burned over the horizon."""

    DECISIONS = ("compressors",)

    nodes: Rows[NodePressure] = ()
    """Follows from the ratios."""
    pipes: Rows[PipeFlow] = ()
    """Follows from the ratios."""
    compressors: Rows[Setting] = ()
    """One that is left out runs at the scenario's ratio."""
    linepack_kg: Amount | None = None
    """The gas in all the pipes."""


def ratios(network: GasNetwork, plan: GasNetworkPlan | None = None) -> Vector:
    """The plan's ratios in the scenario's order, or with no plan the scenario's own."""
    chosen = {setting.id: setting.ratio for setting in plan.compressors} if plan else {}
    return np.array([chosen.get(c.id, c.ratio) for c in network.compressors])


def plan_at(network: GasNetwork, ratio: Vector) -> GasNetworkPlan:
    """The plan that has only these decisions."""
    pairs = zip(network.compressors, ratio.tolist(), strict=True)
    return GasNetworkPlan(compressors=tuple(Setting(id=c.id, ratio=r) for c, r in pairs))


def planned_state(network: GasNetwork, plan: GasNetworkPlan) -> Steady:
    return steady_state(Grid(network), ratios(network, plan))


def complete(network: GasNetwork, plan: GasNetworkPlan, supply: Supply) -> GasNetworkPlan:
    state = planned_state(network, plan)
    fuel_kg = float(state.fuel.sum()) * network.horizon_h * SECONDS
    nodes = zip(network.nodes, state.pressure.tolist(), strict=True)
    pipes = zip(network.pipes, state.pipe_flow.tolist(), strict=True)
    running = zip(
        network.compressors, state.ratio.tolist(), state.compressor_flow.tolist(), strict=True
    )
    return plan.but(
        nodes=tuple(NodePressure(id=node.id, pressure_bar=bar) for node, bar in nodes),
        pipes=tuple(PipeFlow(id=pipe.id, flow_kg_s=flow) for pipe, flow in pipes),
        compressors=tuple(Setting(id=c.id, ratio=r, flow_kg_s=flow) for c, r, flow in running),
        linepack_kg=float(state.grid.linepack(state.pressure).sum()),
        objective=fuel_kg,
        cost=fuel_kg * network.fuel_cost,
        cost_parts={"fuel": fuel_kg * network.fuel_cost},
    )


def deliveries(network: GasNetwork, plan: GasNetworkPlan, supply: Supply) -> dict[str, Schedule]:
    end_h = network.horizon_h
    return {
        f"node.{node.id}": Schedule(((0.0, end_h, node.withdrawal_kg_s * SECONDS * end_h),))
        for node in network.nodes
        if node.is_customer and node.withdrawal_kg_s
    }


def supply_spans(schedule: Schedule, end_h: float) -> list[tuple[float, float, float]]:
    """What a link brings up to that hour, as (start_h, end_h, kg/s)."""
    starts = sorted({0.0, *(hour for hour in schedule.times() if hour < end_h * (1 - 1e-9))})
    spans = zip(starts, [*starts[1:], end_h], strict=True)
    return [(a, b, schedule.rate(a) / SECONDS) for a, b in spans if b - a > 1e-9 * end_h]

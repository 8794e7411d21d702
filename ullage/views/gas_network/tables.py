"""The gas network's tables."""

from scenarios.gas_network.physics import SECONDS
from scenarios.gas_network.plan import GasNetworkPlan, planned_state, ratios
from scenarios.gas_network.schema import GasNetwork, Node
from scenarios.gas_network.state import GasNetworkState
from ullage.views.parts import Case, Cell, Measure, Percent, Table, number

NetworkCase = Case[GasNetwork, GasNetworkPlan]

MEASURES = {
    "undelivered_kg": Measure("Gas not delivered", "kg"),
    "first_curtailment_h": Measure("Time to first curtailment, in runs that have one", "h"),
    "curtailed_h": Measure("Time with a customer curtailed", "h"),
    "fuel_kg": Measure("Compressor fuel", "kg"),
    "lowest_bar": Measure("Lowest pressure", "bar"),
    "over_max_bar": Measure("Highest pressure above a maximum", "bar"),
    "served": Measure("Demand served", "%"),
}


def role(node: Node) -> str:
    if node.is_source:
        return "injection" if node.pressure_bar is None else "supply"
    return "customer" if node.is_customer else "junction"


def plan_tables(case: NetworkCase) -> list[Table]:
    network = case.system
    state = planned_state(network, case.plan)
    linepack, load = state.grid.linepack(state.pressure), state.grid.withdrawal.clip(0).sum()
    nodes: list[list[Cell]] = [
        [n.id, role(n), bar, n.min_bar, n.max_bar, intake or None, taken if taken > 0 else None]
        for n, bar, intake, taken in zip(
            network.nodes,
            state.pressure.tolist(),
            state.intake.tolist(),
            state.grid.withdrawal.tolist(),
            strict=True,
        )
    ]
    pipes: list[list[Cell]] = [
        [pipe.id, pipe.source, pipe.to, float(flow), float(kg)]
        for pipe, flow, kg in zip(network.pipes, state.pipe_flow, linepack, strict=True)
    ]
    compressors: list[list[Cell]] = [
        [c.id, float(ratio), c.max_ratio, float(flow), float(fuel) * SECONDS]
        for c, ratio, flow, fuel in zip(
            network.compressors, state.ratio, state.compressor_flow, state.fuel, strict=True
        )
    ]
    stock = f"The pipes hold {number(linepack.sum())} kg"
    if load > 0:
        stock += f", or {number(linepack.sum() / load / SECONDS)} h of withdrawals"
    tables = [
        Table(
            "Compressors",
            ["Compressor", "Ratio", "Highest ratio", "Flow (kg/s)", "Fuel (kg/h)"],
            compressors,
        ),
        Table(
            "Nodes",
            ["Node", "Role", "Pressure (bar)", "Min (bar)", "Max (bar)", "In (kg/s)", "Out (kg/s)"],
            nodes,
        ),
        Table("Pipes", ["Pipe", "From", "To", "Flow (kg/s)", "Linepack (kg)"], pipes, f"{stock}."),
    ]
    return [table for table in tables if table.rows]


def state_tables(case: NetworkCase, state: GasNetworkState) -> list[Table]:
    network = case.system
    served = {name: Percent(share) for name, share in state.served.items()}
    nodes: list[list[Cell]] = [
        [n.id, role(n), state.pressure_bar[n.id], n.min_bar, n.max_bar, served.get(n.id)]
        for n in network.nodes
    ]
    compressors: list[list[Cell]] = [
        [c.id, float(ratio), state.ratio[c.id], c.max_ratio]
        for c, ratio in zip(network.compressors, ratios(network, state.plan), strict=True)
    ]
    tables = [
        Table(
            "Pressures now",
            ["Node", "Role", "Pressure (bar)", "Min (bar)", "Max (bar)", "Demand served"],
            nodes,
            f"The pipes hold {number(state.linepack_kg)} kg.",
        ),
        Table(
            "Compressors now",
            ["Compressor", "Ratio set", "Ratio held", "Highest ratio"],
            compressors,
            "A compressor holds less than is set when it has tripped or meets a pressure limit.",
        ),
    ]
    return [table for table in tables if table.rows]

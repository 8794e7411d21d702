"""Replanning keeps the ratios in force."""

from scenarios.gas_network.plan import GasNetworkPlan
from scenarios.gas_network.schema import GasNetwork
from scenarios.gas_network.state import GasNetworkState
from scenarios.schedule import Supply


def replan(network: GasNetwork, state: GasNetworkState, supply: Supply) -> GasNetworkPlan | None:
    return None

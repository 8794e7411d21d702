"""The steady state at the scenario's own ratios."""

from optim.request import Request
from scenarios.errors import InfeasibleError
from scenarios.gas_network.check import out_of_bounds
from scenarios.gas_network.grid import Grid
from scenarios.gas_network.plan import GasNetworkPlan, plan_at, ratios
from scenarios.gas_network.schema import GasNetwork
from scenarios.gas_network.steady import Steady, steady_state

_NODES_NAMED = 20


def solve(network: GasNetwork, request: Request) -> GasNetworkPlan:
    state = steady_state(Grid(network), ratios(network))
    advice = " at the given ratios; min-fuel may find others" if network.compressors else ""
    require_bounds(state, f"pressures cannot be kept in bounds{advice}")
    return plan_at(network, state.ratio)


def require_bounds(state: Steady, headline: str) -> None:
    """InfeasibleError, naming the nodes, unless every pressure is in bounds."""
    faults = list(out_of_bounds(state.grid.network, state))
    if len(faults) > _NODES_NAMED:
        faults[_NODES_NAMED:] = [f"and {len(faults) - _NODES_NAMED:,} more nodes"]
    if faults:
        raise InfeasibleError(headline, *faults)

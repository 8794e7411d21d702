"""What a gas network's operators know in mid-run."""

from collections.abc import Mapping
from dataclasses import dataclass

from scenarios.gas_network.plan import GasNetworkPlan
from scenarios.system import State


@dataclass(frozen=True)
class GasNetworkState(State[GasNetworkPlan]):
    original: GasNetworkPlan
    """The plan with which the run began, to return to when the trouble is over."""
    pressure_bar: Mapping[str, float]
    """By node."""
    served: Mapping[str, float]
    """By customer, the share of its demand that it gets now."""
    ratio: Mapping[str, float]
    """By compressor, the ratio that it really holds now."""
    linepack_kg: float

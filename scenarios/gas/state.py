"""What the gas plant's operators know in mid-run."""

from collections.abc import Mapping
from dataclasses import dataclass

from scenarios.gas.plan import GasPlan
from scenarios.system import State


@dataclass(frozen=True)
class GasState(State[GasPlan]):
    """In mid-period, a plan's row for that period sets the pace: its amounts over `period_h`."""

    period: int
    """The position of the present period, from 0."""
    share_left: float
    """How much of that period is still to come."""
    workers: float
    stock: Mapping[str, float]
    lost: Mapping[str, float]
    """Sales lost since hour 0."""
    demand_seen: Mapping[str, float]
    """The pace of this period's orders, a period and before factors; empty as the period opens."""
    loss_accepted: float
    """The sales that the run's first plan meant to lose from now on."""

"""What the operators of a tank farm know in mid-run."""

from collections.abc import Mapping
from dataclasses import dataclass

from scenarios.system import State
from scenarios.tank_farm.plan import TankFarmPlan


@dataclass(frozen=True)
class TankFarmState(State[TankFarmPlan]):
    levels: Mapping[str, float]
    settled_h: Mapping[str, float]
    """The hour from which each tank may send, if it receives no more."""
    out_since_h: Mapping[str, float]
    """The tanks that are out of service."""
    receiver: str | None
    """The tank that is lined up to the refinery, or was last."""
    pumped: Mapping[str, float]
    left: Mapping[str, float]
    """What each lot still needs; 0 once it is complete."""
    sources: Mapping[str, str]
    """The tank from which each running lot is pumped."""
    fuel_share: float = 1.0
    """The share of its fuel gas that the refinery gets through a link."""

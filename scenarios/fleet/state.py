"""What a dispatcher knows in mid-run."""

from collections.abc import Mapping
from dataclasses import dataclass

from scenarios.fleet.plan import FleetPlan, Trip
from scenarios.system import State

OUT_OF_SERVICE = "out of service"
ACTIVITIES = (
    "idle",
    "queuing",
    "loading",
    "driving",
    "waiting for room",
    "unloading",
    OUT_OF_SERVICE,
)
"""What a truck can be doing. A trace's `activity` gauge holds the index."""


@dataclass(frozen=True)
class TruckState:
    """`free_h` is when it will be ready for another load, if the present pace holds."""

    activity: str
    aboard: tuple[str, ...]
    free_h: float
    out_h: float
    """How long it has been out of service."""


@dataclass(frozen=True)
class FleetState(State[FleetPlan]):
    trucks: Mapping[str, TruckState]
    begun: tuple[Trip, ...]
    """The trips that have been loaded, which no revision can change."""
    open_orders: Mapping[str, float]
    """The orders not yet loaded, with their quantities as now known."""
    promised: frozenset[str]
    """The orders that the first plan, or the one in force, puts on a trip."""
    depot_stock: float
    """Infinite if the depot never runs dry."""
    depot_received: float
    """What has come through the link so far."""
    depot_inflow: float
    """What comes through it now, an hour."""
    station_levels: Mapping[str, float]

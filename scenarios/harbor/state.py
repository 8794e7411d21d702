"""What the harbor master knows in mid-run."""

from collections.abc import Mapping
from dataclasses import dataclass

from scenarios.harbor.plan import HarborPlan
from scenarios.system import State


@dataclass(frozen=True)
class HarborState(State[HarborPlan]):
    open: Mapping[str, int]
    """The berths that are not closed, by their class."""
    occupied: Mapping[str, int]
    """The berths that are taken or leased, by their class."""
    turned_away: Mapping[str, int]
    """The boats that have found no berth since the warm-up, by their class."""
    fuel: float | None
    """The fuel dock's stock; None if there is no dock, or it never runs dry."""
    queue: int
    """The boats that wait for a pump."""

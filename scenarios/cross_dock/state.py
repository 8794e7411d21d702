"""What a network's operators know in mid-run."""

from collections.abc import Mapping
from dataclasses import dataclass

from scenarios.cross_dock.plan import CrossDockPlan
from scenarios.system import State


@dataclass(frozen=True)
class CrossDockState(State[CrossDockPlan]):
    original: CrossDockPlan
    """The plan with which the run began."""
    period: int
    """The next period to ship, from 0."""
    leased: tuple[str, ...]
    """The docks opened so far. Each is paid for until the horizon."""
    expected: Mapping[str, float]
    """By linked plant, what its link would bring in a period at the present rate."""
    short_periods: int
    """For how many periods in a row orders have been cut."""
    trucks: Mapping[str, int]
    """By dock, the trucks on their way to it, in its queue or at its doors."""

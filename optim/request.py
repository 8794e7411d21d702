"""What a method is asked for: its limits, its supply, and whom to tell how it is doing."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from scenarios.history import FactorHistory
from scenarios.schedule import Supply

OnBounds = Callable[[float | None, float | None], None]
"""Told the best objective and the best bound so far."""


def _ignore(objective: float | None, bound: float | None) -> None:
    pass


@dataclass(frozen=True)
class Request:
    """A search stops on its own work limit where it can, so that a seed repeats its plan.

    The clock only guards it.
    """

    time_limit: float = 60.0
    gap: float | None = None
    """A fraction; None for the system's default."""
    seed: int = 1
    supply: Supply = field(default_factory=dict)
    on_bounds: OnBounds = _ignore
    started: float = field(default_factory=time.monotonic)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def remaining(self) -> float:
        return max(0.0, self.time_limit - self.elapsed)

    def part(self, share: float) -> "Request":
        """A request for one stage of the work, with that share of the time that is left."""
        return replace(self, time_limit=self.remaining * share, started=time.monotonic())


@dataclass(frozen=True)
class Outlook:
    """What `harden` tells a system when it asks for sturdier plans."""

    request: Request
    risk: Literal["mean", "cvar95"]
    futures: Sequence[FactorHistory]
    """Sampled disturbances, with targets named within the system (`dock.D1.capacity`)."""
    judge: Callable[[Any], float]
    """The simulated risk of a section on the training futures; infinite if it breaks a rule."""

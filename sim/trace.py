"""The record of one run: what happened, and how levels moved."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True)
class Event:
    """`text` is a sentence for the planner. `trouble` marks what was not in the plan."""

    time_h: float
    system: str
    event: str
    subject: str
    text: str
    trouble: bool = False
    cause: str | None = None
    factor: float | None = None
    """Where a factor changes: the disturbance's id, and the new value."""


@dataclass
class Trace:
    events: list[Event] = field(default_factory=list)
    gauges: dict[tuple[str, str, str], list[tuple[float, float]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    """By (system, quantity, id), points of (hour, value) joined by straight lines."""
    shortfalls: dict[str, list[tuple[float, float]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    """By system, the spans of hours in which service fell short."""

    def series(self, system: str, quantity: str) -> dict[str, list[tuple[float, float]]]:
        """One quantity's points, by id."""
        return {k[2]: points for k, points in self.gauges.items() if k[:2] == (system, quantity)}

    def sample(
        self, system: str, quantity: str, hours: ArrayLike
    ) -> dict[str, NDArray[np.float64]]:
        """One quantity's values at those hours, by id."""
        at = np.asarray(hours, dtype=float)
        return {
            name: np.interp(at, [p[0] for p in points], [p[1] for p in points])
            for name, points in self.series(system, quantity).items()
        }

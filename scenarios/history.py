"""One sampled future as plain data, for the models that plan against many."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class FactorHistory:
    """For each disturbed target, the hours at which its factor changes and the new values."""

    changes: Mapping[str, Sequence[tuple[float, float]]]

    def mean(self, target: str, start_h: float, end_h: float) -> float:
        """The target's factor averaged over a span of time."""
        total, since, value = 0.0, start_h, 1.0
        for hour, new in (*self.changes.get(target, ()), (math.inf, 1.0)):
            if hour > since:
                until = min(hour, end_h)
                total, since = total + value * (until - since), until
                if hour >= end_h:
                    break
            value = new
        return total / (end_h - start_h) if end_h > start_h else value

    def at(self, target: str, hour: float) -> float:
        """The target's factor just after that hour."""
        return self.mean(target, hour, hour)

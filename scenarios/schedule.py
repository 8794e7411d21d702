"""What a plan will send through a link, and when."""

import math
from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Schedule:
    """Parcels of (start_h, end_h, amount), each coming evenly, or at once if it takes no time."""

    parcels: tuple[tuple[float, float, float], ...] = ()
    until_h: float = math.inf
    """The supplier's horizon, after which it delivers nothing."""

    @property
    def total(self) -> float:
        return sum(amount for _, _, amount in self.parcels)

    def times(self) -> list[float]:
        """The hours at which the rate changes or a parcel lands."""
        return sorted({hour for start, end, _ in self.parcels for hour in (start, end)})

    def by(self, hour: float) -> float:
        """The amount delivered up to and including that hour."""
        return sum(
            amount if hour >= end else amount * (hour - start) / (end - start)
            for start, end, amount in self.parcels
            if hour >= start
        )

    def rate(self, hour: float) -> float:
        """The amount an hour just after that hour."""
        return sum(a / (end - start) for start, end, a in self.parcels if start <= hour < end)

    def time_of(self, amount: float) -> float:
        """The first hour by which that much has been delivered; infinite if never."""
        before, had = 0.0, 0.0
        if amount <= 0:
            return 0.0
        for hour in self.times():
            has = self.by(hour)
            if has >= amount * (1 - 1e-9):
                rate = self.rate(before)
                return min(hour, before + (amount - had) / rate) if rate > 0 else hour
            before, had = hour, has
        return math.inf

    def scaled(self, scale: float) -> "Schedule":
        return Schedule(tuple((s, e, a * scale) for s, e, a in self.parcels), self.until_h)

    def __add__(self, other: "Schedule") -> "Schedule":
        return Schedule(self.parcels + other.parcels, max(self.until_h, other.until_h))


Supply = Mapping[str, Schedule]
"""What the plans upstream will deliver, by inlet (`depot`) and in the receiver's units.

An inlet that no link feeds is absent.
"""

"""A timer for work whose pace changes. Unlike `Site.work`, it can say how much is left."""

import math

import simpy

from sim.clock import Alarm, Clock
from sim.site import Factor


class Task:
    """One truck's present piece of work. Call `repace` whenever one of its factors changes."""

    def __init__(self, clock: Clock) -> None:
        self.hours = 0.0
        self._clock = clock
        self._factors: tuple[Factor, ...] = ()
        self._since = self._left_h = self._pace = 0.0
        self._done: simpy.Event | None = None
        self._alarm: Alarm | None = None

    @property
    def left_h(self) -> float:
        """In calm hours."""
        return max(self._left_h - self._pace * (self._clock.now - self._since), 0.0)

    def begin(self, hours: float, factors: tuple[Factor, ...]) -> simpy.Event:
        self.hours = self._left_h = hours
        self._factors, self._pace, self._done = factors, 0.0, self._clock.event()
        self._set_alarm()
        return self._done

    def repace(self) -> None:
        if self._done is None:
            return
        if self._pace > 0 and self.left_h <= 1e-12 * max(1.0, self._clock.now):
            return  # it ends at this very hour
        self._left_h = self.left_h
        if self._alarm is not None:
            self._alarm.cancel()
        self._set_alarm()

    def _set_alarm(self) -> None:
        self._since, self._pace = self._clock.now, math.prod([f.value for f in self._factors])
        if self._pace > 0:
            self._alarm = self._clock.at(self._since + self._left_h / self._pace, self._finish)

    def _finish(self) -> None:
        if self._done is not None:
            self._done.succeed()
        self._done, self._left_h = None, 0.0

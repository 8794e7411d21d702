"""The SimPy environment, with alarms at exact hours."""

from collections.abc import Callable
from heapq import heappush

import simpy
from simpy.events import EventPriority

FIRST = -1
"""Before all else at that hour: disturbances change factors at this priority."""
NORMAL = 1
LAST = 2
"""After all else at that hour."""


class Alarm(simpy.Event):
    """An event that calls a function, unless it is cancelled first."""

    def __init__(self, clock: "Clock", action: Callable[[], object]) -> None:
        self.env = clock
        self.callbacks = [Alarm._ring]
        self._ok = True
        self._value = None
        self._action: Callable[[], object] | None = action

    def cancel(self) -> None:
        self._action = None

    def _ring(self) -> None:
        if self._action is not None:
            self._action()


class Clock(simpy.Environment):
    """SimPy schedules by delay, and `now + (hour - now)` is not always `hour`; `at` is exact."""

    def at(self, hour: float, action: Callable[[], object], priority: int = NORMAL) -> Alarm:
        """Call `action` at that hour, or now if it has passed. A process can yield the alarm."""
        alarm = Alarm(self, action)
        when = hour if hour > self._now else self._now
        heappush(self._queue, (when, EventPriority(priority), next(self._eid), alarm))
        return alarm

    def until(self, hour: float, priority: int = NORMAL) -> Alarm:
        """An event at that hour, for a process to wait on."""
        return self.at(hour, _nothing, priority)

    def run_through(self, hour: float) -> None:
        """Run all that happens up to and at that hour, give or take rounding."""
        self.until(hour)
        last = hour + 1e-10 * max(1.0, hour)
        queue, step = self._queue, self.step
        while queue and queue[0][0] <= last:
            step()


def _nothing() -> None:
    pass

"""One dock's yard: trucks arrive, queue for a door and are handled."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from scenarios import limits
from scenarios.cross_dock.schema import Dock
from scenarios.errors import InputError
from sim.site import Process, Site


@dataclass(eq=False)
class Wave:
    """One period's trucks to one dock. Each carries a share for every center that it serves."""

    on_done: Callable[[], object]
    trucks: int = 0
    booked: float = 0.0
    handled: float = 0.0
    done_h: float = math.inf
    transit: float = 1.0
    """The factor on road times when the last truck went on."""


class Yard:
    """Doors go to trucks in the order of their arrival. A dock that is down handles nothing."""

    def __init__(self, site: Site, dock: Dock, truck_capacity: float | None) -> None:
        self.dock = dock
        self.trucks = 0
        """On their way here, in the queue or at a door."""
        self.arrivals = 0
        self._site = site
        self._clock = site.clock
        self._truck_capacity = truck_capacity if dock.handling_h else None
        self._is_random = site.is_random("handling")
        self._transit = site.factor("transit")
        self._capacity = site.factor(f"dock.{dock.id}.capacity", self._capacity_changed)
        self.is_down = not self._capacity.value
        self._reopened = site.clock.event()
        self._worked_h, self._since_h = 0.0, site.clock.now
        self._queue: deque[tuple[float, Wave, float]] = deque()
        self._busy_doors = 0
        self._waited_h = 0.0
        site.gauge("running", dock.id, float(not self.is_down))

    @property
    def waited_h(self) -> float:
        """By all the trucks that have arrived, up to now."""
        return self._waited_h + sum(self._clock.now - hour for hour, _, _ in self._queue)

    def send(self, wave: Wave, volume: float, transit_h: float) -> None:
        """A lane's volume leaves its plant now, in as many trucks as it takes."""
        count = max(1, math.ceil(volume / (self._truck_capacity or volume) - 1e-9))
        self.trucks += count
        if self.trucks > 2 * limits.TRUCKLOADS:  # validation covers only calm demand
            raise InputError(
                f"cross_dock.truck_capacity: a run sends more truckloads to dock {self.dock.id} "
                f"than the limit of {limits.TRUCKLOADS:,}"
            )
        wave.trucks += count
        wave.booked += volume
        hour = self._clock.now + transit_h * self._transit.value
        self._clock.at(hour, lambda: self._arrive(wave, volume / count, count))

    def _arrive(self, wave: Wave, load: float, count: int) -> None:
        self.arrivals += count
        self._queue.extend([(self._clock.now, wave, load)] * count)
        self._site.gauge("queue", self.dock.id, len(self._queue), step=True)
        if self.is_down:
            text = f"{count} truck(s) find dock {self.dock.id} down, and wait."
            self._site.log("held", self.dock.id, text, trouble=True)
        free = count if self.dock.doors is None else self.dock.doors - self._busy_doors
        for _ in range(min(count, free)):
            self._busy_doors += 1
            self._clock.process(self._door())

    def _door(self) -> Process:
        """Take trucks from the queue until it is empty."""
        clock, site = self._clock, self._site
        while self._queue and not site.closed:
            if self.is_down:
                yield self._reopened
                continue
            arrived_h, wave, load = self._queue.popleft()
            self._waited_h += clock.now - arrived_h
            site.gauge("queue", self.dock.id, len(self._queue), step=True)
            done = self._working_hours() + self._handling_h()
            while (left := done - self._working_hours()) > 1e-12 * (1 + clock.now):
                yield self._reopened if self.is_down else clock.timeout(left)
            self._release(wave, load)
        self._busy_doors -= 1

    def _release(self, wave: Wave, load: float) -> None:
        self.trucks -= 1
        wave.trucks -= 1
        wave.handled += load
        if not wave.trucks:
            wave.done_h, wave.transit = self._clock.now, self._transit.value
            wave.on_done()

    def _working_hours(self) -> float:
        """A clock that stands still while the dock is down."""
        return self._worked_h + (0.0 if self.is_down else self._clock.now - self._since_h)

    def _handling_h(self) -> float:
        handling = self.dock.handling_h
        if handling is None:
            return 0.0
        drawn = self._is_random and not handling.is_constant
        return handling.draw(self._rng) if drawn else handling.mean

    @cached_property
    def _rng(self) -> np.random.Generator:
        return self._site.rng("handling", self.dock.id)

    def _capacity_changed(self) -> None:
        if self.is_down == (not self._capacity.value):
            return
        self._worked_h, self._since_h = self._working_hours(), self._clock.now
        self.is_down = not self.is_down
        self._site.gauge("running", self.dock.id, float(not self.is_down), step=True)
        if not self.is_down:
            self._reopened.succeed()
            self._reopened = self._clock.event()

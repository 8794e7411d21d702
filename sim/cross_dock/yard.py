"""One dock's yard: trucks arrive, queue for a door and are handled."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import simpy

from scenarios import limits
from scenarios.cross_dock.schema import Dock
from scenarios.errors import InputError
from sim.site import Factor, Process, Site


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
        self.waited_h = 0.0
        self._site = site
        self._clock = site.clock
        self._truck_capacity = truck_capacity if dock.handling_h else None
        self._doors = simpy.Resource(site.clock, dock.doors or math.inf)  # type: ignore[arg-type]
        self._transit = site.factor("transit")
        self._capacity = site.factor(f"dock.{dock.id}.capacity", self._capacity_changed)
        self._running = Factor()
        self._running.value = float(self._capacity.value > 0)
        self._reopened = site.clock.event()
        self._queue = 0
        self._queue_since = 0.0

    @property
    def is_down(self) -> bool:
        return not self._running.value

    def send(self, wave: Wave, volume: float, transit_h: float) -> None:
        """A lane's volume leaves its plant now, in as many trucks as it takes."""
        count = max(1, math.ceil(volume / (self._truck_capacity or volume) - 1e-9))
        self.trucks += count
        if self.trucks + self.arrivals > 2 * limits.TRUCKLOADS:  # validation covers calm demand
            raise InputError(
                f"cross_dock.truck_capacity: a run sends more truckloads to dock {self.dock.id} "
                f"than the limit of {limits.TRUCKLOADS:,}"
            )
        wave.trucks += count
        wave.booked += volume
        self._clock.process(self._convoy(wave, volume / count, count, transit_h))

    def count_queue(self, change: int = 0) -> None:
        """Bring `waited_h` up to now."""
        self.waited_h += self._queue * (self._clock.now - self._queue_since)
        self._queue_since = self._clock.now
        self._queue += change
        self._site.gauge("queue", self.dock.id, self._queue, step=True)

    def _convoy(self, wave: Wave, load: float, count: int, transit_h: float) -> Process:
        if transit_h:
            yield self._clock.timeout(transit_h * self._transit.value)
        if self._site.closed:
            return
        self.arrivals += count
        self.count_queue(count)
        if self.is_down:
            text = f"{count} truck(s) find dock {self.dock.id} down, and wait."
            self._site.log("held", self.dock.id, text, trouble=True)
        for _ in range(count):
            self._clock.process(self._truck(wave, load))

    def _truck(self, wave: Wave, load: float) -> Process:
        with self._doors.request() as door:
            yield door
            while self.is_down:
                yield self._reopened
            if self._site.closed:
                return
            self.count_queue(-1)
            yield from self._site.work(self._handling_h(), self._running)
        self.trucks -= 1
        wave.trucks -= 1
        wave.handled += load
        if not wave.trucks:
            wave.done_h, wave.transit = self._clock.now, self._transit.value
            wave.on_done()

    def _handling_h(self) -> float:
        handling = self.dock.handling_h
        if handling is None:
            return 0.0
        drawn = not handling.is_constant and self._site.is_random("handling")
        return handling.draw(self._rng) if drawn else handling.mean

    @cached_property
    def _rng(self) -> np.random.Generator:
        return self._site.rng("handling", self.dock.id)

    def _capacity_changed(self) -> None:
        running = float(self._capacity.value > 0)
        if running == self._running.value:
            return
        self._running.value = running
        for listener in self._running.listeners:
            listener()
        if running:
            self._reopened.succeed()
            self._reopened = self._clock.event()

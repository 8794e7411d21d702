"""The berths of one class: leased for the year, or taken by boats that come and go."""

import math
from heapq import heappop

from scenarios.harbor.schema import BoatClass, Harbor
from sim.site import Site


def counted_h(harbor: Harbor, start_h: float, end_h: float) -> float:
    """The part of that span which lies between the warm-up and the horizon."""
    return max(min(end_h, harbor.horizon_h) - max(start_h, harbor.warmup_h), 0.0)


class Berths:
    """A closed berth earns no lease and takes no new boat; a boat that is in it stays.

    Nothing waits for a boat to leave, so departures are not events: each is noted in `leaving`,
    and cleared when someone next looks.
    """

    def __init__(self, site: Site, harbor: Harbor, boat: BoatClass, leased: bool) -> None:
        self.boat = boat
        self.leased = leased
        self.built = 0
        self.open = 0
        self.leaving: list[float] = []
        """A heap of the hours at which the boats now here will leave."""
        self.departed = 0
        self.occupied_h = 0.0
        self._site = site
        self._harbor = harbor
        self._since = 0.0
        self._factor = site.factor(f"class.{boat.id}.berths", self.update)

    def build(self, count: int) -> None:
        self.built = count
        self.update()

    def update(self) -> None:
        """Book the leases up to now, and count the berths that are open from now on."""
        now = self._site.clock.now
        hours = counted_h(self._harbor, self._since, now)
        if self.leased and hours > 0:
            self.occupied_h += self.open * hours
            if self.open < self.built:
                self._site.fell_short(now - hours, now)
        self._since = now
        self.open = math.floor(self.built * self._factor.value + 1e-9)
        if self._site.tracing:
            self._site.gauge("open", self.boat.id, self.open, step=True)
            self.gauge()

    def occupied(self) -> int:
        leaving, now = self.leaving, self._site.clock.now
        while leaving and leaving[0] <= now:
            heappop(leaving)
            self.departed += 1
        return self.open if self.leased else len(leaving)

    def gauge(self) -> None:
        self._site.gauge("occupied", self.boat.id, self.occupied(), step=True)

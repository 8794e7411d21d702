"""The fuel dock: boats queue for its pumps or, with no traffic drawn, it sells at the mean rate."""

import math
from abc import ABC, abstractmethod
from collections import deque
from functools import partial

from scenarios.harbor.schema import FuelDock, Harbor
from sim.clock import LAST
from sim.harbor.berths import counted_h
from sim.outcome import imbalance
from sim.site import Process, Site
from sim.store import Store


class Dock(ABC):
    """The tank and the books. `store` is None at a dock that never runs dry."""

    def __init__(self, site: Site, harbor: Harbor, dock: FuelDock) -> None:
        self.sold = 0.0
        self.unsold = 0.0
        self.waited_h = 0.0
        self.served = 0
        self.ran_dry = False
        self.queue: deque[tuple[float, float]] = deque()
        """The boats that wait: when each came, and what it wants."""
        self.store: Store | None = None
        if dock.initial is not None or site.is_fed("fuel_dock"):
            capacity = math.inf if dock.capacity is None else dock.capacity
            gauge = partial(site.gauge, "fuel", "fuel_dock") if site.tracing else None
            self.store = Store(site.clock, dock.initial or 0.0, capacity, gauge)
        self._inlet = site.inlet("fuel_dock", self.store)
        self._site = site
        self._harbor = harbor
        self._dock = dock
        self._pace = site.factor("fuel_dock.rate", self.update)
        self._pumped = 0.0
        self._dry = False

    @abstractmethod
    def update(self) -> None:
        """Act on the present factors and stock."""

    def close(self) -> None:
        """Close the books at the horizon."""
        if self.store is not None:
            self._site.gauge("fuel", "fuel_dock", self.store.level)

    def balance_error(self) -> float:
        if self.store is None:
            return 0.0
        came = (self._dock.initial or 0.0) + (self._inlet.received if self._inlet else 0.0)
        return imbalance(came, self._pumped + self.store.level)

    def _note(self, dry: bool) -> None:
        if dry and not self._dry:
            self._site.log("dry", "fuel_dock", "The fuel dock runs dry.", trouble=True)
        elif self._dry and not dry:
            self._site.log("refilled", "fuel_dock", "The fuel dock has fuel again.")
        self._dry = dry


class Pumps(Dock):
    """First come, first served. A boat takes what the tank holds at its turn, and leaves."""

    def __init__(self, site: Site, harbor: Harbor, dock: FuelDock) -> None:
        super().__init__(site, harbor, dock)
        self._free = math.inf if dock.pumps is None else dock.pumps

    def call(self, wanted: float) -> None:
        self.queue.append((self._site.clock.now, wanted))
        self.update()

    def update(self) -> None:
        site, rate = self._site, self._dock.rate
        while self.queue and self._free > 0 and self._pace.value > 0 and not site.closed:
            amount = self._sell(*self.queue.popleft())
            if rate is not None and amount > 0:
                self._free -= 1
                site.clock.process(self._pump(amount / rate))

    def close(self) -> None:
        """What the boats still in the queue want is unsold."""
        super().close()
        end_h = self._harbor.horizon_h
        for came_h, wanted in self.queue:
            if came_h >= self._harbor.warmup_h:
                self.unsold += wanted
                self.waited_h += end_h - came_h
                self.served += 1
                self._site.fell_short(came_h, end_h)

    def _sell(self, came_h: float, wanted: float) -> float:
        now = self._site.clock.now
        amount = wanted if self.store is None else self.store.take(wanted)
        self._pumped += amount
        self._note(dry=amount < wanted * (1 - 1e-9))
        if came_h >= self._harbor.warmup_h:
            self.sold += amount
            self.unsold += wanted - amount
            self.waited_h += now - came_h
            self.served += 1
            if self._dry:
                self.ran_dry = True
                self._site.fell_short(now, now)
        return amount

    def _pump(self, hours: float) -> Process:
        yield from self._site.work(hours, self._pace)
        self._free += 1
        self.update()


class SteadySales(Dock):
    """Fuel flows out at the boats' mean demand, as far as the pumps and the stock allow."""

    def __init__(self, site: Site, harbor: Harbor, dock: FuelDock) -> None:
        super().__init__(site, harbor, dock)
        self._demands = [
            (boat.fuel_per_h, site.factor(f"class.{boat.id}.arrivals", self.update))
            for boat in harbor.classes
        ]
        self._flow = self.store.outflow(self.update) if self.store else None
        self._since = self._wanted = self._selling = 0.0

    def update(self) -> None:
        if self._site.closed:
            return
        self._book()
        self._wanted = sum(mean * factor.value for mean, factor in self._demands)
        offered = min(self._wanted, self._dock.most_per_h(self._pace.value))
        self._selling = self._flow.set(offered) if self._flow else offered
        # Once this hour's deliveries have landed: to be empty for an instant is not to run dry.
        self._site.clock.at(self._since, self._look, LAST)

    def close(self) -> None:
        self._book()
        super().close()
        if self._flow:
            self._flow.set(0.0)

    def _look(self) -> None:
        if self._flow and self._site.clock.now < self._harbor.horizon_h:
            self._note(dry=self._flow.rate < self._flow.wanted * (1 - 1e-9))

    def _book(self) -> None:
        now = self._site.clock.now
        hours = counted_h(self._harbor, self._since, now)
        self._pumped += self._selling * (now - self._since)
        self.sold += self._selling * hours
        self.unsold += (self._wanted - self._selling) * hours
        if hours > 1e-9 and self._selling < self._wanted * (1 - 1e-9):
            self.ran_dry |= self._dry
            self._site.fell_short(now - hours, now)
        self._since = now

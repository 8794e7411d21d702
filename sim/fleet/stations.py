"""Where an order ends up: in a station's tank, or on its way through a link."""

import math
from functools import partial

import simpy

from scenarios.fleet.schema import Station
from sim.clock import Alarm
from sim.fleet.ledger import Drop
from sim.fleet.queues import Marshal, Queue, Ticket
from sim.site import Site
from sim.store import Store

_HANDOVER_H = 1e-4


class StationTank(Queue):
    """A truck waits until sales have made room. Where nothing is sold, it unloads what fits."""

    def __init__(self, marshal: Marshal, station: Station) -> None:
        super().__init__(marshal)
        site = self.site
        self.station = station
        capacity = math.inf if station.capacity is None else station.capacity
        gauge = partial(site.gauge, "level", station.id) if site.tracing else None
        self.store = Store(site.clock, station.initial or 0.0, capacity, gauge)
        self.sales = self.store.outflow(self.count_losses)
        self.lost, self.dry_h = 0.0, 0.0
        self._demand = site.factor(f"station.{station.id}.sales", self.sell)
        self._since, self._losing = 0.0, 0.0

    def sell(self) -> None:
        self.sales.set(self.station.sales_per_h * self._demand.value)
        self.count_losses()

    def count_losses(self) -> None:
        now, name = self.site.clock.now, self.station.id
        if self._losing > 0 and now > self._since:
            self.lost += self._losing * (now - self._since)
            self.dry_h += now - self._since
            self.site.fell_short(self._since, now)
        losing = self.sales.wanted - self.sales.rate
        if losing > 0 and not self._losing and now < self.site.end_h:
            self.site.log("dry", f"station.{name}", f"Station {name} runs dry.", trouble=True)
        elif self._losing and not self.store.level <= 0:
            self.site.log("refilled", f"station.{name}", f"Station {name} sells again.")
        self._since, self._losing = now, losing

    def admit(self, ticket: Ticket) -> float | None:
        drop = ticket.errand
        assert isinstance(drop, Drop)
        needed = min(drop.aboard, self.store.capacity)
        if self.station.sales_per_h and not self.store.has_room(needed):
            if ticket.since_h == self.site.clock.now:
                name = self.station.id
                waits = f"Order {drop.order.id} waits for room in the tank of {name}."
                self.site.log("no_room", f"station.{name}", waits)
            return needed
        fitted = self.store.put(drop.aboard)
        drop.unloaded = drop.aboard if fitted >= drop.aboard * (1 - 1e-8) else fitted
        return None

    def when_possible(self, amount: float) -> simpy.Event:
        return self.store.when_room(amount)


class Quay:
    """A linked station. What the receiver has no room for waits here, so no truck is held up."""

    def __init__(self, site: Site, station: str) -> None:
        outlet = site.outlet(f"station.{station}", self._hand_over)
        assert outlet is not None
        self._site, self._station, self.outlet = site, station, outlet
        self._got = 0.0
        self._alarm: Alarm | None = None

    @property
    def held(self) -> float:
        return max(self._got - self.outlet.sent, 0.0)

    def receive(self, amount: float) -> None:
        self._got += amount
        self._hand_over()

    def _hand_over(self) -> None:
        """Offer what is held so fast that the receiver stays full until it is gone."""
        if self._site.closed:
            return
        if self._alarm is not None:
            self._alarm.cancel()
        self.outlet.put(self.held)
        held = self.held
        rate = self.outlet.send(self._got / _HANDOVER_H if held > 1e-10 * self._got else 0.0)
        if rate > 0:
            clock = self._site.clock
            hour = max(clock.now + held / rate, math.nextafter(clock.now, math.inf))
            self._alarm = clock.at(hour, self._hand_over)
        self._site.gauge("held", self._station, held)

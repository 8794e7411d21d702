"""The depot: its stock, its loading bays and the queue for both."""

import math
from functools import partial

import simpy

from scenarios.fleet.schema import DEPOT, Depot
from scenarios.fleet.stowage import amounts_aboard
from sim.fleet.ledger import Ledger, Load
from sim.fleet.queues import Marshal, Queue, Ticket
from sim.store import Store


class LoadingRack(Queue):
    """A whole load leaves the stock as its loading starts."""

    def __init__(self, marshal: Marshal, depot: Depot, ledger: Ledger) -> None:
        super().__init__(marshal)
        site = self.site
        self.pace = site.factor("loading_rate", self.stir)
        self._ledger = ledger
        self._free_bays = depot.bays or math.inf
        self._endless = depot.initial is None and not site.is_fed(DEPOT)
        self._opening, self._drawn = depot.initial or 0.0, 0.0
        self._has_run_short = self._was_flowing = False
        capacity = math.inf if depot.capacity is None else depot.capacity
        gauge = partial(site.gauge, "level", DEPOT) if site.tracing and not self._endless else None
        self.store = Store(site.clock, self._opening, capacity, gauge)
        self.inlet = site.inlet(DEPOT, self.store, self._supply_changed)

    @property
    def stock(self) -> float:
        return math.inf if self._endless else self.store.level

    @property
    def received(self) -> float:
        return self.inlet.received if self.inlet else 0.0

    @property
    def came(self) -> float:
        """All that has entered the fleet's books here."""
        return self._drawn if self._endless else self._opening + self.received

    def is_open(self) -> bool:
        return self._free_bays > 0 and self.pace.value > 0

    def free_bay(self) -> None:
        self._free_bays += 1
        self.stir()

    def admit(self, ticket: Ticket) -> float | None:
        load = ticket.errand
        assert isinstance(load, Load)
        drops = self._ledger.to_load(load.trip)
        wanted, planned = [d.quantity for d in drops], [d.order.quantity for d in drops]
        amounts = amounts_aboard(load.truck, wanted, planned)
        load.amount = sum(amounts)
        if self._endless:
            self._drawn += load.amount
        elif self.store.has(load.amount):
            self.store.take(load.amount)
        else:
            self._report_lack(load)
            return load.amount
        self._free_bays -= 1
        load.drops = [drop for drop in drops if not drop.is_cancelled]
        for drop, amount in zip(drops, amounts, strict=True):
            drop.loaded, drop.aboard = True, amount
        return None

    def when_possible(self, amount: float) -> simpy.Event:
        return self.store.when_has(amount)

    def _report_lack(self, load: Load) -> None:
        if not load.lacked_stock:
            load.lacked_stock = self._has_run_short = True
            waits = f"Truck {load.truck.id} waits for a load of {load.amount:.4g}"
            self.site.log("no_stock", DEPOT, f"{waits}: the depot has {self.stock:.4g}.", True)
            if not self.site.calm:
                self.site.disrupted()

    def _supply_changed(self) -> None:
        """Once stock has run short, supply that starts to flow is a reason to plan again."""
        flowing = self.inlet is not None and self.inlet.rate > 0
        if flowing and not self._was_flowing and self._has_run_short and not self.site.calm:
            self.site.disrupted()
        self._was_flowing = flowing

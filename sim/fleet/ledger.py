"""The orders of one run: how large each turns out, and what becomes of it."""

from dataclasses import dataclass, field
from functools import partial

from scenarios.fleet.plan import Trip
from scenarios.fleet.schema import SLACK_H, Fleet, Order, Truck
from sim.site import Site


@dataclass(slots=True, eq=False)
class Drop:
    """One order. `quantity` follows its factor until it is loaded or falls due."""

    order: Order
    due_h: float
    quantity: float
    loaded: bool = False
    aboard: float = 0.0
    unloaded: float = 0.0
    delivered_h: float | None = None

    @property
    def delivered(self) -> float:
        return 0.0 if self.delivered_h is None else self.unloaded

    @property
    def is_cancelled(self) -> bool:
        return self.quantity == 0 < self.order.quantity

    @property
    def is_whole(self) -> bool:
        return self.delivered >= self.quantity * (1 - 1e-8)

    @property
    def on_time(self) -> bool:
        in_time = self.delivered_h is not None and self.delivered_h <= self.due_h + SLACK_H
        return self.is_whole and (in_time or self.quantity == 0)


@dataclass(slots=True, eq=False)
class Load:
    """A trip about to be made. The depot fills in what goes aboard."""

    truck: Truck
    trip: Trip
    drops: list[Drop] = field(default_factory=list)
    amount: float = 0.0
    lacked_stock: bool = False


class Ledger(dict[str, Drop]):
    def __init__(self, site: Site, fleet: Fleet) -> None:
        self._site = site
        for order in fleet.orders:
            factor = site.factor(f"order.{order.id}.quantity", partial(self._resize, order.id))
            self[order.id] = Drop(order, fleet.due(order), order.quantity * factor.value)

    def to_load(self, trip: Trip) -> list[Drop]:
        return [self[name] for name in dict.fromkeys(trip.orders) if not self[name].loaded]

    def _resize(self, name: str) -> None:
        drop = self[name]
        if not drop.loaded and self._site.clock.now < drop.due_h:
            drop.quantity = drop.order.quantity * self._site.factor(f"order.{name}.quantity").value
            self._site.disrupted()

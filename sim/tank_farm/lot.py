"""One lot in a run: how much is left, how fast it should go, and what its lateness costs."""

import math

from scenarios.tank_farm.schema import Customer, TankFarm
from sim.site import Site
from sim.store import Listener
from sim.tank_farm.orders import Leg
from sim.tank_farm.tank import Vessel


class Lot:
    def __init__(
        self, site: Site, farm: TankFarm, customer: Customer, wake: Listener, rounding: float
    ) -> None:
        self.customer = customer
        self.id = customer.id
        self.due_h = farm.due(customer)
        self.pump = site.factor(f"customer.{self.id}.rate", self._call_round)
        self.demand = site.factor(f"customer.{self.id}.demand", self._call_round)
        self.outlet = site.outlet(f"customer.{self.id}", wake)
        self.size = self.ordered
        self.pumped = 0.0
        self.rate = 0.0
        self.source: Vessel | None = None
        self.done_h: float | None = None
        self.status = "waiting"
        self.legs: list[Leg] = []
        """What is left of its orders, the next one last."""
        self.leg: Leg | None = None
        """The order for this moment."""
        self.wanted = 0.0
        self.behind = 0.0
        self.rounding = rounding
        self._site, self._wake = site, wake
        self.demand.listeners.append(self._note_demand)
        if self.demand.value != 1:
            site.clock.at(0.0, self._note_demand)

    def _call_round(self) -> None:
        if self.status not in ("waiting", "done"):
            self._wake()

    def _note_demand(self) -> None:
        if self.done_h is None:
            self._site.disrupted()

    @property
    def ordered(self) -> float:
        return self.customer.demand * self.demand.value

    @property
    def start_h(self) -> float:
        """When its orders next call for it; never, if the plan leaves it out."""
        return max(self.legs[-1].start_h, self.customer.release_h - 1e-9) if self.legs else math.inf

    @property
    def complete(self) -> bool:
        return self.size - self.pumped <= self.rounding

    def read_orders(self, now: float) -> float:
        """Set the rate wanted, and return the hour at which the orders change.

        On schedule a lot runs as planned. Behind it, or past its last order, it runs flat out.
        """
        legs, pump = self.legs, self.pump.value
        top = self.customer.rate_max * pump
        while legs and legs[-1].end_h <= now:
            legs.pop()
        self.leg, self.behind = None, 0.0
        if not legs:
            self.wanted = top
            return math.inf
        leg = legs[-1]
        if now < leg.start_h:
            self.wanted = 0.0
            return leg.start_h
        self.leg = leg
        behind = self.size - self.pumped - leg.later - leg.rate * (leg.end_h - now)
        if behind > self.rounding:
            self.wanted, self.behind = top, behind
        else:
            self.wanted = leg.rate * pump if pump >= 1 else min(leg.rate, top)
        return leg.end_h

    def run(self, source: Vessel | None, now: float) -> float:
        """Pump from that tank, or stop. Returns the hours until something must change."""
        self.source = source
        rate, leg = self.wanted if source else 0.0, self.leg
        if source and leg and source.id == leg.tank:
            hours = leg.end_h - now
            if 0 < rate * hours - source.stock <= source.rounding:
                rate = source.stock / hours  # a plan's rounding must not start another tank
        self.rate = rate = self.outlet.send(rate) if self.outlet else rate
        if source is None or rate <= 0:
            return math.inf
        hours = min(self.size - self.pumped, source.stock) / rate
        if leg and self.behind and rate > leg.rate:
            hours = min(hours, self.behind / (rate - leg.rate))
        return hours

    def late_h(self, horizon_h: float) -> float:
        """A lot that is never completed is late until the horizon."""
        hours = (horizon_h if self.done_h is None else self.done_h) - self.due_h
        return hours if hours > 1e-6 and self.size > 0 else 0.0

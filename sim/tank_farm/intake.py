"""The refinery's line in a run: which tank it feeds, and what is lost when none can take it."""

import math
from collections.abc import Collection, Mapping

from scenarios.tank_farm.schema import TankFarm
from sim.site import Site
from sim.store import Listener
from sim.tank_farm.orders import Leg
from sim.tank_farm.tank import Vessel

_NOTICED = 0.3
"""The share of the planned inflow by which production must be off to call for a new plan."""


class Intake:
    def __init__(
        self, site: Site, farm: TankFarm, tanks: Mapping[str, Vessel], wake: Listener
    ) -> None:
        self.receiver: Vessel | None = None
        """The tank that is lined up, or was last."""
        self.production = self.rate = 0.0
        """An hour: what the refinery makes, and what the receiver takes."""
        self.produced = self.lost = self.switch_cost = 0.0
        self.switches = 0
        self.legs: list[Leg] = []
        """What is left of the orders, the next one last."""
        self._site, self._tanks = site, tanks
        self._factor = site.factor("inflow", wake)
        self._inlet = site.inlet("inflow", on_change=wake)
        self._planned: str | None = None
        self._planned_rate = self._drift = 0.0
        self._turn_due = False
        # Without a least turn, two nearly full tanks would trade the inflow ever faster.
        self._least_h = min(farm.step_h, 1.0)

    @property
    def fuel_share(self) -> float:
        return self._inlet.share if self._inlet else 1.0

    def advance(self, hours: float) -> None:
        self.produced += self.production * hours
        self._drift += (self.production - self._planned_rate) * hours
        self.lost += (self.production - self.rate) * hours

    def line_up(self, now: float, needed: Collection[str | None]) -> None:
        """Choose the receiver. The plan has lots coming from the `needed` tanks just now."""
        while self.legs[-1].end_h <= now:
            self.legs.pop()
        leg, old, was_losing = self.legs[-1], self.receiver, self.rate < self.production
        if leg.tank != self._planned:
            self._planned, self._turn_due = leg.tank, True
        self._set_production(leg.rate)
        planned = self._tanks[leg.tank] if leg.tank is not None else None
        # A stand-in keeps the inflow until the plan's next switch, unless a lot needs it.
        go_back, self._turn_due = self._turn_due, False
        if planned and old and old.id in needed and self._can_start(planned, now):
            go_back = True
        new: Vessel | None
        if planned and go_back and self._takes(planned, now):
            new = planned
        elif old and self._takes(old, now) and (self.rate > 0 or self._can_start(old, now)):
            new = old
        else:
            if old and self.rate > 0 and old.available.value > 0:
                old.filled_h = now
            new = self._stand_in(now, planned, needed)
        self.rate = self.production if new else 0.0
        if new and new is not old:
            self._switch(old, new, new is planned and go_back)
        if new is planned and new:
            hours = leg.end_h - now
            if 0 < self.rate * hours - new.room <= new.rounding:
                # A plan's rounding must not cost a switch.
                self.rate = self.production = max(new.room, 0.0) / hours
        if self.rate < self.production and not was_losing:
            self._site.log("overflow", "inflow", "No tank can take the inflow: it is lost.", True)
            self._site.disrupted()

    def next_change(self, now: float) -> float:
        """The hour at which the receiver is full, a tank can end a loss, or the orders change."""
        hour = self.legs[-1].end_h
        if self.receiver and self.rate > 0:
            return min(hour, now + self.receiver.room / self.rate)
        if self.rate < self.production:
            return min(hour, *(self._free_h(tank, now) for tank in self._tanks.values()))
        return hour

    def _set_production(self, planned: float) -> None:
        """A small swing is no reason to replan until it has added up."""
        before, self.production = self.production, planned * self._factor.value * self.fuel_share
        jump = self.production - planned - (before - self._planned_rate)
        self._planned_rate = planned
        if max(abs(jump), abs(self._drift) / self._least_h) > _NOTICED * planned + 1e-6:
            self._drift = 0.0
            self._site.disrupted()

    def _takes(self, tank: Vessel, now: float) -> bool:
        return tank.available.value > 0 and (
            tank.room > tank.sliver + self.production * 1e-12 * now
            or self.production * (self.legs[-1].end_h - now) <= tank.rounding
        )

    def _can_start(self, tank: Vessel, now: float) -> bool:
        return not self.production or self._free_h(tank, now) <= now + 1e-9

    def _free_h(self, tank: Vessel, now: float) -> float:
        """When the tank can stand in. One that is sending must first have room for a whole turn."""
        rested_h = tank.filled_h + self._least_h
        if tank.flow < 0 and tank.available.value > 0:
            return max(rested_h, now + (tank.room - self.production * self._least_h) / tank.flow)
        return rested_h if self._takes(tank, now) else math.inf

    def _stand_in(
        self, now: float, planned: Vessel | None, needed: Collection[str | None]
    ) -> Vessel | None:
        if not self.production:
            return None
        return max(
            (t for t in self._tanks.values() if self._takes(t, now) and self._can_start(t, now)),
            key=lambda t: (t is planned, t.id not in needed and t.flow >= 0, t.room),
            default=None,
        )

    def _switch(self, old: Vessel | None, new: Vessel, as_planned: bool) -> None:
        self.receiver = new
        if old:
            self.switches += 1
            self.switch_cost += old.tank.switch_cost
        if not as_planned:
            self._site.disrupted()
        if self._site.tracing:
            text = f"Tank {new.id} takes the inflow" + (f" from {old.id}" if old else "")
            text += "." if as_planned else ", which the plan did not foresee."
            self._site.log("switch" if old else "receive", f"tank.{new.id}", text, not as_planned)

"""One tank in a run: its level moves in a straight line until its flow is changed."""

import math

from scenarios.tank_farm.schema import Tank, TankFarm
from sim.site import Factor, Process, Site


class Vessel:
    def __init__(
        self, site: Site, farm: TankFarm, tank: Tank, available: Factor, rounding: float
    ) -> None:
        self.tank = tank
        self.id = tank.id
        self.available = available
        self.level = tank.initial
        self.flow = 0.0
        """An hour; negative while it sends."""
        self.received_h = -math.inf
        self.filled_h = -math.inf
        """When it last gave up the inflow for want of room."""
        self.out_h: float | None = None
        """Since when it has been out of service."""
        self.unit_hours = 0.0
        """The sum of its levels at the ends of steps, times the length of a step."""
        self.rounding = rounding
        self.sliver = rounding / 1000
        """Less than this is no stock, or no room."""
        self._min, self._max = tank.min, tank.max
        self._site = site
        self._step_h = farm.step_h
        self._since = 0.0
        self._steps = 0
        available.listeners.append(self._note_outage)
        if not available.value:
            self._note_outage()

    def _note_outage(self) -> None:
        self.out_h = None if self.available.value else self._site.clock.now
        if self.out_h is not None:
            self._site.clock.process(self._remind(self.out_h))

    def _remind(self, since_h: float) -> Process:
        """While an outage drags on, ask at ever longer intervals whether the plan still fits."""
        site = self._site
        while self.out_h == since_h and site.on_disruption is not None:
            site.disrupted()
            yield site.clock.timeout(max(self._step_h, site.clock.now - since_h))

    @property
    def stock(self) -> float:
        return self.level - self._min if self.available.value > 0 else 0.0

    @property
    def room(self) -> float:
        """A tank that is partly available has that share of its working volume."""
        share = self.available.value
        top = self._max if share >= 1 else self._min + share * (self._max - self._min)
        return top - self.level

    def level_at(self, hour: float) -> float:
        level = self.level + self.flow * (hour - self._since)
        return self._min if level < self._min else self._max if level > self._max else level

    def advance(self, hour: float) -> None:
        """Move to that hour, adding up in closed form the levels at the step ends passed."""
        steps = int(hour / self._step_h + 1e-9)
        if steps > self._steps:
            middle = (self._steps + 1 + steps) / 2 * self._step_h
            mean = self.level + self.flow * (middle - self._since)
            self.unit_hours += mean * (steps - self._steps) * self._step_h
            self._steps = steps
        if self.flow:
            if self.flow > 0 and hour > self._since:
                self.received_h = hour
            self.level = self.level_at(hour)
        self._since = hour

    def set_flow(self, hour: float, flow: float) -> None:
        if flow != self.flow:
            if hour > self._since:
                self.advance(hour)
            self.flow = flow
            if self._site.tracing:
                self.gauge()

    def gauge(self) -> None:
        self._site.gauge("level", self.id, self.level)

"""A tank of fluid whose flows are constant between events.

`simpy.Container` will not do: it blocks on rounding error, and a large request starves those
behind it.
"""

import math
from collections.abc import Callable

import simpy

from sim.clock import Alarm, Clock

Listener = Callable[[], object]


class Flow:
    """A stream into or out of a store. It runs at the rate `wanted` unless the store limits it."""

    def __init__(self, store: "Store", sign: int, on_change: Listener | None) -> None:
        self.wanted = 0.0
        self.rate = 0.0
        self._store = store
        self._sign = sign
        self._moved = 0.0
        self._on_change = on_change

    def set(self, wanted: float) -> float:
        """Ask for a rate, an hour; returns the rate granted."""
        if wanted != self.wanted:
            self._store._advance()
            self.wanted = wanted
            self._store._settle(self)
        return self.rate

    @property
    def moved(self) -> float:
        """The amount that has passed so far."""
        self._store._advance()
        return self._moved


class Store:
    """When it is empty the outflows share what comes in; when full, the inflows what goes out.

    `on_level` hears the level whenever it jumps or its slope changes.
    """

    def __init__(
        self,
        clock: Clock,
        initial: float = 0.0,
        capacity: float = math.inf,
        on_level: Callable[[float], object] | None = None,
    ) -> None:
        self.capacity = capacity
        self._clock = clock
        self._level = initial
        self._on_level = on_level
        self._since = clock.now
        self._net = 0.0
        self._flows: list[Flow] = []
        self._waiting: list[tuple[int, float, simpy.Event]] = []
        self._alarm: Alarm | None = None
        if on_level:
            on_level(initial)

    @property
    def level(self) -> float:
        self._advance()
        return self._level

    def inflow(self, on_change: Listener | None = None) -> Flow:
        """`on_change` is called, at the same hour, when the store changes the rate granted."""
        self._flows.append(Flow(self, 1, on_change))
        return self._flows[-1]

    def outflow(self, on_change: Listener | None = None) -> Flow:
        self._flows.append(Flow(self, -1, on_change))
        return self._flows[-1]

    def has(self, amount: float) -> bool:
        return self.level >= amount * (1 - 1e-9)

    def has_room(self, amount: float) -> bool:
        return self.level <= self.capacity - amount * (1 - 1e-9)

    def take(self, amount: float) -> float:
        """Remove up to that much at once; returns what was taken."""
        return -self._jump(-min(amount, self.level))

    def put(self, amount: float) -> float:
        """Add up to that much at once; returns what fitted."""
        return self._jump(max(0.0, min(amount, self.capacity - self.level)))

    def when_has(self, amount: float) -> simpy.Event:
        """Fires once the level reaches that much. Another may take it first, so look again."""
        return self._wait(1, amount)

    def when_room(self, amount: float) -> simpy.Event:
        return self._wait(-1, amount)

    def lift_capacity(self) -> None:
        """Take whatever comes from now on."""
        self._advance()
        self.capacity = math.inf
        self._settle()

    def _jump(self, change: float) -> float:
        if self._on_level:
            self._on_level(self._level)
        self._level += change
        self._settle()
        return change

    def _wait(self, sign: int, amount: float) -> simpy.Event:
        event = self._clock.event()
        self._advance()
        self._waiting.append((sign, amount, event))
        self._settle()
        return event

    def _advance(self) -> None:
        hours = self._clock.now - self._since
        if hours > 0:
            self._since = self._clock.now
            for flow in self._flows:
                flow._moved += flow.rate * hours
            self._level = min(max(self._level + self._net * hours, 0.0), self.capacity)

    def _settle(self, caller: Flow | None = None) -> None:
        into = sum(flow.wanted for flow in self._flows if flow._sign > 0)
        out = sum(flow.wanted for flow in self._flows if flow._sign < 0)
        granted, self._net = {1: 1.0, -1: 1.0}, into - out
        if self._level <= 0 and out > into:
            granted[-1], self._net = into / out, 0.0
        elif self._level >= self.capacity and into > out:
            granted[1], self._net = out / into, 0.0
        for flow in self._flows:
            rate = flow.wanted * granted[flow._sign]
            if rate != flow.rate and flow._on_change and flow is not caller:
                self._clock.at(self._clock.now, flow._on_change)
            flow.rate = rate
        if self._waiting:
            self._wake()
        self._set_alarm()
        if self._on_level:
            self._on_level(self._level)

    def _wake(self) -> None:
        for sign, amount, event in self._waiting:
            if self.has(amount) if sign > 0 else self.has_room(amount):
                event.succeed()
        self._waiting = [waiter for waiter in self._waiting if not waiter[2].triggered]

    def _set_alarm(self) -> None:
        if self._alarm is not None:
            self._alarm.cancel()
            self._alarm = None
        if self._net > 0:
            mark = min([self.capacity, *(a for sign, a, _ in self._waiting if sign > 0)])
        elif self._net < 0:
            mark = max([0.0, *(self.capacity - a for sign, a, _ in self._waiting if sign < 0)])
        else:
            return
        if mark < math.inf:
            hour = self._clock.now + (mark - self._level) / self._net
            self._alarm = self._clock.at(hour, lambda: self._reach(mark))

    def _reach(self, mark: float) -> None:
        self._advance()
        self._level = mark  # rounding must not leave a sliver, or the alarm would ring forever
        self._settle()

"""All that a system's model sees of the world: clock, factors, draws, links and the trace."""

import math
from collections.abc import Callable, Generator
from typing import Any

import numpy as np
import simpy

from scenarios.links import Link
from sim.clock import LAST, Clock
from sim.future import Future
from sim.links import Inlet, Outlet
from sim.store import Listener, Store
from sim.trace import Event, Trace

Process = Generator[simpy.Event, Any, Any]


class Factor:
    """The product of the disturbances now on one target. Listeners hear after it has changed."""

    __slots__ = ("listeners", "value")

    def __init__(self) -> None:
        self.value = 1.0
        self.listeners: list[Listener] = []


class Site:
    """One system's place in one run. Names leave out the system's own (`tank_farm.`)."""

    def __init__(
        self,
        name: str,
        end_h: float,
        clock: Clock,
        future: Future,
        links: tuple[Link, ...],
        inlets: dict[str, Inlet],
        trace: Trace | None,
    ) -> None:
        self.name = name
        self.end_h = end_h
        self.clock = clock
        self.calm = future.calm
        self.tracing = trace is not None
        """Test this before building the words for `log`: most runs keep no trace."""
        self.closed = False
        self.short_h: tuple[float, float] | None = None
        self.on_disruption: Callable[[], object] | None = None
        self._future = future
        self._links = links
        self._inlets = inlets
        self._trace = trace
        self._factors: dict[str, Factor] = {}
        self._ends: list[Inlet | Outlet] = []
        self._replan_due = False

    def factor(self, target: str, on_change: Listener | None = None) -> Factor:
        """A target's factor. Changes at hour 0 are in place before the model starts."""
        factor = self._factors.get(target)
        if factor is None:
            factor = self._factors[target] = Factor()
        if on_change is not None:
            factor.listeners.append(on_change)
        return factor

    def factors(self) -> dict[str, float]:
        """The targets that are disturbed now."""
        return {target: f.value for target, f in sorted(self._factors.items()) if f.value != 1}

    def work(self, hours: float, *factors: Factor) -> Process:
        """Pass the time for a job of that many calm hours, at the pace of all these factors."""
        clock = self.clock
        while hours > 0:
            pace, since = math.prod(factor.value for factor in factors), clock.now
            wake = clock.event()

            def ring(wake: simpy.Event = wake) -> None:
                if not wake.triggered:
                    wake.succeed()

            for factor in factors:
                factor.listeners.append(ring)
            done = since + hours / pace if pace > 0 else math.inf
            alarm = clock.at(done, ring) if done < math.inf else None
            yield wake
            for factor in factors:
                factor.listeners.remove(ring)
            if alarm is not None:
                alarm.cancel()
            finished = clock.now >= done - 1e-12 * max(1.0, clock.now)
            hours = 0.0 if finished else hours - pace * (clock.now - since)

    def is_random(self, source: str) -> bool:
        """Whether one of the system's `random_sources` is drawn in this run, or held as planned."""
        return self._future.includes(f"{self.name}.{source}")

    def rng(self, source: str, *key: str) -> np.random.Generator:
        """A stream of draws. Key it by the scenario's ids, never by anything in the plan."""
        return self._future.rng(f"{self.name}.{source}", *key)

    def inlet(
        self, name: str, store: Store | None = None, on_change: Listener | None = None
    ) -> Inlet | None:
        """The end of the links into `name`, if any. With no store, it takes whatever comes."""
        full_name = f"{self.name}.{name}"
        if not self.is_fed(name):
            return None
        inlet = self._inlets[full_name] = Inlet(self.clock, store or Store(self.clock), on_change)
        self._ends.append(inlet)
        return inlet

    def is_fed(self, name: str) -> bool:
        return any(link.to == f"{self.name}.{name}" for link in self._links)

    def feeds(self, name: str) -> bool:
        return any(link.source == f"{self.name}.{name}" for link in self._links)

    def outlet(self, name: str, on_change: Listener | None = None) -> Outlet | None:
        """The start of the links from `name`, if any."""
        links = [link for link in self._links if link.source == f"{self.name}.{name}"]
        if not links:
            return None
        outlet = Outlet([(self._inlets[link.to], link.scale) for link in links], on_change)
        self._ends.append(outlet)
        return outlet

    def disrupted(self) -> None:
        """The plan no longer fits: under `replan`, a new one is sought once this hour is over."""
        if self.on_disruption is not None and not self._replan_due:
            self._replan_due = True
            self.clock.at(self.clock.now, self._replan, LAST)

    def _replan(self) -> None:
        if self.on_disruption is not None and self.clock.now < self.end_h:
            self.on_disruption()
        self._replan_due = False  # only now, so that adopting a plan cannot ask for another

    def fell_short(self, start_h: float, end_h: float) -> None:
        """Service fell short over that span: demand went unmet, or a promise was overdue."""
        first, last = self.short_h or (start_h, end_h)
        self.short_h = min(first, start_h), max(last, end_h)
        if self._trace is not None and not self.closed:
            self._trace.shortfalls[self.name].append((start_h, end_h))

    def log(self, event: str, subject: str, text: str, trouble: bool = False) -> None:
        if self._trace is not None and not self.closed:
            self._trace.events.append(
                Event(float(self.clock.now), self.name, event, subject, text, trouble)
            )

    def log_change(self, target: str, value: float, cause: str) -> None:
        kind, _, rest = target.partition(".")
        name, _, aspect = rest.rpartition(".")
        words = [kind.replace("_", " "), name, "" if aspect == "available" else aspect]
        what = " ".join(word for word in words if word)
        now = {0.0: "out", 1.0: "back to normal"}.get(value, f"at {value:.0%} of normal")
        event, text = "recovery" if value == 1 else "disturbance", f"{cause}: {what} is {now}."
        if self._trace is not None:
            hour = float(self.clock.now)
            self._trace.events.append(
                Event(hour, self.name, event, target, text, value != 1, cause, value)
            )

    def gauge(self, quantity: str, subject: str, value: float, step: bool = False) -> None:
        """Record a point of a curve. With `step`, the last value held until now."""
        if self._trace is not None and not self.closed:
            points = self._trace.gauges[self.name, quantity, subject]
            if step and points:
                points.append((self.clock.now, points[-1][1]))
            points.append((self.clock.now, value))

    def close(self) -> None:
        """The horizon has passed; other systems may run on."""
        self.closed = True
        self.on_disruption = None
        for end in self._ends:
            end.close()

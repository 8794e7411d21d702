"""Run all the systems of a scenario, in one environment, through one future."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

from scenarios.plan import Plan
from scenarios.scenario import Scenario
from scenarios.system import State, SystemPlan
from sim.clock import FIRST, Clock
from sim.future import Future, Weather
from sim.links import Inlet
from sim.model import Model
from sim.outcome import Outcome
from sim.site import Site
from sim.store import Listener
from sim.trace import Trace

Replan = Callable[[str, State[Any]], SystemPlan | None]
"""Given a system's name and present state, a new section, or None to keep following."""


class Simulator:
    """A scenario and a plan that the checker has completed, ready for any number of runs."""

    def __init__(self, scenario: Scenario, plan: Plan, replan: Replan | None = None) -> None:
        self.systems = scenario.systems
        self.sections = plan.systems
        self.links = scenario.links
        self.replan = replan
        self.weather = Weather(scenario)
        self.end_h = scenario.end_h
        self.kinds: dict[str, type[Model[Any, Any]]] = {
            name: import_module(f"sim.{name}").MODEL for name in self.systems
        }
        self.prepared = {
            name: kind.prepare(self.systems[name], self.sections[name])
            for name, kind in self.kinds.items()
        }

    def run(self, future: Future, trace: Trace | None = None) -> dict[str, Outcome]:
        """Each system's outcome in that future."""
        return Run(self, future, trace).finish()


class Run:
    """One run, which can be paused so that a person looks at it and decides."""

    def __init__(self, simulator: Simulator, future: Future, trace: Trace | None = None) -> None:
        self._simulator = simulator
        self._clock = clock = Clock()
        self._outcomes: dict[str, Outcome] = {}
        self._replans = dict.fromkeys(simulator.systems, 0)
        inlets: dict[str, Inlet] = {}
        self._sites = {
            name: Site(name, system.end_h, clock, future, simulator.links, inlets, trace)
            for name, system in simulator.systems.items()
        }
        self._changes = simulator.weather.changes(future)
        self._next = next(self._changes, None)
        self._disturb()
        # Receivers are wired first, so that their inlets exist when suppliers look for them.
        self._models = {
            name: simulator.kinds[name](
                site, simulator.systems[name], simulator.sections[name], simulator.prepared[name]
            )
            for name, site in reversed(self._sites.items())
        }
        for name, site in self._sites.items():
            if simulator.replan is not None:
                site.on_disruption = partial(self._replan, simulator.replan, name)
            self._models[name].start()

    def advance(self, hour: float) -> None:
        """Run through that hour, closing each system whose horizon comes."""
        for end_h in sorted({site.end_h for site in self._sites.values() if not site.closed}):
            if end_h > hour:
                self._clock.run_through(hour)
                return
            self._clock.run_through(end_h)
            ending = [site for site in self._sites.values() if site.end_h == end_h]
            for site in ending:
                outcome = self._outcomes[site.name] = self._models[site.name].finish()
                outcome.short_h, outcome.replans = site.short_h, self._replans[site.name]
            for site in ending:
                site.close()

    def states(self) -> dict[str, State[Any]]:
        """The present state of each system that is still running."""
        return {n: self._models[n].state() for n, site in self._sites.items() if not site.closed}

    def adopt(self, name: str, section: SystemPlan) -> None:
        """Have one system follow another plan from now on."""
        self._replans[name] += 1
        self._sites[name].log("replan", "plan", "The rest of the plan is revised.")
        self._models[name].adopt(section)

    def finish(self) -> dict[str, Outcome]:
        self.advance(self._simulator.end_h)
        return {name: self._outcomes[name] for name in self._sites}

    def _replan(self, replan: Replan, name: str) -> None:
        section = replan(name, self._models[name].state())
        if section is not None:
            self.adopt(name, section)

    def _disturb(self) -> None:
        """Set all the factors that change at this hour, and only then tell their listeners."""
        listeners: dict[Listener, None] = {}
        while self._next is not None and self._next[0] <= self._clock.now:
            _, full_name, value, cause = self._next
            system, _, target = full_name.partition(".")
            site = self._sites[system]
            if not site.closed:
                factor = site.factor(target)
                factor.value = value
                listeners.update(dict.fromkeys(factor.listeners))
                if site.tracing:
                    site.log_change(target, value, cause)
            self._next = next(self._changes, None)
        if self._next is not None:
            self._clock.at(self._next[0], self._disturb, FIRST)
        for listener in listeners:
            listener()

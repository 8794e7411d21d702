"""The boats of one class: each comes, calls at the fuel dock, and takes a berth or leaves."""

import math
from collections.abc import Iterator, Sequence
from heapq import heappush
from itertools import chain, count, repeat

import simpy

from scenarios import limits
from scenarios.errors import InputError
from scenarios.harbor.schema import BoatClass, Harbor
from scenarios.random_values import RandomValue
from sim.harbor.berths import Berths, counted_h
from sim.harbor.fuel_dock import Pumps
from sim.site import Process, Site

_BLOCK = 2048
_SPELLS = 50
"""A class is logged as full again only after this part of the horizon without a refusal."""


class Traffic:
    """A Poisson stream whose clock runs at the pace of the class's `arrivals` factor.

    The n-th boat has the same gap, stay and fuel under every plan and in every season.
    """

    def __init__(
        self,
        site: Site,
        harbor: Harbor,
        boat: BoatClass,
        berths: Sequence[Berths],
        pumps: Pumps | None,
    ) -> None:
        self.boat = boat
        self.came = 0
        self.turned_away = 0
        self.berthed_h = 0.0
        self.came_in_warmup = 0
        self.turned_away_in_warmup = 0
        self._site = site
        self._harbor = harbor
        self._choices = [choice for choice in berths if boat.fits(choice.boat)]
        self._pumps = pumps if boat.fuel else None
        self._factor = site.factor(f"class.{boat.id}.arrivals")
        self._last_refusal_h = -math.inf

    def start(self) -> None:
        self._factor.listeners.append(self._site.clock.process(self._arrive()).interrupt)

    def _arrive(self) -> Process:
        clock, end_h, warmup_h = self._site.clock, self._harbor.horizon_h, self._harbor.warmup_h
        factor, timeout, pumps = self._factor, clock.timeout, self._pumps
        now = clock.now
        for gap, stay, fuel in self._boats():
            while True:
                pace = factor.value
                try:
                    in_time = gap < (end_h - now) * pace
                    yield timeout(gap / pace) if in_time else clock.event()
                    break
                except simpy.Interrupt:
                    gap, now = max(gap - (clock.now - now) * pace, 0.0), clock.now
            now = clock.now
            if now >= warmup_h:
                self.came += 1
            else:
                self.came_in_warmup += 1
            if pumps is not None and fuel > 0:
                pumps.call(fuel)
            for berths in self._choices:
                if berths.occupied() < berths.open:
                    leaves = now + stay
                    heappush(berths.leaving, leaves)
                    if now < warmup_h or leaves > end_h:
                        stay = counted_h(self._harbor, now, leaves)
                    berths.occupied_h += stay
                    self.berthed_h += stay
                    if self._site.tracing:
                        berths.gauge()
                        clock.at(leaves, berths.gauge)
                    break
            else:
                self._turn_away(now)

    def _turn_away(self, now: float) -> None:
        site, name = self._site, self.boat.id
        if now < self._harbor.warmup_h:
            self.turned_away_in_warmup += 1
            return
        self.turned_away += 1
        site.fell_short(now, now)
        if site.tracing:
            site.gauge("turned_away", name, self.turned_away, step=True)
            if now - self._last_refusal_h > site.end_h / _SPELLS:
                text = f"No berth is free for class {name}: its boats start to be turned away."
                site.log("turned_away", f"class.{name}", text, trouble=True)
            self._last_refusal_h = now

    def _boats(self) -> Iterator[tuple[float, float, float]]:
        """Each boat's gap after the one before, in calm hours, with its stay and its fuel."""
        gap = RandomValue("exponential", (1 / self.boat.arrivals_per_h,))
        fuel = self.boat.fuel if self._pumps else None
        draws = self._draws("gap", gap), self._draws("stay", self.boat.stay_h)
        return zip(*draws, self._draws("fuel", fuel), strict=False)

    def _draws(self, what: str, value: RandomValue | None) -> Iterator[float]:
        if value is None or value.is_constant:
            return repeat(value.mean if value else 0.0)
        return chain.from_iterable(self._blocks(what, value))

    def _blocks(self, what: str, value: RandomValue) -> Iterator[list[float]]:
        rng = self._site.rng("traffic", self.boat.id, what)
        rate = self.boat.arrivals_per_h
        size = min(_BLOCK, 32 + int(rate * self._harbor.horizon_h))
        for drawn in count(0, size):
            # Validation limits the calm arrivals; only a run knows what the factors make of them.
            if max(drawn / 2, rate * self._factor.value) > limits.ARRIVALS:
                raise InputError(
                    f"harbor.class.{self.boat.id}.arrivals: its disturbances bring more boats than "
                    f"the limit of {limits.ARRIVALS:,} in a run; lower their factor"
                )
            yield value.sample(rng, size).tolist()

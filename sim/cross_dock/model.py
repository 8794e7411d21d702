"""Each period, centers order, plants ship, and trucks pass through the docks."""

from dataclasses import dataclass
from functools import partial

from scenarios.cross_dock.dispatch import Conditions, Dispatcher, Lanes, Loads, by_end, by_start
from scenarios.cross_dock.plan import CrossDockPlan
from scenarios.cross_dock.schema import CrossDock
from scenarios.cross_dock.state import CrossDockState
from sim.clock import LAST
from sim.cross_dock.account import Account
from sim.cross_dock.books import Books, Period
from sim.cross_dock.yard import Wave, Yard
from sim.model import Model
from sim.outcome import Outcome
from sim.site import Process, Site


@dataclass(frozen=True)
class Prepared:
    dispatcher: Dispatcher
    calm: Conditions
    calm_loads: Loads


class CrossDockModel(Model[CrossDock, CrossDockPlan]):
    """A linked plant books trucks on its link's present rate, and settles at the period's end."""

    def __init__(
        self, site: Site, system: CrossDock, plan: CrossDockPlan, prepared: Prepared
    ) -> None:
        super().__init__(site, system, plan, prepared)
        self._original = plan
        self._calm = prepared.calm
        self._dispatcher = prepared.dispatcher
        self._lanes = prepared.dispatcher.lanes
        self._last = prepared.dispatcher, prepared.calm, prepared.calm_loads
        self._books = Books(site, system, self._lanes)
        self._account = Account(site)
        self._inlets = {
            plant.id: inlet for plant in system.plants if (inlet := site.inlet(f"plant.{plant.id}"))
        }
        self._yards: dict[str, Yard] = {}
        self._unclosed: dict[Period, None] = {}
        self._current: Period | None = None
        self._shipped = 0
        self._short_periods = 0

    @classmethod
    def prepare(cls, system: CrossDock, plan: CrossDockPlan) -> Prepared:
        dispatcher, calm = Dispatcher(Lanes(system), plan), Conditions.of(system, {})
        return Prepared(dispatcher, calm, dispatcher.loads(calm))

    def start(self) -> None:
        self.clock.process(self._operate())

    def state(self) -> CrossDockState:
        return CrossDockState(
            self.clock.now,
            self.plan,
            self.site.factors(),
            self._original,
            self._shipped,
            tuple(dict.fromkeys([*self._yards, *self.plan.open])),
            self._expected(),
            self._short_periods,
            {dock: yard.trucks for dock, yard in self._yards.items()},
        )

    def adopt(self, plan: CrossDockPlan) -> None:
        self.plan = plan
        self._dispatcher = Dispatcher(self._lanes, plan)

    def finish(self) -> Outcome:
        self._settle()
        down = [dock for dock, yard in self._yards.items() if yard.is_down]
        for period in self._unclosed:
            self._books.enter(period, down)
        self._unclosed.clear()
        self._books.made += sum(inlet.received for inlet in self._inlets.values())
        return self._books.outcome(self._yards.values())

    def _operate(self) -> Process:
        for number in range(self.system.periods):
            yield self.clock.until(number * self.system.period_h, LAST)  # links have new rates
            self._settle()
            factors = self.site.factors()
            conditions = Conditions.of(self.system, factors) if factors else self._calm
            if self._needs_a_look(conditions):
                self.site.disrupted()
            yield self.clock.until(self.clock.now, LAST)  # any revision comes before the trucks go
            self._ship(number, conditions)
        if self._inlets:
            yield self.clock.until(self.system.end_h)
            self._settle()

    def _expected(self) -> dict[str, float]:
        return {plant: inlet.rate * self.system.period_h for plant, inlet in self._inlets.items()}

    def _loads(self, dispatcher: Dispatcher, conditions: Conditions) -> Loads:
        if (dispatcher, conditions) != self._last[:2]:
            self._last = dispatcher, conditions, dispatcher.loads(conditions)
        return self._last[2]

    def _needs_a_look(self, conditions: Conditions) -> bool:
        """Following would cut or divert orders, or an earlier revision may have had its day."""
        if self.site.calm:
            return False
        loads = self._loads(self._dispatcher, conditions.supplied(self._expected()))
        return bool(loads.short) or loads.diverted or self.plan is not self._original

    def _ship(self, number: int, conditions: Conditions) -> None:
        self._lease()
        loads = self._loads(self._dispatcher, conditions.supplied(self._expected()))
        end_h = (number + 1) * self.system.period_h
        period = Period(self.clock.now, end_h, self._dispatcher, conditions, loads, final=False)
        self._unclosed[period] = None
        self._current, self._shipped = period, number + 1
        for (plant, dock), volume in loads.inbound.items():
            self._send(period, plant, dock, volume)
        if self.site.tracing:
            ordered = sum(conditions.orders.values())
            self._account.shipped(number + 1, ordered, self._dispatcher, loads)
        if not self._inlets:
            self._settle()

    def _lease(self) -> None:
        """A dock that has been opened is paid for from then on."""
        if self._dispatcher.open.keys() - self._yards.keys():
            for dock in self.system.docks:
                if dock.id in self._dispatcher.open and dock.id not in self._yards:
                    self._yards[dock.id] = Yard(self.site, dock, self.system.truck_capacity)
                    if self._shipped:
                        self.site.log("open", dock.id, f"Dock {dock.id} is opened.")
        self._books.lease(self._yards.values())

    def _send(self, period: Period, plant: str, dock: str, volume: float) -> None:
        if dock not in period.waves:
            period.waves[dock] = Wave(partial(self._wave_done, period))
        wave = period.waves[dock]
        period.waves_out += not wave.trucks
        self._yards[dock].send(wave, volume, self._lanes.inbound[plant, dock].transit_h)

    def _settle(self) -> None:
        """Make the current period's loads final."""
        period, self._current = self._current, None
        if period is None:
            return
        if self._inlets:
            self._hold_to_receipts(period)
        shipped = by_start(period.loads.inbound)
        self._books.made += sum(v for plant, v in shipped.items() if plant not in self._inlets)
        self._short_periods = self._short_periods + 1 if period.loads.short else 0
        period.final = True
        self._close_if_done(period)

    def _hold_to_receipts(self, period: Period) -> None:
        """Cut loads that counted on more than the links brought; what is added leaves only now."""
        receipts = {p: inlet.store.take(inlet.store.level) for p, inlet in self._inlets.items()}
        booked = period.loads
        period.loads = self._loads(period.dispatcher, period.conditions.supplied(receipts))
        shipped = by_start(period.loads.inbound)
        self._books.left_at_plants += sum(
            max(v - shipped.get(p, 0), 0) for p, v in receipts.items()
        )
        before, after = by_end(booked.inbound), by_end(period.loads.inbound)
        for (plant, dock), volume in period.loads.inbound.items():
            added = volume - booked.inbound.get((plant, dock), 0.0)
            has_trucks = plant in receipts and after[dock] <= before.get(dock, 0.0) * (1 + 1e-6)
            if added > 1e-6 * volume and not has_trucks:
                self._send(period, plant, dock, added)
        cut = sum(before.values()) - sum(after.values())
        if cut > 1e-6 * sum(before.values()):
            text = f"The plants' links brought less than expected: loads are cut by {cut:,.4g}."
            self.site.log("short", "plants", text, trouble=True)

    def _wave_done(self, period: Period) -> None:
        period.waves_out -= 1
        self._close_if_done(period)

    def _close_if_done(self, period: Period) -> None:
        if period.final and not period.waves_out and period in self._unclosed:
            del self._unclosed[period]
            self._books.enter(period)

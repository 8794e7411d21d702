"""The fleet in one run."""

from scenarios.fleet.atlas import Atlas, atlas_of
from scenarios.fleet.plan import FleetPlan, Trip
from scenarios.fleet.schema import DAY_H, Fleet
from scenarios.fleet.state import FleetState
from sim.clock import FIRST
from sim.fleet.books import close_books
from sim.fleet.depot import LoadingRack
from sim.fleet.driver import Driver, World
from sim.fleet.ledger import Ledger
from sim.fleet.queues import Marshal
from sim.fleet.stations import Quay, StationTank
from sim.model import Model
from sim.outcome import Outcome
from sim.site import Site

_SLOW = 0.8
"""Driving or loading at less than this share of the usual pace is a reason to plan again."""

Prepared = tuple[Atlas, dict[str, list[Trip]]]


class FleetModel(Model[Fleet, FleetPlan]):
    @classmethod
    def prepare(cls, system: Fleet, plan: FleetPlan) -> Prepared:
        return atlas_of(system), plan.by_truck()

    def __init__(self, site: Site, system: Fleet, plan: FleetPlan, prepared: Prepared) -> None:
        super().__init__(site, system, plan, prepared)
        atlas, self._first_trips = prepared
        marshal, ledger = Marshal(site), Ledger(site, system)
        rack = LoadingRack(marshal, system.depot, ledger)
        tanks = {s.id: StationTank(marshal, s) for s in system.stations if s.has_tank}
        quays = {s.id: Quay(site, s.id) for s in system.stations if site.feeds(f"station.{s.id}")}
        self._world = World(site, atlas, ledger, rack, tanks, quays)
        self._drivers = [Driver(self._world, t, rank) for rank, t in enumerate(system.trucks)]
        self._paces = [site.factor(name, self._pace_changed) for name in ("speed", "loading_rate")]
        self._first_plan = plan

    def start(self) -> None:
        if self.site.on_disruption and self.site.factors():
            self.site.disrupted()
        if self.site.on_disruption:
            self.clock.at(DAY_H, self._roll_call, FIRST)
        for tank in self._world.tanks.values():
            tank.sell()
        for driver in self._drivers:
            driver.follow(self._first_trips.get(driver.truck.id, ()))
            self.clock.process(driver.work())

    def state(self) -> FleetState:
        world, plans = self._world, (self._first_plan, self.plan)
        return FleetState(
            now_h=float(self.clock.now),
            plan=self.plan,
            factors=self.site.factors(),
            trucks={driver.truck.id: driver.state() for driver in self._drivers},
            begun=tuple(trip for driver in self._drivers for trip in driver.begun),
            open_orders={name: d.quantity for name, d in world.ledger.items() if not d.loaded},
            promised=frozenset(name for p in plans for trip in p.trips for name in trip.orders),
            depot_stock=world.rack.stock,
            depot_received=world.rack.received,
            depot_inflow=world.rack.inlet.rate if world.rack.inlet else 0.0,
            station_levels={name: tank.store.level for name, tank in world.tanks.items()},
        )

    def adopt(self, plan: FleetPlan) -> None:
        self.plan, trips = plan, plan.by_truck()
        for driver in self._drivers:
            driver.follow(trips.get(driver.truck.id, ()))

    def finish(self) -> Outcome:
        return close_books(self._world, self._drivers, self.plan)

    def _roll_call(self) -> None:
        """A truck that is still out of service in the morning leaves another day's trips unmade."""
        if any(driver.available.value == 0 and driver.trips for driver in self._drivers):
            self.site.disrupted()
        if self.clock.now + DAY_H < self.site.end_h:
            self.clock.at(self.clock.now + DAY_H, self._roll_call, FIRST)

    def _pace_changed(self) -> None:
        if any(pace.value < _SLOW for pace in self._paces):
            self.site.disrupted()

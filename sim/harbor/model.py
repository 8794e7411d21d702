"""The harbor in one run: its berths, the traffic of each class, and the fuel dock."""

from scenarios.harbor.plan import HarborPlan, berth_counts
from scenarios.harbor.schema import YEAR_H, Harbor
from scenarios.harbor.state import HarborState
from sim.harbor.berths import Berths
from sim.harbor.fuel_dock import Dock, Pumps, SteadySales
from sim.harbor.traffic import Traffic
from sim.model import Model
from sim.outcome import Outcome, imbalance
from sim.site import Site

Measures = dict[str, float | tuple[float, float]]


class HarborModel(Model[Harbor, HarborPlan]):
    """Where the traffic is not drawn, as in a calm run, every open berth is leased."""

    def __init__(self, site: Site, system: Harbor, plan: HarborPlan, prepared: None) -> None:
        super().__init__(site, system, plan, prepared)
        self._drawn = drawn = site.is_random("traffic")
        by_size = [
            Berths(site, system, boat, leased=not drawn or boat.arrivals_per_day is None)
            for boat in system.by_size()
        ]
        by_id = {berths.boat.id: berths for berths in by_size}
        self._berths = {boat.id: by_id[boat.id] for boat in system.classes}
        self._dock: Dock | None = None
        if system.fuel_dock is not None:
            self._dock = (Pumps if drawn else SteadySales)(site, system, system.fuel_dock)
        pumps = self._dock if isinstance(self._dock, Pumps) else None
        self._traffic = [
            Traffic(site, system, boat, by_size, pumps)
            for boat in system.classes
            if boat.arrivals_per_h > 0
        ]

    def start(self) -> None:
        self.adopt(self.plan)
        for traffic in self._traffic if self._drawn else ():
            traffic.start()
        if self._dock is not None:
            self._dock.update()

    def adopt(self, plan: HarborPlan) -> None:
        """The harbor is built at hour 0; after that, another layout changes nothing."""
        if self.clock.now == 0:
            self.plan = plan
            for name, count in berth_counts(self.system, plan.segments).items():
                self._berths[name].build(count)

    def state(self) -> HarborState:
        dock = self._dock
        return HarborState(
            now_h=self.clock.now,
            plan=self.plan,
            factors=self.site.factors(),
            open={name: berths.open for name, berths in self._berths.items()},
            occupied={name: berths.occupied() for name, berths in self._berths.items()},
            turned_away={traffic.boat.id: traffic.turned_away for traffic in self._traffic},
            fuel=dock.store.level if dock and dock.store else None,
            queue=len(dock.queue) if dock else 0,
        )

    def finish(self) -> Outcome:
        for berths in self._berths.values():
            berths.update()
        leases = [(b.boat.rent, b.occupied_h) for b in self._berths.values() if b.leased]
        visits = [(traffic.boat.rent, traffic.berthed_h) for traffic in self._traffic]
        rent = float(sum(price * (hours / YEAR_H) for price, hours in leases + visits))
        came = sum(traffic.came for traffic in self._traffic)
        turned_away = sum(traffic.turned_away for traffic in self._traffic)
        outcome = Outcome(
            cost_parts={"rent": 0.0 - rent},
            delivered=came - turned_away,
            demanded=came,
            balance_error=self._boat_balance(),
            measures=self._measures(rent, came, turned_away),
        )
        if self._dock is not None:
            self._close_dock(self._dock, outcome)
        return outcome

    def _boat_balance(self) -> float:
        came = sum(t.came + t.came_in_warmup for t in self._traffic)
        refused = sum(t.turned_away + t.turned_away_in_warmup for t in self._traffic)
        berthed = sum(b.departed + len(b.leaving) for b in self._berths.values())
        return imbalance(came, refused + berthed)

    def _measures(self, rent: float, came: int, turned_away: int) -> Measures:
        hours, berths = self.system.counted_h, self._berths.values()
        planned = sum(b.boat.rent * b.built for b in berths) * (hours / YEAR_H)
        measures: Measures = {
            "rent_earned": rent,
            "rent_planned": planned,
            "occupancy": (sum(b.occupied_h for b in berths), hours * sum(b.built for b in berths)),
            **{f"occupancy.{b.boat.id}": (b.occupied_h, hours * b.built) for b in berths},
        }
        if self._traffic:
            measures |= {"arrivals": came, "turned_away": (turned_away, came)}
            measures |= {f"turned_away.{t.boat.id}": (t.turned_away, t.came) for t in self._traffic}
        return measures

    def _close_dock(self, dock: Dock, outcome: Outcome) -> None:
        dock.close()
        if self.system.fuel_dock and (price := self.system.fuel_dock.shortage_cost) is not None:
            outcome.cost_parts["unsold_fuel"] = price * dock.unsold
        outcome.balance_error = max(outcome.balance_error, dock.balance_error())
        outcome.measures |= {
            "fuel_sold": dock.sold,
            "fuel_unsold": dock.unsold,
            "fuel_ran_dry": float(dock.ran_dry),
            "fuel_wait_h": (dock.waited_h, dock.served),
        }

"""The accounts of a run, kept period by period."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from scenarios.cross_dock.dispatch import Conditions, Dispatcher, Lanes, Loads, by_start
from scenarios.cross_dock.schema import CrossDock
from sim.cross_dock.account import listed
from sim.cross_dock.yard import Wave, Yard
from sim.outcome import Outcome, imbalance
from sim.site import Site


@dataclass(eq=False)
class Period:
    """A period stays open until its loads are final and its last truck has been handled."""

    start_h: float
    end_h: float
    dispatcher: Dispatcher
    conditions: Conditions
    loads: Loads
    final: bool
    waves: dict[str, Wave] = field(default_factory=dict)
    waves_out: int = 0


class Books:
    def __init__(self, site: Site, system: CrossDock, lanes: Lanes) -> None:
        self._site = site
        self._system = system
        self._lanes = lanes
        self._costs = dict.fromkeys(("fixed", "inbound", "outbound", "shortage"), 0.0)
        self._ordered = {center.id: 0.0 for center in system.centers}
        self._delivered = dict(self._ordered)
        self._on_time = dict(self._ordered)
        self._passed = {dock.id: 0.0 for dock in system.docks}
        self._offered = dict(self._passed)
        self._stranded: dict[str, float] = {}
        self.made = 0.0
        """What plants without a link have shipped, and what links have brought to the others."""
        self.left_at_plants = 0.0

    def lease(self, yards: Iterable[Yard]) -> None:
        """Pay for these docks for one period."""
        for yard in yards:
            self._costs["fixed"] += yard.dock.fixed_cost
            self._offered[yard.dock.id] += yard.dock.capacity or 0.0

    def enter(self, period: Period, down: Iterable[str] = ()) -> None:
        """Close a period. Trucks still out will get through, unless their dock is `down`."""
        through = dict.fromkeys(period.waves, 1.0)
        loads, volumes = period.loads, by_start(period.loads.outbound)
        for dock in down:
            if dock in volumes and (wave := period.waves[dock]).trucks:
                through[dock] = wave.handled / wave.booked
                held = volumes[dock] * (1 - through[dock])
                self._stranded[dock] = self._stranded.get(dock, 0.0) + held
        for lane, volume in loads.inbound.items():
            self._costs["inbound"] += self._lanes.inbound[lane].cost * volume
        short, arrival = dict(loads.short), dict[str, float]()
        for (dock, center), volume in loads.outbound.items():
            out, wave = self._lanes.outbound[dock, center], period.waves[dock]
            sent = volume * through[dock]
            self._costs["outbound"] += out.cost * sent
            self._delivered[center] += sent
            self._passed[dock] += sent
            if sent < volume:
                short[center] = short.get(center, 0.0) + volume - sent
            hour = wave.done_h + out.transit_h * wave.transit
            arrival[center] = max(hour, arrival.get(center, 0.0))
        self._judge(period, short, arrival)

    def _judge(
        self, period: Period, short: Mapping[str, float], arrival: Mapping[str, float]
    ) -> None:
        site, late = self._site, []
        for center, order in period.conditions.orders.items():
            self._ordered[center] += order
            lacking = short.get(center, 0.0)
            self._costs["shortage"] += self._lanes.shortage_cost[center] * lacking
            if lacking > 1e-6 * order:
                site.fell_short(period.start_h, period.end_h)
            elif arrival.get(center, 0.0) > period.end_h * (1 + 1e-10):
                site.fell_short(period.end_h, min(arrival[center], site.end_h))
                late.append(center)
            else:
                self._on_time[center] += 1
        if late and site.tracing:
            text = f"Orders due at {period.end_h:g} h come late to {listed(late)}."
            site.log("late", late[0], text, trouble=True)

    def outcome(self, yards: Iterable[Yard]) -> Outcome:
        delivered, stranded = sum(self._delivered.values()), sum(self._stranded.values())
        waits = {yard.dock.id: (yard.waited_h, float(yard.arrivals)) for yard in yards}
        measures: dict[str, float | tuple[float, float]] = {
            "door_wait_h": (sum(w for w, _ in waits.values()), sum(n for _, n in waits.values())),
            "stranded": stranded,
        }
        for dock, offered in self._offered.items():
            measures[f"dock_wait_h.{dock}"] = waits.get(dock, (0.0, 0.0))
            measures[f"utilization.{dock}"] = (self._passed[dock] if offered else 0.0), offered
        for center, ordered in self._ordered.items():
            measures[f"fill_rate.{center}"] = self._delivered[center], ordered
        return Outcome(
            dict(self._costs),
            delivered,
            sum(self._ordered.values()),
            imbalance(self.made, delivered + stranded + self.left_at_plants),
            {f"center.{c}": count / self._system.periods for c, count in self._on_time.items()},
            measures,
            [
                f"Goods were stranded at dock {d}, which was down at the end."
                for d in self._stranded
            ],
        )

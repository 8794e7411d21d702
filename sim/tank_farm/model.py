"""The operators' round: whenever something changes, line up the inflow and find each lot a tank."""

import math

from scenarios.tank_farm.plan import TankFarmPlan, rounding_of
from scenarios.tank_farm.schema import TankFarm
from scenarios.tank_farm.state import TankFarmState
from sim.clock import Alarm
from sim.model import Model
from sim.outcome import Outcome
from sim.site import Site
from sim.tank_farm.books import close_books
from sim.tank_farm.intake import Intake
from sim.tank_farm.lot import Lot
from sim.tank_farm.orders import Orders, orders_of
from sim.tank_farm.tank import Vessel

_HOLDUPS = {
    "tripped": "its pump is out",
    "starved": "no free, settled tank has stock",
    "held": "its receiver is full",
}


class TankFarmModel(Model[TankFarm, TankFarmPlan]):
    def __init__(self, site: Site, system: TankFarm, plan: TankFarmPlan, prepared: Orders) -> None:
        super().__init__(site, system, plan, prepared)
        wake, rounding = self._wake, rounding_of(system)
        self._tanks = {
            t.id: Vessel(
                site, system, t, site.factor(f"tank.{t.id}.available", wake), rounding(t.max)
            )
            for t in system.tanks
        }
        self._lots = [Lot(site, system, c, wake, rounding(c.demand)) for c in system.customers]
        self._intake = Intake(site, system, self._tanks, wake)
        self._settle = site.factor("settle", wake)
        self._alarm: Alarm | None = None
        self._round_h = self._start_h = 0.0
        """The hours of the next round and of the next lot."""
        self._since = 0.0
        self._waiting: list[Lot] = []
        self._running: list[Lot] = []
        self._take_orders(prepared)

    @classmethod
    def prepare(cls, system: TankFarm, plan: TankFarmPlan) -> Orders:
        return orders_of(system, plan)

    def start(self) -> None:
        for tank in self._tanks.values():
            tank.gauge()
        self._alarm = self.clock.at(0.0, self._make_round)

    def adopt(self, plan: TankFarmPlan) -> None:
        if (plan.receipts, plan.shipments) != (self.plan.receipts, self.plan.shipments):
            self.plan = plan
            self._take_orders(orders_of(self.system, plan))
            self._wake()

    def state(self) -> TankFarmState:
        now, receiver = self.clock.now, self._intake.receiver
        pumped = {lot.id: lot.pumped + lot.rate * (now - self._since) for lot in self._lots}
        settle_h = self.system.settle_h * self._settle.value
        return TankFarmState(
            now_h=now,
            plan=self.plan,
            factors=self.site.factors(),
            levels={name: tank.level_at(now) for name, tank in self._tanks.items()},
            settled_h={
                name: max(0.0, (now if tank.flow > 0 else tank.received_h) + settle_h)
                for name, tank in self._tanks.items()
            },
            out_since_h={t.id: t.out_h for t in self._tanks.values() if t.out_h is not None},
            receiver=receiver.id if receiver else None,
            pumped=pumped,
            left={
                lot.id: max(0.0, lot.ordered - pumped[lot.id]) if lot.done_h is None else 0.0
                for lot in self._lots
            },
            sources={lot.id: lot.source.id for lot in self._running if lot.source and lot.rate},
            fuel_share=self._intake.fuel_share,
        )

    def finish(self) -> Outcome:
        self._advance(self.system.horizon_h)
        for tank in self._tanks.values():
            tank.advance(self.system.horizon_h)
            tank.gauge()
        for lot in self._lots:
            if lot.status == "waiting":
                lot.size = lot.ordered
        tanks = list(self._tanks.values())
        return close_books(self.site, self.system, self._intake, tanks, self._lots)

    def _take_orders(self, orders: Orders) -> None:
        self._intake.legs = orders.receipts[::-1]
        for lot in self._lots:
            lot.legs = orders.lots[lot.id][::-1]
        waiting = (lot for lot in reversed(self._lots) if lot.status == "waiting")
        self._waiting = sorted(waiting, key=lambda lot: -lot.start_h)
        self._start_h = self._waiting[-1].start_h if self._waiting else math.inf

    def _wake(self) -> None:
        """Bring the next round forward to now."""
        now = self.clock.now
        if self._alarm is not None and now < self._round_h:
            self._alarm.cancel()
            self._alarm, self._round_h = self.clock.at(now, self._make_round), now

    def _make_round(self) -> None:
        """Set every flow, and come back when the first of them must change."""
        now, intake = self.clock.now, self._intake
        if now >= self.system.horizon_h:
            return
        self._advance(now)
        self._call_lots(now)
        hours, needed = [], []
        for lot in self._running:
            hours.append(lot.read_orders(now))
            if lot.leg and lot.wanted:
                needed.append(lot.leg.tank)
        intake.line_up(now, needed)
        flows = {intake.receiver: intake.rate} if intake.rate else {}
        if self._running:
            hours += self._pump(now, flows)
        for tank in self._tanks.values():
            if tank.flow or tank in flows:
                tank.set_flow(now, flows.get(tank, 0.0))
        hours += intake.next_change(now), self._start_h
        self._round_h = max(min(hours), math.nextafter(now, math.inf))
        self._alarm = self.clock.at(self._round_h, self._make_round)

    def _advance(self, now: float) -> None:
        hours, self._since = now - self._since, now
        self._intake.advance(hours)
        for tank in self._tanks.values():
            if tank.flow:
                tank.advance(now)
        for lot in self._running[:]:
            lot.pumped += lot.rate * hours
            if lot.complete:
                self._retire(lot, now)

    def _call_lots(self, now: float) -> None:
        """Start the lots whose time has come. A lot's size may change until it is complete."""
        while self._start_h <= now:
            self._running.append(self._waiting.pop())
            self._start_h = self._waiting[-1].start_h if self._waiting else math.inf
        for lot in self._running[:]:
            lot.size = lot.ordered
            if lot.complete:
                self._retire(lot, now)

    def _retire(self, lot: Lot, now: float) -> None:
        self._running.remove(lot)
        lot.run(None, now)
        lot.done_h, lot.status = now, "done"
        if self.site.tracing:
            late_h = lot.late_h(now)
            text = f"Lot {lot.id} is complete" + (f", {late_h:.3g} h late." if late_h else ".")
            self.site.log("complete", f"customer.{lot.id}", text, trouble=late_h > 0)
            self.site.gauge("pumped", lot.id, lot.pumped)

    def _pump(self, now: float, flows: dict[Vessel | None, float]) -> list[float]:
        """Add the lots to the flows. Returns the hours at which they need another look."""
        hours, sources = [], self._find_sources(now, set(flows))
        for lot in self._running:
            source, before = sources.get(lot), lot.source
            hours.append(now + lot.run(source, now))
            if source:
                flows[source] = -lot.rate
            elif lot.wanted:
                settled = (self._settled_h(t) for t in self._tanks.values() if t not in flows)
                hours += [hour for hour in settled if hour > now + 1e-6]
            self._report(lot, before)
        return hours

    def _settled_h(self, tank: Vessel) -> float:
        return tank.received_h + self.system.settle_h * self._settle.value

    def _can_send(self, tank: Vessel, now: float) -> bool:
        return tank.stock > tank.sliver and self._settled_h(tank) <= now + 1e-6

    def _find_sources(self, now: float, busy: set[Vessel | None]) -> dict[Lot, Vessel]:
        """A lot gets its planned tank, or else the one it has, or else the fullest that is free."""
        sources, others = {}, []
        for lot in self._running:
            if lot.wanted > 0:
                tank = self._tanks[lot.leg.tank] if lot.leg and lot.leg.tank else None
                if tank and tank not in busy and self._can_send(tank, now):
                    sources[lot] = tank
                    busy.add(tank)
                else:
                    others.append(lot)
        if others:
            free = [t for t in self._tanks.values() if t not in busy and self._can_send(t, now)]
            others.sort(key=lambda lot: (lot.source not in free, lot.due_h))
            for lot in others[: len(free)]:
                kept = lot.source if lot.source in free else None
                sources[lot] = kept or max(free, key=lambda tank: tank.stock)
                free.remove(sources[lot])
        return sources

    def _report(self, lot: Lot, before: Vessel | None) -> None:
        """Note a lot's starts and stops, for the replanner and for the account of the run."""
        was = lot.status
        if lot.source:
            lot.status = "pumping" if lot.rate else "held"
        elif lot.pump.value == 0:
            lot.status = "tripped"
        else:
            lot.status = "starved" if lot.wanted else "paused"
        if lot.status != was and (lot.status == "starved" or was in _HOLDUPS):
            self.site.disrupted()
        if not self.site.tracing:
            return
        self.site.gauge("pumped", lot.id, lot.pumped)
        subject = f"customer.{lot.id}"
        if lot.status != was and lot.status in _HOLDUPS:
            self.site.log(lot.status, subject, f"Lot {lot.id} waits: {_HOLDUPS[lot.status]}.", True)
        elif lot.source and lot.rate and (lot.status != was or lot.source is not before):
            verb = "starts" if not lot.pumped else "goes on" if lot.status == was else "resumes"
            self.site.log("pump", subject, f"Lot {lot.id} {verb} from tank {lot.source.id}.")

"""A gas plant's run: period after period, stock builds and runs out at constant rates."""

import math
from functools import partial

from scenarios.gas.plan import COST_PARTS, TOLERANCE, GasPlan
from scenarios.gas.schema import GasPlant
from scenarios.gas.state import GasState
from scenarios.random_values import trapezoid_quantile
from sim.clock import Alarm
from sim.gas.line import IMPORTS, OVERTIME, REGULAR, Line, share_labor, throttle
from sim.gas.timetable import Timetable
from sim.model import Model
from sim.outcome import Outcome, imbalance
from sim.site import Process, Site

_INSTANT = 1e-11
"""The share of a period that is too short to wait for."""


class GasModel(Model[GasPlant, GasPlan]):
    def __init__(self, site: Site, system: GasPlant, plan: GasPlan, prepared: Timetable) -> None:
        super().__init__(site, system, plan, prepared)
        self._first = self._table = prepared
        self._lines = [Line(site, product, self._disturbed) for product in system.products]
        self._attendance = site.factor("workforce", self._disturbed)
        self._demand = self._draw_demand()
        self._costs = dict.fromkeys(COST_PARTS, 0.0)
        self._workers = system.initial_workers
        self._period = 0
        self._since = 0.0
        self._alarm: Alarm | None = None
        self._is_full = False

    @classmethod
    def prepare(cls, system: GasPlant, plan: GasPlan) -> Timetable:
        return Timetable(system, plan)

    def _draw_demand(self) -> list[list[float]]:
        if not self.site.is_random("demand"):
            return self._first.demand
        count = len(self.system.periods)
        return [
            trapezoid_quantile(self.site.rng("demand", product.id).random(count), *shape).tolist()
            for product, shape in zip(self.system.products, self._first.corners, strict=True)
        ]

    def start(self) -> None:
        self._open_period()
        self.clock.process(self._work())

    def _work(self) -> Process:
        while True:
            yield self.clock.until(self._period_end)
            self._close_period()
            if self._period + 1 == len(self.system.periods):
                return
            self._period += 1
            self._open_period()

    @property
    def _period_end(self) -> float:
        return (self._period + 1) * self.system.period_h

    def _open_period(self) -> None:
        if self.site.tracing:
            crew = self._table.crews[self._period]
            text = f"Period {crew.period} opens with {crew.workers:,.4g} workers."
            self.site.log("period", crew.period, text)
        self._set_rates()
        if self.site.on_disruption is not None and (self.site.factors() or self._is_off_plan()):
            self.site.disrupted()

    def _is_off_plan(self) -> bool:
        return self._period > 0 and any(
            abs(line.stock - (rows[self._period - 1].stock or 0.0)) > TOLERANCE * max(demand)
            for line, rows, demand in zip(
                self._lines, self._table.rows, self._first.demand, strict=True
            )
        )

    def _close_period(self) -> None:
        self._advance()
        for line, dust in zip(self._lines, self._first.dust, strict=True):
            product = line.product
            self._costs["shortage"] += (product.shortage_cost or 0.0) * line.close_period(dust)
            if line.stock > dust:
                self._costs["holding"] += product.holding_cost * line.stock
            if self.site.tracing:
                self.site.gauge("stock", product.id, line.stock)
                self.site.gauge("lost", product.id, line.lost)
                self.site.gauge("sales", product.id, line.sales)
                self.site.gauge("demand", product.id, line.orders)

    def _disturbed(self) -> None:
        self._set_rates()
        self.site.disrupted()

    def _advance(self) -> None:
        since, now = self._since, self.clock.now
        if now <= since:
            return
        self._since = now
        self._pay((now - since) / self.system.period_h)
        for line in self._lines:
            line.advance(now - since)
            if line.is_short:
                self.site.fell_short(since, now)

    def _pay(self, share: float) -> None:
        """Hiring is settled only once time has passed, so a plan adopted at once can undo it."""
        period, crew = self.system.periods[self._period], self._table.crews[self._period]
        costs, change = self._costs, crew.workers - self._workers
        costs["hiring"] += period.hiring_cost * max(0.0, change)
        costs["firing"] += period.firing_cost * max(0.0, -change)
        costs["wages"] += period.wage * self.system.hours_per_worker * crew.workers * share
        costs["overtime"] += period.overtime_wage * (crew.overtime_h or 0.0) * share
        self._workers = crew.workers

    def _set_rates(self) -> None:
        """Work out every flow anew, and set the alarm for the next thing that will change one."""
        self._advance()
        if self._alarm is not None:
            self._alarm.cancel()
        hours_left = self._period_end - self.clock.now
        if hours_left <= 0:
            return
        self._supply_and_sell(hours_left)
        wait, emptied = self._mind_storage(hours_left), None
        for line in self._lines:
            if line.stock > 0 and line.net < 0 and line.stock / -line.net < wait:
                wait, emptied = line.stock / -line.net, line
        if wait < hours_left - _INSTANT * self.system.period_h:
            self._alarm = self.clock.at(self.clock.now + wait, partial(self._wake, emptied))
        for index, line in enumerate(self._lines):
            self._report(line, self._table.sales(index, self._period), self._table.demand[index])

    def _wake(self, emptied: Line | None) -> None:
        self._advance()
        if emptied is not None:
            emptied.stock = 0.0  # rounding must not leave a sliver
        self._set_rates()

    def _supply_and_sell(self, hours_left: float) -> None:
        table, t, period_h = self._table, self._period, self.system.period_h
        for line, rows, dust in zip(self._lines, table.rows, table.dust, strict=True):
            line.make(rows[t], period_h, 10 * dust)
        crew, shift = table.crews[t], self.system.hours_per_worker
        pace, slack = self._attendance.value / period_h, 1e-9 * shift / period_h
        share_labor(self._lines, REGULAR, crew.workers * shift * pace, slack)
        share_labor(self._lines, OVERTIME, (crew.overtime_h or 0.0) * pace, slack)
        for index, line in enumerate(self._lines):
            line.orders = self._demand[index][t] * line.demand_factor.value / period_h
            line.sell(table.rows[index][t], table.sales(index, t), hours_left)

    def _mind_storage(self, hours_left: float) -> float:
        """Throttle production if the store is full; otherwise, the hours until it will be.

        The limit is on the period's closing stock, so a store that opens above it has the whole
        period to come down.
        """
        period = self.system.periods[self._period]
        was_full, self._is_full = self._is_full, False
        if period.storage is None:
            return math.inf
        room = period.storage - sum(line.stock for line in self._lines)
        net = sum(line.net for line in self._lines)
        if net * hours_left <= room + TOLERANCE * period.storage + 10 * max(self._table.dust):
            return math.inf
        if room > max(0.0, net) * _INSTANT * self.system.period_h:
            return room / net
        throttle(self._lines, net - room / hours_left)
        self._is_full = True
        if not was_full:
            self.site.log("full", "storage", "The store is full: production is throttled.", True)
        return math.inf

    def _report(self, line: Line, planned_sales: float, planned_demand: list[float]) -> None:
        """Tell the outlet, the trace and the service record what this line now sells."""
        site, name, period_h = self.site, line.product.id, self.system.period_h
        accepted = (planned_demand[self._period] - planned_sales) / period_h
        was_short = line.is_short
        line.is_short = line.orders - line.sales > accepted + TOLERANCE * line.orders
        if line.outlet is not None:
            due = min(line.orders, planned_sales / period_h)
            line.outlet.send(
                line.sales, 1.0 if line.sales >= due * (1 - 1e-9) else line.sales / due
            )
        if not site.tracing:
            return
        site.gauge("stock", name, line.stock)
        site.gauge("lost", name, line.lost + line.lost_in_period)
        site.gauge("sales", name, line.sales, step=True)
        site.gauge("demand", name, line.orders, step=True)
        if line.is_short and not was_short:
            text = f"{name} runs short: {line.sales / line.orders:.1%} of its demand is met."
            site.log("shortage", name, text, trouble=True)
        elif was_short and not line.is_short:
            site.log("served", name, f"{name} is served as planned again.")

    def state(self) -> GasState:
        hours, t, period_h = self.clock.now - self._since, self._period, self.system.period_h
        opening = self.clock.now <= t * period_h
        share_left = 1.0 if opening else max(0.0, self._period_end - self.clock.now) / period_h
        lines = {line.product.id: line for line in self._lines}
        return GasState(
            self.clock.now,
            self.plan,
            self.site.factors(),
            period=t,
            share_left=share_left,
            workers=self._table.crews[t].workers if hours > 0 else self._workers,
            stock={name: max(0.0, line.stock + line.net * hours) for name, line in lines.items()},
            lost={
                name: line.lost + line.lost_in_period + (line.orders - line.sales) * hours
                for name, line in lines.items()
            },
            demand_seen={} if opening else {n: self._demand[p][t] for p, n in enumerate(lines)},
            loss_accepted=self._first.lost_ahead(t, share_left),
        )

    def adopt(self, plan: GasPlan) -> None:
        self._advance()
        self.plan, self._table = plan, Timetable(self.system, plan)
        self._set_rates()

    def finish(self) -> Outcome:
        lines, costs = self._lines, dict(self._costs)
        for line in lines:
            paid = [
                cost * amount for cost, amount in zip(line.unit_costs, line.bought, strict=True)
            ]
            costs["production"] += paid[REGULAR] + paid[OVERTIME]
            costs["imports"] += paid[IMPORTS]
        errors = (imbalance(x.product.initial + sum(x.bought), x.sold + x.stock) for x in lines)
        demanded, lost = sum(line.ordered for line in lines), sum(line.lost for line in lines)
        return Outcome(
            costs,
            delivered=max(0.0, demanded - lost),
            demanded=demanded,
            balance_error=max(errors),
            on_time={
                f"product.{x.product.id}": x.periods_served / x.periods_due
                if x.periods_due
                else 1.0
                for x in lines
            },
            measures={
                "lost": lost,
                "throttled": sum(line.throttled for line in lines),
                "closing_stock": sum(line.stock for line in lines),
                **{f"lost_sales.{line.product.id}": line.lost for line in lines},
            },
        )

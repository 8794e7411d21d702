"""One product's line: its flows, constant between events, and what limits them."""

import math
from collections.abc import Sequence

from scenarios.gas.plan import TOLERANCE, Production
from scenarios.gas.schema import Product
from sim.site import Site
from sim.store import Listener

REGULAR, OVERTIME, IMPORTS = range(3)


class Line:
    """Rates are an hour. `supply` and `bought` are by source: regular, overtime, imports."""

    def __init__(self, site: Site, product: Product, on_factor: Listener) -> None:
        name = f"product.{product.id}"
        self.product = product
        self.demand_factor = site.factor(f"{name}.demand", on_factor)
        self.capacity_factor = site.factor(f"{name}.capacity", on_factor)
        self.import_factor = site.factor(f"{name}.imports", on_factor)
        self.outlet = site.outlet(name)
        self.unit_costs = product.regular_cost, product.overtime_cost, product.import_cost
        self.stock = product.initial

        self.supply = [0.0, 0.0, 0.0]
        self.orders = self.sales = self.throttle = 0.0
        self.is_short = False

        self.bought = [0.0, 0.0, 0.0]
        self.ordered = self.sold = self.lost = self.throttled = 0.0
        self.sold_in_period = self.lost_in_period = self.ordered_in_period = 0.0
        self.periods_due = self.periods_served = 0

    @property
    def net(self) -> float:
        return sum(self.supply) - self.sales

    def advance(self, hours: float) -> None:
        for source, rate in enumerate(self.supply):
            self.bought[source] += rate * hours
        self.stock = max(0.0, self.stock + self.net * hours)
        self.throttled += self.throttle * hours
        self.ordered_in_period += self.orders * hours
        self.sold_in_period += self.sales * hours
        self.lost_in_period += (self.orders - self.sales) * hours

    def close_period(self, dust: float) -> float:
        """Enter the period in the totals; returns its lost sales."""
        lost = self.lost_in_period if self.lost_in_period > dust else 0.0
        self.ordered += self.ordered_in_period
        self.sold += self.sold_in_period
        self.lost += lost
        if self.ordered_in_period > 0:
            self.periods_due += 1
            self.periods_served += lost <= TOLERANCE * self.ordered_in_period
        self.sold_in_period = self.lost_in_period = self.ordered_in_period = 0.0
        return lost

    def make(self, row: Production, period_h: float, dust: float) -> None:
        """Set the planned pace, as far as capacity and imports allow. Overtime gives way first."""
        product = self.product
        made = _within(
            row.regular + row.overtime, product.capacity, self.capacity_factor.value, dust
        )
        imports = _within(row.imports, product.import_max, self.import_factor.value, dust)
        regular = min(row.regular, made)
        self.supply = [regular / period_h, (made - regular) / period_h, imports / period_h]
        self.throttle = 0.0

    def sell(self, row: Production, planned_sales: float, hours_left: float) -> None:
        """Sell what is ordered while there is stock, unless the plan foresees a shortage."""
        supply = sum(self.supply)
        limit = math.inf if self.stock > 0 else supply
        if row.lost:
            limit = supply + self.stock / hours_left
        if row.withheld:
            limit = min(limit, max(0.0, planned_sales - self.sold_in_period) / hours_left)
        self.sales = min(self.orders, limit)

    def cut(self, rate: float) -> None:
        """Supply that much less, from the dearest source first."""
        self.throttle += rate
        for source in sorted(range(3), key=self.unit_costs.__getitem__, reverse=True):
            less = min(rate, self.supply[source])
            self.supply[source] -= less
            rate -= less


def _within(planned: float, limit: float | None, factor: float, dust: float) -> float:
    """Where there is no limit for the factor to cut, it cuts the planned amount."""
    if limit is None:
        return planned * min(factor, 1.0)
    return planned if planned <= limit * factor * (1 + TOLERANCE) + dust else limit * factor


def share_labor(lines: Sequence[Line], source: int, hours: float, slack: float) -> None:
    """With only that many hours of labor an hour, all that need labor slow down alike."""
    needs = [
        line.product.regular_hours if source == REGULAR else line.product.overtime_hours
        for line in lines
    ]
    needed = sum(need * line.supply[source] for need, line in zip(needs, lines, strict=True))
    if needed > hours * (1 + TOLERANCE) + slack:
        for need, line in zip(needs, lines, strict=True):
            if need > 0:
                line.supply[source] *= hours / needed


def throttle(lines: Sequence[Line], excess: float) -> None:
    """Cut that much supply: first what is piling up, then what stock can stand in for."""
    excess = _cut_alike(lines, [max(0.0, line.net) for line in lines], excess)
    _cut_alike(lines, [sum(line.supply) if line.stock > 0 else 0.0 for line in lines], excess)


def _cut_alike(lines: Sequence[Line], spare: list[float], excess: float) -> float:
    """Returns the excess that is left."""
    total = sum(spare)
    if total <= 0 or excess <= 0:
        return excess
    for line, rate in zip(lines, spare, strict=True):
        line.cut(rate * min(1.0, excess / total))
    return max(0.0, excess - total)

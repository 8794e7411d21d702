"""The gas plant: products are made, imported and stored, period by period, for vague demand."""

from collections.abc import Iterator

from scenarios import limits
from scenarios.fields import (
    Amount,
    Id,
    Positive,
    Problem,
    Record,
    Rows,
    Share,
    SomeRows,
    Span,
    unknown_id,
)
from scenarios.system import System

Corners = tuple[float, float, float, float]


class Product(Record):
    """A gas that the plant sells."""

    id: Id
    """Its name."""
    capacity: Amount | None = None
    """The most that can be made in a period, regular plus overtime."""
    regular_cost: Amount = 0.0
    """A unit made in regular time, without wages."""
    overtime_cost: Amount = 0.0
    """A unit made in overtime, without wages."""
    import_cost: Amount = 0.0
    """A unit imported."""
    import_max: Amount | None = None
    """The most that can be imported in a period; 0 for none."""
    holding_cost: Amount = 0.0
    """A unit in stock at the end of a period."""
    shortage_cost: Amount | None = None
    """A unit of lost sales."""
    regular_hours: Amount = 0.0
    """Labor for a unit made in regular time."""
    overtime_hours: Amount = 0.0
    """Labor for a unit made in overtime."""
    initial: Amount = 0.0
    """The opening stock."""


class Period(Record):
    """One planning period. Periods follow each other in the order of their rows."""

    id: Id
    """Its name."""
    wage: Amount = 0.0
    """A regular hour, paid whether it is worked or not."""
    overtime_wage: Amount = 0.0
    """An hour of overtime."""
    hiring_cost: Amount = 0.0
    """A worker hired."""
    firing_cost: Amount = 0.0
    """A worker let go."""
    storage: Amount | None = None
    """The most stock, of all products together, at the end of the period."""
    max_workers: Amount | None = None
    """The largest workforce."""
    max_overtime_h: Amount | None = None
    """The most overtime, of all workers together."""


class Demand(Record):
    """One product's demand in one period, as a trapezoidal fuzzy number."""

    KEY = ("product", "period")

    product: Id
    """The product."""
    period: Id
    """The period."""
    a: Amount
    """The least that is possible."""
    b: Amount
    """The low end of what is most plausible."""
    c: Amount
    """The high end of what is most plausible."""
    d: Amount
    """The most that is possible."""

    def problems(self) -> Iterator[Problem]:
        if self.a > self.b or self.b > self.c or self.c > self.d:
            corners = f"{self.a:g}, {self.b:g}, {self.c:g}, {self.d:g}"
            yield (), f"a, b, c, d must be in rising order, not {corners}"


class GasPlant(System):
    """Products are made, imported and stored, period by period, to meet vague demand."""

    hours_per_worker: Positive
    """The regular hours of one worker in a period."""
    alpha: Share = 0.5
    """The level of demand planned for: 0 is (a + b)/2, and 1 is (c + d)/2."""
    initial_workers: Amount = 0.0
    """The workforce before the first period."""
    period_h: Span = 730.0
    """The length of a period."""
    whole_workers: bool = False
    """The workforce is a whole number in every period."""
    serve_last_period: bool = False
    """A plan may lose no sales in the last period."""
    max_lost: Amount | None = None
    """Choose the cheapest plan that loses at most this much, over all products and periods."""
    products: SomeRows[Product]
    """The products."""
    periods: SomeRows[Period]
    """The periods, in order."""
    demand: Rows[Demand]
    """A product has no demand in a period for which it has no row."""

    @property
    def end_h(self) -> float:
        return len(self.periods) * self.period_h

    def trapezoids(self) -> list[list[Corners]]:
        """The fuzzy demand, by product and then by period."""
        given = {(row.product, row.period): (row.a, row.b, row.c, row.d) for row in self.demand}
        nothing = (0.0, 0.0, 0.0, 0.0)
        return [[given.get((p.id, t.id), nothing) for t in self.periods] for p in self.products]

    def planned_demand(self, alpha: float | None = None) -> list[list[float]]:
        """Demand by product and period, within Jimenez's expected interval (equations 18, 22)."""
        level = self.alpha if alpha is None else alpha
        return [
            [(a + b) / 2 + level * ((c + d) - (a + b)) / 2 for a, b, c, d in row]
            for row in self.trapezoids()
        ]

    def problems(self) -> Iterator[Problem]:
        size = len(self.products) * len(self.periods)
        if size > limits.PRODUCT_PERIODS:
            yield (
                ("periods",),
                f"times products is {size:,}; the limit is {limits.PRODUCT_PERIODS:,}",
            )
        if self.end_h > limits.HOURS:
            yield ("period_h",), f"gives {self.end_h:g} h in all; the limit is {limits.HOURS:,}"
        known = {"product": {p.id for p in self.products}, "period": {t.id for t in self.periods}}
        for row, demand in enumerate(self.demand):
            for kind, name in (("product", demand.product), ("period", demand.period)):
                if name not in known[kind]:
                    yield ("demand", row, kind), unknown_id(kind, name, known[kind])

    def targets(self) -> list[str]:
        aspects = ("demand", "capacity", "imports")
        return ["workforce", *(f"product.{p.id}.{what}" for p in self.products for what in aspects)]

    def equipment(self) -> list[str]:
        plants = [f"product.{p.id}.capacity" for p in self.products if p.capacity != 0]
        return plants + [f"product.{p.id}.imports" for p in self.products if p.import_max != 0]

    def unpriced(self) -> list[str]:
        return [f"product.{p.id}" for p in self.products if p.shortage_cost is None]

    def random_sources(self) -> list[str]:
        return ["demand"] if any(row.a < row.d for row in self.demand) else []

    def outlets(self) -> list[str]:
        return [f"product.{product.id}" for product in self.products]

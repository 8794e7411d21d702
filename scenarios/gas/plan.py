"""A gas plant's plan, and what follows from its rows."""

from collections.abc import Iterator
from typing import Self

from scenarios.fields import Amount, Id, Number, Record, Rows, Share
from scenarios.gas.schema import GasPlant, Product
from scenarios.schedule import Schedule, Supply
from scenarios.system import SystemPlan

TOLERANCE = 1e-6
"""The share by which a limit may be passed, in the checker and in a run alike."""
DUST = 1e-10
"""Stock or lost sales below this share of a product's largest demand are rounding error."""
COST_PARTS = (
    "production",
    "imports",
    "holding",
    "wages",
    "overtime",
    "hiring",
    "firing",
    "shortage",
)


class Production(Record):
    """One product in one period. Without a row, nothing is made or imported."""

    KEY = ("product", "period")

    product: Id
    """The product."""
    period: Id
    """The period."""
    regular: Amount = 0.0
    """Made in regular time."""
    overtime: Amount = 0.0
    """Made in overtime."""
    imports: Amount = 0.0
    """Imported."""
    stock: Number | None = None
    """At the end of the period; recomputed."""
    lost: Amount | None = None
    """Sales lost; recomputed. Unless `stock` is 0, this much is turned away on purpose."""

    @property
    def supplied(self) -> float:
        return self.regular + self.overtime + self.imports

    @property
    def withheld(self) -> float:
        """The sales that the plan gives up in order to keep stock: its rationing."""
        return 0.0 if self.lost is None or self.stock == 0 else self.lost


class Workforce(Record):
    """The workforce in one period. Without a row, it stays as it was."""

    KEY = ("period",)

    period: Id
    """The period."""
    workers: Amount
    """On the payroll."""
    hired: Amount | None = None
    """At the start of the period; recomputed."""
    fired: Amount | None = None
    """At the start of the period; recomputed."""
    overtime_h: Amount | None = None
    """Overtime booked and paid; if left out, what the overtime production needs."""


class FrontPoint(Record):
    """One trade-off between cost and lost sales."""

    KEY = ()

    cost: float
    """Without the shortage penalty."""
    lost: float
    """Over all products and periods."""


class GasPlan(SystemPlan):
    """What is made and imported, and who works. `objective` leaves the shortage penalty out."""

    DECISIONS = ("production", "workforce")

    alpha: Share | None = None
    """The level of demand that the plan was made for, if it is not the scenario's."""
    production: Rows[Production]
    """One row for each product and period."""
    workforce: Rows[Workforce] = ()
    """One row a period."""
    lost: float | None = None
    """Sales lost, over all products and periods."""
    front: Rows[FrontPoint] = ()
    """The trade-offs that the method found, from the least loss to the least cost."""
    front_measures: dict[str, float] = {}
    """`points`, `spacing`, `diversity`, `space_covered` and `hypervolume_share` of that front."""

    def for_editing(self) -> Self:
        return self.but(
            production=tuple(r.but(stock=None, lost=r.withheld or None) for r in self.production),
            workforce=tuple(row.but(hired=None, fired=None) for row in self.workforce),
        )


def by_product(plant: GasPlant, plan: GasPlan) -> list[list[Production]]:
    """The plan's rows by product and then by period, with empty ones where it has none."""
    given = {(row.product, row.period): row for row in plan.production}
    return [
        [given.get((p.id, t.id)) or Production(product=p.id, period=t.id) for t in plant.periods]
        for p in plant.products
    ]


def staffing(plant: GasPlant, plan: GasPlan) -> list[Workforce]:
    """One full row for each period."""
    given = {row.period: row for row in plan.workforce}
    labor = {product.id: product.overtime_hours for product in plant.products}
    needed = dict.fromkeys((period.id for period in plant.periods), 0.0)
    for made in plan.production:
        needed[made.period] += made.overtime * labor[made.product]
    rows, before = [], plant.initial_workers
    for period, hours in needed.items():
        row = given.get(period) or Workforce(period=period, workers=before)
        hired, fired = max(0.0, row.workers - before), max(0.0, before - row.workers)
        booked = hours if row.overtime_h is None else row.overtime_h
        rows.append(row.but(hired=hired, fired=fired, overtime_h=booked))
        before = row.workers
    return rows


def _balanced(
    product: Product, rows: list[Production], demand: list[float]
) -> Iterator[Production]:
    stock, dust = product.initial, DUST * max(demand)
    for row, wanted in zip(rows, demand, strict=True):
        at_hand = stock + row.supplied
        lost = min(wanted, max(row.withheld, wanted - at_hand))
        stock = max(0.0, at_hand - (wanted - lost))
        yield row.but(stock=stock if stock > dust else 0.0, lost=lost if lost > dust else 0.0)


def complete(plant: GasPlant, plan: GasPlan, supply: Supply) -> GasPlan:
    parts = dict.fromkeys(COST_PARTS, 0.0)
    production = []
    tables = plant.products, by_product(plant, plan), plant.planned_demand(plan.alpha)
    for product, rows, demand in zip(*tables, strict=True):
        for row in _balanced(product, rows, demand):
            production.append(row)
            parts["production"] += product.regular_cost * row.regular
            parts["production"] += product.overtime_cost * row.overtime
            parts["imports"] += product.import_cost * row.imports
            parts["holding"] += product.holding_cost * (row.stock or 0.0)
            parts["shortage"] += (product.shortage_cost or 0.0) * (row.lost or 0.0)
    workforce = staffing(plant, plan)
    for period, crew in zip(plant.periods, workforce, strict=True):
        parts["wages"] += period.wage * plant.hours_per_worker * crew.workers
        parts["overtime"] += period.overtime_wage * (crew.overtime_h or 0.0)
        parts["hiring"] += period.hiring_cost * (crew.hired or 0.0)
        parts["firing"] += period.firing_cost * (crew.fired or 0.0)
    return plan.but(
        production=tuple(production),
        workforce=tuple(workforce),
        lost=sum(row.lost or 0.0 for row in production),
        objective=sum(money for part, money in parts.items() if part != "shortage"),
        cost=sum(parts.values()),
        cost_parts=parts,
    )


def deliveries(plant: GasPlant, plan: GasPlan, supply: Supply) -> dict[str, Schedule]:
    hours = plant.period_h
    tables = plant.products, by_product(plant, plan), plant.planned_demand(plan.alpha)
    return {
        f"product.{product.id}": Schedule(
            tuple(
                (t * hours, (t + 1) * hours, wanted - (row.lost or 0.0))
                for t, (row, wanted) in enumerate(zip(rows, demand, strict=True))
            )
        )
        for product, rows, demand in zip(*tables, strict=True)
    }

"""The rules of a gas plant's plan, checked on its rows alone."""

from collections.abc import Iterator

from scenarios.fields import unknown_id
from scenarios.gas.plan import DUST, TOLERANCE, GasPlan, Production, Workforce, by_product, complete
from scenarios.gas.schema import GasPlant
from scenarios.schedule import Supply
from scenarios.system import Finding


def check(plant: GasPlant, plan: GasPlan, supply: Supply) -> Iterator[Finding]:
    unknown = dict.fromkeys(_unknown(plant, plan))
    yield from (Finding("unknown", message) for message in unknown)
    if not unknown:
        done = complete(plant, plan, supply)
        for message in (*_products(plant, plan, done), *_periods(plant, done)):
            yield Finding("broken", message)
        yield from _stale(plant, plan, done)
        for message in _advice(plant, done):
            yield Finding("warning", message)


def _above(value: float | None, limit: float | None, scale: float) -> bool:
    """`scale` is the size of such figures, which sets the rounding allowed above a limit of 0."""
    if value is None or limit is None:
        return False
    return value > limit * (1 + TOLERANCE) + 10 * DUST * scale


def _unknown(plant: GasPlant, plan: GasPlan) -> Iterator[str]:
    products, periods = {p.id for p in plant.products}, {t.id for t in plant.periods}
    for made in plan.production:
        if made.product not in products:
            yield unknown_id("product", made.product, products)
    rows: list[Production | Workforce] = [*plan.production, *plan.workforce]
    for row in rows:
        if row.period not in periods:
            yield unknown_id("period", row.period, periods)


def _products(plant: GasPlant, plan: GasPlan, done: GasPlan) -> Iterator[str]:
    tables = by_product(plant, plan), by_product(plant, done), plant.planned_demand(plan.alpha)
    for product, stated, rows, demand in zip(plant.products, *tables, strict=True):
        scale = max(demand)
        for row, wanted in zip(stated, demand, strict=True):
            who, when = f"product {product.id}", f"in period {row.period}"
            if _above(made := row.regular + row.overtime, product.capacity, scale):
                yield f"{who} makes {made:.9g} {when}, above its capacity of {product.capacity:.9g}"
            if _above(row.imports, product.import_max, scale):
                limit = f"its import_max of {product.import_max:.9g}"
                yield f"{who} imports {row.imports:.9g} {when}, above {limit}"
            if _above(row.lost, wanted, scale):
                yield f"{who} has {row.lost:.9g} lost {when}, above its demand of {wanted:.9g}"
        last = rows[-1]
        if plant.serve_last_period and _above(last.lost, TOLERANCE * demand[-1], scale):
            yield (
                f"product {product.id} loses {last.lost:.9g} in the last period, {last.period}, "
                "which must be served in full (serve_last_period)"
            )


def _periods(plant: GasPlant, done: GasPlan) -> Iterator[str]:
    columns = zip(*by_product(plant, done), strict=True)
    scale, hours = max(map(max, plant.planned_demand(done.alpha))), plant.hours_per_worker
    for period, crew, rows in zip(plant.periods, done.workforce, columns, strict=True):
        when = f"period {period.id}"
        pairs = list(zip(plant.products, rows, strict=True))
        stock = sum(row.stock or 0.0 for row in rows)
        regular = sum(product.regular_hours * row.regular for product, row in pairs)
        overtime = sum(product.overtime_hours * row.overtime for product, row in pairs)
        if _above(stock, period.storage, scale):
            yield f"{when} ends with {stock:.9g} in stock; its storage is {period.storage:.9g}"
        if _above(crew.workers, period.max_workers, 1):
            yield f"{when} has {crew.workers:.9g} workers; max_workers is {period.max_workers:g}"
        if plant.whole_workers and abs(crew.workers - round(crew.workers)) > TOLERANCE:
            yield f"{when} has {crew.workers:.9g} workers, not a whole number (whole_workers)"
        if _above(regular, crew.workers * hours, hours):
            yield (
                f"{when} needs {regular:.9g} h of regular labor, "
                f"but its {crew.workers:g} workers give {crew.workers * hours:.9g} h"
            )
        if _above(overtime, crew.overtime_h, hours):
            yield (
                f"{when} needs {overtime:.9g} h of overtime labor, but overtime_h is "
                f"{crew.overtime_h:.9g}; raise it, or leave it out to have it worked out"
            )
        if _above(crew.overtime_h, period.max_overtime_h, hours):
            limit = f"max_overtime_h, {period.max_overtime_h:.9g}"
            yield f"{when} has {crew.overtime_h:.9g} h of overtime, above {limit}"


def _stale(plant: GasPlant, plan: GasPlan, done: GasPlan) -> Iterator[Finding]:
    """For each product, the first row whose stated stock or loss does not balance.

    A row that states both breaks the balance equation; with only one, the other can still give.
    """
    tables = by_product(plant, plan), by_product(plant, done), plant.planned_demand(plan.alpha)
    for stated, rows, demand in zip(*tables, strict=True):
        slack = TOLERANCE * max(demand)
        for old, new in zip(stated, rows, strict=True):
            pairs = (old.stock, new.stock or 0.0), (old.lost, new.lost or 0.0)
            if any(a is not None and abs(a - b) > slack + TOLERANCE * b for a, b in pairs):
                yield Finding(
                    "warning" if old.stock is None or old.lost is None else "conflict",
                    f"product {new.product} does not balance as written in period {new.period}: "
                    f"its stock comes to {new.stock:.9g} and its lost to {new.lost:.9g}; "
                    "leave those out to have them worked out",
                )
                break


def _advice(plant: GasPlant, done: GasPlan) -> Iterator[str]:
    if _above(done.lost, plant.max_lost, max(map(max, plant.planned_demand(done.alpha)))):
        yield f"the plan loses {done.lost:.9g} in all, above max_lost, {plant.max_lost:.9g}"
    importers = {row.product for row in done.production if row.imports > 0}
    for product in plant.products:
        if product.id in importers and product.import_max is None and product.import_cost == 0:
            yield (
                f"product {product.id} is imported free and without limit; "
                "set import_cost, or set import_max to 0"
            )

"""The gas plant's plan, fronts and present state as tables."""

from collections.abc import Mapping

from scenarios.gas.plan import GasPlan, by_product
from scenarios.gas.schema import GasPlant
from scenarios.gas.state import GasState
from ullage.views.parts import Case, Cell, Measure, Percent, Table, with_unit

GasCase = Case[GasPlant, GasPlan]

MEASURES = {
    "lost": Measure("Lost sales in all", "volume"),
    "throttled": Measure("Supply turned away by a full store", "volume"),
    "closing_stock": Measure("Stock at the horizon", "volume"),
    "lost_sales": Measure("Lost sales", "volume"),
}
_FRONT_ROWS = 25
_AMOUNTS = ("Demand", "Regular", "Overtime", "Imports", "Lost", "Closing stock")


def plan_tables(case: GasCase) -> list[Table]:
    plant, plan = case.system, case.plan
    totals: list[list[Cell]] = []
    details: list[list[Cell]] = []
    for rows, demand in zip(by_product(plant, plan), plant.planned_demand(plan.alpha), strict=True):
        flows = [
            (wanted, row.regular, row.overtime, row.imports, row.lost or 0.0)
            for row, wanted in zip(rows, demand, strict=True)
        ]
        totals.append([rows[0].product, *map(sum, zip(*flows, strict=True)), rows[-1].stock])
        details += [[r.product, r.period, *f, r.stock] for r, f in zip(rows, flows, strict=True)]
    level = f"Demand is at alpha {plant.alpha if plan.alpha is None else plan.alpha:g}."
    crews = [(w.period, w.workers, w.hired, w.fired, w.overtime_h) for w in plan.workforce]
    tables = [
        Table(with_unit("Products", case.volume), ("Product", *_AMOUNTS), totals, level),
        Table(with_unit("Production", case.volume), ("Product", "Period", *_AMOUNTS), details),
        Table("Workforce", ("Period", "Workers", "Hired", "Fired", "Overtime (h)"), crews),
    ]
    if plan.front:
        tables.append(_front(case))
    if plan.front_measures:
        tables.append(front_measures({plan.method: (plan.front_measures, plan.seconds)}))
    return tables


def _front(case: GasCase) -> Table:
    front = case.plan.front
    picks = {round(i * (len(front) - 1) / (_FRONT_ROWS - 1)) for i in range(_FRONT_ROWS)}
    cut = f" These are {len(picks)} of its {len(front)} points." if len(picks) < len(front) else ""
    return Table(
        "Front",
        (with_unit("Lost sales", case.volume), with_unit("Cost", case.money)),
        [(front[i].lost, front[i].cost) for i in sorted(picks)],
        f"Costs leave the shortage penalty out.{cut}",
    )


def front_measures(fronts: Mapping[str, tuple[Mapping[str, float], float | None]]) -> Table:
    """One row for each method, from its measures and its seconds."""
    rows: list[list[Cell]] = []
    for method, (found, seconds) in fronts.items():
        share = found.get("hypervolume_share")
        shape = (found.get(name) for name in ("spacing", "diversity", "space_covered"))
        percent = None if share is None else Percent(share)
        rows.append([method, found.get("points"), seconds, *shape, percent])
    return Table(
        "Measures of the front",
        ("Method", "Points", "Seconds", "Spacing", "Diversity", "Space covered", "Of exact"),
        rows,
        "Low spacing is even. The last column is the space covered (the hypervolume) as a share "
        "of the exact front's.",
    )


def state_tables(case: GasCase, state: GasState) -> list[Table]:
    plant, period = case.system, case.system.periods[state.period]
    tables = by_product(plant, state.plan), plant.planned_demand(state.plan.alpha)
    products: list[list[Cell]] = []
    for product, rows, demand in zip(plant.products, *tables, strict=True):
        name, seen = product.id, state.demand_seen.get(product.id)
        pace = None if seen is None else seen * state.factors.get(f"product.{name}.demand", 1.0)
        planned = demand[state.period], rows[state.period].supplied
        products.append([name, state.stock[name], state.lost[name], pace, *planned])
    stored = with_unit("In store", case.volume)
    return [
        Table(
            with_unit("Products", case.volume),
            ("Product", "Stock", "Lost so far", "Pace of orders", "Planned demand", "Supply"),
            products,
            "The last three are for a whole period like the present one.",
        ),
        Table(
            "Plant",
            ("Period", "Left", "Workers", stored, with_unit("Storage", case.volume)),
            [
                (
                    period.id,
                    Percent(state.share_left),
                    state.workers,
                    sum(state.stock.values()),
                    period.storage,
                )
            ],
        ),
    ]

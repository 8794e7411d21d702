"""Decisions as arrays: what they sell, what they cost, and the plan that they make."""

from dataclasses import dataclass

import numpy as np

from optim.gas.data import Data
from optim.solver import Floats
from scenarios.gas.plan import DUST, GasPlan, Production, Workforce, by_product, staffing
from scenarios.gas.schema import GasPlant


@dataclass(frozen=True)
class Decisions:
    """Amounts by product and period, and labor by period; a leading axis holds a population."""

    regular: Floats
    overtime: Floats
    imports: Floats
    workers: Floats
    overtime_h: Floats

    @property
    def arrays(self) -> tuple[Floats, ...]:
        return self.regular, self.overtime, self.imports, self.workers, self.overtime_h

    def member(self, index: int) -> "Decisions":
        return Decisions(*(array[index] for array in self.arrays))


def decisions_of(plant: GasPlant, plan: GasPlan) -> Decisions:
    table = [[(r.regular, r.overtime, r.imports) for r in row] for row in by_product(plant, plan)]
    labor = [(crew.workers, crew.overtime_h) for crew in staffing(plant, plan)]
    return Decisions(*np.moveaxis(np.array(table), -1, 0), *np.array(labor).T)


def sell(data: Data, decisions: Decisions) -> tuple[Floats, Floats]:
    """Closing stock and lost sales, when all is sold as early as it can be.

    Holding back never lowers the cost or the total lost, so it is done only for a last period
    that must be served.
    """
    supplied = decisions.regular + decisions.overtime + decisions.imports
    reserve = np.zeros_like(supplied)
    if data.plant.serve_last_period:
        still_to_come = supplied[..., :0:-1].cumsum(axis=-1)[..., ::-1]
        reserve[..., :-1] = np.maximum(data.demand[:, -1:] - still_to_come, 0.0)
    # Lindley's recursion in closed form: the total lost is the deepest shortfall so far.
    position = data.initial + (supplied - data.demand).cumsum(axis=-1)
    ever_there = data.initial + supplied.cumsum(axis=-1)
    shortfall = np.maximum(np.minimum(reserve, ever_there) - position, 0.0)
    lost_so_far = np.maximum.accumulate(shortfall, axis=-1)
    return position + lost_so_far, np.diff(lost_so_far, axis=-1, prepend=0.0)


def cost_of(data: Data, decisions: Decisions, stock: Floats) -> Floats:
    """The cost without the shortage penalty."""
    goods = (
        data.regular_cost * decisions.regular
        + data.overtime_cost * decisions.overtime
        + data.import_cost * decisions.imports
        + data.holding_cost * stock
    )
    change = np.diff(decisions.workers, axis=-1, prepend=data.initial_workers)
    labor = (
        data.wage * data.worker_hours * decisions.workers
        + data.overtime_wage * decisions.overtime_h
        + np.where(change > 0, data.hiring_cost, -data.firing_cost) * change
    )
    cost: Floats = goods.sum(axis=(-2, -1)) + labor.sum(axis=-1)
    return cost


def plan_of(data: Data, decisions: Decisions) -> GasPlan:
    """The rows for the periods of `data`, which are the last of its plant."""
    periods = data.plant.periods[-len(decisions.workers) :]
    stock, lost = (np.where(x > DUST * data.unit, x, 0.0) for x in sell(data, decisions))
    cells = np.stack([*decisions.arrays[:3], stock, lost], axis=-1).tolist()
    fields = ("regular", "overtime", "imports", "stock", "lost")
    production = tuple(
        Production(product=product.id, period=period.id, **dict(zip(fields, cell, strict=True)))
        for product, row in zip(data.plant.products, cells, strict=True)
        for period, cell in zip(periods, row, strict=True)
    )
    crews = zip(periods, decisions.workers.tolist(), decisions.overtime_h.tolist(), strict=True)
    workforce = tuple(Workforce(period=t.id, workers=n, overtime_h=hours) for t, n, hours in crews)
    return GasPlan(production=production, workforce=workforce)

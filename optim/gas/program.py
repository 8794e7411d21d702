"""The production plan as a linear program (equations 1 to 14, as the manual reads them)."""

import numpy as np

from optim.gas.data import Data
from optim.gas.decisions import Decisions
from optim.gas.scaled import ScaledModel, Term
from optim.solver import Floats, Indices, Solution


def before(columns: Indices) -> Term:
    """Each period's previous column, as a term; the first period has none."""
    return np.arange(columns.shape[-1]) > 0, np.roll(columns, 1, axis=-1)


def opening(amount: Floats | float, periods: int) -> Floats:
    """An amount that stands in the first period alone."""
    return np.multiply(amount, np.arange(periods) == 0, dtype=float)


class Program(ScaledModel):
    """The rules of a plan, with fractional workers. The caller chooses the objective.

    With `throttling`, a full store turns supply away, as in a run, instead of forbidding it.
    """

    def __init__(self, data: Data, throttling: bool = False) -> None:
        super().__init__()
        self.data = data
        self._add_goods(throttling)
        self._add_labor()
        self.total_lost = self.rows((), [(1.0, self.lost)])

    def _add_goods(self, throttling: bool) -> None:
        data, unit = self.data, self.data.unit
        shape = data.demand.shape
        self.regular = self.columns(unit, upper=data.capacity)
        self.overtime = self.columns(unit, upper=data.capacity)
        self.imports = self.columns(unit, upper=data.import_max)
        self.stock = self.columns(np.broadcast_to(unit, shape))
        self.lost = self.columns(unit, upper=data.demand)
        self.throttled = self.columns(unit, upper=np.full(shape, np.inf if throttling else 0.0))
        outflows = [(-1.0, self.stock), (-1.0, self.throttled)]
        inflows = [(1.0, c) for c in (self.regular, self.overtime, self.imports, self.lost)]
        net = data.demand - opening(data.initial, shape[1])
        self.rows(shape, [*inflows, before(self.stock), *outflows], net, net)
        self.rows(shape, [(1.0, self.regular), (1.0, self.overtime)], upper=data.capacity)
        self.rows(shape[1:], [(1.0, self.stock)], upper=data.storage)

    def _add_labor(self) -> None:
        data, plant = self.data, self.data.plant
        shape = data.wage.shape
        crew = float((data.regular_hours * data.unit).sum()) / plant.hours_per_worker
        crew = 1.0 if plant.whole_workers else min(crew, data.max_workers.max()) or 1.0
        hours = float((data.overtime_hours * data.unit).sum()) or 1.0
        self.workers = self.columns(crew, upper=data.max_workers)
        self.hired, self.fired = self.columns(np.full((2, *shape), crew))
        self.overtime_h = self.columns(hours, upper=data.max_overtime_h)
        change = [before(self.workers), (1.0, self.hired), (-1.0, self.fired), (-1.0, self.workers)]
        start = -opening(data.initial_workers, *shape)
        self.rows(shape, change, start, start)
        given = -data.attendance * data.worker_hours, self.workers
        self.rows(shape, [(data.regular_hours, self.regular), given], upper=0.0)
        booked = -data.attendance, self.overtime_h
        self.rows(shape, [(data.overtime_hours, self.overtime), booked], upper=0.0)

    def serve_last_period(self) -> None:
        self.bound(self.lost[:, -1], 0.0, 0.0)

    @property
    def labor_cost(self) -> list[Term]:
        data = self.data
        return [
            (data.wage * data.worker_hours, self.workers),
            (data.overtime_wage, self.overtime_h),
            (data.hiring_cost, self.hired),
            (data.firing_cost, self.fired),
        ]

    @property
    def cost(self) -> list[Term]:
        """Equation 1, with imports counted once."""
        data = self.data
        return [
            (data.regular_cost, self.regular),
            (data.overtime_cost, self.overtime),
            (data.import_cost, self.imports),
            (data.holding_cost, self.stock),
            *self.labor_cost,
        ]

    @property
    def tie_break(self) -> Term:
        """Where stock is free, a price too small to matter keeps a plan from building it idly."""
        data = self.data
        prices = np.hstack([data.regular_cost, data.overtime_cost, data.import_cost])
        least = prices[prices > 0].min() if prices.any() else 1.0
        return np.where(data.holding_cost > 0, 0.0, 1e-8 * least), self.stock

    def decisions(self, solution: Solution) -> Decisions:
        """The solution without the solver's rounding error, and with whole workers if need be."""
        data, values = self.data, solution.values
        regular, overtime, imports = (
            np.where(values[c] > 1e-13 * data.unit, values[c], 0.0)
            for c in (self.regular, self.overtime, self.imports)
        )
        workers = np.clip(values[self.workers], 0.0, data.max_workers)
        if data.plant.whole_workers:
            workers = np.ceil(workers - 1e-7)
        worked = (data.overtime_hours * overtime).sum(axis=0)
        booked = worked / np.where(data.attendance > 0, data.attendance, 1.0)
        return Decisions(regular, overtime, imports, workers + 0.0, booked)

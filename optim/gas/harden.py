"""Sturdier plans from a two-stage linear program on sampled futures.

The first stage is the plan, which keeps every rule at the planned demand; its surplus shows as
planned stock. In each future the plan is made as far as outages allow, and stock and lost sales
follow.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from optim.gas.data import Data, data_of
from optim.gas.decisions import Decisions, decisions_of, plan_of, sell
from optim.gas.futures import Futures, sample_futures, sample_sizes
from optim.gas.program import Program, before, opening
from optim.gas.scaled import Term
from optim.request import Outlook, Request
from scenarios.gas.plan import GasPlan
from scenarios.gas.schema import GasPlant

_TAIL = 0.05
_TAIL_WEIGHTS = {"mean": (0.0,), "cvar95": (0.5, 0.95, 0.0)}
"""A sampled tail is thin and easy to overfit, so the mean always keeps some weight."""
_GROWTH = 8
"""About how much longer the next size of sample takes to solve."""
_SPARE_LABOR = (1.1, 1.25, 1.5, 2.0)


def candidates(plant: GasPlant, plan: GasPlan, outlook: Outlook) -> Iterator[GasPlan]:
    data, nominal = data_of(plant, plan.alpha), decisions_of(plant, plan)
    optima = []

    def section(decisions: Decisions) -> GasPlan:
        return plan_of(data, decisions).but(alpha=plan.alpha)

    for optimum in _optima(data, nominal, outlook):
        optima.append(optimum)
        yield section(optimum)
    # The program sees outages only as averages over a period, so the simulator gets a choice.
    for best in optima[:1]:
        pairs = zip(best.arrays, nominal.arrays, strict=True)
        yield section(_staffed(data, Decisions(*((a + b) / 2 for a, b in pairs)), 1.0))
    if any("workforce" in future.changes for future in outlook.futures):
        for spare in _SPARE_LABOR:
            yield from (section(_staffed(data, base, spare)) for base in (*optima[:1], nominal))


def _optima(data: Data, nominal: Decisions, outlook: Outlook) -> Iterator[Decisions]:
    """One for each weight of the tail, on the largest sample that there is time to solve."""
    request, (first, *others) = outlook.request, _TAIL_WEIGHTS[outlook.risk]
    solved = None
    for count in sample_sizes(data):
        started = request.elapsed
        program = TwoStage(data, sample_futures(data, nominal, outlook, count), nominal)
        found = program.minimize(program.risk(first), request.remaining / 2)
        if found.status != "optimal":
            break
        solved = program, found
        if (request.elapsed - started) * _GROWTH > request.remaining / 2:
            break
    if solved is None:
        return
    program, found = solved
    free = [program.decisions(found), *_solved(program, others, request)]
    # A sale that the plant would give up may be one that a linked system lives on.
    planned_loss = sell(data, nominal)[1]
    yield from free
    if any((sell(data, best)[1] > planned_loss + 1e-6 * data.demand).any() for best in free):
        program.rows(planned_loss.shape, [(1.0, program.lost)], upper=planned_loss)
        yield from _solved(program, [first, *others], request)


def _solved(program: "TwoStage", weights: list[float], request: Request) -> Iterator[Decisions]:
    for weight in weights:
        found = program.minimize(program.risk(weight), request.remaining / 2)
        if found.status == "optimal":
            yield program.decisions(found)


def _staffed(data: Data, decisions: Decisions, spare: float) -> Decisions:
    """The same amounts with that many times the labor, within its limits."""
    workers = decisions.workers * spare
    workers = np.ceil(workers - 1e-9) if data.plant.whole_workers else workers
    return replace(
        decisions,
        workers=np.minimum(workers, data.max_workers) + 0.0,
        overtime_h=np.minimum(decisions.overtime_h * spare, data.max_overtime_h),
    )


class TwoStage(Program):
    def __init__(self, data: Data, futures: Futures, nominal: Decisions) -> None:
        super().__init__(data)
        self._keep_promises(nominal)
        self._count = len(futures.demand)
        self._future_costs = self._add_futures(futures)
        self._tail: list[Term] = []

    def _keep_promises(self, nominal: Decisions) -> None:
        """A plan must not get cheaper by giving up sales that have no price."""
        plant, lost = self.data.plant, sell(self.data, nominal)[1].sum(axis=1)
        unpriced = np.array([product.shortage_cost is None for product in plant.products])
        self.rows(lost.shape, [(1.0, self.lost.T)], upper=np.where(unpriced, lost, np.inf))
        if plant.max_lost is not None:
            self.limit(self.total_lost, max(plant.max_lost, lost.sum()))
        if plant.serve_last_period:
            self.serve_last_period()

    def _add_futures(self, futures: Futures) -> list[Term]:
        """Returns each future's cost without labor, by future, product and period."""
        data, shape = self.data, futures.demand.shape
        unit, periods = np.broadcast_to(data.unit, shape), shape[-1]
        stock, lost = self.columns(unit), self.columns(unit, upper=futures.demand)
        sources = self.regular, self.overtime, self.imports
        supplied = [
            (y, np.broadcast_to(c, shape)) for y, c in zip(futures.yields, sources, strict=True)
        ]
        balance: list[Term] = [*supplied, (1.0, lost), before(stock), (-1.0, stock)]
        prices = data.regular_cost, data.overtime_cost, data.import_cost
        costs: list[Term] = [(price * y, c) for price, (y, c) in zip(prices, supplied, strict=True)]
        costs += [(data.holding_cost, stock), (data.shortage_cost, lost)]
        if np.isfinite(data.storage).any():
            throttled = self.columns(unit)
            balance.append((-1.0, throttled))
            costs.append((data.throttling_cost, throttled))
            self.rows((shape[0], periods), [(1.0, stock.swapaxes(0, 1))], upper=data.storage)
        net = futures.demand - opening(data.initial, periods)
        self.rows(shape, balance, net, net)
        return costs

    def risk(self, tail_weight: float) -> list[Term]:
        """That share of the CVaR of cost, and the rest of its mean."""
        mean = [(np.multiply(v, (1 - tail_weight) / self._count), c) for v, c in self._future_costs]
        if tail_weight and not self._tail:
            self._tail = self._add_tail()
        tail = [(np.multiply(values, tail_weight), columns) for values, columns in self._tail]
        return [*self.labor_cost, *mean, *tail]

    def _add_tail(self) -> list[Term]:
        """CVaR after Rockafellar and Uryasev: a threshold, and each future's cost above it."""
        data = self.data
        money = float((np.maximum(data.shortage_cost, data.regular_cost) * data.unit).max()) or 1.0
        threshold, above = self.columns([money]), self.columns(np.full(self._count, money))
        costs: list[Term] = [
            (
                np.moveaxis(np.broadcast_to(values, columns.shape), 0, -1),
                np.moveaxis(columns, 0, -1),
            )
            for values, columns in self._future_costs
        ]
        self.rows(above.shape, [*costs, (-1.0, threshold), (-1.0, above)], upper=0.0)
        return [(1.0, threshold), (1 / (_TAIL * self._count), above)]

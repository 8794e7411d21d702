"""The whole front as its corner points, and the plan that the scenario asks for."""

import numpy as np

from optim.gas.data import data_of
from optim.gas.decisions import plan_of, sell
from optim.gas.front import CUT_SHORT, Front, efficient, measures, regrets
from optim.gas.tradeoff import Optimum, TradeOff
from optim.request import Request
from optim.solver import Floats
from scenarios.gas.plan import GasPlan
from scenarios.gas.schema import GasPlant

_SAMPLED = (
    "With whole workers the front is not convex: its points are the cheapest plans at a range "
    "of losses, and a mix of two is not a plan."
)
_OFF_FRONT = (
    "The plan lies above the front, which counts all lost sales alike: it spends more to "
    "protect the products whose shortage costs most."
)


def search(plant: GasPlant, request: Request) -> Front:
    trade = TradeOff(data_of(plant), request)
    return _front(trade, *trade.front(request))


def solve(plant: GasPlant, request: Request) -> GasPlan:
    trade = TradeOff(data_of(plant), request)
    points, finished = trade.front(request.part(0.7))
    best, priced = _choose(trade, points)
    on_front = not priced or trade.cheapest(best.lost).cost >= best.cost * (1 - 1e-7)
    if plant.whole_workers and on_front:
        points = np.vstack([(best.cost, best.lost), points])
        points = points[efficient(points)]
    # What is proven is cost plus penalty: no plan with the same penalty is cheaper than the bound.
    penalty = float((trade.data.shortage_cost * sell(trade.data, best.decisions)[1]).sum()) * priced
    bound = best.cost - (best.cost + penalty) * (request.gap or 0.0) * plant.whole_workers
    plan = plan_of(trade.data, best.decisions).but(
        status="optimal" if best.proven else "feasible",
        bound=bound if best.proven else None,
        notes=() if on_front else (_OFF_FRONT,),
    )
    request.on_bounds(best.cost, plan.bound)
    return _front(trade, points, finished).beside(plan)


def _choose(trade: TradeOff, points: Floats) -> tuple[Optimum, bool]:
    """The plan that the scenario asks for, and whether shortage costs decided it."""
    plant = trade.data.plant
    if plant.max_lost is not None:
        return trade.cheapest(min(plant.max_lost, points[-1, 1])), False
    if any(product.shortage_cost is not None for product in plant.products):
        return trade.cheapest(price=trade.data.shortage_cost), True
    # Max-min: the memberships are equal where the front crosses the diagonal of its box.
    regret = regrets(points)
    level = float(np.interp(0.0, regret[:, 1] - regret[:, 0], points[:, 1]))
    best = trade.cheapest(level)
    if plant.whole_workers:  # the crossing may lie in a gap of the front, so a point can beat it
        worst = regrets(np.vstack([points, (best.cost, best.lost)])).max(axis=1)
        if worst[:-1].min() < worst[-1]:
            best = trade.cheapest(points[worst.argmin(), 1])
    return best, False


def _front(trade: TradeOff, points: Floats, finished: bool) -> Front:
    whole = trade.data.plant.whole_workers

    def plan_at(index: int) -> GasPlan:
        # A program of its own, so that the plan depends neither on earlier calls nor on the clock.
        best = TradeOff(trade.data, Request()).cheapest(points[index, 1])
        return plan_of(trade.data, best.decisions)

    scores = measures(points, points if finished and not whole else None, joined=not whole)
    notes = ((_SAMPLED,) if whole else ()) + (() if finished else (CUT_SHORT,))
    return Front(points, scores, plan_at, notes)

"""Chase demand: each period makes its own, and the workforce follows the work."""

import numpy as np

from optim.gas.allocation import IMPORTS, OVERTIME, REGULAR, Allocation
from optim.gas.data import data_of
from optim.gas.decisions import plan_of
from optim.gas.tradeoff import refuse_impossible
from optim.request import Request
from scenarios.gas.plan import GasPlan
from scenarios.gas.schema import GasPlant


def solve(plant: GasPlant, request: Request) -> GasPlan:
    data = data_of(plant)
    refuse_impossible(data, request)
    products, periods = data.demand.shape
    order = np.tile([[REGULAR], [OVERTIME], [IMPORTS]], (periods, 1, products))
    allocation = Allocation(data, size=1)
    if plant.serve_last_period:
        allocation.serve_last_period(order)
    allocation.serve(order, reach=1, willing=lambda *_: 1.0)
    return plan_of(data, allocation.decisions(kept=np.zeros((1, periods))).member(0))

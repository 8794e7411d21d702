"""A plan laid out for a run to look up."""

from itertools import accumulate

import numpy as np

from scenarios.gas.plan import DUST, GasPlan, by_product, staffing
from scenarios.gas.schema import GasPlant


class Timetable:
    """Tables are by product and then by period."""

    def __init__(self, plant: GasPlant, plan: GasPlan) -> None:
        self.rows = by_product(plant, plan)
        self.crews = staffing(plant, plan)
        self.demand = plant.planned_demand(plan.alpha)
        self.dust = [DUST * max(demand) for demand in self.demand]
        self.corners = [np.array(row).T for row in plant.trapezoids()]
        self._lost = [sum(row.lost or 0.0 for row in rows) for rows in zip(*self.rows, strict=True)]
        self._lost_from = [*accumulate(reversed(self._lost), initial=0.0)][::-1]

    def sales(self, product: int, period: int) -> float:
        return self.demand[product][period] - (self.rows[product][period].lost or 0.0)

    def lost_ahead(self, period: int, share_left: float) -> float:
        return self._lost[period] * share_left + self._lost_from[period + 1]

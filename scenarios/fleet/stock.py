"""How much the depot has had to give, hour by hour."""

import math
from bisect import bisect_left, bisect_right
from functools import lru_cache

from scenarios.fleet.schema import DEPOT, Fleet
from scenarios.schedule import Schedule, Supply


class Stock:
    """The opening stock plus all supply so far. What a full depot holds back comes later."""

    def __init__(self, opening: float, schedule: Schedule, capacity: float = math.inf) -> None:
        self.capacity = capacity
        self.hours, self._totals = [0.0], [opening]
        for hour in schedule.times():
            at_once = sum(a for start, end, a in schedule.parcels if start == end == hour)
            total = opening + schedule.by(hour)
            self.hours += [hour, hour]
            self._totals += [max(total - at_once, self._totals[-1]), total]

    def by(self, hour: float) -> float:
        i = bisect_right(self.hours, hour)
        if i == len(self.hours):
            return self._totals[-1]
        share = (hour - self.hours[i - 1]) / (self.hours[i] - self.hours[i - 1])
        return self._totals[i - 1] + share * (self._totals[i] - self._totals[i - 1])

    def time_of(self, total: float, slack: float = 0.0) -> float:
        """The first hour by which there has been that much, less `slack`; infinite if never."""
        i = bisect_left(self._totals, total - slack)
        if i == 0 or i == len(self.hours):
            return math.inf if i else 0.0
        share = min((total - self._totals[i - 1]) / (self._totals[i] - self._totals[i - 1]), 1.0)
        return self.hours[i - 1] + share * (self.hours[i] - self.hours[i - 1])

    def time_for(self, load: float, taken: float) -> float:
        """When a load can be drawn, after that much has been."""
        slack = 0.9e-9 * load
        return math.inf if load - slack > self.capacity else self.time_of(taken + load, slack)


ENDLESS = Stock(math.inf, Schedule())
_stock = lru_cache(maxsize=8)(Stock)


def stock_of(fleet: Fleet, supply: Supply) -> Stock:
    depot = fleet.depot
    if depot.initial is None and DEPOT not in supply:
        return ENDLESS
    capacity = math.inf if depot.capacity is None else depot.capacity
    return _stock(depot.initial or 0.0, supply.get(DEPOT, Schedule()), capacity)

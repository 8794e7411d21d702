"""The fuel dock on a calm day: sales at their mean rate, against the stock and the supply."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from scenarios.harbor.schema import FuelDock, Harbor
from scenarios.schedule import Schedule, Supply


@dataclass
class CalmFuel:
    unsold: float = 0.0
    """What boats want after the warm-up and do not get."""
    waiting: float = 0.0
    """The most that is supplied and does not yet fit."""
    dry_h: float | None = None
    """When the dock first runs dry."""
    full_h: float | None = None
    """When its supply first does not fit."""


def calm_fuel(harbor: Harbor, dock: FuelDock, supply: Supply) -> CalmFuel:
    """What does not fit waits with the supplier, and follows until the supplier's horizon."""
    selling = min(harbor.fuel_per_h, dock.most_per_h())
    found = CalmFuel(unsold=(harbor.fuel_per_h - selling) * harbor.counted_h)
    if dock.initial is None and "fuel_dock" not in supply:
        return found
    schedule = supply.get("fuel_dock", Schedule())
    drops, rate_changes = _changes(schedule)
    marks = (0.0, harbor.warmup_h, schedule.until_h, *schedule.times())
    hours = sorted({hour for hour in marks if hour < harbor.horizon_h})
    capacity = math.inf if dock.capacity is None else dock.capacity
    rounding = 1e-9 * max(schedule.total, dock.initial or 0.0)
    stock, net = dock.initial or 0.0, -selling
    for start, end in pairwise([*hours, harbor.horizon_h, harbor.horizon_h]):
        stock, net = stock + drops.pop(start, 0.0), net + rate_changes.pop(start, 0.0)
        excess = stock + max(net, 0.0) * (end - start) - capacity
        if excess > rounding:
            found.waiting = max(found.waiting, excess)
            if found.full_h is None:
                found.full_h = start + ((capacity - stock) / net if stock < capacity else 0.0)
        if start >= schedule.until_h:
            stock = min(stock, capacity)
        after = stock + net * (end - start)
        if after < -rounding:
            found.unsold -= after if start >= harbor.warmup_h else 0.0
            if found.dry_h is None:
                found.dry_h = start - stock / net
        stock = max(after, 0.0)
    return found


def _changes(schedule: Schedule) -> tuple[dict[float, float], dict[float, float]]:
    """By hour: the amount that lands at once, and the change in the rate of supply."""
    drops: dict[float, float] = defaultdict(float)
    rates: dict[float, float] = defaultdict(float)
    for start, end, amount in schedule.parcels:
        if end > start:
            rates[start] += amount / (end - start)
            rates[end] -= amount / (end - start)
        else:
            drops[start] += amount
    return drops, rates

"""A plan as the operators read it: spans of time with a tank and a rate, equal steps merged."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from scenarios.tank_farm.plan import Receipt, Rounding, Shipment, TankFarmPlan, rounding_of
from scenarios.tank_farm.schema import TankFarm


class Leg(NamedTuple):
    start_h: float
    end_h: float
    tank: str | None
    rate: float
    later: float = 0.0
    """The volume of the legs after this one."""


@dataclass(frozen=True)
class Orders:
    receipts: list[Leg]
    """They cover the horizon: the refinery does not stop where a plan names no tank."""
    lots: dict[str, list[Leg]]


def orders_of(farm: TankFarm, plan: TankFarmPlan) -> Orders:
    idle: dict[int, tuple[str | None, float]] = dict.fromkeys(range(farm.steps), (None, 0.0))
    rounding, turns = rounding_of(farm), idle | _by_step(farm, plan.receipts)
    receipts = _legs(farm, turns, farm.inflow_min, farm.inflow_max, rounding)
    rows = defaultdict(list)
    for shipment in plan.shipments:
        rows[shipment.customer].append(shipment)
    lots = {
        c.id: _legs(farm, _by_step(farm, rows[c.id]), 0.0, c.rate_max, rounding)
        for c in farm.customers
    }
    return Orders(receipts, lots)


def _by_step(
    farm: TankFarm, rows: Iterable[Receipt | Shipment]
) -> dict[int, tuple[str | None, float]]:
    """Rows that share a step add up, and the first names the tank."""
    steps: dict[int, tuple[str | None, float]] = {}
    for row in rows:
        if row.step < farm.steps:
            tank, volume = steps.get(row.step, (row.tank, 0.0))
            steps[row.step] = tank, volume + row.volume
    return steps


def _legs(
    farm: TankFarm,
    steps: dict[int, tuple[str | None, float]],
    slowest: float,
    fastest: float,
    rounding: Rounding,
) -> list[Leg]:
    low, high = slowest * farm.step_h, fastest * farm.step_h
    legs: list[Leg] = []
    for step, (tank, volume) in sorted(steps.items()):
        possible = min(max(volume, low), high)
        rate = (volume if abs(volume - possible) <= rounding(high) else possible) / farm.step_h
        start_h = step * farm.step_h
        end_h = farm.horizon_h if step + 1 == farm.steps else (step + 1) * farm.step_h
        if legs and legs[-1][1:4] == (start_h, tank, rate):
            start_h = legs.pop().start_h
        legs.append(Leg(start_h, end_h, tank, rate))
    return _with_later(legs)


def _with_later(legs: Sequence[Leg]) -> list[Leg]:
    done, later = [], 0.0
    for leg in reversed(legs):
        done.append(leg._replace(later=later))
        later += leg.rate * (leg.end_h - leg.start_h)
    return done[::-1]

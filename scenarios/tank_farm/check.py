"""The rules of a tank farm's plan, checked on its rows alone."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from scenarios.fields import unknown_id
from scenarios.schedule import Supply
from scenarios.system import Finding
from scenarios.tank_farm.plan import Receipt, Rounding, Shipment, TankFarmPlan, levels, rounding_of
from scenarios.tank_farm.schema import TankFarm

_TOLERANCE = 1e-6


def check(farm: TankFarm, plan: TankFarmPlan, supply: Supply) -> Iterator[Finding]:
    unknown = dict.fromkeys(_unknown(farm, plan))
    yield from (Finding("unknown", message) for message in unknown)
    if not unknown:
        rounding = rounding_of(farm)
        for rules in (_receipts, _lots, _tanks):
            yield from (Finding("broken", message) for message in rules(farm, plan, rounding))
        yield from (Finding("warning", message) for message in _unfueled(farm, plan, supply))


def _unfueled(farm: TankFarm, plan: TankFarmPlan, supply: Supply) -> Iterator[str]:
    """Only a warning: a plan must receive at least inflow_min in every step."""
    if "inflow" not in supply:
        return
    stop_h = supply["inflow"].until_h
    volume = sum(
        r.volume * min(max(r.step + 1 - stop_h / farm.step_h, 0), 1) for r in plan.receipts
    )
    if volume > _TOLERANCE:
        yield (
            f"the plan receives {volume:g} between {stop_h:g} h and {farm.horizon_h:g} h, "
            f"but the refinery's fuel gas, and so the inflow, ends at {stop_h:g} h"
        )


def _outside(value: float, low: float, high: float, rounding: Rounding) -> bool:
    slack = rounding(high)
    return value < low - slack or value > high + max(slack, _TOLERANCE * high)


def _unknown(farm: TankFarm, plan: TankFarmPlan) -> Iterator[str]:
    tanks, customers = {t.id for t in farm.tanks}, {c.id for c in farm.customers}
    rows: list[Receipt | Shipment] = [*plan.receipts, *plan.shipments]
    for row in rows:
        if row.tank not in tanks:
            yield unknown_id("tank", row.tank, tanks)
    for shipment in plan.shipments:
        if shipment.customer not in customers:
            yield unknown_id("customer", shipment.customer, customers)


def _receipts(farm: TankFarm, plan: TankFarmPlan, rounding: Rounding) -> Iterator[str]:
    low, high = farm.inflow_min * farm.step_h, farm.inflow_max * farm.step_h
    receivers = defaultdict(list)
    for r in plan.receipts:
        receivers[r.step].append(r.tank)
        if r.step >= farm.steps:
            yield f"tank {r.tank} receives in step {r.step}, past the last step, {farm.steps - 1}"
        if _outside(r.volume, low, high, rounding):
            yield (
                f"tank {r.tank} receives {r.volume:g} in step {r.step}; "
                f"the inflow rate allows {low:g} to {high:g}"
            )
    for step in range(farm.steps):
        if len(receivers[step]) != 1:
            who = f"tanks {' and '.join(receivers[step])} receive" if receivers[step] else None
            yield f"{who or 'no tank receives'} in step {step}; exactly one must"


def _lots(farm: TankFarm, plan: TankFarmPlan, rounding: Rounding) -> Iterator[str]:
    by_lot = defaultdict(list)
    for shipment in sorted(plan.shipments, key=lambda s: s.step):
        by_lot[shipment.customer].append(shipment)
    for lot in farm.customers:
        rows = by_lot[lot.id]
        total = sum(row.volume for row in rows)
        if _outside(total, lot.demand, lot.demand, rounding):
            yield f"lot {lot.id} gets {total:g}, but its demand is {lot.demand:g}"
        low, high = lot.rate_min * farm.step_h, lot.rate_max * farm.step_h
        for row in rows:
            if _outside(row.volume, low, high, rounding):
                yield (
                    f"lot {lot.id} gets {row.volume:g} from tank {row.tank} in step {row.step}; "
                    f"its rates allow {low:g} to {high:g}"
                )
        for a, b in pairwise(rows):
            if a.step == b.step:
                yield f"lot {lot.id} is pumped from {a.tank} and {b.tank} at once in step {a.step}"
            elif b.step > a.step + 1:
                yield f"lot {lot.id} is interrupted between steps {a.step} and {b.step}"
        if rows:
            start, end = rows[0].step * farm.step_h, (rows[-1].step + 1) * farm.step_h
            due = min(farm.due(lot), farm.horizon_h)
            if start < lot.release_h - _TOLERANCE:
                yield f"lot {lot.id} starts at {start:g} h; its release is at {lot.release_h:g} h"
            if end > due + _TOLERANCE:
                yield f"lot {lot.id} ends at {end:g} h, but is due at {due:g} h"


def _tanks(farm: TankFarm, plan: TankFarmPlan, rounding: Rounding) -> Iterator[str]:
    receiving = {(r.tank, r.step) for r in plan.receipts}
    sending = defaultdict(list)
    for shipment in plan.shipments:
        sending[shipment.tank, shipment.step].append(shipment.customer)
    level = levels(farm, plan)
    for tank in farm.tanks:
        settled_h, was_outside, slack = 0.0, False, rounding(tank.max)
        for step in range(farm.steps):
            now, after = step * farm.step_h, level[tank.id][step + 1]
            lots = sending.get((tank.id, step), [])
            sends = f"tank {tank.id} sends to {' and '.join(lots)} in step {step}"
            if len(set(lots)) > 1:
                yield f"{sends}; it can serve one at a time"
            if (tank.id, step) in receiving:
                settled_h = now + farm.step_h + farm.settle_h
                if lots:
                    yield f"{sends} while it receives"
                stops = step + 1 < farm.steps and (tank.id, step + 1) not in receiving
                if farm.fill_to_full and stops and not _is_full(farm, tank.max - after, slack):
                    yield (
                        f"tank {tank.id} stops receiving after step {step} at {after:g} of "
                        f"{tank.max:g}, though another step fits (fill_to_full)"
                    )
            elif lots and now < settled_h - _TOLERANCE:
                yield f"{sends}, but is settling until {settled_h:g} h"
            outside = _outside(after, tank.min, tank.max, rounding)
            if outside and not was_outside:
                limit = f"above its max of {tank.max:g}"
                limit = limit if after > tank.max else f"below its min of {tank.min:g}"
                yield f"tank {tank.id} holds {after:g} after step {step}, {limit}"
            was_outside = outside


def _is_full(farm: TankFarm, room: float, slack: float) -> bool:
    """Whether another step would overflow the tank even at the lowest inflow rate."""
    return room < max(farm.inflow_min * farm.step_h - slack, slack)

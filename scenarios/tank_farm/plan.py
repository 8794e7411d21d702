"""A tank farm's plan, and what follows from its rows."""

from collections.abc import Callable
from itertools import accumulate, pairwise

from scenarios.fields import Amount, Count, Id, Record, Rows
from scenarios.schedule import Schedule, Supply
from scenarios.system import SystemPlan
from scenarios.tank_farm.schema import TankFarm


class Receipt(Record):
    """What a tank takes from the refinery in one step."""

    KEY = ()

    step: Count
    """From 0."""
    tank: Id
    """The receiving tank."""
    volume: Amount
    """Over the whole step."""


class Shipment(Record):
    """What a tank pumps to a customer in one step."""

    KEY = ()

    step: Count
    """From 0."""
    tank: Id
    """The sending tank."""
    customer: Id
    """The lot."""
    volume: Amount
    """Over the whole step."""


class TankFarmPlan(SystemPlan):
    """Which tank receives, and which sends to whom, step by step."""

    DECISIONS = ("receipts", "shipments")

    receipts: Rows[Receipt]
    """One row a step."""
    shipments: Rows[Shipment] = ()
    """One row for each step in which a lot is pumped."""


Rounding = Callable[[float], float]
"""How far a valid plan may miss, for a tank, a lot or a step of that size."""


def rounding_of(farm: TankFarm) -> Rounding:
    """A size counts only up to the volumes in play: a max of 1e9 just means "no limit"."""
    volumes = [*(t.initial for t in farm.tanks), *(c.demand for c in farm.customers)]
    in_play = max(farm.inflow_min * farm.horizon_h, *volumes) or 1.0
    return lambda size: 1e-6 * min(max(size, 1.0), in_play)


def levels(farm: TankFarm, plan: TankFarmPlan) -> dict[str, list[float]]:
    """Each tank's opening level, then its level at the end of every step."""
    change = {tank.id: [0.0] * farm.steps for tank in farm.tanks}
    for receipt in plan.receipts:
        if receipt.step < farm.steps:
            change[receipt.tank][receipt.step] += receipt.volume
    for shipment in plan.shipments:
        if shipment.step < farm.steps:
            change[shipment.tank][shipment.step] -= shipment.volume
    return {t.id: list(accumulate(change[t.id], initial=t.initial)) for t in farm.tanks}


def complete(farm: TankFarm, plan: TankFarmPlan, supply: Supply) -> TankFarmPlan:
    pumping = {customer.id: customer.pumping_cost for customer in farm.customers}
    switch = {tank.id: tank.switch_cost for tank in farm.tanks}
    level = levels(farm, plan)
    receivers = [receipt.tank for receipt in sorted(plan.receipts, key=lambda r: r.step)]
    parts = {
        "pumping": sum(pumping[s.customer] * s.volume for s in plan.shipments),
        "storage": sum(t.storage_cost * farm.step_h * sum(level[t.id][1:]) for t in farm.tanks),
        "switches": sum(switch[old] for old, new in pairwise(receivers) if old != new),
    }
    cost = float(sum(parts.values()))
    return plan.but(objective=cost, cost=cost, cost_parts={k: float(v) for k, v in parts.items()})


def deliveries(farm: TankFarm, plan: TankFarmPlan, supply: Supply) -> dict[str, Schedule]:
    parcels: dict[str, list[tuple[float, float, float]]] = {c.id: [] for c in farm.customers}
    for s in plan.shipments:
        parcels[s.customer].append((s.step * farm.step_h, (s.step + 1) * farm.step_h, s.volume))
    return {f"customer.{name}": Schedule(tuple(rows)) for name, rows in parcels.items()}

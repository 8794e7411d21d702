"""The farm as the methods see it: whole steps, numbered tanks and lots, volumes near 1."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from scenarios.tank_farm.plan import Receipt, Shipment, TankFarmPlan, rounding_of
from scenarios.tank_farm.schema import Customer, Tank, TankFarm

TINY = 1e-9


@dataclass(frozen=True, slots=True)
class Store:
    """A tank. Costs are for a step."""

    id: str
    low: float
    high: float
    level: float
    full: float
    """From this level up, `fill_to_full` lets it stop receiving."""
    holding: float
    switch: float
    ready: int = 0
    """The first step in which it may send."""
    back: int = 0
    """The first step in which it is in service."""


@dataclass(frozen=True, slots=True)
class Lot:
    """A lot, to be pumped within steps `first` to `end - 1`, at `least` to `most` a step."""

    id: str
    volume: float
    least: float
    most: float
    first: int
    end: int
    pumping: float
    pace: Mapping[int, float] = field(default_factory=dict)
    """The steps in which `most` is multiplied by something other than 1."""

    @property
    def fewest_steps(self) -> int:
        return max(1, steps_up(self.volume / self.most))

    @property
    def most_steps(self) -> int:
        window = max(self.end - self.first, self.fewest_steps)
        return steps_down(min(self.volume / self.least, window)) if self.least else window


@dataclass(frozen=True, slots=True)
class Task:
    """Volumes are in multiples of `unit`, so that the solver's tolerances fit any scenario."""

    steps: int
    tanks: tuple[Store, ...]
    lots: tuple[Lot, ...]
    least: float
    most: float
    """The inflow of a step lies between `least` and `most`."""
    settle: int
    fill_to_full: bool
    unit: float
    receiver: int | None = None
    """The tank that was receiving before step 0."""
    pace: Mapping[int, float] = field(default_factory=dict)
    """The steps in which the inflow is multiplied by something other than 1."""

    def steps_to_fill(self, room: float) -> int:
        """The longest turn that a tank with that much room can take."""
        return steps_down(min(room / self.least, self.steps)) if self.least else self.steps


@dataclass(frozen=True, slots=True)
class Draft:
    """A plan in a task's terms."""

    receivers: list[int]
    inflow: list[float]
    shipments: list[tuple[int, int, int, float]]
    """Step, tank, lot and volume, in order of steps."""
    cost: float


def steps_up(steps: float) -> int:
    return math.ceil(steps - 1e-8)


def steps_down(steps: float) -> int:
    return math.floor(steps + 1e-8)


def task_of(farm: TankFarm) -> Task:
    rates = [min(c.rate_max * farm.step_h, c.demand) for c in farm.customers]
    least = farm.inflow_min * farm.step_h
    # A step has no use for more than a tank holds, nor, unless tanks must fill, than all the lots.
    useful = max(tank.max - tank.min for tank in farm.tanks)
    if not farm.fill_to_full:
        useful = min(useful, sum(customer.demand for customer in farm.customers))
    most = max(least, min(farm.inflow_max * farm.step_h, useful))
    unit = 10.0 ** round(math.log10(max([least, *rates]) or most or 1.0))
    rounding = rounding_of(farm)
    return Task(
        steps=farm.steps,
        tanks=tuple(_store(farm, tank, most, unit, rounding(tank.max)) for tank in farm.tanks),
        lots=tuple(_lot(farm, c, unit) for c in farm.customers if c.demand > 0),
        least=least / unit,
        most=most / unit,
        settle=min(steps_up(farm.settle_h / farm.step_h), farm.steps),
        fill_to_full=farm.fill_to_full,
        unit=unit,
    )


def _store(farm: TankFarm, tank: Tank, most: float, unit: float, slack: float) -> Store:
    # "Another step would not fit" is strict, so stay clear of the checker's tolerance.
    full = tank.max - max(farm.inflow_min * farm.step_h - 2 * max(slack, 1e-6 * unit), 0.0)
    # A limit out of reach would only be a huge coefficient.
    reach = tank.initial + most * (farm.steps + 1) + unit
    return Store(
        id=tank.id,
        low=tank.min / unit,
        high=min(tank.max, reach) / unit,
        level=tank.initial / unit,
        full=min(full, reach) / unit,
        holding=tank.storage_cost * farm.step_h * unit,
        switch=tank.switch_cost,
    )


def _lot(farm: TankFarm, customer: Customer, unit: float) -> Lot:
    return Lot(
        id=customer.id,
        volume=customer.demand / unit,
        least=customer.rate_min * farm.step_h / unit,
        most=min(customer.rate_max * farm.step_h, customer.demand) / unit,
        first=steps_up(customer.release_h / farm.step_h),
        end=min(steps_down(farm.due(customer) / farm.step_h), farm.steps),
        pumping=customer.pumping_cost * unit,
    )


def draft_of(task: Task, plan: TankFarmPlan) -> Draft:
    """A valid, completed plan in the task's terms."""
    tanks = {tank.id: index for index, tank in enumerate(task.tanks)}
    lots = {lot.id: index for index, lot in enumerate(task.lots)}
    receipts = sorted(plan.receipts, key=lambda row: row.step)
    rows = (row for row in plan.shipments if row.customer in lots)
    return Draft(
        [tanks[row.tank] for row in receipts],
        [row.volume / task.unit for row in receipts],
        sorted((r.step, tanks[r.tank], lots[r.customer], r.volume / task.unit) for r in rows),
        plan.cost or 0.0,
    )


def plan_of(task: Task, draft: Draft, first_step: int = 0) -> TankFarmPlan:
    def volume(amount: float) -> float:
        return float(f"{max(0.0, round(amount, 11)) * task.unit:.12g}")

    return TankFarmPlan(
        receipts=tuple(
            Receipt(step=first_step + step, tank=task.tanks[tank].id, volume=volume(amount))
            for step, (tank, amount) in enumerate(zip(draft.receivers, draft.inflow, strict=True))
        ),
        shipments=tuple(
            Shipment(
                step=first_step + s,
                tank=task.tanks[t].id,
                customer=task.lots[lot].id,
                volume=volume(v),
            )
            for s, t, lot, v in draft.shipments
        ),
    )

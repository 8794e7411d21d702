"""Reasons why no plan exists that plain arithmetic finds."""

from collections.abc import Iterator
from itertools import islice

from optim.tank_farm.floor import most_pumped
from optim.tank_farm.task import Lot, Task
from scenarios.errors import InfeasibleError
from scenarios.tank_farm.schema import TankFarm

_SLACK = 1e-7


def refuse_by_arithmetic(farm: TankFarm, task: Task) -> None:
    causes = list(islice(_lots(farm, task), 20)) or [
        *islice(_stock(farm, task), 1),
        *islice(_room(farm, task), 1),
    ]
    if causes:
        raise InfeasibleError(*causes)


def names(lots: list[Lot]) -> str:
    """`lot A`, or `lots A, B`, shortened if there are many."""
    more = f" and {len(lots) - 8} more" if len(lots) > 8 else ""
    return f"lot{'s' if len(lots) > 1 else ''} {', '.join(lot.id for lot in lots[:8])}{more}"


def _lots(farm: TankFarm, task: Task) -> Iterator[str]:
    for lot in task.lots:
        window = max(0, lot.end - lot.first)
        if lot.fewest_steps > window:
            yield (
                f"lot {lot.id} needs {lot.fewest_steps * farm.step_h:g} h at its top rate, "
                f"but its window is {window * farm.step_h:g} h"
            )
        elif lot.fewest_steps > lot.most_steps:
            yield (
                f"lot {lot.id} cannot be pumped in whole steps of {farm.step_h:g} h: its demand is "
                f"{lot.volume * task.unit:g}, and {lot.fewest_steps * farm.step_h:g} h at rate_min "
                f"give {lot.fewest_steps * lot.least * task.unit:g}; lower rate_min or step_h"
            )
        elif len(task.tanks) == 1:
            yield f"lot {lot.id} has no tank to come from: {task.tanks[0].id} must always receive"


def _stock(farm: TankFarm, task: Task) -> Iterator[str]:
    """What is due by a time must have been in stock, or have come in and settled."""
    opening = sum(tank.level - tank.low for tank in task.tanks)
    lots, due = sorted(task.lots, key=lambda lot: lot.end), 0.0
    for count, lot in enumerate(lots, 1):
        due += lot.volume
        coming = task.most * max(0, lot.end - 1 - task.settle)
        if due > opening + coming + _SLACK:
            yield (
                f"the demand of {names(lots[:count])}, due by {lot.end * farm.step_h:g} h, is "
                f"{due * task.unit:g}, but the opening stock above the tanks' min is "
                f"{opening * task.unit:g} and inflow_max adds {coming * task.unit:g} in time"
            )


def _room(farm: TankFarm, task: Task) -> Iterator[str]:
    """What has come in by a time must fit, or have been pumped out."""
    room = sum(tank.high - tank.level for tank in task.tanks)
    for steps, gone in enumerate(most_pumped(task), 1):
        if task.least * steps > room + gone + _SLACK:
            yield (
                f"the tanks overflow by {steps * farm.step_h:g} h: inflow_min brings "
                f"{task.least * steps * task.unit:g}, but they have room for "
                f"{room * task.unit:g} and the lots can take only {gone * task.unit:g} by then"
            )

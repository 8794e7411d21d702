"""What any plan must cost at least, by arithmetic: a bound for farms too large for the solver."""

import numpy as np
from numpy.typing import NDArray

from optim.tank_farm.task import Task


def most_pumped(task: Task) -> NDArray[np.float64]:
    """By the end of each step, if every lot starts at its release and runs at its top rate."""
    pumped = np.zeros(task.steps)
    for lot in task.lots:
        before = lot.most * np.arange(lot.fewest_steps)
        pumped[lot.first : lot.first + len(before)] += np.minimum(lot.most, lot.volume - before)
    return np.cumsum(pumped)


def fewest_switches(task: Task) -> int:
    """No turn lasts longer than it takes to fill the tank from empty."""
    reach = [task.steps_to_fill(tank.high - tank.level) for tank in task.tanks]
    longest = [task.steps_to_fill(tank.high - tank.low) for tank in task.tanks]
    for switches in range(task.steps):
        second, first = sorted([0, *reach])[-2:]
        if first >= task.steps:
            return switches
        reach = [(second if r == first else first) + n for r, n in zip(reach, longest, strict=True)]
    return task.steps - 1


def least_cost(task: Task) -> float:
    """The least stock that the farm can hold, kept in its cheapest tanks."""
    opening = sum(tank.level - tank.low for tank in task.tanks)
    stock = opening + task.least * np.arange(1, task.steps + 1) - most_pumped(task)
    cost = sum(lot.pumping * lot.volume for lot in task.lots)
    for tank in sorted(task.tanks, key=lambda tank: tank.holding):
        held = np.clip(stock, 0.0, tank.high - tank.low)
        cost += tank.holding * (tank.low * task.steps + float(held.sum()))
        stock -= held
    return cost + fewest_switches(task) * min(tank.switch for tank in task.tanks)

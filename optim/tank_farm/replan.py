"""In mid-run: if following the plan leads to trouble, search briefly for something better."""

import random
from collections.abc import Iterator
from dataclasses import replace

from optim.tank_farm.dispatch import Attempt, Choices, dispatch, runs_of
from optim.tank_farm.present import Present
from optim.tank_farm.search import Score, anneal, fault_price, tries_for
from optim.tank_farm.task import Task
from scenarios.schedule import Supply
from scenarios.tank_farm.plan import TankFarmPlan
from scenarios.tank_farm.schema import TankFarm
from scenarios.tank_farm.state import TankFarmState

_WORK = 4_000
_WORTH_A_CHANGE = 0.2
"""A revision must undo this share of the trouble foreseen: the forecast is rough."""


def replan(farm: TankFarm, state: TankFarmState, supply: Supply) -> TankFarmPlan | None:
    present = Present(farm, state)
    task, choices = present.task, present.following()
    following, penalty = dispatch(task, choices), _penalty(farm, present.task)
    unplanned = len(runs_of(following.draft.receivers)) - len(runs_of(choices.receivers))
    trouble = penalty(following) + max(0, unplanned) * max(tank.switch for tank in task.tanks)
    if trouble <= 1e-6 * following.draft.cost:
        return None

    def score(attempt: Attempt) -> float:
        return attempt.draft.cost + penalty(attempt)

    start = min((following, *(dispatch(task, c) for c in _remedies(task, choices))), key=score)
    best = anneal(task, start, tries_for(task, _WORK), random.Random(0), score=score, warmth=0.01)
    if score(following) - score(best) < _WORTH_A_CHANGE * trouble:
        return None
    return present.revision(best.draft, best.choices.inflow)


def _penalty(farm: TankFarm, task: Task) -> Score:
    """The scenario's prices. A shortfall that has none is still avoided, not taken as free."""

    def price(stated: float | None) -> float:
        return fault_price(task) if stated is None else stated * task.unit

    customers = {customer.id: customer for customer in farm.customers}
    shortage = [price(customers[lot.id].shortage_cost) for lot in task.lots]
    lateness = [customers[lot.id].late_cost * farm.step_h for lot in task.lots]
    loss = price(farm.inflow_loss_cost)

    def penalty(attempt: Attempt) -> float:
        lots = zip(shortage, attempt.short, lateness, attempt.late, strict=True)
        return loss * attempt.lost + sum(a * short + b * late for a, short, b, late in lots)

    return penalty


def _remedies(task: Task, choices: Choices) -> Iterator[Choices]:
    """What an operator tries first: change the inflow, move the next switch, or switch now."""
    yield replace(choices, starts=[lot.first for lot in task.lots])
    receivers = choices.receivers
    tank, _, end = runs_of(receivers)[0]
    for volume in (task.least, task.most):
        yield replace(choices, inflow=[volume] * end + choices.inflow[end:])
    for steps in (1, 2) if end < task.steps else ():
        later, sooner = min(end + steps, task.steps), max(end - steps, 0)
        yield replace(choices, receivers=[tank] * later + receivers[later:])
        handed_over = receivers[:sooner] + [receivers[end]] * (end - sooner)
        yield replace(choices, receivers=handed_over + receivers[end:])
    by_level = sorted(
        range(len(task.tanks)), key=lambda k: task.tanks[k].level - task.tanks[k].high
    )
    for other in by_level[:4]:
        yield replace(choices, receivers=[other] * end + receivers[end:])

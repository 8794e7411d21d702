"""What a sensible operator does without a solver.

Fill one tank, then the emptiest, and pump each lot as early as stock allows. If a lot runs dry,
start it later; if it is then late, ask the refinery for more, or change tanks sooner.
"""

import random
from collections.abc import Iterator
from dataclasses import replace

from optim.request import Request
from optim.tank_farm.causes import refuse_by_arithmetic
from optim.tank_farm.dispatch import Attempt, Choices, dispatch, plain_choices
from optim.tank_farm.search import anneal, strict_score, tries_for
from optim.tank_farm.task import Task, plan_of, task_of
from scenarios.errors import NoPlanFoundError
from scenarios.tank_farm.plan import TankFarmPlan
from scenarios.tank_farm.schema import TankFarm

_TRIAL_AND_ERROR = 200_000
_POSTPONEMENTS = 6


def solve(farm: TankFarm, request: Request) -> TankFarmPlan:
    task = task_of(farm)
    refuse_by_arithmetic(farm, task)
    attempt = by_rule(task, request)
    if attempt.faults:
        from optim.tank_farm.elastic import refuse_if_infeasible  # only now is a solver needed

        refuse_if_infeasible(farm, task, request)
        raise NoPlanFoundError("the rule found no valid plan, though one may exist; try milp")
    return plan_of(task, attempt.draft)


def by_rule(task: Task, request: Request, work: int = _TRIAL_AND_ERROR) -> Attempt:
    """The first valid schedule, or the least faulty if there is none."""
    tried = []
    for choices in _habits(task):
        tried.append(_postponing(task, choices))
        if not tried[-1].faults:
            return tried[-1]
        if not request.remaining:
            break
    return anneal(
        task,
        min(tried, key=strict_score(task)),
        tries_for(task, work),
        random.Random(request.seed),
        stop=lambda best: not best.faults or not request.remaining,
    )


def _habits(task: Task) -> Iterator[Choices]:
    steady = [plain_choices(task, inflow) for inflow in dict.fromkeys((task.least, task.most))]
    yield from steady
    tanks = task.tanks
    by_room = sorted(range(len(tanks)), key=lambda k: tanks[k].level - tanks[k].high)
    for turn in dict.fromkeys(-(-task.steps // parts) for parts in (2, 3, 4, 6, 8, 12, 16)):
        in_turn = [by_room[step // turn % len(tanks)] for step in range(task.steps)]
        yield from (replace(choices, receivers=in_turn) for choices in steady)


def _postponing(task: Task, choices: Choices) -> Attempt:
    attempt = dispatch(task, choices)
    for _ in range(_POSTPONEMENTS):
        if not any(attempt.stalls) or any(attempt.late):
            break
        began = {lot: step for step, _, lot, _ in reversed(attempt.draft.shipments)}
        starts = [
            began[lot] + stalls if stalls else attempt.choices.starts[lot]
            for lot, stalls in enumerate(attempt.stalls)
        ]
        attempt = dispatch(task, replace(choices, starts=starts))
    return attempt

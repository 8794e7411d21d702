"""Sturdier plans: plan again with buffers, then let the simulator judge small changes."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from optim.request import Outlook
from optim.tank_farm.dispatch import Attempt, choices_of, dispatch
from optim.tank_farm.rule import by_rule
from optim.tank_farm.search import anneal, neighbor, strict_score, tries_for
from optim.tank_farm.task import Draft, Task, draft_of, plan_of, task_of
from scenarios.tank_farm.plan import TankFarmPlan
from scenarios.tank_farm.schema import TankFarm

_WORK = 40_000
_JUDGED_CHANGES = 40


@dataclass(frozen=True)
class Buffers:
    slack: float
    """The share of each lot's spare time that is kept free before its due time."""
    stock: float
    """Left in a tank above its min, in steps of inflow."""
    room: float
    """Left in a tank below its max, in steps of inflow."""


_BUFFERS = sorted(
    (Buffers(*sizes) for sizes in product((0.0, 0.5, 1.0), (0.0, 1.0, 3.0), (0.0, 2.0))),
    key=lambda b: 2 * b.slack + b.stock + 0.6 * b.room,
)[1:]


def candidates(farm: TankFarm, plan: TankFarmPlan, outlook: Outlook) -> Iterator[TankFarmPlan]:
    task, request = task_of(farm), outlook.request
    rng, nominal = random.Random(request.seed), draft_of(task, plan)
    seen = {_key(nominal)}
    best, least_risk = nominal, outlook.judge(plan)

    def is_new(attempt: Attempt) -> bool:
        fresh = not attempt.faults and _key(attempt.draft) not in seen
        seen.add(_key(attempt.draft))
        return fresh

    for buffers in _BUFFERS:
        if not request.remaining:
            return
        attempt = _plan_with(buffered(task, buffers), nominal, outlook, rng)
        if is_new(attempt):
            section = plan_of(task, attempt.draft)
            yield section
            if (risk := outlook.judge(section)) < least_risk:
                best, least_risk = attempt.draft, risk
    a_switch = max(tank.switch for tank in task.tanks)  # dearer changes are not worth judging
    now, judged = dispatch(task, choices_of(task, best)), 0
    for _ in range(tries_for(task, 5 * _WORK)):
        if judged == _JUDGED_CHANGES or not request.remaining:
            return
        attempt = dispatch(task, neighbor(task, now, rng))
        if attempt.draft.cost <= 1.1 * now.draft.cost + a_switch and is_new(attempt):
            section, judged = plan_of(task, attempt.draft), judged + 1
            if (risk := outlook.judge(section)) < least_risk:
                now, least_risk = attempt, risk
                yield section


def buffered(task: Task, buffers: Buffers) -> Task:
    """A stricter task, whose plans are valid for the original."""
    stock = buffers.stock * task.most
    room = 0.0 if task.fill_to_full else buffers.room * task.most
    tanks = []
    for tank in task.tanks:
        spare = (tank.high - tank.low) / 3
        tanks.append(
            replace(tank, low=tank.low + min(stock, spare), high=tank.high - min(room, spare))
        )
    lots = [
        replace(lot, end=lot.end - int(buffers.slack * (lot.end - lot.first - lot.fewest_steps)))
        for lot in task.lots
    ]
    return replace(task, tanks=tuple(tanks), lots=tuple(lots))


def _plan_with(task: Task, nominal: Draft, outlook: Outlook, rng: random.Random) -> Attempt:
    stage = outlook.request.part(0.2)
    start = dispatch(task, choices_of(task, nominal))
    if start.faults:
        start = min(start, by_rule(task, stage, work=0), key=strict_score(task))
    return anneal(task, start, tries_for(task, _WORK), rng, lambda _: not stage.remaining)


def _key(draft: Draft) -> object:
    volumes = (*draft.inflow, *(row[3] for row in draft.shipments))
    return *draft.receivers, *(row[:3] for row in draft.shipments), *(round(v, 6) for v in volumes)

"""Local search over the dispatcher's choices: simulated annealing on a fixed number of tries."""

import math
import random
from collections.abc import Callable
from dataclasses import replace

from optim.tank_farm.dispatch import ANY, Attempt, Choices, dispatch, runs_of
from optim.tank_farm.task import Task

Score = Callable[[Attempt], float]


def fault_price(task: Task) -> float:
    """For a step or a unit of volume: above anything that the fault could save."""
    price = 5 * max(tank.switch + tank.holding * task.steps for tank in task.tanks)
    return price + 2 * max((lot.pumping for lot in task.lots), default=0.0) or 1.0


def strict_score(task: Task) -> Score:
    """The cost, with a price on each fault."""
    price = fault_price(task)

    def score(attempt: Attempt) -> float:
        faults = attempt.faults
        return attempt.draft.cost + (price * (faults + 0.5) if faults else 0.0)

    return score


def tries_for(task: Task, work: int) -> int:
    """How many schedules make that much work, counted in steps dispatched."""
    return work // (task.steps + 2 * len(task.lots) + 10)


def anneal(
    task: Task,
    start: Attempt,
    tries: int,
    rng: random.Random,
    stop: Callable[[Attempt], bool] = lambda best: False,
    score: Score | None = None,
    warmth: float = 0.05,
) -> Attempt:
    """The best attempt met. Without a `score` of the caller's, any valid one beats the others."""
    strict, score = score is None, score or strict_score(task)
    best = now = start
    best_score = now_score = score(start)
    heat = warmth * max(t.switch + t.holding * task.steps for t in task.tanks)
    for done in range(tries):
        if stop(best):
            break
        trial = dispatch(task, neighbor(task, now, rng))
        value = score(trial)
        seeking = strict and best.faults
        temperature = 0.3 * fault_price(task) if seeking else heat * 0.02 ** (done / tries)
        if value <= now_score - temperature * math.log(1 - rng.random()):
            now, now_score = trial, value
        if strict and bool(trial.faults) != bool(best.faults):
            better = not trial.faults
        else:
            better = value < best_score - 1e-9 * abs(best_score)
        if better:
            best, best_score = trial, value
    return best


def neighbor(task: Task, attempt: Attempt, rng: random.Random) -> Choices:
    """The attempt's choices with one change, or now and then a few."""
    choices = replace(attempt.choices, receivers=attempt.draft.receivers)
    while True:
        draw = rng.random()
        if draw < 0.6 or (draw >= 0.75 and not task.lots):
            choices = replace(choices, receivers=_other_receivers(task, choices.receivers, rng))
        elif draw < 0.75:
            choices = replace(choices, inflow=_other_inflow(task, choices, rng))
        elif draw < 0.92:
            choices = replace(choices, starts=_other_starts(task, attempt, rng))
        else:
            sources = choices.sources[:]
            sources[rng.randrange(len(sources))] = rng.randrange(ANY, len(task.tanks))
            choices = replace(choices, sources=sources)
        if rng.random() < 0.65:
            return choices


def _distance(rng: random.Random) -> int:
    return 1 + int(rng.expovariate(0.4))


def _other_receivers(task: Task, receivers: list[int], rng: random.Random) -> list[int]:
    tank, start, end = rng.choice(runs_of(receivers))
    other, draw = rng.randrange(len(task.tanks)), rng.random()
    if draw < 0.15:  # two tanks trade places from here on
        trade = {tank: other, other: tank}
        return receivers[:start] + [trade.get(k, k) for k in receivers[start:]]
    if draw < 0.3:  # the run starts earlier
        other, start, end = tank, max(0, start - _distance(rng)), start
    elif draw < 0.45:  # it ends later
        other, start, end = tank, end, min(task.steps, end + _distance(rng))
    elif draw < 0.6:  # a neighbor takes it over
        other = receivers[rng.choice((max(start - 1, 0), min(end, task.steps - 1)))]
    elif draw < 0.75:  # another tank takes its end
        start = rng.randrange(start, end)
    elif draw < 0.85:  # or its beginning
        end = rng.randrange(start, end) + 1
    return receivers[:start] + [other] * (end - start) + receivers[end:]


def _other_inflow(task: Task, choices: Choices, rng: random.Random) -> list[float]:
    _, start, end = rng.choice(runs_of(choices.receivers))
    if rng.random() < 0.6:
        start = rng.randrange(start, end)
        end = rng.choice((start + 1, end))
    volume = rng.choice((task.least, task.least, task.most, rng.uniform(task.least, task.most)))
    return choices.inflow[:start] + [volume] * (end - start) + choices.inflow[end:]


def _other_starts(task: Task, attempt: Attempt, rng: random.Random) -> list[int]:
    starts = attempt.choices.starts[:]
    stalled = [index for index, steps in enumerate(attempt.stalls) if steps]
    index = rng.choice(stalled) if stalled else rng.randrange(len(starts))
    lot = task.lots[index]
    shift = rng.choice((attempt.stalls[index] or -task.steps, _distance(rng), -_distance(rng)))
    starts[index] = max(lot.first, min(starts[index] + shift, lot.end - lot.fewest_steps))
    return starts

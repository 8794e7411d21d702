"""Work a few choices out into a whole schedule, step by step, as an operator would."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from optim.tank_farm.task import TINY, Draft, Lot, Task, steps_up

ANY = -1
"""No wish for a particular tank."""


@dataclass(frozen=True, slots=True)
class Choices:
    """Wishes, which give way where a tank is full or empty."""

    receivers: list[int]
    """By step. A tank takes over in the step in which it is first named."""
    inflow: list[float]
    starts: list[int]
    """By lot, the earliest step."""
    sources: list[int]
    """By lot, the tank to try first."""


@dataclass(frozen=True, slots=True)
class Attempt:
    """A draft, with what keeps it from being a valid plan."""

    choices: Choices
    draft: Draft
    lost: float
    stalls: list[int]
    """By lot, the steps for which it was interrupted."""
    late: list[int]
    short: list[float]

    @property
    def faults(self) -> float:
        return self.lost + sum(self.stalls) + sum(self.late) + sum(self.short)


def plain_choices(task: Task, inflow: float) -> Choices:
    """No wishes but a steady inflow."""
    starts = [lot.first for lot in task.lots]
    return Choices([ANY] * task.steps, [inflow] * task.steps, starts, [ANY] * len(task.lots))


def choices_of(task: Task, draft: Draft) -> Choices:
    """Wishes that lead to much the same schedule as the draft's."""
    starts, sources = [lot.first for lot in task.lots], [ANY] * len(task.lots)
    for step, tank, lot, _ in reversed(draft.shipments):
        starts[lot], sources[lot] = step, tank
    inflow = [min(max(volume, task.least), task.most) for volume in draft.inflow]
    return Choices(draft.receivers, inflow, starts, sources)


def runs_of(receivers: Sequence[int]) -> list[tuple[int, int, int]]:
    """Each unbroken run of receipts, as its tank, its first step and the step after its last."""
    runs, start = [], 0
    for tank, steps in groupby(receivers):
        end = start + len(list(steps))
        runs.append((tank, start, end))
        start = end
    return runs


def dispatch(task: Task, choices: Choices) -> Attempt:
    return _Dispatcher(task, choices).run()


def _portion(lot: Lot, left: float, limit: float) -> float:
    """The most, up to a limit, that leaves a rest which whole steps can still pump; else 0."""
    if left <= limit + TINY:
        return left
    volume = min(limit, left - lot.least * steps_up((left - limit) / lot.most))
    return volume if volume > max(lot.least - TINY, TINY) else 0.0


class _Dispatcher:
    def __init__(self, task: Task, choices: Choices) -> None:
        self.task, self.choices = task, choices
        self.stock = [tank.level - tank.low for tank in task.tanks]
        self.size = [tank.high - tank.low for tank in task.tanks]
        self.ready = [max(tank.ready, tank.back) for tank in task.tanks]
        self.left = [lot.volume for lot in task.lots]
        self.stalls = [0] * len(task.lots)
        self.receiver = ANY if task.receiver is None else task.receiver
        self.turns = [[task.steps] for _ in task.tanks]
        """By tank, the steps at which it is to take over, the next one last."""
        for tank, start, _ in reversed(runs_of(choices.receivers)):
            if tank != ANY:
                self.turns[tank].append(start)
        self.order: list[int] = []
        self.shipments: list[tuple[int, int, int, float]] = []
        self.cost = task.steps * sum(tank.holding * tank.level for tank in task.tanks)
        self.lost = 0.0

    def run(self) -> Attempt:
        task, starts, lots = self.task, self.choices.starts, self.task.lots
        waiting = sorted(range(len(lots)), key=lambda i: (-starts[i], -lots[i].end))
        running: list[int] = []
        ends = [task.steps] * len(lots)
        receivers, inflow = [], []
        for step in range(task.steps):
            inflow.append(self._receive(step))
            receivers.append(self.receiver)
            while waiting and starts[waiting[-1]] <= step:
                running.append(waiting.pop())
            busy: list[int] = []
            for lot in running[:]:
                self._send(step, lot, busy)
                if not self.left[lot]:
                    running.remove(lot)
                    ends[lot] = step + 1
        late = [max(0, end - lot.end) for end, lot in zip(ends, lots, strict=True)]
        draft = Draft(receivers, inflow, self.shipments, self.cost)
        return Attempt(self.choices, draft, self.lost, self.stalls, late, self.left)

    def _receive(self, step: int) -> float:
        task, wishes, tank = self.task, self.choices.receivers, self.receiver
        pace = task.pace.get(step, 1.0)
        least = task.least * pace
        turn = step == 0 or wishes[step] != wishes[step - 1]
        if turn or self.size[tank] - self.stock[tank] < least - TINY:
            tank = self._line_up(step, least)
        volume = self.choices.inflow[step] * pace
        room = self.size[tank] - self.stock[tank] if step >= task.tanks[tank].back else 0.0
        if volume > room:
            volume = max(room, 0.0)
            self.lost += least - volume if volume < least - TINY else 0.0
        self.stock[tank] += volume
        self.ready[tank] = step + 1 + task.settle
        self.cost += task.tanks[tank].holding * volume * (task.steps - step)
        return volume

    def _line_up(self, step: int, least: float) -> int:
        """Choose the receiver: the one wished for, the present, the next in turn, the emptiest."""
        tanks, old, stock = self.task.tanks, self.receiver, self.stock
        for turns in self.turns:
            while turns[-1] <= step:
                turns.pop()
        room = {k: self.size[k] - stock[k] for k, tank in enumerate(tanks) if step >= tank.back}
        fit = [k for k in room if room[k] >= least - TINY]
        wish = self.choices.receivers[step]
        bound = self.task.fill_to_full and stock[old] + tanks[old].low < tanks[old].full - TINY
        if wish in fit and not (bound and old in fit):
            self.receiver = wish
        elif old not in fit and fit:
            self.receiver = min(fit, key=lambda k: (self.turns[k][-1], -room[k]))
        elif old == ANY:
            self.receiver = 0
        if old not in (ANY, self.receiver):
            self.cost += tanks[old].switch
        # Empty first the tank that receives next, then the dearest, then the lowest.
        self.order = sorted(
            range(len(tanks)), key=lambda k: (self.turns[k][-1], -tanks[k].holding, stock[k])
        )
        return self.receiver

    def _send(self, step: int, index: int, busy: list[int]) -> None:
        lot, left, favorite = self.task.lots[index], self.left[index], self.choices.sources[index]
        wanted = _portion(lot, left, lot.most * lot.pace.get(step, 1.0))
        source, volume = ANY, 0.0
        for tank in self.order if favorite == ANY else (favorite, *self.order):
            stock = self.stock[tank]
            if stock <= TINY or self.ready[tank] > step or tank in busy:
                continue
            if stock >= wanted:
                source, volume = tank, wanted
                break
            part = _portion(lot, left, stock)
            if part > volume:
                source, volume = tank, part
                if steps_up((left - part) / lot.most) == steps_up((left - wanted) / lot.most):
                    break  # the tank's last drops cost the lot no time
        if not volume:
            self.stalls[index] += left < lot.volume
            return
        busy.append(source)
        self.stock[source] -= volume
        self.left[index] = left - volume
        self.shipments.append((step, source, index, volume))
        saved = self.task.tanks[source].holding * (self.task.steps - step)
        self.cost += (lot.pumping - saved) * volume

"""The mixed-integer model: the paper's rules, written so that its relaxation pays for switches.

In the printed model every tank can receive a little and send a little in every step, and no switch
is ever paid. Here a receipt is `fresh` until its tank stops receiving, and only then can be sent.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import pulp

from optim.solver import Model, Solution
from optim.tank_farm.task import TINY, Draft, Lot, Store, Task, steps_down


def size_of(task: Task) -> int:
    """Roughly the number of variables, to judge whether there is time to build the model."""
    return len(task.tanks) * (5 * task.steps + 2 * sum(lot.end - lot.first for lot in task.lots))


class Formulation:
    """With `elastic`, lots may fall short and production may be lost, and that is minimized."""

    def __init__(self, task: Task, elastic: bool = False) -> None:
        self.task, self._elastic = task, elastic
        self._problem = pulp.LpProblem("tank_farm")
        self._count = 0
        self._costs: list[tuple[Any, float]] = []
        self.receives = [[self._binary() for _ in range(task.steps)] for _ in task.tanks]
        self.inflow = [[self._amount() for _ in range(task.steps)] for _ in task.tanks]
        self.sends: dict[tuple[int, int], dict[int, tuple[Any, Any]]] = defaultdict(dict)
        """By tank and step, then by lot: whether it sends, and how much."""
        self.started: list[dict[int, Any]] = []
        self.ended: list[dict[int, Any]] = []
        self.short = [self._amount(lot.volume if elastic else 0.0) for lot in task.lots]
        self.lost = [self._amount(task.least if elastic else 0.0) for _ in range(task.steps)]
        self.stops: list[Any] = []
        for step in range(task.steps):
            self._require(pulp.lpSum(row[step] for row in self.receives) == 1)  # (7)
        for index, lot in enumerate(task.lots):
            self._add_lot(index, lot)
        for index, tank in enumerate(task.tanks):
            self._add_tank(index, tank)
        # Branching on this count is what closes the gap.
        self.switches = self._variable(0, task.steps, "Integer")
        self._require(pulp.lpSum(self.stops) == self.switches)
        if elastic:
            self._costs = [(variable, 1.0) for variable in (*self.short, *self.lost)]
        self.money = max((cost for _, cost in self._costs), default=0.0) or 1.0
        """What 1 of the objective stands for."""
        self._problem.setObjective(pulp.LpAffineExpression(self._costs) / self.money)
        self.model = Model.from_pulp(self._problem)
        self.integers = self.columns(v for v in self._problem.variables() if v.cat == "Integer")

    def columns(self, variables: Iterable[Any]) -> list[int]:
        return [self.model.column(variable) for variable in variables]

    def _variable(self, low: float, high: float | None, kind: str = "Continuous") -> Any:
        self._count += 1
        return self._problem.add_variable(f"v{self._count:08}", low, high, kind)

    def _amount(self, high: float | None = None) -> Any:
        return self._variable(0.0, high)

    def _binary(self) -> Any:
        return self._variable(0, 1, "Integer")

    def _require(self, constraint: Any) -> None:
        self._problem.addConstraint(constraint)

    def _add_lot(self, index: int, lot: Lot) -> None:
        """Two staircases, `started` and `ended`, stand for equations 9 to 12 and 21 to 28."""
        window = range(lot.first, lot.end)
        started = {step: self._binary() for step in window}
        ended = {step: self._binary() for step in range(lot.first, lot.end + 1)}
        self.started.append(started)
        self.ended.append(ended)
        for stairs in (started, ended):
            for before, after in pairwise(stairs.values()):
                self._require(before <= after)
        self._require(ended[lot.end] == 1)
        fewest = 0 if self._elastic else lot.fewest_steps
        for step, variable in ended.items():
            self._require(variable <= started.get(min(step - fewest, lot.end - 1), 0))
            if step - lot.most_steps in started:
                self._require(variable >= started[step - lot.most_steps])
        volumes = []
        for step in window:
            for tank in range(len(self.task.tanks)):
                sends, volume = self.sends[tank, step][index] = self._binary(), self._amount()
                self._require(volume <= lot.most * sends)  # (14)
                self._require(volume >= lot.least * sends)
                self._costs.append((volume, lot.pumping))
                volumes.append(volume)
            senders = (self.sends[tank, step][index][0] for tank in range(len(self.task.tanks)))
            self._require(pulp.lpSum(senders) == started[step] - ended[step])  # (8)
        self._require(pulp.lpSum(volumes) + self.short[index] == lot.volume)  # (17)

    def _add_tank(self, index: int, tank: Store) -> None:
        task, receives = self.task, self.receives[index]
        size = tank.high - tank.low
        level, fresh = tank.level, 0.0
        for step, (on, inflow) in enumerate(zip(receives, self.inflow[index], strict=True)):
            self._require(inflow <= task.most * on)  # (13)
            self._require(inflow + self.lost[step] >= task.least * on)
            sends = self.sends[index, step].values()
            if sends:  # (6), and settling
                sending = pulp.lpSum(flag for flag, _ in sends)
                for earlier in receives[max(0, step - task.settle) : step + 1]:
                    self._require(sending + earlier <= 1)
            before, level = level, self._variable(tank.low, tank.high)  # (16)
            self._require(level == before + inflow - pulp.lpSum(v for _, v in sends))  # (15)
            self._costs.append((level, tank.holding))
            run = min(size, task.most * (step + 1))
            self._require(fresh + inflow <= run * on)
            self._require(level >= tank.low + fresh + inflow)
            if step + 1 < task.steps:
                stop = self._stop(tank, on, receives[step + 1], level)
                carried, fresh = fresh + inflow, self._amount()
                self._require(fresh <= carried)
                self._require(fresh <= run * (on - stop))
                self._require(fresh >= carried - run * stop)
        if task.least > TINY and not self._elastic:
            self._limit_runs(receives, steps_down(size / task.least))

    def _stop(self, tank: Store, on: Any, next_on: Any, level: Any) -> Any:
        """Whether the tank stops receiving after this step: equations 18 to 20."""
        stop = self._amount(1.0)
        self._require(stop >= on - next_on)
        self._require(stop <= on)
        self._require(stop <= 1 - next_on)
        if self.task.fill_to_full:
            self._require(level >= tank.low + (tank.full - tank.low) * stop)
        self._costs.append((stop, tank.switch))
        self.stops.append(stop)
        return stop

    def _limit_runs(self, receives: list[Any], longest: int) -> None:
        """A tank that is receiving stops before it would overflow from empty."""
        stops = self.stops[len(self.stops) - (self.task.steps - 1) :]
        for step in range(self.task.steps - longest):
            self._require(receives[step] <= pulp.lpSum(stops[step : step + longest]))

    def start_from(self, draft: Draft) -> dict[int, float]:
        """The draft's value of every integer column."""
        ones = [self.receives[tank][step] for step, tank in enumerate(draft.receivers)]
        spans = defaultdict(list)
        for step, tank, lot, _ in draft.shipments:
            ones.append(self.sends[tank, step][lot][0])
            spans[lot].append(step)
        for lot, steps in spans.items():
            ones += [v for step, v in self.started[lot].items() if step >= steps[0]]
            ones += [v for step, v in self.ended[lot].items() if step > steps[-1]]
        values = dict.fromkeys(self.integers, 0.0) | dict.fromkeys(self.columns(ones), 1.0)
        values[self.model.column(self.switches)] = sum(a != b for a, b in pairwise(draft.receivers))
        return values

    def draft(self, solution: Solution) -> Draft:
        steps, tanks = range(self.task.steps), range(len(self.task.tanks))
        receivers = [max(tanks, key=lambda k: solution[self.receives[k][s]]) for s in steps]
        shipments = sorted(
            (step, tank, lot, solution[volume])
            for (tank, step), lots in self.sends.items()
            for lot, (sends, volume) in lots.items()
            if solution[sends] > 0.5
        )
        # A lot with no rate_min may be "running" at rate 0 before it starts and after it ends.
        first = {lot: step for step, _, lot, volume in reversed(shipments) if volume > TINY}
        last = {lot: step for step, _, lot, volume in shipments if volume > TINY}
        return Draft(
            receivers,
            [solution[self.inflow[tank][step]] for step, tank in enumerate(receivers)],
            [row for row in shipments if first.get(row[2], 0) <= row[0] <= last.get(row[2], -1)],
            solution.objective * self.money,
        )

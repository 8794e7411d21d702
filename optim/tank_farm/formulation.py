"""The mixed-integer model: the paper's rules, written so that its relaxation pays for switches.

In the printed model every tank can receive a little and send a little in every step, and no switch
is ever paid. Here a receipt is `fresh` until its tank stops receiving, and only then can be sent.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, Literal

import numpy as np
import pulp

from optim.request import Request
from optim.solver import Model, Solution
from optim.tank_farm.task import TINY, Draft, Lot, Store, Task

_VARIABLES_A_SECOND = 3_000
_LP_VARIABLES_A_SECOND = 40_000


def size_of(task: Task) -> int:
    """Roughly the number of variables, with an allowance for the rows of a long settling time."""
    windows = sum(lot.end - lot.first for lot in task.lots)
    return len(task.tanks) * ((5 + task.settle // 4) * task.steps + 2 * windows)


def in_reach(task: Task, request: Request) -> bool:
    """Whether the model can be built in a fraction of the time that is left."""
    return size_of(task) <= _VARIABLES_A_SECOND * min(request.remaining, 60.0)


def lps_in(task: Task, seconds: float) -> float:
    """A work limit: how many relaxations fit well inside that time."""
    return _LP_VARIABLES_A_SECOND * min(seconds, 600.0) / size_of(task)


class Formulation:
    """One of three kinds of model, alive in HiGHS.

    - `exact`: its optimum is the best plan.
    - `relaxed`: a linear program, in which tanks may share a step's pumping.
    - `elastic`: lots may fall short and production may be lost, and only that is minimized.
    """

    def __init__(self, task: Task, kind: Literal["exact", "relaxed", "elastic"] = "exact") -> None:
        self.task = task
        self._elastic, self._relaxed = kind == "elastic", kind == "relaxed"
        self._problem = pulp.LpProblem("tank_farm")
        self._count = 0
        self._costs: list[tuple[Any, float]] = []
        self.receives = [[self._whole() for _ in range(task.steps)] for _ in task.tanks]
        self.inflow: list[list[Any]] = []
        self.sends: dict[tuple[int, int], dict[int, tuple[Any, Any]]] = defaultdict(dict)
        """By tank and step, then by lot: whether it sends, and how much."""
        self.started: list[dict[int, Any]] = []
        self.ended: list[dict[int, Any]] = []
        self.short: list[Any] = []
        self.lost: list[tuple[int, Any]] = []
        self.stops: list[list[Any]] = []
        """By tank and step: whether it stops receiving after that step."""
        for step in range(task.steps):
            self._require(pulp.lpSum(row[step] for row in self.receives) == 1)  # (7)
        for index, lot in enumerate(task.lots):
            self._add_lot(index, lot)
        for index, tank in enumerate(task.tanks):
            self._add_tank(index, tank)
        self.stop_counts = [self._count_of(stops) for stops in self.stops]
        self.switches = self._count_of(self.stop_counts)
        if self._elastic:
            self._costs = [(v, 1.0) for v in (*self.short, *(v for _, v in self.lost))]
        self.money = max((cost for _, cost in self._costs), default=0.0) or 1.0
        """What 1 of the objective stands for."""
        self.money /= 1 if self._elastic else 100  # keeps small costs clear of the tolerances
        objective = pulp.LpAffineExpression([(v, c / self.money) for v, c in self._costs])
        self._problem.setObjective(objective)
        self.model = Model.from_pulp(self._problem)
        self.integers = self.columns(v for v in self._problem.variables() if v.cat == "Integer")
        self.receiving = np.array([self.columns(row) for row in self.receives])

    def fix_receivers(self, receivers: Sequence[int]) -> None:
        on = np.equal.outer(range(len(self.task.tanks)), receivers).ravel()
        self.model.set_bounds(self.receiving, on, on)

    def columns(self, variables: Iterable[Any]) -> list[int]:
        return [self.model.column(variable) for variable in variables]

    def _variable(self, low: float, high: float | None, kind: str = "Continuous") -> Any:
        self._count += 1
        return self._problem.add_variable(f"v{self._count:08}", low, high, kind)

    def _amount(self, high: float | None = None) -> Any:
        return self._variable(0.0, high)

    def _whole(self, high: int = 1) -> Any:
        return self._variable(0, high, "Continuous" if self._relaxed else "Integer")

    def _count_of(self, parts: list[Any]) -> Any:
        count = self._whole(self.task.steps)
        self._require(pulp.lpSum(parts) == count)
        return count

    def _require(self, constraint: Any) -> None:
        self._problem.addConstraint(constraint)

    def _add_lot(self, index: int, lot: Lot) -> None:
        """Two staircases, `started` and `ended`, stand for equations 9 to 12 and 21 to 28."""
        window = range(lot.first, lot.end)
        started = {step: self._whole() for step in window}
        ended = {step: self._whole() for step in range(lot.first, lot.end + 1)}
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
        volumes = [self._add_pumping(index, step, started[step] - ended[step]) for step in window]
        if self._elastic:
            self.short.append(self._amount(lot.volume))
            volumes.append(self.short[-1])
        self._require(pulp.lpSum(volumes) == lot.volume)  # (17)

    def _add_pumping(self, index: int, step: int, running: Any) -> Any:
        """A lot's volume in one step: equations 8 and 14."""
        lot, tanks = self.task.lots[index], range(len(self.task.tanks))
        volumes = [self._amount() for _ in tanks]
        total = pulp.lpSum(volumes)
        if self._relaxed:
            flags = [volume * (1 / lot.most) for volume in volumes]
            self._require(total <= lot.most * running)
            self._require(total >= lot.least * running)
        else:
            flags = [self._whole() for _ in tanks]
            self._require(pulp.lpSum(flags) == running)
            for flag, volume in zip(flags, volumes, strict=True):
                self._require(volume <= lot.most * flag)
                self._require(volume >= lot.least * flag)
        for tank in tanks:
            self.sends[tank, step][index] = flags[tank], volumes[tank]
            self._costs.append((volumes[tank], lot.pumping))
        return total

    def _add_tank(self, index: int, tank: Store) -> None:
        task, receives = self.task, self.receives[index]
        inflows = [self._inflow(step, on) for step, on in enumerate(receives)]
        stops = [self._stop(tank, on, next_on) for on, next_on in pairwise(receives)]
        self.inflow.append(inflows)
        self.stops.append(stops)
        level, fresh = tank.level, 0.0
        for step, inflow in enumerate(inflows):
            sends = self.sends[index, step].values()
            if sends:  # (6), and settling
                sending = pulp.lpSum(flag for flag, _ in sends)
                for earlier in receives[max(0, step - task.settle) : step + 1]:
                    self._require(sending + earlier <= 1)
            before, level = level, self._variable(tank.low, tank.high)  # (16)
            self._require(level == before + inflow - pulp.lpSum(v for _, v in sends))  # (15)
            self._costs.append((level, tank.holding))
            fresh, run = fresh + inflow, min(tank.high - tank.low, task.most * (step + 1))
            self._require(level >= tank.low + fresh)
            self._require(fresh <= run * receives[step])
            if step < len(stops):
                carried, fresh = fresh, self._amount()
                self._require(fresh >= carried - run * stops[step])
                if task.fill_to_full:
                    self._require(level >= tank.low + (tank.full - tank.low) * stops[step])

    def _inflow(self, step: int, on: Any) -> Any:
        """Equation 13."""
        inflow = self.task.least * on
        if self.task.most > self.task.least:
            extra = self._amount()
            self._require(extra <= (self.task.most - self.task.least) * on)
            inflow += extra
        if self._elastic:
            lost = self._amount()
            self._require(lost <= self.task.least * on)
            self.lost.append((step, lost))
            inflow -= lost
        return inflow

    def _stop(self, tank: Store, on: Any, next_on: Any) -> Any:
        """Equations 18 to 20."""
        stop = self._amount(1.0)
        self._require(stop >= on - next_on)
        self._require(stop <= on)
        self._require(stop <= 1 - next_on)
        self._costs.append((stop, tank.switch))
        return stop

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
        stopped = Counter(old for old, new in pairwise(draft.receivers) if old != new)
        counts = [stopped[tank] for tank in range(len(self.task.tanks))]
        columns = self.columns([*self.stop_counts, self.switches])
        return values | dict(zip(columns, [*counts, sum(counts)], strict=True))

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
            [
                sum(share * solution[v] for v, share in self.inflow[tank][step].items())
                for step, tank in enumerate(receivers)
            ],
            [row for row in shipments if first.get(row[2], 0) <= row[0] <= last.get(row[2], -1)],
            solution.objective * self.money,
        )

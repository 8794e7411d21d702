"""Branch and bound over receiving patterns, for farms whose good plans have few switches.

It decides how many switches there are, then which tanks take turns, then when each turn ends. A
linear program bounds each family of patterns; the few patterns that survive are solved exactly.
"""

import heapq
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, count

import numpy as np

from optim.tank_farm.formulation import Formulation
from optim.tank_farm.incumbent import Incumbent
from optim.tank_farm.task import Store, Task

_LPS_AN_EXACT_SOLVE = 5


@dataclass(frozen=True)
class Family:
    """The patterns with one switch within each window, whose first turns go to these tanks."""

    windows: tuple[tuple[int, int], ...]
    """The earliest and the latest step at which the next tank takes over."""
    tanks: tuple[int, ...] = ()

    @property
    def is_single(self) -> bool:
        return len(self.tanks) > len(self.windows) and all(a == b for a, b in self.windows)

    def turns(self, steps: int) -> Iterator[tuple[int, int]]:
        """The span of steps within which each turn lies."""
        starts = (0, *(earliest for earliest, _ in self.windows))
        return zip(starts, (*(latest for _, latest in self.windows), steps), strict=True)


class PatternSearch:
    def __init__(self, task: Task, best: Incumbent) -> None:
        self._task, self._best = task, best
        self._form = form = Formulation(task, "relaxed")
        self._stops = np.array([form.columns(stops) for stops in form.stops])
        self._counts = form.columns(form.stop_counts)
        self._switches = form.columns([form.switches])
        self._kinds = [replace(tank, id="") for tank in task.tanks]
        self._queue: list[tuple[float, int, Family]] = []
        self._order = count()

    def begin(self, limit: int) -> bool:
        """Queue every better plan's family; False if one may have more switches than the limit."""
        most, steps = self._most_switches(limit), self._task.steps
        if most is None:
            return False
        for n in reversed(range(min(most, steps - 1) + 1)):
            windows = tuple((i + 1, steps - n + i) for i in range(n))
            self._push(self._best.bound or 0.0, Family(windows))
        return True

    def _push(self, bound: float, family: Family) -> None:
        heapq.heappush(self._queue, (bound, -next(self._order), family))

    def _most_switches(self, limit: int) -> int | None:
        for switches in range(limit + 1, 0, -1):
            self._form.model.set_bounds(self._switches, switches, math.inf)
            if self._bound() < self._best.cutoff:
                return switches if switches <= limit else None
        return 0

    def run(self, budget: float = math.inf) -> None:
        """Search on, the lowest bound first, to a proof, that many LPs, or the end of the time."""
        best, queue = self._best, self._queue
        while queue and queue[0][0] < best.cutoff:
            best.raise_bound(queue[0][0])
            if budget <= 0 or not best.request.remaining:
                return
            known, _, family = heapq.heappop(queue)
            if not family.is_single:
                for child in self._split(family):
                    budget -= 1
                    self._restrict(child)
                    # Rounded, so that among equal bounds the newest family goes first.
                    bound = max(known, float(f"{self._bound():.10g}"))
                    if bound < best.cutoff:
                        self._push(bound, child)
            elif best.try_receivers(self._receivers(family), best.request.remaining):
                budget -= _LPS_AN_EXACT_SOLVE
            else:
                self._push(known, family)
                return
        best.raise_bound(best.cutoff if best.request.gap else best.cost)

    def _bound(self) -> float:
        model, money = self._form.model, self._form.money
        solution = model.solve(self._best.request.remaining)
        if solution.status == "optimal":
            return solution.objective * money
        return math.inf if solution.status == "infeasible" else -math.inf

    def _split(self, family: Family) -> Iterator[Family]:
        if len(family.tanks) <= len(family.windows):
            # Of identical tanks that have had no turn, one stands for all.
            unused: dict[Store, int] = {}
            for tank, kind in enumerate(self._kinds):
                is_new = tank not in family.tanks
                if is_new and unused.setdefault(kind, tank) != tank:
                    continue
                if family.tanks[-1:] != (tank,):
                    yield replace(family, tanks=(*family.tanks, tank))
            return
        windows = family.windows
        at = max(range(len(windows)), key=lambda i: windows[i][1] - windows[i][0])
        earliest, latest = windows[at]
        middle = (earliest + latest) // 2
        for half in ((middle + 1, latest), (earliest, middle)):
            yield replace(family, windows=_in_order([*windows[:at], half, *windows[at + 1 :]]))

    def _restrict(self, family: Family) -> None:
        model, switches = self._form.model, len(family.windows)
        may_receive = np.zeros(self._form.receiving.shape)
        may_stop = np.zeros(self._stops.shape)
        for turn, (start, end) in enumerate(family.turns(self._task.steps)):
            who = family.tanks[turn] if turn < len(family.tanks) else slice(None)
            may_receive[who, start:end] = 1
            if turn < switches:
                may_stop[who, family.windows[turn][0] - 1 : end] = 1
        stopped = Counter(family.tanks[:switches])
        model.set_bounds(self._form.receiving, 0.0, may_receive.ravel())
        model.set_bounds(self._stops, 0.0, may_stop.ravel())
        model.set_bounds(self._counts, [stopped[k] for k in range(len(self._counts))], switches)
        model.set_bounds(self._switches, switches, switches)

    def _receivers(self, family: Family) -> list[int]:
        turns = zip(family.tanks, family.turns(self._task.steps), strict=True)
        return [tank for tank, (start, end) in turns for _ in range(start, end)]


def _in_order(windows: list[tuple[int, int]]) -> tuple[tuple[int, int], ...]:
    """Narrow the windows, given that each turn lasts at least a step."""
    earliest = accumulate((a for a, _ in windows), lambda before, a: max(a, before + 1))
    latest = accumulate((b for _, b in reversed(windows)), lambda after, b: min(b, after - 1))
    return tuple(zip(earliest, reversed(list(latest)), strict=True))

"""The rest of a run as a task that starts now, and a draft of it as a plan for the whole run."""

from dataclasses import replace
from itertools import takewhile

from optim.tank_farm.dispatch import ANY, Choices
from optim.tank_farm.task import Draft, Lot, Store, plan_of, steps_down, steps_up, task_of
from scenarios.tank_farm.plan import Shipment, TankFarmPlan
from scenarios.tank_farm.schema import TankFarm
from scenarios.tank_farm.state import TankFarmState

_GUESS_H = 2.0
"""Nobody knows how long a disturbance will last; the planner supposes this much longer.

For a tank, it supposes twice as long as the outage has lasted, if that is more.
"""
_LOOKAHEAD = 200
"""In steps. Beyond it the plan in force stands, so a replan costs the same at any horizon."""


class Present:
    """Step 0 of `task` is what is left of the step under way."""

    def __init__(self, farm: TankFarm, state: TankFarmState) -> None:
        self._farm, self._state = farm, state
        self._first = min(steps_down(state.now_h / farm.step_h), farm.steps - 1)
        self._span = max(self._first + 1 - state.now_h / farm.step_h, 1e-6)
        self._end = min(farm.steps, self._first + _LOOKAHEAD)
        self._number = {tank.id: index for index, tank in enumerate(farm.tanks)}
        self._next: dict[str, Shipment] = {}
        self._last: dict[str, int] = {}
        for row in sorted(state.plan.shipments, key=lambda row: row.step):
            self._last[row.customer] = row.step
            if row.step >= self._first:
                self._next.setdefault(row.customer, row)
        whole = task_of(farm)
        self._unit = whole.unit
        self._rates = {c.id: c.rate_max * farm.step_h / whole.unit for c in farm.customers}
        self.task = replace(
            whole,
            steps=self._end - self._first,
            tanks=tuple(self._store(tank) for tank in whole.tanks),
            lots=tuple(self._lot(lot) for lot in whole.lots if self._is_open(lot)),
            settle=steps_up(farm.settle_h * state.factors.get("settle", 1.0) / farm.step_h),
            receiver=None if state.receiver is None else self._number[state.receiver],
            pace=self._inflow_pace(),
        )

    def _step_at(self, hour: float) -> int:
        """The first step that starts at or after that hour."""
        if hour <= self._state.now_h + 1e-9:
            return 0
        return max(1, steps_up(hour / self._farm.step_h) - self._first)

    def _is_open(self, lot: Lot) -> bool:
        in_sight = self._end == self._farm.steps or self._last.get(lot.id, lot.end) < self._end
        return in_sight and self._state.left[lot.id] > 0

    def _store(self, tank: Store) -> Store:
        state = self._state
        share = min(state.factors.get(f"tank.{tank.id}.available", 1.0), 1.0)
        lasted_h = state.now_h - state.out_since_h.get(tank.id, state.now_h)
        return replace(
            tank,
            level=state.levels[tank.id] / self._unit,
            high=tank.low + share * (tank.high - tank.low) if 0 < share < 1 else tank.high,
            ready=self._step_at(state.settled_h[tank.id]),
            back=0 if share else self._step_at(state.now_h + max(_GUESS_H, 2 * lasted_h)),
        )

    def _lot(self, lot: Lot) -> Lot:
        """Orders assume a sound pump, so that a lot goes on the moment that its pump is back."""
        return replace(
            lot,
            volume=self._state.left[lot.id] / self._unit,
            least=0.0,
            most=self._rates[lot.id],
            first=max(0, lot.first - self._first),
            end=lot.end - self._first,
            pace={0: self._span},
        )

    def _inflow_pace(self) -> dict[int, float]:
        factor = self._state.factors.get("inflow", 1.0) * self._state.fuel_share
        pace, disturbed = {}, _GUESS_H / self._farm.step_h
        for step in range(min(self._end - self._first, steps_up(disturbed) + 1)):
            span = 1.0 if step else self._span
            pace[step] = span + (factor - 1) * min(span, disturbed)
            disturbed = max(0.0, disturbed - span)
        return pace

    def following(self) -> Choices:
        """What the operators will do if the plan stands."""
        task, state = self.task, self._state
        receivers, inflow = [ANY] * task.steps, [task.least] * task.steps
        for row in state.plan.receipts:
            if self._first <= row.step < self._end:
                receivers[row.step - self._first] = self._number[row.tank]
                inflow[row.step - self._first] = min(
                    max(row.volume / task.unit, task.least), task.most
                )
        if task.receiver is not None:  # a stand-in keeps the rest of the turn
            turn = len(list(takewhile(receivers[0].__eq__, receivers)))
            receivers[:turn] = [task.receiver] * turn
        starts, sources = [], []
        for lot in task.lots:
            due = self._next.get(lot.id)
            idle = 0 if lot.id in self._last else task.steps
            starts.append(max(lot.first, due.step - self._first if due else idle))
            source = state.sources.get(lot.id) or (due.tank if due else "")
            sources.append(self._number.get(source, ANY))
        return Choices(receivers, inflow, starts, sources)

    def revision(self, draft: Draft, inflow: list[float]) -> TankFarmPlan:
        """The plan in force with the draft in place of its near future.

        Rows give whole steps at undisturbed rates; `inflow` is what the draft asked for.
        """
        task, old, first = self.task, self._state.plan, self._first
        asked = [
            max(task.least, min(wish, got / pace)) if (pace := task.pace.get(step, 1.0)) else wish
            for step, (got, wish) in enumerate(zip(draft.inflow, inflow, strict=True))
        ]
        shipments = [(s, k, lot, v if s else v / self._span) for s, k, lot, v in draft.shipments]
        new = plan_of(task, replace(draft, inflow=asked, shipments=shipments), first)
        replanned = {row.customer for row in new.shipments}
        state = self._state
        replanned |= {lot for lot, left in state.left.items() if not left and state.pumped[lot]}
        kept = [r for r in old.shipments if r.step < first or r.customer not in replanned]
        receipts = [*(r for r in old.receipts if not first <= r.step < self._end), *new.receipts]
        return TankFarmPlan(
            method="replan",
            receipts=tuple(sorted(receipts, key=lambda row: row.step)),
            shipments=tuple(sorted([*kept, *new.shipments], key=lambda row: row.step)),
        )

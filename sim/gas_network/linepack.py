"""The gas in the pipes, moved on in steps whose length follows how fast pressures change."""

from dataclasses import replace

import numpy as np

from scenarios.gas_network.physics import SECONDS, Mask, Vector
from scenarios.gas_network.steady import Steady
from sim.gas_network.conditions import Conditions, Upsets
from sim.gas_network.layout import Layout
from sim.gas_network.step import Balance, Step, gas_at_ends

NOTICEABLE = 1e-4
"""A customer counts as curtailed once it lacks this share of its demand."""

# These five are shares of the layout's span of pressures.
_STEP_ERROR = 0.01
_NEWTON_ERROR = 1e-3
_CURTAILING_ERROR = 1e-6
_CLOSING_ERROR = 1e-7
_SETTLED = 1e-4

_FIRST_H = 1.0
_GROWTH = 4.0
_RESTART_H = 0.25
_TRIES = 12
_BACK_OFFS = 10


class Linepack:
    """`step` holds the flows now in force; `pressure` is where it started."""

    def __init__(self, layout: Layout, conditions: Conditions, rest: Step) -> None:
        self._layout, self._grid = layout, layout.grid
        self.conditions = conditions
        self.step = rest
        self.pressure = rest.pressure
        self.failed = False
        self._gas = self._grid.at_ends(*self._gas_at_ends()) + layout.fittings * self.pressure
        self._trapped = np.zeros(len(self._grid.tail))
        self._trend = np.zeros(self._grid.size)
        self._next_h = _FIRST_H
        self.served = self._served(rest)
        self.short = self._short(rest)

    def pressure_after(self, hours: float) -> Vector:
        """The pressures that far into the step."""
        return self.pressure + (self.step.pressure - self.pressure) * (hours / self.step.hours)

    def kg(self, pressure: Vector) -> float:
        """All the gas in the network at those pressures, that in shut pipes included."""
        flowing = self._grid.linepack(pressure) @ self.conditions.piping.is_open
        return float(flowing + self._trapped.sum() + self._layout.fittings * pressure.sum())

    def advance(self, hours: float) -> None:
        """Let the step run for that long. What a node gains is exactly what its flows leave."""
        step = self.step
        gain = step.valve - step.drawn - self._grid.outflow(step.pipe_flow, step.compressor_flow)
        self._gas = self._gas + gain * (hours * SECONDS)
        self.pressure = self.pressure_after(hours)

    def can_go_on(self, new: Conditions) -> bool:
        """Whether the step in force is as right under the new conditions as under the old."""
        old, step = self.conditions, self.step
        fits = np.where(step.held, step.valve <= new.most * (1 + 1e-6) + 1e-9, new.most == old.most)
        return (
            new.same_equipment
            and np.array_equal(new.demand, old.demand)
            and np.array_equal(new.least, old.least)
            and bool(fits.all())
        )

    def change(self, new: Conditions) -> None:
        """Meet new conditions, after `advance` and before `take_step`."""
        old = self.conditions
        if new.piping is not old.piping:
            self._shut_and_open(new.piping.is_open)
        jumps = new.piping is not old.piping or not np.array_equal(new.ratio, old.ratio)
        self._next_h = self._layout.shortest_h if jumps else _FIRST_H
        self._trend = np.zeros(self._grid.size)
        self.conditions = new

    def take_step(self, left_h: float) -> None:
        """Find the flows for as long a step as is accurate, and at most `left_h`."""
        layout, ratio = self._layout, self._ratio(self.pressure)
        shortest = layout.notice_h if self.short.any() else layout.shortest_h
        hours = min(max(min(self._next_h, self._until_curtailment()), shortest), left_h)
        tolerance = _CURTAILING_ERROR if self.short.any() else _NEWTON_ERROR
        step, error = None, 0.0
        for tries_left in reversed(range(_TRIES)):
            step = self._solve(ratio, hours, _CLOSING_ERROR if hours == left_h else tolerance)
            if step is None:
                hours /= _GROWTH
                continue
            # Implicit Euler errs by half of how far the step departs from the last one's trend.
            surprise = np.abs(step.pressure - self.pressure - self._trend * hours).max()
            error = float(surprise) / (2 * _STEP_ERROR * layout.span_bar)
            begins = (self._short(step) & ~self.short).any()
            if begins and shortest < layout.notice_h:
                shortest = layout.notice_h
                if hours < min(shortest, left_h) and tries_left:
                    hours = min(shortest, left_h)
                    continue
            if hours <= shortest or not tries_left or (error <= 2 and not begins):
                break
            hours = max(hours / max(error, _GROWTH if begins else 1.0), shortest)
        self._begin(step or self._standstill(min(_RESTART_H, left_h)), error)

    def _solve(self, ratio: Vector, hours: float, tolerance: float) -> Step | None:
        """Solved again at lower ratios if the compressors would push a pressure out of bounds."""
        layout, step = self._layout, None
        for _ in range(_BACK_OFFS):
            balance = Balance(layout, self.conditions, self._gas, ratio, hours)
            try:
                step = balance.solve(self.pressure, self.step, tolerance * layout.span_bar)
            except np.linalg.LinAlgError:
                return None
            if step is None or not (ratio > (allowed := self._ratio(step.pressure)) + 1e-3).any():
                break
            ratio = np.minimum(ratio, allowed)
        return step

    def _begin(self, step: Step, error: float) -> None:
        rise = step.pressure - self.pressure
        shift = float(np.abs(step.ratio - self.step.ratio).max(initial=0.0))
        self.step, self.served, self.short = step, self._served(step), self._short(step)
        self._trend = rise * (0.0 if shift > 0.01 else 1 / step.hours)  # a jump is no trend
        self._next_h = step.hours * min(max(0.9 / max(error, 1e-9) ** 0.5, 1.0), _GROWTH)
        if np.abs(self._ratio(step.pressure) - step.ratio).max(initial=0.0) > 1e-4:
            self._next_h = min(self._next_h, max(_RESTART_H, step.hours))
        elif np.abs(rise).max() < _SETTLED * self._layout.span_bar * min(step.hours, 1.0):
            self._next_h = np.inf

    def _ratio(self, pressure: Vector) -> Vector:
        """Compressors ease off to spare their discharge's max_bar and their suction's min_bar."""
        suction, discharge = self._grid.suction, self._grid.discharge
        pushing = self._layout.ceiling[discharge] / pressure[suction]
        pulling = pressure[discharge] / np.maximum(self.conditions.defended[suction], 1e-9)
        return np.minimum(self.conditions.ratio, np.maximum(np.minimum(pushing, pulling), 1.0))

    def _until_curtailment(self) -> float:
        """The hours until operators must act, if pressures keep falling as they are."""
        layout = self._layout
        margin = self.pressure - layout.floor
        falling = (self._trend < -1e-12) & (margin > _SETTLED * layout.span_bar)
        if self.short.any() or not falling.any():
            return np.inf
        hours = float((margin[falling] / -self._trend[falling]).min()) - layout.notice_h / 2
        return hours if hours > layout.notice_h / 4 else layout.notice_h

    def _served(self, step: Step) -> Vector:
        return step.drawn - step.valve * self._layout.is_customer

    def _short(self, step: Step) -> Mask:
        return self._served(step) < self.conditions.demand * (1 - NOTICEABLE)

    def _standstill(self, hours: float) -> Step:
        """The last resort when no step converges: nothing moves, so nothing is lost."""
        self.failed = True
        step, nothing = self.step, np.zeros(self._grid.size)
        flows = step.pipe_flow * 0, step.compressor_flow * 0
        return Step(hours, self.pressure, step.ratio, *flows, nothing, step.held, nothing)

    def _gas_at_ends(self) -> tuple[Vector, Vector]:
        return gas_at_ends(self._grid, self.conditions.piping.kg_per_bar, self.pressure)

    def _shut_and_open(self, is_open: Mask) -> None:
        """A shut pipe keeps its gas, and gives it back, evened out, when it opens."""
        grid = self._grid
        tail, head = self._gas_at_ends()
        actual = self._gas / (grid.at_ends(tail, head) + self._layout.fittings * self.pressure)
        tail, head = tail * actual[grid.tail], head * actual[grid.head]
        freed = self._trapped * is_open / 2
        self._gas = grid.at_ends(tail * is_open + freed, head * is_open + freed)
        self._gas += self._layout.fittings * self.pressure * actual
        self._trapped = np.where(is_open, 0.0, self._trapped + tail + head)


def at_rest(planned: Steady) -> tuple[Layout, Conditions, Step]:
    """How every run begins: as planned, or as it settles if the plan breaks a bound."""
    layout, grid = Layout(planned), planned.grid
    conditions = Conditions(layout, Upsets.none(layout), planned.ratio)
    flows = planned.pipe_flow, planned.compressor_flow
    pressure = np.maximum(planned.pressure, np.minimum(layout.floor, grid.held_bar.max()))
    rest = Step(
        np.inf, pressure, planned.ratio, *flows, planned.intake, grid.is_supply, conditions.demand
    )
    if layout.in_bounds and np.allclose(planned.ratio, conditions.ratio):
        return layout, conditions, rest
    linepack = Linepack(
        layout, conditions, replace(rest, ratio=conditions.ratio, pipe_flow=flows[0] * 0)
    )
    left_h = 1e4
    for _ in range(500):
        linepack.take_step(left_h)
        linepack.advance(linepack.step.hours)
        if (left_h := left_h - linepack.step.hours) <= 0:
            break
    return layout, conditions, linepack.step

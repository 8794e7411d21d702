"""One implicit step of the pressures, with the curtailment that keeps them above their minimums.

Friction is quasi-steady, and each pipe's linepack is kept at its two ends. The mean pressure is
(p1 + p2) / 2 + (p1 - p2)^2 / (6 (p1 + p2)): each end keeps its half of the first term, and the
higher end all of the second. So a rise in one pressure never lowers another.
"""

from dataclasses import dataclass

import numpy as np

from scenarios.gas_network.grid import Grid, Jacobian, linear_pipes
from scenarios.gas_network.physics import SECONDS, Mask, Vector
from sim.gas_network.conditions import Conditions
from sim.gas_network.layout import Layout

_ITERATIONS = 40
_BOLD_ITERATIONS = 10
"""After these, valves switch one at a time, so that they cannot chase each other in a circle."""


@dataclass(frozen=True)
class Step:
    """Flows in kg/s that last for `hours`, and the pressures at their end."""

    hours: float
    pressure: Vector
    ratio: Vector
    pipe_flow: Vector
    compressor_flow: Vector
    valve: Vector
    """What enters at each node's valve."""
    held: Mask
    """Whether that valve is holding its setpoint, and not at one of its limits."""
    drawn: Vector
    """What each rationed customer gets."""


def gas_at_ends(grid: Grid, kg_per_bar: Vector, pressure: Vector) -> tuple[Vector, Vector]:
    """The kg that each pipe keeps at its tail and at its head."""
    tail, head = pressure[grid.tail], pressure[grid.head]
    bulge = (tail - head) ** 2 / (6 * (tail + head))
    up = tail > head
    return kg_per_bar * (tail / 2 + bulge * up), kg_per_bar * (head / 2 + bulge * ~up)


class Balance:
    """The nodes' mass balances over a step that starts with `gas` kg at each."""

    def __init__(
        self, layout: Layout, conditions: Conditions, gas: Vector, ratio: Vector, hours: float
    ) -> None:
        self._layout, self._grid, self._conditions = layout, layout.grid, conditions
        self._ratio, self._hours = ratio, hours
        seconds = hours * SECONDS
        self._opening = gas / seconds
        self._storage = conditions.piping.node_kg_per_bar / seconds
        self._bulge = conditions.piping.kg_per_bar / (6 * seconds)

    def solve(self, pressure: Vector, last: Step, tolerance_bar: float) -> Step | None:
        """Newton's method from these pressures and the last flows; None if it does not converge."""
        grid, conditions, size = self._grid, self._conditions, self._grid.size
        flow = last.pipe_flow * conditions.piping.is_open
        held = last.held & conditions.has_valve
        is_low = (pressure > conditions.setpoint) | np.isinf(conditions.most)
        valve = np.where(is_low, conditions.least, conditions.most)
        # A supply parts two zones only if it can hold its pressure for both of them.
        firm = grid.is_supply
        for iteration in range(_ITERATIONS):
            need, line, by_tail, by_head, jacobian = self._linearize(pressure, flow, held)
            surplus = np.where(held, conditions.setpoint - pressure, valve - need)
            lift = self._ratio * pressure[grid.suction] - pressure[grid.discharge]
            unloaded = np.concatenate([surplus, lift])
            margin = pressure - conditions.defended
            drawn, change = self._serve(jacobian, unloaded, margin, held & firm)
            rise = change[:size]
            moved = float(np.abs(rise).max())
            if not moved < np.inf:
                return None
            valve = np.where(held, need + jacobian.outflow(change), valve)
            new, new_flow = pressure + rise, line + by_tail * rise[grid.tail]
            new_flow -= by_head * rise[grid.head]
            switches = self._switches(new, valve, held)
            if switches.any():
                if iteration >= _BOLD_ITERATIONS:
                    switches[switches.argmax() + 1 :] = False
                firm = firm & ~(held & switches)
                held, valve = held ^ switches, np.clip(valve, conditions.least, conditions.most)
                if moved > 0.5 * self._layout.top_bar:
                    continue  # the valves were far from right, and so is this estimate
            elif moved <= tolerance_bar and new.min() > 0:
                flows = new_flow, change[size:]
                return Step(self._hours, new, self._ratio, *flows, valve, held, drawn)
            pressure = np.minimum(np.maximum(new, pressure / 4), pressure + self._layout.top_bar)
            flow = new_flow
        return None

    def _linearize(
        self, pressure: Vector, flow: Vector, held: Mask
    ) -> tuple[Vector, Vector, Vector, Vector, Jacobian]:
        """What each node needs at these pressures; each pipe's flow, and its slopes by its ends."""
        grid, layout, piping = self._grid, self._layout, self._conditions.piping
        tail, head = pressure[grid.tail], pressure[grid.head]
        gap, both = tail - head, tail + head
        flow, slope = linear_pipes(piping.resistance, flow, gap * both, 1e-10 * layout.top_bar**2)
        flow *= piping.is_open
        slope *= 2 * piping.is_open
        by_tail, by_head = slope * tail, slope * head
        skew = gap / both
        at_tail = self._bulge * np.maximum(skew, 0.0)
        at_head = self._bulge * skew - at_tail
        with_tail, with_head = 2 - skew, -2 - skew
        pipes = (
            at_tail * with_tail + by_tail,
            at_tail * with_head - by_head,
            at_head * with_tail - by_tail,
            at_head * with_head + by_head,
        )
        need = self._storage * pressure - self._opening
        need += grid.at_ends(at_tail * gap + flow, at_head * gap - flow)
        jacobian = Jacobian(grid, self._storage, pipes, self._ratio, layout.drag, held)
        return need, flow, by_tail, by_head, jacobian

    def _serve(
        self, jacobian: Jacobian, unloaded: Vector, margin: Vector, firm: Mask
    ) -> tuple[Vector, Vector]:
        """What the customers may draw, and the solution when they do."""
        conditions, size = self._conditions, self._grid.size
        drawn = conditions.rationed
        loaded = unloaded.copy()
        loaded[:size] -= drawn
        change = jacobian.solve(loaded)
        if (margin + change[:size]).min() < 0:
            drawn = self._ration(jacobian, unloaded, margin, firm)
            loaded[:size] = unloaded[:size] - drawn
            change = jacobian.solve(loaded)
        return drawn, change

    def _ration(self, jacobian: Jacobian, unloaded: Vector, margin: Vector, firm: Mask) -> Vector:
        """In each zone, serve priority after priority until some pressure is at its minimum."""
        conditions, size = self._conditions, self._grid.size
        demands = self._layout.classes * conditions.rationed[:, np.newaxis]
        sides = np.zeros((len(unloaded), 1 + demands.shape[1]))
        sides[:, 0], sides[:size, 1:] = unloaded, demands
        rise, *falls = jacobian.solve(sides)[:size].T
        margin = margin + rise
        zone = conditions.piping.zones(firm)
        drawn, allowed = np.zeros(size), np.ones(size)
        for demand, fall in zip(demands.T, falls, strict=True):
            np.minimum.at(allowed, zone, np.maximum(margin, 0.0) / np.maximum(fall, 1e-100))
            share = allowed[zone]
            drawn += share * demand
            margin -= share * fall
            allowed = np.floor(allowed)
        return drawn

    def _switches(self, pressure: Vector, valve: Vector, held: Mask) -> Mask:
        """The valves that reach a limit, and those at a limit that can hold their setpoint."""
        conditions = self._conditions
        over = pressure / conditions.setpoint - 1
        regains = np.where(valve > conditions.least, over, -over) > 1e-10
        beyond = (valve > conditions.most) | (valve < conditions.least)
        return np.where(held, beyond, regains & conditions.has_valve)

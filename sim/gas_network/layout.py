"""What is the same in every run of a plan: the network's scales, priorities and limits."""

import numpy as np

from scenarios.gas_network.check import TOLERANCE
from scenarios.gas_network.steady import Steady

_LOWEST_BAR = 0.01
_FITTINGS = 1e-10
"""Each node holds this share of the pipes' volume, so that it has a pressure when cut off."""
_UNBOUNDED = 10.0
"""With no max_bar anywhere, an injection stalls at this many times the highest pressure."""
_LEAD_H = 0.5


class Layout:
    """Pressures are in bar, flows in kg/s."""

    def __init__(self, planned: Steady) -> None:
        self.grid = grid = planned.grid
        self.planned_intake = planned.intake
        pressure = planned.pressure
        self.top_bar = float(pressure.max())
        self.is_customer = grid.withdrawal > 0

        # A plan may sit on a bound to within rounding, and that must curtail nobody.
        floor = np.maximum(grid.min_bar, _LOWEST_BAR)
        kept = pressure >= floor * (1 - TOLERANCE)
        self.floor = np.where(kept, np.minimum(floor, pressure * (1 - 1e-7)), floor)
        self.ceiling = np.maximum(grid.max_bar * (1 + 2 * TOLERANCE), _LOWEST_BAR)
        self.in_bounds = bool(kept.all() and (pressure <= self.ceiling).all())
        stated = self.ceiling[np.isfinite(self.ceiling)]
        stall = max(stated.max(), self.top_bar) if len(stated) else _UNBOUNDED * self.top_bar
        self.setpoint = np.where(grid.is_supply, grid.held_bar, np.minimum(self.ceiling, stall))

        priority = np.array([node.priority for node in grid.network.nodes])
        levels = np.unique(priority[self.is_customer])[::-1]
        self.classes = priority[:, np.newaxis] == levels
        """Nodes by priorities, the highest first."""

        volume = float(grid.kg_per_bar.sum()) or 1.0
        load = float(np.abs(grid.withdrawal).sum()) or 1.0
        lowest = self.floor[self.is_customer].min(initial=self.top_bar)
        self.span_bar = max(self.top_bar - float(lowest), 0.01 * self.top_bar)
        """The range over which pressures can move, against which errors are measured."""
        self.fittings = _FITTINGS * volume / grid.size
        self.drag = np.full(len(grid.suction), 1e-11 * self.top_bar / load)
        """A trace of resistance in each compressor, for when both of its ends are held."""

        drain_h = volume * self.span_bar / load / 3600
        self.shortest_h = min(max(0.002 * drain_h, 1e-4), 0.05)
        self.notice_h = self.shortest_h if len(levels) < 2 else min(_LEAD_H, 100 * self.shortest_h)
        """How far ahead operators curtail. Cutting one customer for another takes time to tell."""

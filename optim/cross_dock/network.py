"""The network as arrays, in units that suit a solver, and the way back to a plan."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from optim.solver import Floats
from scenarios.cross_dock.plan import Assignment, CrossDockPlan, Feed
from scenarios.cross_dock.schema import CrossDock

Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]
SLACK = 1 + 2e-7
"""A solver may overstep a capacity by this factor, which the checker still accepts."""
_DEAREST = 1e8


@dataclass(frozen=True)
class Arcs:
    """Lanes: the dock and the place at the other end, by position, and the cost of a unit."""

    dock: Ints
    place: Ints
    cost: Floats

    def __len__(self) -> int:
        return len(self.cost)

    def where(self, keep: Mask | Ints) -> "Arcs":
        return Arcs(self.dock[keep], self.place[keep], self.cost[keep])


@dataclass(frozen=True)
class Design:
    """Which docks are open, each center's dock, and the volume on each inbound lane."""

    opened: Mask
    dock_of: Ints
    feeds: Floats


class Network:
    """Volumes are in mean demands, and money is such that a center costs about 100 to serve."""

    def __init__(self, system: CrossDock, plant_limits: Mapping[str, float]) -> None:
        self.system = system
        self.docks, self.centers = len(system.docks), len(system.centers)
        self.unit = system.demand / self.centers or 1.0
        self.demand = np.array([center.demand for center in system.centers]) / self.unit
        self.stock = np.array([plant_limits[plant.id] for plant in system.plants]) / self.unit
        self.size = np.array([dock.limit for dock in system.docks]) / self.unit
        self.dock_at = {dock.id: at for at, dock in enumerate(system.docks)}
        self.plant_at = {plant.id: at for at, plant in enumerate(system.plants)}
        self.center_at = {center.id: at for at, center in enumerate(system.centers)}
        inbound = self._arcs((n.dock, self.plant_at[n.plant], n.cost) for n in system.inbound)
        outbound = self._arcs((n.dock, self.center_at[n.center], n.cost) for n in system.outbound)
        fixed = np.array([dock.fixed_cost for dock in system.docks])
        self.money = self._typical_cost(fixed, inbound, outbound) / 100
        # A price that only says "never" is clipped, which keeps every bound valid.
        self.fixed = np.minimum(fixed / self.money, _DEAREST)
        self.inbound, self.outbound = (
            Arcs(a.dock, a.place, np.minimum(a.cost * self.unit / self.money, _DEAREST))
            for a in (inbound, outbound)
        )
        """Every lane that is listed; `lanes` has the outbound ones that a plan can use."""
        self._set_limits()

    def _arcs(self, lanes: Iterable[tuple[str, int, float]]) -> Arcs:
        rows = np.array([(self.dock_at[dock], *rest) for dock, *rest in lanes]).reshape(-1, 3)
        return Arcs(rows[:, 0].astype(np.intp), rows[:, 1].astype(np.intp), rows[:, 2])

    def _typical_cost(self, fixed: Floats, inbound: Arcs, outbound: Arcs) -> float:
        feed = least_by(inbound.dock, inbound.cost, self.docks)[outbound.dock]
        alone = (outbound.cost + feed) * self.unit + fixed[outbound.dock] / self.centers
        for costs in (least_by(outbound.place, alone, self.centers), alone):
            if len(positive := costs[np.isfinite(costs) & (costs > 0)]):
                return float(np.median(positive))
        return 1.0

    def _set_limits(self) -> None:
        inbound, total = self.inbound, self.demand.sum()
        least = self.system.least_flow / self.unit
        self.lane_least = least if self.system.min_flow == "per_lane" else 0.0
        feeds = np.bincount(inbound.dock, minlength=self.docks)
        self.least = np.maximum(least * (not self.lane_least), self.lane_least * feeds)
        self.supply = np.minimum(self.stock, total)
        self.lane_most = np.minimum(self.supply[inbound.place], self.size[inbound.dock])
        reach = np.bincount(inbound.dock, self.lane_most, self.docks)
        self.capacity = np.minimum(np.minimum(self.size, total), reach)
        """What a dock can pass, given the plants that can feed it."""
        self.usable = self.least <= self.capacity * SLACK
        self.usable[inbound.dock[self.lane_least > self.lane_most * SLACK]] = False
        self.lane_most = np.maximum(self.lane_most, self.lane_least)
        out = self.outbound
        fits = self.demand[out.place] <= self.capacity[out.dock] * SLACK
        self.lanes = out.where(fits & self.usable[out.dock])
        self.serving = self.lanes.cost * self.demand[self.lanes.place]
        """What it costs to take a center's whole demand along each of `lanes`."""
        self.cheapest_feed = least_by(inbound.dock, inbound.cost, self.docks)
        self.cheapest_feed[feeds == 0] = 0.0

    def loads(self, dock_of: Ints) -> Floats:
        return np.bincount(dock_of, self.demand, self.docks).astype(float)

    def chosen(self, shares: Floats) -> Ints:
        """Each center's dock, from whole values on `lanes`."""
        dock_of = np.zeros(self.centers, dtype=np.intp)
        used = self.lanes.where(shares > 0.5)
        dock_of[used.place] = used.dock
        return dock_of

    def shares(self, dock_of: Ints) -> Floats:
        return (dock_of[self.lanes.place] == self.lanes.dock).astype(float)

    def cost(self, design: Design) -> float:
        outbound = self.serving @ self.shares(design.dock_of)
        return float(self.fixed @ design.opened + outbound + self.inbound.cost @ design.feeds)

    def section(self, design: Design) -> CrossDockPlan:
        """Each dock's feeds are scaled to its load, which takes out the solver's rounding."""
        system, inbound = self.system, self.inbound
        loads = self.loads(design.dock_of)[inbound.dock]
        feeds = np.where(design.feeds > 1e-11 * loads, design.feeds, 0.0)
        fed = np.bincount(inbound.dock, feeds, self.docks)[inbound.dock]
        volumes = feeds / np.where(fed > 0, fed, 1.0) * loads * self.unit
        return CrossDockPlan(
            open=tuple(system.docks[at].id for at in np.flatnonzero(design.opened)),
            assignments=tuple(
                Assignment(center=center.id, dock=system.docks[at].id)
                for center, at in zip(system.centers, design.dock_of, strict=True)
            ),
            inbound=tuple(
                Feed(plant=lane.plant, dock=lane.dock, volume=float(f"{volumes[at]:.13g}"))
                for at in np.flatnonzero(volumes)
                for lane in [system.inbound[at]]
            ),
        )


def least_by(group: Ints, values: Floats, groups: int) -> Floats:
    """The least value in each group; infinite for an empty one."""
    least = np.full(groups, np.inf)
    np.minimum.at(least, group, values)
    return least


def ranks(group: Ints, values: Floats) -> Ints:
    """Each value's place within its group, from 0 for the least."""
    order = np.lexsort((values, group))
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order)) - np.searchsorted(group[order], group[order])
    return rank

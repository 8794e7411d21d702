"""Rounds of Benders cuts on the master: relaxed, or with whole docks and centers."""

import math

import numpy as np

from optim.cross_dock.cuts import Cut, Objective
from optim.cross_dock.master import Master
from optim.cross_dock.network import Ints, Mask
from optim.cross_dock.progress import Progress
from optim.cross_dock.relaxation import Relaxation, Relaxed, Split, fractional
from optim.cross_dock.transport import Transport
from optim.solver import Solution

_ROUGH_GAP = 0.006
_ROUGH_MARGIN = 0.7
"""A rough assignment leaves out lanes that add more than this share of a mean center's cost."""


class Decomposition:
    def __init__(self, progress: Progress, transport: Transport, objective: Objective) -> None:
        self.progress = progress
        self.network = progress.network
        self.relaxation = Relaxation(self.network, objective)
        self._transport = transport
        self._objective = objective

    def try_design(self, opened: Mask, dock_of: Ints) -> list[Cut]:
        """Price a whole design, keep it if it is the best, and learn its cuts."""
        network, objective = self.network, self._objective
        shares = network.shares(dock_of)
        point = np.concatenate([opened, network.loads(dock_of), shares], dtype=float)
        cuts = [subproblem.cut(point) for subproblem in objective.subproblems]
        if shares.sum() == network.centers and (design := self._transport.design(opened, dock_of)):
            risk = objective.risk(np.array([cut.at(point) for cut in cuts]))
            self.progress.offer(design, network.fixed @ opened + objective.serving @ shares + risk)
        for number, cut in enumerate(cuts):
            self.relaxation.add_cut(number, cut)
        return cuts

    def relax(self, rounds: int, precision: float, stage: str | None = None) -> Relaxed:
        """Cut the relaxed master within its present bounds. With a `stage`, they are the root's."""
        progress, relaxation = self.progress, self.relaxation
        relaxation.shed()
        bound = 0.0
        for _ in range(rounds):
            relaxed = relaxation.solve(progress.request, progress.cutoff)
            bound = max(bound, relaxed.bound)
            if stage:
                progress.report(stage, bound)
            if relaxed.solution is None or not progress.request.remaining:
                return Relaxed(bound)
            tied = relaxation.tie_loose(relaxed.solution)
            if not (self._cut_off(relaxed.solution, precision * bound) or tied):
                break
        return relaxed

    def _cut_off(self, split: Split, tolerance: float) -> bool:
        """Add each subproblem's cut, if the solution breaks it. Did it break any?"""
        broken = False
        for number, subproblem in enumerate(self._objective.subproblems):
            cut = subproblem.cut(split.point)
            allowed = 0.0 if cut.feasibility else split.estimates[number] + tolerance
            if cut.at(split.point) > allowed + 1e-6:
                self.relaxation.add_cut(number, cut)
                broken = True
        return broken

    def assign_roughly(self, opened: Mask, relaxed: Relaxed) -> None:
        """Look briefly for a good design with these docks, whose relaxation is `relaxed`."""
        if relaxed.solution is None:
            return
        if not fractional(relaxed.solution.shares).any():
            self.try_design(opened, self.network.chosen(relaxed.solution.shares))
            return
        margin = _ROUGH_MARGIN * relaxed.bound / self.network.centers
        whole = self._whole_master(opened, opened, relaxed, relaxed.bound + margin)
        seconds, cutoff = self.progress.request.remaining, self.progress.cutoff
        solution = whole.model.solve(seconds, _ROUGH_GAP, node_limit=1, cutoff=cutoff)
        if solution.found:
            self.try_design(*self._design_of(whole, solution))

    def settle(
        self,
        low: Mask,
        high: Mask,
        relaxed: Relaxed,
        nodes: int | None = None,
        stage: str | None = None,
    ) -> float:
        """Search the designs with docks in these bounds; returns a bound on their cost.

        `relaxed` is their relaxation, and `nodes` limits the work. With a `stage`, the bounds are
        the root's.
        """
        progress = self.progress
        whole = self._whole_master(low, high, relaxed, progress.cost)
        gap = min(0.8 * progress.gap / (1 + progress.gap), 0.5)

        def tell(_: float | None, bound: float | None) -> None:
            if stage and bound is not None:
                progress.report(stage, bound)

        bound, seen = relaxed.bound, set()
        while bound < progress.cutoff and (seconds := progress.request.remaining):
            solution = whole.model.solve(
                seconds, gap, node_limit=nodes, on_bounds=tell, cutoff=progress.cutoff
            )
            bound = math.inf if solution.status == "infeasible" else max(bound, solution.bound or 0)
            if not solution.found:
                break
            opened, dock_of = self._design_of(whole, solution)
            if (key := opened.tobytes() + dock_of.tobytes()) in seen:
                break  # its cuts are in already, so only rounding can be left
            seen.add(key)
            for number, cut in enumerate(self.try_design(opened, dock_of)):
                whole.add_cut(number, cut)
            progress.report(stage or "assigning centers", bound if stage else None)
            if solution.status != "optimal" or (nodes and len(seen) >= nodes):
                break
        return min(bound, progress.cost)  # the lanes left out lead to nothing cheaper than that

    def _design_of(self, whole: Master, solution: Solution) -> tuple[Mask, Ints]:
        point, docks = whole.point(solution.values), self.network.docks
        return point[:docks] > 0.5, self.network.chosen(point[2 * docks :])

    def _whole_master(self, low: Mask, high: Mask, relaxed: Relaxed, most: float) -> Master:
        """With whole values, and only the lanes whose reduced costs allow a cost below `most`."""
        docks = self.network.lanes.dock
        allowed = high[docks]
        if relaxed.solution is not None:
            allowed &= relaxed.bound + relaxed.solution.lane_margins <= most
        whole = Master(self.network, self._objective, mip_feasibility_tolerance=1e-7)
        whole.add_lanes(np.flatnonzero(allowed))
        whole.model.set_bounds(whole.opens, low, high)
        whole.model.set_bounds(whole.serves[allowed], 0, 1)
        whole.model.set_integer(np.concatenate([whole.opens, whole.serves[allowed]]))
        whole.tie(np.flatnonzero(allowed & ~low[docks]))
        for added in filter(None, self.relaxation.added):
            whole.add_cut(*added)
        return whole

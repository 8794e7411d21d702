"""Rounds of Benders cuts on the master: relaxed, or with whole docks and centers."""

import math
from dataclasses import dataclass

import numpy as np

from optim.cross_dock.cuts import Cut, Objective
from optim.cross_dock.master import Master
from optim.cross_dock.network import Ints, Mask
from optim.cross_dock.progress import Progress
from optim.cross_dock.transport import Transport
from optim.solver import Floats, Solution


@dataclass(frozen=True)
class Relaxed:
    """A bound for a part of the search; with the solution, if the part is still of interest."""

    bound: float
    solution: Solution | None = None


class Decomposition:
    def __init__(self, progress: Progress, transport: Transport, objective: Objective) -> None:
        self.progress = progress
        self.network = progress.network
        self.master = Master(self.network, objective, presolve="off")
        self._transport = transport
        self._objective = objective

    def try_design(self, opened: Mask, dock_of: Ints) -> list[Cut]:
        """Price a whole design, keep it if it is the best, and learn its cuts."""
        network, objective = self.network, self._objective
        shares = network.shares(dock_of)
        point = np.concatenate([opened, network.loads(dock_of), shares], dtype=float)
        cuts = [subproblem.cut(point) for subproblem in objective.subproblems]
        if design := self._transport.design(opened, dock_of):
            risk = objective.risk(np.array([cut.at(point) for cut in cuts]))
            self.progress.offer(design, network.fixed @ opened + objective.serving @ shares + risk)
        for number, cut in enumerate(cuts):
            self.master.add_cut(number, cut)
        return cuts

    def relax(self, rounds: int, precision: float, stage: str | None = None) -> Relaxed:
        """Cut the relaxed master within its present bounds. With a `stage`, they are the root's."""
        progress, master = self.progress, self.master
        master.shed()
        result = Relaxed(0.0)
        while progress.request.remaining:
            solution = master.relax(progress.request.remaining)
            if solution.status != "optimal":
                return Relaxed(math.inf) if solution.status == "infeasible" else result
            if stage:
                progress.report(stage, solution.objective)
            if solution.objective >= progress.cutoff:
                return Relaxed(solution.objective)
            result, rounds = Relaxed(solution.objective, solution), rounds - 1
            if len(loose := master.loose(solution.values)):
                master.tie(loose)
            cuts = self._violated(solution.values, precision * solution.objective)
            for number, cut in cuts:
                master.add_cut(number, cut)
            if rounds <= 0 or not (cuts or len(loose)):
                break
        return result

    def _violated(self, values: Floats, tolerance: float) -> list[tuple[int, Cut]]:
        cuts = [subproblem.cut(values) for subproblem in self._objective.subproblems]
        heights = [cut.at(values) for cut in cuts]
        return [
            (number, cut)
            for number, (cut, height) in enumerate(zip(cuts, heights, strict=True))
            if height
            > 1e-6 + (0 if cut.feasibility else values[self.master.estimates[number]] + tolerance)
        ]

    def dive(self, low: Mask, high: Mask) -> None:
        """Look for a good design: settle the surest docks, then the surest centers, one by one."""
        master, model = self.master, self.master.model
        model.set_bounds(master.opens, low, high)
        last = None
        for _ in range(self.network.docks + 2 * self.network.centers):
            solution = self.relax(2, 1e-4).solution
            if solution is None:
                if last is None:
                    break
                model.set_bounds([last], 0, 0)
                last = None
                continue
            opens, serves = solution.values[master.opens], solution.values[master.serves]
            columns, values = master.opens, opens
            if not fractional(opens).any():
                model.set_bounds(master.opens, opens > 0.5, opens > 0.5)
                columns, values = master.serves, serves
            if not fractional(values).any():
                self.try_design(opens > 0.5, self.network.chosen(serves))
                break
            last = columns[np.argmax(values * fractional(values))]
            model.set_bounds([last], 1, 1)
        model.set_bounds(master.serves, 0, 1)

    def settle(self, low: Mask, high: Mask, relaxed: Relaxed, stage: str | None = None) -> float:
        """Search all designs with docks in these bounds; returns a bound on their cost.

        `relaxed` is their relaxation, whose reduced costs rule out most lanes.
        """
        progress, network = self.progress, self.network
        whole = Master(network, self._objective, mip_feasibility_tolerance=1e-7)
        whole.model.set_integer(np.concatenate([whole.opens, whole.serves]))
        whole.model.set_bounds(whole.opens, low, high)
        for number, cut in self.master.cuts:
            whole.add_cut(number, cut)
        allowed = high[network.lanes.dock]
        if relaxed.solution is not None:
            extra = relaxed.solution.reduced_costs[whole.serves]
            allowed &= relaxed.bound + extra <= progress.cost
        whole.model.set_bounds(whole.serves, 0, allowed)
        whole.tie(np.flatnonzero(allowed & ~low[network.lanes.dock]))

        def tell(_: float | None, bound: float | None) -> None:
            if stage and bound is not None:
                progress.report(stage, min(bound, cutoff))

        bound, seen = relaxed.bound, set()
        while bound < (cutoff := progress.cutoff) and progress.request.remaining:
            whole.model.set_options(objective_bound=cutoff)
            gap = min(0.8 * progress.gap / (1 + progress.gap), 0.5)
            solution = whole.model.solve(progress.request.remaining, gap, on_bounds=tell)
            proven = math.inf if solution.status == "infeasible" else solution.bound or 0.0
            if solution.status == "optimal" and solution.objective >= cutoff:
                proven = max(proven, solution.objective * (1 - gap))
            bound = max(bound, min(proven, cutoff))
            if not solution.found:
                break
            opened = solution.values[whole.opens] > 0.5
            dock_of = network.chosen(solution.values[whole.serves])
            if (key := opened.tobytes() + dock_of.tobytes()) in seen:
                break  # its cuts are in already, so only rounding can be left
            seen.add(key)
            for number, cut in enumerate(self.try_design(opened, dock_of)):
                whole.add_cut(number, cut)
            progress.report(stage or "assigning centers", bound if stage else None)
        return bound


def fractional(values: Floats) -> Mask:
    return (values > 1e-6) & (values < 1 - 1e-6)

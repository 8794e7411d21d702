"""The best plan and the best bound so far, and the exact solves that can improve them."""

import math
from collections.abc import Sequence
from functools import cached_property

from optim.request import Request
from optim.tank_farm.formulation import Formulation
from optim.tank_farm.task import Draft, Task

# With the receipts fixed the relaxation is tight, and HiGHS's own heuristics only cost time.
_LEAN = {
    "mip_pscost_minreliable": 0,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
}


class Incumbent:
    def __init__(self, task: Task, request: Request) -> None:
        self.task, self.request = task, request
        self.draft: Draft | None = None
        self.bound: float | None = None

    @property
    def cost(self) -> float:
        return self.draft.cost if self.draft else math.inf

    @property
    def cutoff(self) -> float:
        """Only a plan that costs less than this is worth looking for."""
        return self.cost * (1 - min(max(self.request.gap or 0.0, 1e-7), 0.999)) - 1e-12

    @property
    def proven(self) -> bool:
        return self.bound is not None and self.bound >= self.cutoff

    def offer(self, draft: Draft) -> None:
        if draft.cost < self.cost * (1 - 1e-8):
            self.draft = draft
            self.bound = self.bound and min(self.bound, draft.cost)
            self._report()

    def raise_bound(self, bound: float) -> None:
        bound = min(bound, self.cost)
        if self.bound is None or bound > self.bound:
            self.bound = bound
            self._report()

    def _report(self) -> None:
        if self.bound != math.inf:
            self.request.on_bounds(self.draft.cost if self.draft else None, self.bound)

    @cached_property
    def _fixed(self) -> Formulation:
        formulation = Formulation(self.task)
        formulation.model.set_options(**_LEAN)
        return formulation

    def try_receivers(
        self, receivers: Sequence[int], seconds: float, node_limit: int | None = None
    ) -> bool:
        """Look for the best plan with these receivers; False if the search was cut short."""
        form = self._fixed
        form.fix_receivers(receivers)
        form.model.set_options(objective_bound=self.cost * (1 - 1e-8) / form.money)
        solution = form.model.solve(seconds, node_limit=node_limit)
        if solution.found:
            self.offer(form.draft(solution))
        return solution.status in ("optimal", "infeasible")

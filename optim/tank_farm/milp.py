"""The exact method. Local search finds a good plan; then the solver betters it or proves it best.

Where a better plan could have only a few switches, the receiving patterns are searched with LP
bounds. Otherwise HiGHS takes the whole model.
"""

import math
import random
from dataclasses import replace

from optim.request import Request
from optim.tank_farm.causes import refuse_by_arithmetic
from optim.tank_farm.dispatch import Attempt, choices_of, dispatch
from optim.tank_farm.elastic import explain
from optim.tank_farm.floor import fewest_switches, least_cost
from optim.tank_farm.formulation import Formulation, in_reach
from optim.tank_farm.incumbent import Incumbent
from optim.tank_farm.patterns import PatternSearch
from optim.tank_farm.population import evolve
from optim.tank_farm.rule import by_rule
from optim.tank_farm.search import anneal, tries_for
from optim.tank_farm.task import Draft, Task, plan_of, task_of
from scenarios.errors import NoPlanFoundError
from scenarios.tank_farm.plan import TankFarmPlan
from scenarios.tank_farm.schema import TankFarm

_FEW_SWITCHES = 4
_QUICK_TRIES = 600
_COOL, _HOT = 0.05, 0.6
"""A cool search polishes the rule's plan; a hot one pays for switches to reach other patterns."""
_ITERATIONS = 200
_WORK_A_SECOND = 60_000
"""Steps dispatched for each second of the time limit: about a quarter of that second."""


def solve(farm: TankFarm, request: Request) -> TankFarmPlan:
    task = task_of(farm)
    refuse_by_arithmetic(farm, task)
    best, rng = Incumbent(task, request), random.Random(request.seed)
    best.raise_bound(least_cost(task))
    attempt = _improve(best, by_rule(task, request.part(0.5)), _QUICK_TRIES, rng, _COOL)
    if not _search_patterns(best):
        work = int(_WORK_A_SECOND * min(request.time_limit, 120.0))
        tries = min(tries_for(task, work), 120 * task.steps, 8_000)
        for warmth in (_HOT, _COOL):
            attempt = _improve(best, attempt, tries // 2, rng, warmth)
        if not best.proven and in_reach(task, request.part(0.7)):
            evolve(best, tuple(attempt.draft.receivers), share=0.4, iterations=_ITERATIONS)
        if not _search_patterns(best):  # a better plan may have brought it into play
            _solve_whole(best)
    if best.draft is None:
        if best.bound == math.inf:
            raise explain(farm, task, request)
        raise NoPlanFoundError(
            f"no plan was found in {request.time_limit:.3g} s; raise the time limit or step_h"
        )
    plan = plan_of(task, _early(task, best.draft))
    return plan.but(status="optimal" if best.proven else "feasible", bound=best.bound)


def _improve(
    best: Incumbent, attempt: Attempt, tries: int, rng: random.Random, warmth: float
) -> Attempt:
    stage = best.request.part(0.7)

    def stop(found: Attempt) -> bool:
        if not found.faults:
            best.offer(found.draft)
        return best.proven or not stage.remaining

    attempt = anneal(best.task, attempt, tries, rng, stop, warmth=warmth)
    stop(attempt)
    return attempt


def _search_patterns(best: Incumbent) -> bool:
    """Whether nothing is left to do: where the search applies, it runs to a proof or the limit."""
    task = best.task
    if best.proven:
        return True
    if fewest_switches(task) > _FEW_SWITCHES or not in_reach(task, best.request.part(0.15)):
        return False
    search = PatternSearch(task, best)
    most = search.most_switches(_FEW_SWITCHES)
    if most is not None:
        search.run(most)
    return most is not None


def _solve_whole(best: Incumbent) -> None:
    task, request = best.task, best.request
    if not in_reach(task, request.part(0.3)):
        return
    form = Formulation(task)
    form.model.set_bounds(form.columns([form.switches]), fewest_switches(task), task.steps)
    form.model.set_options(
        mip_lp_solver="ipm"
    )  # the root LP of a week takes the simplex far longer

    def report(objective: float | None, bound: float | None) -> None:
        cost = min(best.cost, math.inf if objective is None else objective * form.money)
        floor = max(best.bound or 0.0, (bound or 0.0) * form.money)
        request.on_bounds(cost if cost < math.inf else None, min(floor, cost))

    start = form.start_from(best.draft) if best.draft else None
    limit, gap = request.remaining * 0.85, request.gap or 0.0
    solution = form.model.solve(limit, gap, start=start, on_bounds=report)
    if solution.found:
        best.offer(form.draft(solution))
    if solution.status == "infeasible" and best.draft is None:
        best.raise_bound(math.inf)
    elif solution.bound is not None:
        proven = best.cutoff if solution.status == "optimal" else 0.0
        best.raise_bound(max(solution.bound * form.money, proven))


def _early(task: Task, draft: Draft) -> Draft:
    """Among plans of equal cost, one whose lots start early has more time to recover."""
    starts = [lot.first for lot in task.lots]
    early = dispatch(task, replace(choices_of(task, draft), starts=starts))
    return (
        early.draft if not early.faults and early.draft.cost <= draft.cost * (1 + 1e-9) else draft
    )

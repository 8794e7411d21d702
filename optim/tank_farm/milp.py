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
from optim.tank_farm.formulation import Formulation, in_reach, lps_in, size_of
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
_PROVABLE_A_SECOND = 100
"""With many switches to pay for, HiGHS gets nowhere on more variables than this a second."""
_WORTH_A_CHANGE = 0.005
"""The share of the cost that an unproven plan must save to replace one that a seed repeats."""
_CUT_SHORT = "The time limit cut short the search that found this plan; another call may differ."


def solve(farm: TankFarm, request: Request) -> TankFarmPlan:
    task = task_of(farm)
    refuse_by_arithmetic(farm, task)
    best = Incumbent(task, request)
    best.raise_bound(least_cost(task))
    patterns = _search_by_work(best)
    draft, notes = best.draft, list[str]()
    _prove(best, patterns)
    if best.draft is None:
        if best.bound == math.inf:
            raise explain(farm, task, request)
        raise NoPlanFoundError(
            f"no plan was found in {request.time_limit:.3g} s; raise the time limit or step_h"
        )
    if best.proven:
        draft = best.draft
    elif draft is None or best.cost < draft.cost * (1 - _WORTH_A_CHANGE):
        draft, notes = best.draft, [_CUT_SHORT]
    status = "optimal" if best.proven else "feasible"
    plan = plan_of(task, _early(task, draft))
    return plan.but(status=status, bound=best.bound, notes=tuple(notes))


def _search_by_work(best: Incumbent) -> PatternSearch | None:
    """The stages that stop on counted work. Returns the search of patterns, if it has begun."""
    task, request = best.task, best.request
    rng = random.Random(request.seed)
    attempt = _improve(best, by_rule(task, request.part(0.5)), _QUICK_TRIES, rng, _COOL)
    if patterns := _patterns(best):
        patterns.run(lps_in(task, request.time_limit * 0.4))
    work = int(_WORK_A_SECOND * min(request.time_limit, 120.0))
    tries = min(tries_for(task, work), 120 * task.steps, 8_000)
    for warmth in (_HOT, _COOL):
        attempt = _improve(best, attempt, tries // 2, rng, warmth)
    if not patterns and not best.proven and in_reach(task, request.part(0.7)):
        evolve(best, tuple(attempt.draft.receivers), share=0.4, iterations=_ITERATIONS)
    return patterns


def _prove(best: Incumbent, patterns: PatternSearch | None) -> None:
    """The stage that runs to a proof or until the clock stops it."""
    if best.proven:
        return
    if patterns := patterns or _patterns(best):  # a better plan may have brought it into play
        patterns.run()
    elif best.draft is None or not _is_past_proving(best.task, best.request):
        _solve_whole(best)


def _is_past_proving(task: Task, request: Request) -> bool:
    return (
        fewest_switches(task) > _FEW_SWITCHES
        and all(tank.switch for tank in task.tanks)
        and size_of(task) > _PROVABLE_A_SECOND * request.time_limit
    )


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


def _patterns(best: Incumbent) -> PatternSearch | None:
    """A search ready to run, if a better plan could have only a few switches."""
    task = best.task
    if best.proven or fewest_switches(task) > _FEW_SWITCHES:
        return None
    if not in_reach(task, best.request.part(0.15)):
        return None
    search = PatternSearch(task, best)
    return search if search.begin(_FEW_SWITCHES) else None


def _solve_whole(best: Incumbent) -> None:
    task, request = best.task, best.request
    if not in_reach(task, request.part(0.3)):
        return
    form = Formulation(task)
    form.model.set_bounds(form.columns([form.switches]), fewest_switches(task), task.steps)
    form.model.set_options(mip_lp_solver="ipm")  # the simplex is slow on a large root LP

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

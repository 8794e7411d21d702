"""The exact method: local search finds a good plan, and HiGHS improves it or proves it best."""

import random

from optim.request import Request
from optim.tank_farm.causes import refuse_by_arithmetic
from optim.tank_farm.elastic import explain, in_reach
from optim.tank_farm.formulation import Formulation
from optim.tank_farm.rule import by_rule
from optim.tank_farm.search import anneal
from optim.tank_farm.task import plan_of, task_of
from scenarios.errors import NoPlanFoundError
from scenarios.tank_farm.plan import TankFarmPlan
from scenarios.tank_farm.schema import TankFarm


def solve(farm: TankFarm, request: Request) -> TankFarmPlan:
    task = task_of(farm)
    refuse_by_arithmetic(farm, task)
    part = request.part(0.4)
    rng = random.Random(request.seed)
    found = anneal(task, by_rule(task, part), 1500, rng, lambda _: not part.remaining)
    best = None if found.faults else found.draft
    proof = {}
    if in_reach(task, request):
        form = Formulation(task)
        start = form.start_from(best) if best else None
        solution = form.model.solve(request.remaining * 0.9, request.gap or 0.0, start=start)
        if solution.status == "infeasible":
            raise explain(farm, task, request)
        if solution.found:
            if best is None or solution.objective * form.money < best.cost * (1 - 1e-7):
                best = form.draft(solution)
            bound = solution.bound and solution.bound * form.money
            proof = {"status": solution.status, "bound": bound}
    if best is None:
        raise NoPlanFoundError("no plan was found in the time given")
    return plan_of(task, best).but(**proof)

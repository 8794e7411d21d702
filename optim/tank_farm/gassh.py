"""GASSH: a genetic algorithm chooses the receiving tanks, and the exact model does the rest."""

from optim.request import Request
from optim.tank_farm.causes import refuse_by_arithmetic
from optim.tank_farm.elastic import refuse_if_infeasible
from optim.tank_farm.formulation import in_reach
from optim.tank_farm.incumbent import Incumbent
from optim.tank_farm.population import evolve
from optim.tank_farm.rule import by_rule
from optim.tank_farm.task import plan_of, task_of
from scenarios.errors import NoPlanFoundError
from scenarios.tank_farm.plan import TankFarmPlan
from scenarios.tank_farm.schema import TankFarm

_ITERATIONS = 1_000


def solve(farm: TankFarm, request: Request) -> TankFarmPlan:
    task = task_of(farm)
    refuse_by_arithmetic(farm, task)
    best, seed = Incumbent(task, request), by_rule(task, request.part(0.3))
    if not seed.faults:
        best.offer(seed.draft)
    notes: tuple[str, ...] = ()
    if in_reach(task, request):
        evolve(best, tuple(seed.draft.receivers), share=0.9, iterations=_ITERATIONS)
    else:
        notes = ("The farm is too large for gassh in the time given: this is the rule's plan.",)
    if best.draft is None:
        refuse_if_infeasible(farm, task, request)
        raise NoPlanFoundError("gassh found no valid plan, though one may exist; try milp")
    return plan_of(task, best.draft).but(notes=notes)

"""Weighted goal programming: the least weighted sum of deviations."""

from optim.harbor.goals import LENGTH, Aim, pursue
from optim.request import Request
from scenarios.harbor.plan import HarborPlan
from scenarios.harbor.schema import Harbor


def solve(harbor: Harbor, request: Request) -> HarborPlan:
    meter = min(harbor.goal_price("sea"), harbor.goal_price("land"))
    aim = Aim(harbor.goal_price("income"), meter)
    # Where length is free, income has no highest value: stop at the basin that the goals need.
    plan = pursue(harbor, [aim] if meter > 0 else [aim, LENGTH], request)
    if plan.status == "optimal" and not request.gap:
        plan = plan.but(bound=plan.objective)
    request.on_bounds(plan.objective, plan.bound)
    return plan

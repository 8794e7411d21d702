"""Preemptive goal programming: no goal gives anything up for one that comes after it."""

from optim.harbor.goals import INCOME, LENGTH, pursue
from optim.request import Request
from scenarios.harbor.plan import HarborPlan, complete, reach
from scenarios.harbor.schema import Harbor


def solve(harbor: Harbor, request: Request) -> HarborPlan:
    # Of sea and land, the earlier is always met, because the later can take all the excess.
    order = harbor.goal_order
    later = [goal for goal in order if goal != "income"][-1]
    plan = pursue(harbor, [LENGTH, INCOME] if order[-1] == "income" else [INCOME, LENGTH], request)
    sea, land = reach(harbor, plan.but(sea_m=None, land_m=None), excess_to=later)
    # The objective reported is the weighted sum, on which this method has no bound.
    plan = complete(harbor, plan.but(sea_m=sea, land_m=land, bound=None), request.supply)
    request.on_bounds(plan.objective, None)
    return plan

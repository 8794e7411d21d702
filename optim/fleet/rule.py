"""First come, first served: each order in turn goes on the first truck that can take it."""

from optim.fleet.knapsack import Knapsacks, Loads
from optim.fleet.rounds import plan_in_rounds
from optim.request import Request
from scenarios.fleet.plan import FleetPlan
from scenarios.fleet.schema import Fleet


def solve(fleet: Fleet, request: Request) -> FleetPlan:
    return plan_in_rounds(fleet, request, pack, plain=True)


def pack(problem: Knapsacks) -> Loads:
    loads: Loads = []
    left = list(range(len(problem.weights)))
    for knapsack in range(len(problem.capacities)):
        loads.append(problem.fill(knapsack, [], left))
        taken = set(loads[-1])
        left = [item for item in left if item not in taken]
    return loads

"""The baseline: equations 5 to 28 of Barboza et al. (2015), as printed, on the same HiGHS.

Windows and settling, which the paper lacks, are added in the plainest way.
"""

import math
from itertools import permutations, product
from typing import Any

import pulp

from optim.solver import Model, Solution
from scenarios.tank_farm.schema import TankFarm


def solve_printed(farm: TankFarm, time_limit: float) -> Solution:
    problem = pulp.LpProblem("printed")
    require, total = problem.addConstraint, pulp.lpSum
    tanks, lots, steps = range(len(farm.tanks)), range(len(farm.customers)), range(farm.steps)

    def table(name: str, kind: str, *axes: range) -> dict[Any, Any]:
        high = 1 if kind == "Integer" else None
        return {
            key: problem.add_variable("_".join([name, *map(str, key)]), 0, high, kind)
            for key in product(*axes)
        }

    rec, qr = table("Rec", "Integer", tanks, steps), table("QR", "Continuous", tanks, steps)
    env = table("Env", "Integer", tanks, lots, steps)
    qe, vol = table("QE", "Continuous", tanks, lots, steps), table("V", "Continuous", tanks, steps)
    xi, xf = table("XI", "Integer", lots, steps), table("XF", "Integer", lots, steps)
    tr = table("TR", "Integer", tanks, tanks, steps)
    costs = []
    for t in steps:
        require(total(rec[k, t] for k in tanks) == 1)  # (7)
    for (k, tank), t in product(enumerate(farm.tanks), steps):
        for earlier in range(max(0, t - math.ceil(farm.settle_h / farm.step_h)), t + 1):
            require(rec[k, earlier] + total(env[k, c, t] for c in lots) <= 1)  # (6)
        require(qr[k, t] >= farm.inflow_min * farm.step_h * rec[k, t])  # (13)
        require(qr[k, t] <= farm.inflow_max * farm.step_h * rec[k, t])
        flows = (qr[k, u] - total(qe[k, c, u] for c in lots) for u in range(t + 1))
        require(vol[k, t] == tank.initial + total(flows))  # (15)
        vol[k, t].bounds(tank.min, tank.max)  # (16)
        costs.append(tank.storage_cost * farm.step_h * vol[k, t])
    for (k, j), t in product(permutations(tanks, 2), steps[1:]):
        require(tr[k, j, t] <= rec[k, t - 1])  # (18) to (20)
        require(tr[k, j, t] <= rec[j, t])
        require(tr[k, j, t] >= rec[k, t - 1] + rec[j, t] - 1)
        costs.append(farm.tanks[k].switch_cost * tr[k, j, t])
    for c, lot in enumerate(farm.customers):
        require(total(xi[c, t] for t in steps) <= 1)  # (9)
        last = total(env[k, c, steps[-1]] for k in tanks)  # a lot may run through the last step
        require(total(xi[c, t] - xf[c, t] for t in steps) == last)  # (10)
        require(total(qe[k, c, t] for k in tanks for t in steps) == lot.demand)  # (17)
        for t in steps:
            on = total(env[k, c, t] for k in tanks)
            was = total(env[k, c, t - 1] for k in tanks if t)
            inside = lot.release_h <= t * farm.step_h <= farm.due(lot) - farm.step_h
            require(on <= int(inside))  # (8)
            for flag, now, before in ((xi[c, t], on, was), (xf[c, t], was, on)):  # (21) to (28)
                require(flag <= now)
                require(flag <= 1 - before)
                require(flag >= now - before)
            for k in tanks:
                require(qe[k, c, t] >= lot.rate_min * farm.step_h * env[k, c, t])  # (14)
                require(qe[k, c, t] <= lot.rate_max * farm.step_h * env[k, c, t])
                costs.append(lot.pumping_cost * qe[k, c, t])
    problem.setObjective(total(costs))  # (5)
    return Model.from_pulp(problem).solve(time_limit)

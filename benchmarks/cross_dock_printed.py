"""The baseline: equations 2 to 11 of Marmolejo et al. as printed, with no minimum flow."""

import pulp

from optim.request import OnBounds
from optim.solver import Model, Solution
from scenarios.cross_dock.schema import CrossDock


def solve_printed(system: CrossDock, seconds: float, gap: float, on_bounds: OnBounds) -> Solution:
    problem = pulp.LpProblem("printed")
    demand = {center.id: center.demand for center in system.centers}
    opens = [problem.add_variable(f"y{n}", cat="Binary") for n in range(len(system.docks))]
    feeds = [(lane, problem.add_variable(f"w{n}", 0)) for n, lane in enumerate(system.inbound)]
    serves = [
        (lane, problem.add_variable(f"x{n}", cat="Binary"))
        for n, lane in enumerate(system.outbound)
    ]
    problem += (
        pulp.lpSum(lane.cost * w for lane, w in feeds)
        + pulp.lpSum(dock.fixed_cost * y for dock, y in zip(system.docks, opens, strict=True))
        + pulp.lpSum(lane.cost * demand[lane.center] * x for lane, x in serves)
    )
    for plant in system.plants:
        problem += pulp.lpSum(w for lane, w in feeds if lane.plant == plant.id) <= plant.limit
    for center in system.centers:
        problem += pulp.lpSum(x for lane, x in serves if lane.center == center.id) == 1
    for dock, y in zip(system.docks, opens, strict=True):
        load = pulp.lpSum(demand[lane.center] * x for lane, x in serves if lane.dock == dock.id)
        problem += load == pulp.lpSum(w for lane, w in feeds if lane.dock == dock.id)
        problem += load <= dock.limit * y
    return Model.from_pulp(problem).solve(seconds, gap, on_bounds=on_bounds)

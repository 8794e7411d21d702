"""Why no plan exists, where arithmetic cannot tell: the least that would have to give."""

from collections.abc import Iterator
from dataclasses import replace

from optim.request import Request
from optim.solver import Solution
from optim.tank_farm.causes import names
from optim.tank_farm.formulation import Formulation, in_reach
from optim.tank_farm.task import Task
from scenarios.errors import InfeasibleError
from scenarios.tank_farm.schema import TankFarm

_NOTICED = 1e-6


def refuse_if_infeasible(farm: TankFarm, task: Task, request: Request) -> None:
    """For a heuristic that found nothing: raise InfeasibleError if that can be proven in time."""
    if in_reach(task, request) and _feasible(task, request.part(0.5)) is False:
        raise explain(farm, task, request)


def explain(farm: TankFarm, task: Task, request: Request) -> InfeasibleError:
    """The error for a task that is proven infeasible."""
    causes: list[str] = []
    if in_reach(task, request):
        elastic = Formulation(task, "elastic")
        solution = elastic.model.solve(request.remaining / 2, gap=0.01, node_limit=300)
        causes += _shortfalls(farm, elastic, solution) if solution.found else ()
    causes = causes or [f"the tanks cannot take the inflow and serve {names(list(task.lots))}"]
    for option, eased in (
        ("fill_to_full", replace(task, fill_to_full=False)),
        ("settle_h", replace(task, settle=0)),
    ):
        if eased != task and in_reach(task, request) and _feasible(eased, request.part(0.5)):
            causes.append(f"a plan exists without {option}")
    return InfeasibleError(*causes)


def _feasible(task: Task, request: Request) -> bool | None:
    model = Formulation(task).model
    model.set_options(mip_max_improving_sols=1)
    solution = model.solve(request.remaining, node_limit=2000)
    return None if solution.status == "unknown" else solution.found


def _shortfalls(farm: TankFarm, elastic: Formulation, solution: Solution) -> Iterator[str]:
    task = elastic.task
    for lot, variable in zip(task.lots, elastic.short, strict=True):
        if solution[variable] > _NOTICED:
            yield (
                f"lot {lot.id} cannot be completed by {lot.end * farm.step_h:g} h, for want of a "
                "free, settled tank with stock: the closest schedule found leaves it "
                f"{solution[variable] * task.unit:.4g} short of {lot.volume * task.unit:g}"
            )
    lost = [(step, solution[v]) for step, v in elastic.lost if solution[v] > _NOTICED]
    if lost:
        yield (
            "the tanks cannot take inflow_min in every step: the closest schedule found turns "
            f"away {sum(v for _, v in lost) * task.unit:.4g}, "
            f"first at {min(lost)[0] * farm.step_h:g} h"
        )

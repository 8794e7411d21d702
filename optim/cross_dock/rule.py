"""The planner's rule of thumb."""

from dataclasses import replace

from optim.cross_dock import benders
from optim.cross_dock.causes import plannable
from optim.cross_dock.greedy import greedy
from optim.cross_dock.transport import Transport
from optim.request import Request
from scenarios.cross_dock.plan import CrossDockPlan
from scenarios.cross_dock.schema import CrossDock

_ANY_PLAN = 1e6


def solve(system: CrossDock, request: Request) -> CrossDockPlan:
    network = plannable(system, request)
    design = greedy(network, Transport(network))
    if design is None:
        note = "The greedy rule found no plan, so this is the first that benders found."
        first = benders.solve(system, replace(request, gap=_ANY_PLAN))
        return first.but(status="feasible", bound=None, rounds=(), notes=(note,))
    request.on_bounds(network.cost(design) * network.money, None)
    return network.section(design)

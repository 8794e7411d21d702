"""The direct model: equations 2 to 11 of the paper, with a few rows that tighten it."""

import numpy as np

from optim.cross_dock.causes import no_plan, plannable
from optim.cross_dock.greedy import greedy
from optim.cross_dock.network import Design, Network
from optim.cross_dock.progress import Progress
from optim.cross_dock.rows import add_sums
from optim.cross_dock.transport import Transport
from optim.request import Request
from optim.solver import Indices, Model
from scenarios.cross_dock.plan import CrossDockPlan
from scenarios.cross_dock.schema import CrossDock


def solve(system: CrossDock, request: Request) -> CrossDockPlan:
    network = plannable(system, request)
    progress, transport = Progress(network, request), Transport(network)
    if first := greedy(network, transport):
        progress.offer(first, network.cost(first))
    progress.report("greedy start", None)

    model, opens, serves, feeds = _model(network)
    start = None
    if first:
        start = np.concatenate(
            [first.opened, network.shares(first.dock_of), first.feeds], dtype=float
        )
    solution = model.solve(
        request.remaining,
        progress.gap / (1 + progress.gap),
        start=start,
        on_bounds=lambda cost, bound: progress.report("branch and bound", bound, cost),
    )
    if solution.status == "infeasible" and not first:
        raise no_plan(network)
    if solution.found:
        opened, dock_of = solution.values[opens] > 0.5, network.chosen(solution.values[serves])
        design = transport.design(opened, dock_of) or Design(
            opened, dock_of, solution.values[feeds]
        )
        progress.offer(design, network.cost(design))
    progress.report("branch and bound", solution.bound)
    return progress.section()


def _model(network: Network) -> tuple[Model, Indices, Indices, Indices]:
    model, inbound, lanes = Model(mip_feasibility_tolerance=1e-7), network.inbound, network.lanes
    opens = model.add_columns(network.fixed, upper=network.usable, integer=True)
    serves = model.add_columns(network.serving, upper=1, integer=True)
    feeds = model.add_columns(inbound.cost)
    docks, load = network.docks, (lanes.dock, serves, network.demand[lanes.place])
    add_sums(model, len(network.supply), (inbound.place, feeds, 1), upper=network.supply)  # (3)
    add_sums(model, docks, load, (inbound.dock, feeds, -1), lower=0, upper=0)  # (4)
    add_sums(model, network.centers, (lanes.place, serves, 1), lower=1, upper=1)  # (5)
    add_sums(model, docks, load, (None, opens, -network.capacity), upper=0)  # (6)
    fed, into_open = (None, feeds, 1), opens[inbound.dock]
    if network.lane_least:
        add_sums(model, len(inbound), fed, (None, into_open, -network.lane_least), lower=0)  # (7)
    elif network.least.any():
        add_sums(model, docks, load, (None, opens, -network.least), lower=0)
    # Whole values imply these; they keep the relaxation from using a dock that is half open.
    add_sums(model, len(lanes), (None, serves, 1), (None, opens[lanes.dock], -1), upper=0)
    add_sums(model, len(inbound), fed, (None, into_open, -network.lane_most), upper=0)
    return model, opens, serves, feeds

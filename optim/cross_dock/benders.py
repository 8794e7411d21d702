"""Benders decomposition: the master chooses docks and assignments, and the feeds price them."""

import math

import numpy as np

from optim.cross_dock.causes import no_plan, plannable
from optim.cross_dock.cuts import Objective
from optim.cross_dock.decomposition import Decomposition
from optim.cross_dock.greedy import greedy
from optim.cross_dock.progress import Progress
from optim.cross_dock.transport import Transport
from optim.cross_dock.tree import Tree
from optim.request import Request
from scenarios.cross_dock.plan import CrossDockPlan
from scenarios.cross_dock.schema import CrossDock


def solve(system: CrossDock, request: Request) -> CrossDockPlan:
    network = plannable(system, request)
    progress, transport = Progress(network, request), Transport(network)
    objective = Objective(network.serving, [transport], np.ones((1, 1)))
    decomposition = Decomposition(progress, transport, objective)
    if first := greedy(network, transport):
        decomposition.try_design(first.opened, first.dock_of)
    progress.report("greedy start", None)
    Tree(decomposition).search()
    if progress.bound == math.inf:
        raise no_plan(network)
    return progress.section()

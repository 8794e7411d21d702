"""Sturdier networks: the two-stage model on sampled futures, spare docks, and headroom."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from optim.cross_dock import benders
from optim.cross_dock.causes import plannable
from optim.cross_dock.cuts import Objective
from optim.cross_dock.decomposition import Decomposition
from optim.cross_dock.network import Ints, Network
from optim.cross_dock.progress import Progress
from optim.cross_dock.recourse import Recourse
from optim.cross_dock.situation import Situation, shortage_prices
from optim.cross_dock.transport import Transport
from optim.cross_dock.tree import Tree
from optim.request import Outlook, Request
from optim.solver import Floats
from scenarios.cross_dock.dispatch import Conditions
from scenarios.cross_dock.plan import CrossDockPlan
from scenarios.cross_dock.schema import CrossDock
from scenarios.errors import InfeasibleError, NoPlanFoundError
from scenarios.history import FactorHistory

_MOST_SITUATIONS = 48
_MOST_LANE_SITUATIONS = 16_000
_MOST_PERIODS_READ = 4000
_SAMPLE_GAP = 0.01
"""Sampling errs by more than this, so a closer proof would buy nothing."""
_ROOT_ROUNDS = 12
_NODES = 150
_SPARES = 6
_HEADROOM = (0.9, 0.8, 0.65)


def candidates(system: CrossDock, plan: CrossDockPlan, outlook: Outlook) -> Iterator[CrossDockPlan]:
    request = replace(outlook.request, gap=_SAMPLE_GAP, on_bounds=lambda objective, bound: None)
    seen = {(frozenset(plan.open), plan.assignments)}
    for found in _search(system, plan, replace(outlook, request=request)):
        if (key := (frozenset(found.open), found.assignments)) not in seen:
            seen.add(key)
            decisions = {name: getattr(found, name) for name in CrossDockPlan.DECISIONS}
            yield CrossDockPlan(**decisions)


def _search(system: CrossDock, plan: CrossDockPlan, outlook: Outlook) -> Iterator[CrossDockPlan]:
    request = outlook.request
    try:
        network = plannable(system, request)
    except InfeasibleError:
        return
    if outlook.futures:
        yield from two_stage(network, plan, replace(outlook, request=request.part(0.5)))
    yield from _with_a_spare(network, plan)
    for share in _HEADROOM:
        with contextlib.suppress(InfeasibleError, NoPlanFoundError):
            yield _with_headroom(system, share, request.part(0.25))


def two_stage(network: Network, plan: CrossDockPlan, outlook: Outlook) -> list[CrossDockPlan]:
    """The best few designs for the sampled periods, the best first. Each is valid when calm."""
    situations, weights = _sample(network, outlook.futures, outlook.request.seed)
    prices, transport = shortage_prices(network), Transport(network)
    # The calm period has no weight: it gives the feasibility cuts.
    objective = Objective(
        np.zeros(len(network.lanes)),
        [transport, *(Recourse(network, situation, prices) for situation in situations)],
        np.pad(weights, ((0, 0), (1, 0))),
        tail=0.05 if outlook.risk == "cvar95" else 1.0,
    )
    progress = Progress(network, outlook.request)
    decomposition = Decomposition(progress, transport, objective)
    dock_of = {row.center: network.dock_at[row.dock] for row in plan.assignments}
    decomposition.try_design(
        np.array([dock.id in plan.open for dock in network.system.docks]),
        np.array([dock_of.get(center.id, 0) for center in network.system.centers]),
    )
    Tree(decomposition).explore(_ROOT_ROUNDS, _NODES)
    return [network.section(design) for design in progress.designs[::-1][:5]]


def _sample(
    network: Network, futures: Sequence[FactorHistory], seed: int
) -> tuple[list[Situation], Floats]:
    """A few periods that stand for all, and for each future the share of its periods like each."""
    system, rng = network.system, np.random.default_rng(seed)
    periods = rng.permutation(system.periods)[: max(1, _MOST_PERIODS_READ // len(futures))]
    targets = sorted({target for future in futures for target in future.changes} - {"transit"})
    factors = np.array(
        [[f.at(t, p * system.period_h) for t in targets] for f in futures for p in periods]
    )
    most = int(np.clip(_MOST_LANE_SITUATIONS // len(network.lanes), 8, _MOST_SITUATIONS))
    typical, nearest = _representatives(factors, most, rng)
    weights = np.zeros((len(futures), len(typical)))
    np.add.at(weights, (np.arange(len(factors)) // len(periods), nearest), 1 / len(periods))
    conditions = [Conditions.of(system, dict(zip(targets, row, strict=True))) for row in typical]
    return [Situation.of(network, c) for c in conditions], weights


def _representatives(rows: Floats, most: int, rng: np.random.Generator) -> tuple[Floats, Ints]:
    """Rows spread out as k-means++ seeds are, so that rare outages get one; and each row's own."""
    chosen: list[int] = []
    nearest, distance = np.zeros(len(rows), dtype=np.intp), np.full(len(rows), np.inf)
    while len(chosen) < most and distance.any():
        chosen.append(int(rng.choice(len(rows), p=distance / distance.sum())) if chosen else 0)
        to_new = ((rows - rows[chosen[-1]]) ** 2).sum(axis=1)
        to_new += ((rows == 0) != (rows[chosen[-1]] == 0)).sum(axis=1)  # an outage is no mere dip
        nearest[to_new < distance] = len(chosen) - 1
        distance = np.minimum(distance, to_new)
    return rows[chosen], nearest


def _with_a_spare(network: Network, plan: CrossDockPlan) -> Iterator[CrossDockPlan]:
    """The plan with one more dock, open but idle; those with the most room for their cost first."""
    if network.system.least_flow:
        return
    reach = np.bincount(network.lanes.dock, network.demand[network.lanes.place], network.docks)
    room = np.minimum(network.capacity, reach)
    ranked = np.argsort(network.fixed / np.maximum(room, 1e-9), kind="stable")
    docks = [network.system.docks[at].id for at in ranked if room[at] > 0]
    for spare in [dock for dock in docks if dock not in plan.open][:_SPARES]:
        yield plan.but(open=(*plan.open, spare))


def _with_headroom(system: CrossDock, share: float, request: Request) -> CrossDockPlan:
    """The cheapest plan that fills no dock beyond that share, which also shortens door queues."""
    docks = [d if d.capacity is None else d.but(capacity=d.capacity * share) for d in system.docks]
    return benders.solve(system.but(docks=tuple(docks)), request)

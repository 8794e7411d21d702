"""Why a network has no plan."""

from collections.abc import Iterable, Iterator

import numpy as np

from optim.cross_dock.network import SLACK, Network
from optim.cross_dock.rows import add_sums
from optim.request import Request
from optim.solver import Model
from scenarios.cross_dock.schema import CrossDock
from scenarios.cross_dock.supply import plant_limits
from scenarios.errors import InfeasibleError

_MOST_NAMED = 12


def plannable(system: CrossDock, request: Request) -> Network:
    """The network within its supply; InfeasibleError if it plainly has no plan."""
    network = Network(system, plant_limits(system, request.supply))
    if causes := list(_totals(network)) or list(_centers(network))[:_MOST_NAMED]:
        raise InfeasibleError(*causes)
    return network


def no_plan(network: Network) -> InfeasibleError:
    """The error for a network that a search has proven to have no plan."""
    if cause := _bottleneck(network):
        return InfeasibleError(cause)
    system = network.system
    cause = (
        f"the centers ({_named(c.id for c in system.centers)}) cannot each be given one dock "
        "within the capacities of the docks and plants"
    )
    if system.least_flow:
        cause += f", while min_flow: {system.min_flow} asks for at least {system.least_flow:g}"
    return InfeasibleError(cause)


def _named(names: Iterable[str]) -> str:
    every = list(names)
    return ", ".join(every[:_MOST_NAMED]) + (", ..." if len(every) > _MOST_NAMED else "")


def _totals(network: Network) -> Iterator[str]:
    system = network.system
    yield from _without_lanes(network)
    for kind, places, total in (
        ("plant", system.plants, network.stock.sum() * network.unit),
        ("dock", system.docks, network.size.sum() * network.unit),
    ):
        if total * SLACK < system.demand:
            yield (
                f"too little {kind} capacity: the {kind}s ({_named(p.id for p in places)}) can "
                f"ship {total:.9g} a period, and the centers' demand is {system.demand:.9g}"
            )


def _without_lanes(network: Network) -> Iterator[str]:
    """Centers that no dock could serve, whatever the plants do."""
    out, system = network.outbound, network.system
    largest = np.full(network.centers, -1.0)
    np.maximum.at(largest, out.place, network.size[out.dock])
    for at in np.flatnonzero(largest * SLACK < network.demand)[:_MOST_NAMED]:
        center = system.centers[at]
        docks = _named(system.docks[dock].id for dock in out.dock[out.place == at])
        if largest[at] < 0:
            yield f"center {center.id} has no outbound lane from any dock"
        else:
            yield (
                f"center {center.id} has a demand of {center.demand:g}, larger than the capacity "
                f"of any dock that reaches it ({docks}: at most {largest[at] * network.unit:g})"
            )


def _centers(network: Network) -> Iterator[str]:
    out, system = network.outbound, network.system
    for at in np.setdiff1d(np.arange(network.centers), network.lanes.place):
        center, docks = system.centers[at], out.dock[out.place == at]
        most = network.capacity[docks].max()
        if not np.isin(docks, network.inbound.dock).any():
            why = "have no inbound lane from any plant"
        elif most * SLACK < network.demand[at]:
            why = f"can pass at most {most * network.unit:g}, given their plants' capacity"
        else:
            why = f"cannot meet min_flow: {system.min_flow} ({system.least_flow:g})"
        yield (
            f"center {center.id} has a demand of {center.demand:g}, but the docks that reach it "
            f"({_named(system.docks[dock].id for dock in docks)}) {why}"
        )


def _bottleneck(network: Network) -> str | None:
    """The smallest cut, if demand cannot be met even by splitting centers between docks."""
    model, inbound, lanes, system = Model(), network.inbound, network.lanes, network.system
    feeds = model.add_columns(np.zeros(len(inbound)))
    sent = model.add_columns(np.zeros(len(lanes)))
    short = model.add_columns(np.ones(network.centers))
    served = (lanes.place, sent, 1), (None, short, 1)
    centers = add_sums(model, network.centers, *served, lower=network.demand)
    docks = add_sums(model, network.docks, (lanes.dock, sent, 1), upper=network.size)
    plants = add_sums(model, len(network.stock), (inbound.place, feeds, 1), upper=network.stock)
    add_sums(model, network.docks, (inbound.dock, feeds, 1), (lanes.dock, sent, -1), lower=0)
    solution = model.solve()
    if not solution.objective > 1e-6:
        return None
    tight = np.abs(solution.row_duals) > 0.5
    limits = [f"dock {system.docks[at].id}" for at in np.flatnonzero(tight[docks])]
    limits += [f"plant {system.plants[at].id}" for at in np.flatnonzero(tight[plants])]
    starved = _named(system.centers[at].id for at in np.flatnonzero(tight[centers]))
    return (
        f"too little capacity on the lanes that exist: centers {starved} need "
        f"{solution.objective * network.unit:.6g} a period more than {_named(limits)} can ship"
    )

"""Greedy designs: the `rule` method, and the first plan of the exact ones."""

import numpy as np

from optim.cross_dock.network import SLACK, Arcs, Design, Ints, Network
from optim.cross_dock.transport import Transport
from optim.solver import Floats


def greedy(network: Network, transport: Transport) -> Design | None:
    """None if the centers do not pack, or the plants cannot feed the result."""
    lanes = network.lanes
    unit_cost = lanes.cost + network.cheapest_feed[lanes.dock]
    order, demand, capacity = _opening_order(network, unit_cost), network.demand, network.capacity
    rank = np.full(network.docks, len(order))
    rank[order] = np.arange(len(order))
    late = rank[lanes.dock] == len(order)
    opening = network.fixed[lanes.dock] / np.maximum(capacity[lanes.dock], 1e-9)
    designs = []
    # The nearest open dock first; failing that, fill the docks one after another.
    for preference in (
        np.lexsort((unit_cost + late * opening, late)),
        np.argsort(rank[lanes.dock]),
    ):
        dock_of, fits = pack(lanes.where(preference), demand, capacity)
        opened = np.bincount(dock_of, minlength=network.docks) > 0
        if fits and (design := transport.design(opened, dock_of)):
            designs.append(design)
    return min(designs, key=network.cost, default=None)


def pack(lanes: Arcs, demand: Floats, capacity: Floats) -> tuple[Ints, bool]:
    """Each center takes its first lane with room, the hardest center first. Did all fit?

    One that fits nowhere gets the dock with the most room, and one with no lane gets -1.
    """
    choices: list[list[int]] = [[] for _ in demand]
    for dock, center in zip(lanes.dock.tolist(), lanes.place.tolist(), strict=True):
        choices[center].append(dock)
    room, dock_of, fits = (capacity * SLACK).tolist(), np.full(len(demand), -1), True
    for center in sorted(range(len(demand)), key=lambda at: (len(choices[at]) > 1, -demand[at])):
        dock = next((at for at in choices[center] if room[at] >= demand[center]), -1)
        if dock < 0:
            dock, fits = max(choices[center], key=room.__getitem__, default=-1), False
        if dock >= 0:
            room[dock] -= demand[center]
        dock_of[center] = dock
    return dock_of, fits


def _opening_order(network: Network, unit_cost: Floats) -> list[int]:
    """Again and again, open the dock that serves the nearest centers left at least cost a unit."""
    by_dock = np.lexsort((unit_cost, network.lanes.dock))
    lanes = Arcs(network.lanes.dock, network.lanes.place, unit_cost).where(by_dock)
    order = []
    while len(lanes):
        first, demand = np.searchsorted(lanes.dock, lanes.dock), network.demand[lanes.place]
        volume, cost = np.cumsum(demand), np.cumsum(demand * lanes.cost)
        volume -= (volume - demand)[first]
        cost -= (cost - demand * lanes.cost)[first]
        average = (network.fixed[lanes.dock] + cost) / np.maximum(volume, 1e-9)
        best = int(
            np.where(volume <= network.capacity[lanes.dock] * SLACK, average, np.inf).argmin()
        )
        order.append(int(lanes.dock[best]))
        served = np.isin(lanes.place, lanes.place[first[best] : best + 1])
        lanes = lanes.where(~served & (lanes.dock != order[-1]))
    return order

"""A disturbed period as arrays, and what a shortage in it is worth."""

from dataclasses import dataclass

import numpy as np

from optim.cross_dock.network import Network
from optim.solver import Floats
from scenarios.cross_dock.dispatch import Conditions


@dataclass(frozen=True)
class Situation:
    """Orders and capacities, in the network's units. No capacity is above all the orders."""

    orders: Floats
    docks: Floats
    plants: Floats

    @classmethod
    def of(cls, network: Network, conditions: Conditions) -> "Situation":
        orders, docks, plants = (
            np.array(list(amounts.values())) / network.unit
            for amounts in (conditions.orders, conditions.docks, conditions.plants)
        )
        orders = np.minimum(orders, 1e9)  # beyond this, a solver's arithmetic fails
        return cls(orders, np.minimum(docks, orders.sum()), np.minimum(plants, orders.sum()))


def shortage_prices(network: Network) -> Floats:
    """By center. Where the scenario sets no price, a shortage is worse than any way round it."""
    smallest = network.demand[network.demand > 0].min(initial=1.0)
    dearest = network.inbound.cost.max(initial=0.0) + network.outbound.cost.max(initial=0.0)
    unpriced = 10 * (dearest + network.fixed.max() / smallest) + 1
    scale = network.unit / network.money
    prices = [
        unpriced if center.shortage_cost is None else center.shortage_cost * scale
        for center in network.system.centers
    ]
    return np.minimum(prices, 1e9)

"""Multiple knapsack instances as fleets: the public format, and generated ones."""

import random
from collections.abc import Sequence
from pathlib import Path

from scenarios.files import load_scenario
from scenarios.scenario import Scenario


def read_knapsacks(path: Path) -> Scenario:
    """Knapsacks m, items n; m capacities; n lines of weight and profit."""
    count, _, *numbers = map(int, path.read_text().split())
    return as_fleet(numbers[:count], numbers[count::2], numbers[count + 1 :: 2])


def random_knapsacks(trucks: int, orders: int, seed: int) -> Scenario:
    """Uncorrelated, with trucks that hold about half of all that is ordered."""
    rng = random.Random(seed)
    weights, values = ([rng.randint(10, 1000) for _ in range(orders)] for _ in range(2))
    capacities = [round(rng.uniform(0.4, 0.6) * sum(weights) / trucks) for _ in range(trucks)]
    return as_fleet(capacities, weights, values)


def as_fleet(
    capacities: Sequence[float], weights: Sequence[float], values: Sequence[float]
) -> Scenario:
    orders = [
        {"id": at, "station": at, "quantity": weight, "priority": value}
        for at, (weight, value) in enumerate(zip(weights, values, strict=True))
    ]
    trucks = [{"id": at, "capacity": capacity} for at, capacity in enumerate(capacities)]
    stations = [{"id": order["id"]} for order in orders]
    return load_scenario({"fleet": {"trucks": trucks, "stations": stations, "orders": orders}})

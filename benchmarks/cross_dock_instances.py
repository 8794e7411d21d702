"""Cross-dock networks to measure on: generated ones, and the public facility-location sets."""

from pathlib import Path
from typing import Any

import numpy as np

Section = dict[str, Any]


def generate(plants: int, docks: int, centers: int, seed: int) -> Section:
    """Places scattered over a square of 100 km, with every lane.

    Plants can make 1.5 times the demand and docks can pass 3 times; a dock's fixed cost grows
    with the root of its size.
    """
    rng = np.random.default_rng(seed)
    at_plant, at_dock, at_center = (rng.uniform(0, 100, (n, 2)) for n in (plants, docks, centers))
    demand = rng.integers(20, 201, centers)
    stock = (1.5 * demand.sum() / plants * rng.uniform(0.8, 1.2, plants)).round()
    size = (3 * demand.sum() / docks * rng.uniform(0.6, 1.4, docks)).round()
    fixed = (400 * np.sqrt(size) * rng.uniform(0.8, 1.2, docks)).round()
    inbound = (0.4 * np.linalg.norm(at_plant[:, None] - at_dock, axis=2)).round(2)
    outbound = np.linalg.norm(at_dock[:, None] - at_center, axis=2).round(2)
    return _section(stock, size, fixed, demand, inbound, outbound)


def read_facility_location(path: Path) -> Section:
    """Single-source facility location, as a network with one free plant."""
    numbers = np.array(path.read_text().split(), dtype=float)
    docks, centers = numbers[:2].astype(int)
    size, fixed, demand, costs = np.split(numbers[2:], np.cumsum([docks, docks, centers]))
    outbound = costs.reshape(centers, docks).T / demand
    return _section([demand.sum()], size, fixed, demand, np.zeros((1, docks)), outbound)


def _section(
    stock: Any, size: Any, fixed: Any, demand: Any, inbound: Any, outbound: Any
) -> Section:
    return {
        "plants": [{"id": f"P{k}", "capacity": float(q)} for k, q in enumerate(stock)],
        "docks": [
            {"id": f"D{i}", "capacity": float(size[i]), "fixed_cost": float(cost)}
            for i, cost in enumerate(fixed)
        ],
        "centers": [{"id": f"C{j}", "demand": float(d)} for j, d in enumerate(demand)],
        "inbound": [
            {"plant": f"P{k}", "dock": f"D{i}", "cost": float(cost)}
            for (k, i), cost in np.ndenumerate(inbound)
        ],
        "outbound": [
            {"dock": f"D{i}", "center": f"C{j}", "cost": float(cost)}
            for (i, j), cost in np.ndenumerate(outbound)
        ],
    }

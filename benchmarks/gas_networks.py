"""Gas networks to measure on: a reader for GasSteadySim's format, and a generator."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from scenarios.gas_network.physics import PASCALS


def read_network(folder: Path) -> tuple[dict[str, Any], dict[str, float]]:
    """A `gas_network` section, and the published pressure of each node in bar."""
    layout, given, params, solved = (
        json.loads((folder / f"{name}.json").read_text())
        for name in ("network", "bc", "params", "exact_sol_ideal")
    )

    def ends(name: str, row: dict[str, Any]) -> dict[str, Any]:
        return {"id": name, "from": row["fr_node"], "to": row["to_node"]}

    def node(name: str) -> dict[str, Any]:
        if name in given["boundary_pslack"]:
            return {"id": name, "pressure_bar": given["boundary_pslack"][name] / PASCALS}
        return {"id": name, "withdrawal_kg_s": given["boundary_nonslack_flow"].get(name, 0)}

    section = {
        "temperature_k": params["params"]["Temperature (K):"],
        "specific_gravity": params["params"]["Gas specific gravity (G):"],
        "nodes": [node(name) for name in layout["nodes"]],
        "pipes": [
            ends(name, p)
            | {"length_m": p["length"], "diameter_m": p["diameter"]}
            | {"friction": p["friction_factor"]}
            for name, p in layout["pipes"].items()
        ],
        "compressors": [
            ends(name, c) | {"ratio": given["boundary_compressor"][name]["value"]}
            for name, c in layout["compressors"].items()
        ],
    }
    return section, {name: pa / PASCALS for name, pa in solved["nodal_pressure"].items()}


def meshed_network(size: int, seed: int = 1) -> dict[str, Any]:
    """A section with that many nodes: a long mesh, with a supply and a compressor every 25."""
    rng = np.random.default_rng(seed)
    nodes: list[dict[str, Any]] = [
        {"id": n, "pressure_bar": rng.uniform(58, 62)}
        if n % 25 == 0
        else {"id": n, "withdrawal_kg_s": rng.uniform(-1, 4), "priority": int(rng.integers(3))}
        for n in range(size)
    ]
    joins = [(int(rng.integers(max(0, n - 5), n)), n) for n in range(1, size)]
    loops = [(int(rng.integers(max(0, n - 9), n - 1)), n) for n in range(3, size, 3)]
    stations = joins[2::25]
    pipes = [
        {"id": f"P{k}", "from": a, "to": b, "friction": 0.01}
        | {"length_m": rng.uniform(5e3, 4e4), "diameter_m": rng.uniform(0.4, 0.8)}
        for k, (a, b) in enumerate([*(j for k, j in enumerate(joins) if k % 25 != 2), *loops])
    ]
    return {
        "temperature_k": 288,
        "specific_gravity": 0.6,
        "fuel_cost": 0.3,
        "nodes": [node | {"min_bar": 30, "shortage_cost": 1} for node in nodes],
        "pipes": pipes,
        "compressors": [
            {"id": f"C{k}", "from": a, "to": b, "ratio": 1.1, "max_ratio": 1.5}
            for k, (a, b) in enumerate(stations)
        ],
    }

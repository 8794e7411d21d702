"""A capacitated routing instance in the VRPLIB format, as a fleet scenario."""

import math
import warnings
from typing import Any

import numpy as np

from scenarios import limits
from scenarios.errors import InputError

_UNSUPPORTED = ("time_window", "service_time", "distance", "backhaul", "release_time", "prize")
_MOST_NODES = math.isqrt(2 * limits.ROWS)
_SHIFT_H = 24


def read_vrp(text: str, source: str) -> dict[str, Any]:
    """Stations and orders are numbered from 1, as in solution files. A km costs 1."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # NumPy's, on numbers that the schema then refuses
            return _scenario(_parse(text, source))
    except KeyError as error:
        raise InputError(f"{source}: has no {str(error.args[0]).upper()} entry") from error
    except (ValueError, RuntimeError, TypeError, IndexError, ArithmeticError) as error:
        raise InputError(f"{source}: is not a VRPLIB instance that can be read: {error}") from error


def _parse(text: str, source: str) -> dict[str, Any]:
    from vrplib.parse import parse_vrplib
    from vrplib.parse.parse_distances import parse_distances

    instance: dict[str, Any] = parse_vrplib(text, compute_edge_weights=False)
    if extras := [key.upper() for key in _UNSUPPORTED if key in instance]:
        raise InputError(f"{source}: {', '.join(extras)}: only capacities and demands can be read")
    nodes = len(instance["demand"])
    if max(nodes, len(instance.get("node_coord", ()))) > _MOST_NODES:
        raise InputError(
            f"{source}: DIMENSION: {nodes:,} nodes need more distances than the limit of "
            f"{limits.ROWS:,} rows, which allows {_MOST_NODES} nodes"
        )
    if "edge_weight" not in instance:
        kind = instance["edge_weight_type"]
        exact = parse_distances([], kind, node_coord=np.array(instance["node_coord"], float))
        instance["edge_weight"] = np.floor(exact + 0.5)  # TSPLIB's nint
    if instance["edge_weight"].shape != (nodes, nodes) or instance.get("dimension", nodes) != nodes:
        raise ValueError("DIMENSION, the demands and the distances count different nodes")
    if len(instance.setdefault("depot", [0])) != 1:
        raise ValueError("it must have one depot")
    return instance


def _scenario(instance: dict[str, Any]) -> dict[str, Any]:
    km, demand = instance["edge_weight"].tolist(), [float(q) for q in instance["demand"]]
    depot, capacity = int(instance["depot"][0]), float(instance["capacity"])
    customers = [node for node in range(len(demand)) if node != depot]
    ids = {depot: "depot"} | {node: str(number) for number, node in enumerate(customers, 1)}
    places = [{"x": x, "y": y} for x, y in np.asarray(instance.get("node_coord", [])).tolist()]
    places = places or [{} for _ in demand]
    loads = {node: demand[node] for node in customers if demand[node]}
    trucks = int(instance.get("vehicles") or _enough_trucks(list(loads.values()), capacity))
    longest = max(1.0, *map(max, km))
    # An instance serves everyone: even its smallest order is worth far more than any detour.
    shortage_cost = math.ceil(10 * longest / min(loads.values()))
    fleet = {
        "shift_h": _SHIFT_H,
        # An instance has no clock, so any route must fit in the shift.
        "speed_kmh": max(40, math.ceil(longest * len(demand) / _SHIFT_H)),
        "depot": places[depot] or None,
        "trucks": [
            {"id": f"T{number + 1}", "capacity": capacity, "cost_per_km": 1}
            for number in range(min(trucks, len(loads)))
        ],
        "stations": [{"id": ids[node], **places[node]} for node in customers],
        "orders": [
            {"id": ids[node], "station": ids[node], "quantity": q, "shortage_cost": shortage_cost}
            for node, q in loads.items()
        ],
        "distances": [
            {"from": ids[a], "to": ids[b], "km": km[a][b]}
            for a in ids
            for b in ids
            if a < b or km[a][b] != km[b][a]
        ],
    }
    return {"name": instance.get("name"), "description": instance.get("comment"), "fleet": fleet}


def _enough_trucks(loads: list[float], capacity: float) -> int:
    """What first-fit packing needs and some to spare: the shortest routes may use more."""
    room: list[float] = []
    for load in sorted(loads, reverse=True):
        truck = next((i for i, left in enumerate(room) if left >= load), len(room))
        if truck == len(room):
            room.append(capacity)
        room[truck] -= load
    return len(room) + max(2, len(room) // 10)

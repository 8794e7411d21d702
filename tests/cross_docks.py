"""Small cross-dock networks for tests, and their optima by brute force."""

import itertools
import math

import numpy as np
from hypothesis import strategies as st
from scipy.optimize import linprog

from tests.support import scenario_of


def network(docks=None, centers=None, plants=None, **settings):
    """Every lane exists, at 1 a unit inbound and 2 outbound. Places are given as {id: fields}."""
    plants, docks = plants or {"P": {}}, docks or {"A": {"capacity": 100, "fixed_cost": 50}}
    centers = centers or {"C": {"demand": 100, "shortage_cost": 20}}
    return {
        "plants": [{"id": name, **fields} for name, fields in plants.items()],
        "docks": [{"id": name, **fields} for name, fields in docks.items()],
        "centers": [{"id": name, **fields} for name, fields in centers.items()],
        "inbound": [{"plant": p, "dock": d, "cost": 1} for p in plants for d in docks],
        "outbound": [{"dock": d, "center": c, "cost": 2} for d in docks for c in centers],
        **settings,
    }


def disturbed(section, *rules):
    """Each rule is a target within the system, a factor, and any further fields."""
    rows = [
        {"id": f"d{n}", "target": f"cross_dock.{target}", "factor": factor, **dict(*timing)}
        for n, (target, factor, *timing) in enumerate(rules)
    ]
    return scenario_of(cross_dock=section, disturbances=rows)


def decisions(opened, dock_of, feeds):
    return {
        "open": list(opened),
        "assignments": [{"center": center, "dock": dock} for center, dock in dock_of.items()],
        "inbound": [{"plant": p, "dock": d, "volume": v} for (p, d), v in feeds.items()],
    }


TWO_DOCKS = {"A": {"capacity": 100, "fixed_cost": 50}, "B": {"capacity": 100, "fixed_cost": 60}}


@st.composite
def networks(draw, most_docks=3, most_centers=4):
    """With tight plants, missing lanes and every `min_flow`; about a third have no plan."""
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    plants, docks = rng.integers(1, 4), rng.integers(2, most_docks + 1)
    demand = rng.integers(0, 30, rng.integers(2, most_centers + 1))
    stock = demand.sum() * rng.choice([1, 1.1, 2]) * rng.dirichlet(np.full(plants, 4))
    section = network(
        {
            f"D{i}": {
                "capacity": int(demand.sum() * rng.uniform(1, 3) / docks) + 10,
                "fixed_cost": int(rng.integers(200)),
            }
            for i in range(docks)
        },
        {f"C{j}": {"demand": int(d), "shortage_cost": 40} for j, d in enumerate(demand)},
        {f"P{k}": {"capacity": math.ceil(q)} for k, q in enumerate(stock)},
        min_flow=str(rng.choice(["none", "per_dock", "per_lane"])),
        periods=3,
    )
    for leg in ("inbound", "outbound"):
        kept = [lane for lane in section[leg] if rng.random() < 0.8]
        section[leg] = [{**lane, "cost": int(rng.integers(15))} for lane in kept]
    return section


def brute_force(section):
    """The least cost of a period over all assignments; infinite if there is no plan."""
    centers, docks = section["centers"], {dock["id"]: dock for dock in section["docks"]}
    choices = [[n for n in section["outbound"] if n["center"] == c["id"]] for c in centers]
    best = math.inf
    for lanes in itertools.product(*choices):
        loads, cost = {lane["dock"]: 0 for lane in lanes}, 0
        for center, lane in zip(centers, lanes, strict=True):
            loads[lane["dock"]] += center["demand"]
            cost += center["demand"] * lane["cost"]
        cost += sum(docks[dock]["fixed_cost"] for dock in loads)
        if cost < best and all(load <= docks[dock]["capacity"] for dock, load in loads.items()):
            best = min(best, cost + _feeding(section, loads))
    return best


def _feeding(section, loads):
    least, rule = min(c["demand"] for c in section["centers"]), section["min_flow"]
    lanes = [lane for lane in section["inbound"] if lane["dock"] in loads]
    if rule == "per_dock" and min(loads.values()) < least:
        return math.inf
    if not lanes:
        return math.inf if any(loads.values()) else 0
    result = linprog(
        [lane["cost"] for lane in lanes],
        [[lane["plant"] == plant["id"] for lane in lanes] for plant in section["plants"]],
        [plant["capacity"] for plant in section["plants"]],
        [[lane["dock"] == dock for lane in lanes] for dock in loads],
        list(loads.values()),
        bounds=(least if rule == "per_lane" else 0, None),
    )
    return result.fun if result.success else math.inf

"""Fleets for tests: small ones by hand, and random ones that use every feature."""

import random

from tests.support import scenario_of


def fleet_of(trucks, orders, stations=None, disturbances=(), **settings):
    """Trucks T1.. and orders O1.. from capacities and quantities, or from rows without ids."""

    def rows(prefix, key, given):
        named = [row if isinstance(row, dict) else {key: row} for row in given]
        return [{"id": f"{prefix}{at}", **row} for at, row in enumerate(named, 1)]

    fleet = {
        "trucks": rows("T", "capacity", trucks),
        "stations": rows("S", "x", stations or [{}]),
        "orders": [{"station": "S1", **row} for row in rows("O", "quantity", orders)],
        **settings,
    }
    shocks = [{"id": f"d{at}", **row} for at, row in enumerate(disturbances)]
    return scenario_of(fleet=fleet, disturbances=shocks)


def trips(*rows):
    """A plan's section from (truck, orders) or (truck, orders, other fields)."""
    made = []
    for truck, orders, *more in rows:
        number = 1 + sum(trip["truck"] == truck for trip in made)
        made.append({"truck": truck, "trip": number, "orders": orders.split(), **dict(*more)})
    return {"trips": made}


def random_fleet(seed, orders=10, disturbances=()):
    """Round numbers, so that trucks often reach a queue together."""
    rng = random.Random(seed)

    def maybe(**fields):
        return fields if rng.random() < 0.5 else {}

    days, placed = rng.randint(1, 2), rng.random() < 0.8
    stations = [
        ({"x": rng.choice([0, 20, 40]), "y": rng.choice([0, 0, 30])} if placed else {})
        | maybe(capacity=20, initial=rng.choice([0, 10, 20]), sales_per_h=rng.choice([0, 1, 2.5]))
        | {"lost_sale_cost": 2}
        for _ in range(3)
    ]
    trucks = [
        {"capacity": rng.choice([10, 20]), "cost_per_km": 1.5, "cost_per_trip": 20}
        | maybe(compartments=rng.choice([[5, 5, 10], [4, 6]]))
        | maybe(overtime_cost=30)
        for _ in range(rng.randint(1, 4))
    ]
    rows = []
    for _ in range(orders):
        release = rng.choice([0, 0, 1, 4, 24 * (days - 1)])
        rows.append(
            {"station": f"S{rng.randint(1, 3)}", "quantity": rng.choice([2.5, 4, 5, 10, 7.1])}
            | {"priority": rng.randint(0, 9), "release_h": release, "late_cost": 3}
            | maybe(due_h=release + rng.choice([2, 5, 9, 30]))
            | maybe(shortage_cost=rng.choice([5, 50]))
        )
    depot = maybe(bays=rng.randint(1, 2)) | maybe(loading_rate=10) | maybe(initial=35)
    settings = {"days": days, "max_trips": rng.randint(1, 3), "depot": depot}
    settings |= maybe(shift_h=8) | maybe(unloading_rate=20)
    return fleet_of(trucks, rows, stations, disturbances, **settings)

import math
import random
from itertools import pairwise, permutations

import pytest

from optim.planner import make_plan
from tests.fleets import fleet_of


def routed(scenario, seed=1):
    return make_plan(scenario, ["vrp"], seed=seed).fleet


@pytest.mark.parametrize("seed", range(4))
def test_routes_agree_with_brute_force(seed):
    rng = random.Random(seed)
    points = [(rng.uniform(-50, 50), rng.uniform(-50, 50)) for _ in range(6)]
    sizes = [round(rng.uniform(1, 4), 2) for _ in points]
    capacity = round(0.65 * sum(sizes), 2)

    def length(stops):
        if sum(sizes[at] for at in stops) > capacity:
            return math.inf
        return sum(
            math.dist(*leg) for leg in pairwise([(0, 0), *(points[s] for s in stops), (0, 0)])
        )

    best = min(
        length(p[:cut]) + length(p[cut:]) for p in permutations(range(6)) for cut in range(6)
    )
    orders = [{"quantity": size, "station": f"S{at}"} for at, size in enumerate(sizes, 1)]
    trucks = [{"capacity": capacity, "cost_per_km": 1}] * 2
    plan = routed(fleet_of(trucks, orders, [{"x": x, "y": y} for x, y in points], speed_kmh=1e9))
    assert plan.objective == pytest.approx(best)


@pytest.mark.parametrize(
    ("price", "unserved", "cost"), [(10, ("O1",), 50), (30, (), 100), (None, (), 100)]
)
def test_an_order_goes_unless_its_shortage_is_cheaper(price, unserved, cost):
    order = {"quantity": 5, "shortage_cost": price}
    plan = routed(fleet_of([{"capacity": 9, "cost_per_km": 1}], [order], [{"x": 50, "y": 0}]))
    assert (plan.unserved, plan.objective) == (unserved, cost)


def test_the_cheap_truck_reloads_rather_than_send_the_dear_one():
    trucks = [{"capacity": 20, "cost_per_trip": 100}, {"capacity": 10, "cost_per_trip": 30}]
    plan = routed(fleet_of(trucks, [10, 10], [{"x": 5, "y": 0}], max_trips=2))
    assert ([trip.truck for trip in plan.trips], plan.objective) == (["T2", "T2"], 60)


def test_a_due_time_forces_the_longer_way_round():
    stations = [{"x": 40, "y": 0}, {"x": 40, "y": 30}, {"x": 0, "y": 30}]
    orders = [1, {"quantity": 1, "station": "S2", "due_h": 1.25}, {"quantity": 1, "station": "S3"}]
    plan = routed(fleet_of([{"capacity": 9, "cost_per_km": 1}], orders, stations))
    assert (plan.trips[0].orders, plan.objective) == (("O2", "O1", "O3"), 160)

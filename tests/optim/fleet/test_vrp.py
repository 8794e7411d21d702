import math
import random
from itertools import pairwise, permutations, product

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


def test_one_dear_order_goes_instead_of_two_cheaper_ones_that_share_a_trip():
    """O2 is released too late to share a trip with either of the others, and is worth more."""
    stations = [{"x": -32, "y": 21}, {"x": 30, "y": 40}, {"x": 14, "y": -50}]
    orders = [
        {"station": "S1", "quantity": 4, "shortage_cost": 30, "due_h": 2},
        {"station": "S2", "quantity": 5, "shortage_cost": 1000, "due_h": 2, "release_h": 1},
        {"station": "S3", "quantity": 4, "shortage_cost": 1000, "due_h": 3},
    ]
    plan = routed(fleet_of([{"capacity": 15, "cost_per_km": 1}], orders, stations, speed_kmh=50))
    assert plan.objective == pytest.approx(100 + 4 * 30 + 4 * 1000)


@pytest.mark.parametrize("seed", range(8))
def test_a_few_optional_orders_on_unlike_trucks_agree_with_brute_force(seed):
    rng = random.Random(seed)
    points = [(rng.randint(-50, 50), rng.randint(-50, 50)) for _ in range(5)]
    sizes, prices = rng.choices([2.5, 4, 7, 9.3], k=5), rng.choices([8, 30, 1000], k=5)
    trucks = [
        {"capacity": capacity, "cost_per_km": rng.choice([1, 2]), "cost_per_trip": 40}
        for capacity in (10, 15)
    ]

    def cost(truck, stops):
        if truck is None or not stops:
            return sum(sizes[at] * prices[at] for at in stops)
        if sum(sizes[at] for at in stops) > truck["capacity"]:
            return math.inf
        rounds = (pairwise([(0, 0), *p, (0, 0)]) for p in permutations(points[s] for s in stops))
        return 40 + truck["cost_per_km"] * min(sum(math.dist(*leg) for leg in r) for r in rounds)

    slots = [None, *trucks, *trucks]
    best = min(
        sum(cost(t, [i for i in range(5) if deal[i] == slot]) for slot, t in enumerate(slots))
        for deal in product(range(5), repeat=5)
    )
    orders = [
        {"station": f"S{at + 1}", "quantity": sizes[at], "shortage_cost": prices[at]}
        for at in range(5)
    ]
    case = fleet_of(trucks, orders, [{"x": x, "y": y} for x, y in points], max_trips=2)
    assert routed(case).objective == pytest.approx(best)


@pytest.mark.parametrize("overtime", [{}, {"overtime_cost": 10}])
def test_a_release_that_binds_nothing_changes_no_cost(overtime):
    rng = random.Random(1)
    stations = [{"x": rng.randint(-20, 20), "y": rng.randint(-20, 20)} for _ in range(15)]
    trucks = [{"capacity": 5, "cost_per_km": 1, **overtime}] * 3

    def cost(release_h):
        orders = [{"quantity": 1, "station": f"S{n}", "release_h": release_h} for n in range(1, 16)]
        return routed(fleet_of(trucks, orders, stations, shift_h=12)).cost

    assert cost(2) == pytest.approx(cost(0))

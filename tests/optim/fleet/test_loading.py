import random
from itertools import permutations, product

import pytest

from optim.fleet import METHODS, mkp, mthm, rch, rule, vrp
from optim.fleet.knapsack import Knapsacks, common_unit
from optim.planner import make_plan
from optim.request import Request
from scenarios.files import load_scenario
from scenarios.fleet import SPEC
from scenarios.fleet.plan import FleetPlan, Trip
from scenarios.schedule import Schedule
from tests.fleets import fleet_of, random_fleet


def faults(fleet, plan, supply=None):
    return [f for f in SPEC.check(fleet, plan, supply or {}) if f.kind != "warning"]


@pytest.mark.parametrize(("capacities", "optimum"), [((20, 20, 25), 69), ((20, 25, 25), 74)])
def test_mkp_proves_the_optimum_of_kinshasa(capacities, optimum):
    case = load_scenario("kinshasa")
    trucks = tuple(t.but(capacity=c) for t, c in zip(case.fleet.trucks, capacities, strict=True))
    plan = make_plan(case.but(fleet=case.fleet.but(trucks=trucks)), ["mkp"]).fleet
    assert (plan.objective, plan.bound, plan.status) == (optimum, optimum, "optimal")
    assert sum(trip.load for trip in plan.trips) == optimum - 5


def test_rch_loads_the_papers_64_cubic_meters():
    plan = make_plan(load_scenario("kinshasa")).fleet
    assert (plan.objective, sum(trip.load for trip in plan.trips)) == (69, 64)


def test_rch_fills_a_truck_that_greed_leaves_short():
    loads = rch.pack(Knapsacks([6, 5, 5, 6], [12, 9, 9, 1], [10, 11]))
    assert sorted(loads[0]) == [1, 2]


def test_mthm_swaps_to_make_room_and_replaces_to_gain():
    assert sum(map(len, mthm.pack(Knapsacks([3, 5, 4], [9, 10, 4], [5, 7])))) == 3
    assert mthm.pack(Knapsacks([1, 10], [2, 10], [10])) == [[1]]


def test_the_rule_takes_orders_as_they_came_whatever_their_priority():
    orders = [{"quantity": 6, "priority": 1}, {"quantity": 6, "priority": 9}, 4]
    assert make_plan(fleet_of([10], orders), ["rule"]).fleet.unserved == ("O2",)


@pytest.mark.parametrize("unit", [0.1, 0.37, 1 / 3, 1e6])
def test_the_common_unit_of_fractions_is_found(unit):
    assert common_unit([unit * n for n in (6, 15, 998)], unit / 50) == pytest.approx(unit)


@pytest.mark.parametrize("seed", range(12))
def test_mkp_agrees_with_brute_force_on_fractional_quantities(seed):
    rng = random.Random(seed)
    digits = rng.choice([0, 2, 12])
    weights = [round(rng.uniform(1, 9), digits) for _ in range(7)]
    values = [weight + rng.choice([0, 1, 2.5]) for weight in weights]
    capacities = [round(rng.uniform(6, 14), digits) for _ in range(2)]
    best = max(
        sum(value for value, home in zip(values, homes, strict=True) if home < 2)
        for homes in product(range(3), repeat=7)
        if all(
            sum(w for w, home in zip(weights, homes, strict=True) if home == k) <= size + 1e-9
            for k, size in enumerate(capacities)
        )
    )
    orders = [{"quantity": w, "priority": v} for w, v in zip(weights, values, strict=True)]
    plan = make_plan(fleet_of(capacities, orders), ["mkp"]).fleet
    assert (plan.objective, plan.bound) == pytest.approx((best, best))
    assert plan.status == "optimal"


def best_valid_priority(fleet):
    """Every way to deal the orders onto two trips, judged by the checker alone."""
    slots = [(t.id, n + 1) for t in fleet.trucks for n in range(fleet.max_trips)]
    dealt = [
        (sum(order.worth for order in chosen), [order.id for order in chosen], cut)
        for count in range(len(fleet.orders) + 1)
        for chosen in permutations(fleet.orders, count)
        for cut in range(count + 1)
    ]
    for worth, ids, cut in sorted(dealt, key=lambda row: -row[0]):
        loads = zip(slots, (ids[:cut], ids[cut:]), strict=True)
        rows = [Trip(truck=truck, trip=number, orders=load) for (truck, number), load in loads]
        if not faults(fleet, FleetPlan(trips=rows)):
            return worth
    return 0


@pytest.mark.parametrize("seed", range(16))
def test_mkp_is_exact_with_compartments_windows_and_second_trips(seed):
    rng = random.Random(seed)
    truck = {"capacity": 12, "compartments": rng.choice([[], [4, 8], [3, 3, 6]])}
    orders = [
        {"quantity": rng.randint(2, 8), "priority": rng.randint(1, 9), "station": f"S{at}"}
        | {"due_h": rng.choice([1, 2, 3, 9])}
        for at in range(1, 6)
    ]
    stations = [{"x": rng.randint(-30, 30), "y": rng.randint(-30, 30)} for _ in orders]
    trips = 1 + seed % 2
    scenario = fleet_of([truck] * (3 - trips), orders, stations, max_trips=trips, shift_h=3.5)
    plan, best = make_plan(scenario, ["mkp"]).fleet, best_valid_priority(scenario.fleet)
    assert (plan.objective, plan.bound, plan.status) == (best, best, "optimal")


def test_mkp_claims_no_optimum_that_the_queue_at_the_bay_puts_out_of_reach():
    orders, depot = [{"quantity": 10, "due_h": 1}] * 2, {"bays": 1, "loading_rate": 10}
    plan = make_plan(fleet_of([10, 10], orders, depot=depot), ["mkp"]).fleet
    assert (plan.objective, plan.bound, plan.status) == (10, 20, "feasible")


@pytest.mark.parametrize("method", METHODS)
def test_what_is_left_over_goes_on_later_trips_and_days(method):
    plan = make_plan(fleet_of([10], [10] * 5, max_trips=2, days=2), [method]).fleet
    assert sorted((t.day, t.trip) for t in plan.trips) == [(1, 1), (1, 2), (2, 1), (2, 2)]
    assert len(plan.unserved) == 1


@pytest.mark.parametrize("method", METHODS)
def test_a_trip_at_midnight_counts_against_the_new_day(method):
    orders = [{"quantity": 10, "release_h": 24}] * 2
    scenario = fleet_of([{"capacity": 10, "overtime_cost": 1}], orders, days=2)
    assert [trip.day for trip in make_plan(scenario, [method]).fleet.trips] == [2]


@pytest.mark.parametrize("method", METHODS)
def test_an_order_that_cannot_go_has_its_reason(method):
    orders = [11, {"quantity": 1, "due_h": 0.5}, 4]
    plan = make_plan(fleet_of([10], orders, [{"x": 40, "y": 0}]), [method]).fleet
    assert plan.unserved == ("O1", "O2")
    assert "no truck can carry" in plan.reasons[0].reason
    assert "reach it in time" in plan.reasons[1].reason


@pytest.mark.parametrize("method", [rch, mthm, mkp, rule, vrp])
def test_loads_wait_for_their_supply_and_what_never_comes_is_unserved(method):
    fleet, supply = fleet_of([10, 10, 10], [10, 10, 10]).fleet, {"depot": Schedule(((2, 7, 25),))}
    plan = SPEC.complete(fleet, method.solve(fleet, Request(supply=supply)), supply)
    assert sorted(trip.loading_h for trip in plan.trips) == pytest.approx([4, 6])
    assert "stock" in plan.reasons[0].reason


@pytest.mark.parametrize("seed", range(20))
def test_every_plan_passes_the_checker_under_a_supply(seed):
    fleet = random_fleet(seed, orders=7).fleet
    supply = {"depot": Schedule(((0, 3, 12), (6, 6, 10), (20, 30, 15)))} if seed % 2 else {}
    for method in (rch, mthm, rule, mkp, vrp):
        plan = method.solve(fleet, Request(time_limit=0.3, supply=supply))
        assert not faults(fleet, plan, supply)


@pytest.mark.parametrize("method", ["rch", "mthm", "mkp", "rule"])
def test_only_the_order_that_needs_overtime_gets_it(method):
    """The far round takes 9 h of an 8 h shift; the evening's order can wait for the morning."""
    orders = [{"quantity": 10, "station": "S2", "due_h": 5}, {"quantity": 10, "release_h": 20}]
    stations = [{"x": 60, "y": 0}, {"x": 270, "y": 0}]
    truck = {"capacity": 10, "overtime_cost": 50}
    case = fleet_of([truck], orders, stations, days=2, max_trips=3, shift_h=8, speed_kmh=60)
    plan = make_plan(case, [method]).fleet
    assert (plan.unserved, plan.cost) == ((), pytest.approx(50))


@pytest.mark.parametrize("method", ["rch", "mthm", "mkp"])
def test_loads_go_on_the_cheapest_trucks_that_hold_them(method):
    trucks = [(10, 5), (10, 3), (12, 2), (4, 1)]
    rows = [{"capacity": capacity, "cost_per_km": cost} for capacity, cost in trucks]
    orders = [{"quantity": 9, "station": "S1"}, {"quantity": 9, "station": "S2"}]
    plan = make_plan(fleet_of(rows, orders, [{"x": 5, "y": 0}, {"x": 50, "y": 0}]), [method]).fleet
    assert plan.cost == pytest.approx(10 * 3 + 100 * 2)


def test_mthm_rearranges_the_greedy_loads_before_it_swaps():
    """Greed puts all the small items in one knapsack, and no swap of a pair then makes room."""
    problem = Knapsacks([1, 2, 2, 2, 5, 6], [3, 4, 4, 4, 7, 8], [9, 9])
    assert problem.value(mthm.pack(problem)) == 30

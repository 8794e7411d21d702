import random
from itertools import accumulate
from statistics import fmean

import pytest

from optim.planner import make_plan
from scenarios.files import load_plan
from scenarios.review import review
from sim.engine import Run
from sim.future import Future
from sim.trace import Trace
from tests.fleets import fleet_of, random_fleet, trips
from tests.support import calm_run, plan_of, runs, simulator

AT_60_KM = {"stations": [{"x": 60, "y": 0}], "speed_kmh": 60}
EVERYTHING = [
    {"target": "fleet.speed", "factor": "uniform(0, 1.5)", "redraw_h": 3},
    {"target": "fleet.loading_rate", "factor": 0, "every_h": "exponential(9)", "duration_h": 1},
    {
        "target": "fleet.truck.*.available",
        "factor": 0,
        "every_h": "exponential(9)",
        "duration_h": 4,
    },
    {"target": "fleet.order.*.quantity", "factor": "uniform(0, 2)", "redraw_h": 10},
    {"target": "fleet.station.*.sales", "factor": "empirical(0, 1, 3)", "redraw_h": 7},
]


def outcome(scenario, section=None):
    plan = section and plan_of(scenario, fleet=section)
    return runs(scenario, plan)[0]["fleet"]


def careless_plan(scenario, seed):
    """Orders dealt at random, one of them twice: overloads, queues and late deliveries."""
    rng, fleet = random.Random(seed), scenario.fleet
    ids = rng.sample([order.id for order in fleet.orders], len(fleet.orders))
    loads = [" ".join(ids[at : at + 2]) for at in range(0, len(ids), 2)] + ids[:1]
    rows = [
        (rng.choice(fleet.trucks).id, load, {"day": rng.randint(1, fleet.days)}) for load in loads
    ]
    return review(scenario, load_plan({"fleet": trips(*rows)})).plan


def test_the_chance_of_being_on_time_is_that_of_a_speed_above_0_8():
    traffic = {"target": "fleet.speed", "factor": "uniform(0.5, 1.5)"}
    scenario = fleet_of([10], [{"quantity": 10, "due_h": 1.25}], disturbances=[traffic], **AT_60_KM)
    chance = fmean(run["fleet"].on_time["order.O1"] for run in runs(scenario, count=2000))
    assert chance == pytest.approx(0.7, abs=0.035)


def test_the_bay_queue_matches_pollaczek_khinchine():
    rng, count, rate = random.Random(1), 6_000, 0.5
    releases = accumulate(rng.expovariate(rate) for _ in range(count))
    orders = [{"quantity": rng.uniform(0, 2), "release_h": hour} for hour in releases]
    depot = {"bays": 1, "loading_rate": 1}
    scenario = fleet_of([2] * 40, orders, depot=depot, days=550, max_trips=count)
    rows = [
        {"truck": f"T{at % 40 + 1}", "trip": at + 1, "orders": [f"O{at + 1}"]}
        for at in range(count)
    ]
    plan = review(scenario, load_plan({"fleet": {"trips": rows}})).plan
    waited, served = calm_run(scenario, plan)["fleet"].measures["waiting_per_trip_h"]
    second_moment = 4 / 3
    assert served == count
    assert waited / served == pytest.approx(rate * second_moment / (2 * (1 - rate)), rel=0.1)


@pytest.mark.parametrize("seed", [*range(40), 207])
def test_a_calm_run_costs_what_the_plan_says(seed):
    scenario = random_fleet(seed)
    for plan in (make_plan(scenario), careless_plan(scenario, seed)):
        calm = calm_run(scenario, plan)["fleet"]
        assert calm.cost_parts == pytest.approx(plan.fleet.cost_parts, abs=1e-6)
        assert calm.delivered == pytest.approx(sum(stop.quantity for stop in plan.fleet.stops))
        assert calm.balance_error < 1e-8


def test_trucks_that_come_together_load_in_the_order_of_the_list():
    trucks = [{"capacity": 10, "overtime_cost": price} for price in (1, 10, 100)]
    scenario = fleet_of(trucks, [10] * 3, depot={"bays": 1, "loading_rate": 10}, shift_h=1)
    section = trips(("T3", "O1"), ("T2", "O2"), ("T1", "O3"))
    run = outcome(scenario, section)
    assert run.cost == plan_of(scenario, fleet=section).cost == 10 + 200
    assert run.measures["waiting_h"] == 3


@pytest.mark.parametrize("seed", range(20))
def test_volume_is_conserved_and_looking_changes_nothing(seed):
    scenario = random_fleet(seed, disturbances=EVERYTHING)
    plan = careless_plan(scenario, seed)
    plain = simulator(scenario, plan).run(Future(seed))["fleet"]
    watched = Run(simulator(scenario, plan), Future(seed), Trace())
    for hour in (0, 1.5, 4, 20):
        watched.advance(hour)
        watched.adopt("fleet", watched.states()["fleet"].plan)
    revised = simulator(scenario, plan, "replan").run(Future(seed))["fleet"]
    assert watched.finish()["fleet"].cost == pytest.approx(plain.cost)
    assert max(plain.balance_error, revised.balance_error) < 1e-8


@pytest.mark.parametrize(
    ("shock", "late_h"),
    [
        ({"target": "fleet.speed", "factor": 0.5, "start_h": 0.5}, 0.5),
        ({"target": "fleet.truck.T1.available", "factor": 0, "start_h": 0.5, "duration_h": 3}, 3),
        ({"target": "fleet.loading_rate", "factor": 0, "duration_h": 2}, 2),
    ],
)
def test_a_shock_delays_a_trip_under_way(shock, late_h):
    order = {"quantity": 10, "due_h": 1, "late_cost": 1}
    run = outcome(fleet_of([10], [order], disturbances=[shock], **AT_60_KM))
    assert (run.cost, *run.short_h) == pytest.approx((late_h, 1, 1 + late_h))


def test_what_is_still_on_the_road_is_short_but_not_lost():
    stuck = {"target": "fleet.speed", "factor": 0, "start_h": 0.5}
    run = outcome(
        fleet_of([10], [{"quantity": 10, "shortage_cost": 3}], disturbances=[stuck], **AT_60_KM)
    )
    assert (run.cost, run.fill_rate, run.balance_error) == (30, 0, 0)


@pytest.mark.parametrize("section", [None, trips(("T1", "O1"))])
def test_an_empty_depot_ends_the_run_and_says_why(section):
    run = outcome(fleet_of([10], [5], depot={"initial": 0}, max_trips=10**6), section)
    assert run.fill_rate == 0
    assert "empty" in run.notes[0]


def test_a_load_that_the_depot_cannot_give_lets_a_smaller_one_pass():
    scenario = fleet_of([10, 10], [9, 4], depot={"initial": 5, "bays": 1})
    assert outcome(scenario, trips(("T1", "O1"), ("T2", "O2"))).delivered == 4


def test_a_truck_waits_for_room_and_the_station_later_runs_dry():
    station = {"capacity": 10, "initial": 10, "sales_per_h": 2}
    measures = outcome(fleet_of([10], [6], [station]), trips(("T1", "O1"))).measures
    assert (measures["station_waiting_h"], measures["lost_sales"]) == pytest.approx((3, 48 - 16))


def test_an_order_that_outgrows_its_truck_does_not_crowd_out_the_others():
    grown = {"target": "fleet.order.O1.quantity", "factor": 3}
    run = outcome(fleet_of([10], [4, 5], disturbances=[grown]), trips(("T1", "O1 O2")))
    assert (run.delivered, run.demanded, run.on_time) == (10, 17, {"order.O1": 0, "order.O2": 1})


def test_no_truck_calls_for_a_cancelled_order():
    truck = {"capacity": 10, "cost_per_km": 1, "cost_per_trip": 7}
    orders = [{"quantity": 5, "station": name, "late_cost": 1, "due_h": 9} for name in ("S1", "S2")]
    stations = [{"x": 10, "y": 0}, {"x": 30, "y": 0}]
    for cancelled, cost in (("O2", 7 + 20), ("*", 0)):
        shock = {"target": f"fleet.order.{cancelled}.quantity", "factor": 0}
        run = outcome(fleet_of([truck], orders, stations, [shock]))
        assert (run.cost, set(run.on_time.values())) == (cost, {1})

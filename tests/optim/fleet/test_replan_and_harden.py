from statistics import fmean

import pytest

from optim.fleet.harden import candidates
from optim.planner import make_plan
from optim.request import Outlook, Request
from scenarios.files import load_scenario
from scenarios.review import review
from sim.future import Future, Weather
from tests.fleets import fleet_of, random_fleet, trips
from tests.support import plan_of, runs, simulator


def fills(scenario, plan):
    return [runs(scenario, plan, policy=p)[0]["fleet"].fill_rate for p in ("follow", "replan")]


def test_the_orders_of_a_lost_truck_go_to_the_other_day_after_day():
    lost = {"target": "fleet.truck.T1.available", "factor": 0}
    orders = [{"quantity": 10, "release_h": 24 * day} for day in range(4)]
    scenario = fleet_of([10, 10], orders, [{"x": 20, "y": 0}], [lost], days=4)
    rows = [("T1", f"O{day}", {"day": day, "trip": 1}) for day in range(1, 5)]
    assert fills(scenario, plan_of(scenario, fleet=trips(*rows))) == [0, 1]


def test_a_load_on_the_road_stays_on_its_truck():
    lost = {"target": "fleet.truck.T1.available", "factor": 0, "start_h": 0.1}
    scenario = fleet_of([10, 10], [10, 10], [{"x": 20, "y": 0}], [lost], max_trips=2)
    assert fills(scenario, plan_of(scenario, fleet=trips(("T1", "O1"), ("T1", "O2")))) == [0, 0.5]


def test_a_load_is_cut_to_the_stock_that_is_left():
    grown = {"target": "fleet.order.O1.quantity", "factor": 2}
    scenario = fleet_of([20], [5, 5], disturbances=[grown], depot={"initial": 10})
    assert fills(scenario, plan_of(scenario, fleet=trips(("T1", "O1 O2")))) == [0, 10 / 15]


def test_a_calm_run_is_never_revised():
    for seed in range(8):
        scenario = random_fleet(seed)
        follow, replan = (
            simulator(scenario, policy=p).run(Future(calm=True)) for p in ("follow", "replan")
        )
        assert follow == replan


def test_replanning_saves_money_over_the_example_week():
    scenario = load_scenario("fleet-week")
    plan = make_plan(scenario)
    follow, replan = (runs(scenario, plan, 12, policy=p) for p in ("follow", "replan"))
    assert fmean(r["fleet"].cost for r in replan) < fmean(r["fleet"].cost for r in follow)
    assert max(r["fleet"].balance_error for r in replan) < 1e-8


def hardened(scenario):
    plan, weather = make_plan(scenario), Weather(scenario)
    futures = [weather.history(Future(2, run), "fleet") for run in range(20)]
    outlook = Outlook(Request(600), "mean", futures, judge=lambda section: 0.0)
    plans = [plan.but(fleet=section) for section in candidates(scenario.fleet, plan.fleet, outlook)]
    assert all(review(scenario, sturdier).ok for sturdier in plans)
    return [fmean(r["fleet"].cost for r in runs(scenario, p, 100)) for p in (plan, *plans)]


def test_hardening_keeps_the_unreliable_truck_in_reserve():
    trucks = [{"capacity": 10, "cost_per_trip": 10}, {"capacity": 10, "cost_per_trip": 12}]
    fails = {"target": "fleet.truck.T1.available", "factor": 0, "probability": 0.3}
    nominal, *others = hardened(
        fleet_of(trucks, [{"quantity": 10, "shortage_cost": 50}], None, [fails])
    )
    assert min(others) == pytest.approx(12)
    assert nominal > 100


def test_hardening_splits_a_tight_round_between_two_trucks():
    orders = [{"quantity": 5, "station": s, "due_h": 2.1, "late_cost": 500} for s in ("S1", "S2")]
    stations = [{"x": 35, "y": 20}, {"x": 35, "y": -20}]
    traffic = {"target": "fleet.speed", "factor": "uniform(0.5, 1.1)"}
    trucks = [{"capacity": 10, "cost_per_km": 1}] * 2
    nominal, *others = hardened(fleet_of(trucks, orders, stations, [traffic]))
    assert min(others) == pytest.approx(4 * (35**2 + 20**2) ** 0.5)
    assert nominal > 2 * min(others)

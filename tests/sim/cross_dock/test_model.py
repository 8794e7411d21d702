import math
from dataclasses import replace
from statistics import fmean

import pytest
from hypothesis import assume, given
from scipy.optimize import brentq

from optim.planner import make_plan
from scenarios.errors import InfeasibleError
from scenarios.files import load_plan, load_scenario
from scenarios.review import review
from sim.engine import Run
from sim.future import Future
from sim.trace import Trace
from tests.cross_docks import TWO_DOCKS, decisions, disturbed, network, networks
from tests.support import calm_run, plan_of, runs, simulator

PAIR = {"C": {"demand": 60, "shortage_cost": 20}, "E": {"demand": 40, "shortage_cost": 20}}


def one_run(scenario, rows=None):
    plan = rows and plan_of(scenario, cross_dock=rows)
    outcome = runs(scenario, plan)[0]["cross_dock"]
    assert outcome.balance_error < 1e-9
    return outcome


def ratio(outcome, measure):
    return outcome.measures[measure][0] / outcome.measures[measure][1]


@given(networks(most_docks=4, most_centers=6))
def test_a_calm_run_costs_the_plan_and_a_wild_one_conserves_goods(section):
    wild = [
        (target, "empirical(0, 0.5, 1, 2)", {"redraw_h": 17})
        for target in ("center.*.demand", "dock.*.capacity", "plant.*.capacity")
    ]
    section["inbound"] = [lane | {"transit_h": 20} for lane in section["inbound"]]
    scenario = disturbed(section, *wild)
    try:
        plan = make_plan(scenario, ["rule"])
    except InfeasibleError:
        assume(False)
    calm = calm_run(scenario, plan)["cross_dock"]
    assert calm.cost_parts == pytest.approx(plan.cross_dock.cost_parts)
    assert set(calm.on_time.values()) == {1}
    for run in runs(scenario, plan, 3) + runs(scenario, plan, 3, policy="replan"):
        outcome = run["cross_dock"]
        assert outcome.balance_error < 1e-8
        lacking = outcome.demanded - outcome.delivered
        assert outcome.cost_parts["shortage"] == pytest.approx(40 * lacking, abs=1e-4)


def test_uniform_demand_through_a_dock_of_its_mean_fills_seven_eighths():
    demand = ("center.C.demand", "uniform(0.5, 1.5)", {"redraw_h": 24})
    outcome = one_run(disturbed(network(periods=6000), demand))
    assert outcome.fill_rate == pytest.approx(0.875, abs=0.006)
    assert outcome.on_time["center.C"] == pytest.approx(0.5, abs=0.025)


def test_the_door_queue_is_a_d_m_1_queue():
    docks = {"A": {"doors": 1, "handling_h": "exponential(0.6)"}}
    outcome = one_run(disturbed(network(docks, period_h=1, periods=20_000)))
    busy = brentq(lambda s: s - math.exp(-(1 - s) / 0.6), 0, 0.99)
    assert ratio(outcome, "door_wait_h") == pytest.approx(0.6 * busy / (1 - busy), rel=0.1)
    assert outcome.on_time["center.C"] == pytest.approx(1 - busy, abs=0.02)


@pytest.mark.parametrize(("doors", "wait_h", "on_time"), [(1, 13.5, 0), (2, 6, 1), (None, 0, 1)])
def test_ten_trucks_take_turns_at_the_doors(doors, wait_h, on_time):
    section = network({"A": {"doors": doors, "handling_h": 3}}, truck_capacity=10, period_h=28)
    outcome = one_run(disturbed(section))
    assert ratio(outcome, "door_wait_h") == pytest.approx(wait_h)
    assert (outcome.fill_rate, outcome.on_time["center.C"]) == (1, on_time)


@pytest.mark.parametrize(("factor", "on_time"), [(2, 1), (2.1, 0), (50, 0)])
def test_goods_under_way_at_the_horizon_arrive_late(factor, on_time):
    section = network()
    section["inbound"][0]["transit_h"], section["outbound"][0]["transit_h"] = 5, 7
    outcome = one_run(disturbed(section, ("transit", factor)))
    assert (outcome.fill_rate, outcome.on_time["center.C"], outcome.cost) == (1, on_time, 350)


@pytest.mark.parametrize("target", ["dock.A.capacity", "plant.P.capacity"])
def test_a_shortage_is_shared_pro_rata(target):
    section = network(centers=PAIR, plants={"P": {"capacity": 100}})
    outcome = one_run(disturbed(section, (target, 0.7)))
    assert [ratio(outcome, f"fill_rate.{center}") for center in PAIR] == pytest.approx([0.7, 0.7])
    assert ratio(outcome, "utilization.A") == pytest.approx(0.7)
    assert outcome.cost == pytest.approx(50 + 70 * 3 + 30 * 20)


def test_another_open_dock_gives_the_room_that_its_own_centers_leave():
    docks = TWO_DOCKS | {"B": {"capacity": 70}}
    scenario = disturbed(network(docks, PAIR), ("dock.A.capacity", 0))
    outcome = one_run(
        scenario, decisions("AB", {"C": "A", "E": "B"}, {("P", "A"): 60, ("P", "B"): 40})
    )
    assert [ratio(outcome, f"fill_rate.{center}") for center in PAIR] == pytest.approx([0.5, 1])


@pytest.mark.parametrize(
    ("duration_h", "fill_rate", "on_time"), [(14, 1, 1), (15, 1, 0), (None, 0.4, 0)]
)
def test_an_outage_stops_the_doors(duration_h, fill_rate, on_time):
    section = network({"A": {"doors": 1, "handling_h": 1}}, truck_capacity=10)
    outage = ("dock.A.capacity", 0, {"start_h": 4.5, "duration_h": duration_h})
    outcome = one_run(disturbed(section, outage))
    assert outcome.fill_rate == pytest.approx(fill_rate)
    assert outcome.on_time["center.C"] == on_time
    assert bool(outcome.notes) == (fill_rate < 1)


def test_a_plan_that_breaks_rules_runs_as_far_as_physics_allows():
    scenario = disturbed(network(TWO_DOCKS, PAIR))
    rows = load_plan({"cross_dock": decisions("B", {"C": "A"}, {})})
    outcome = calm_run(scenario, review(scenario, rows).plan)["cross_dock"]
    assert outcome.cost_parts == {"fixed": 60, "inbound": 60, "outbound": 120, "shortage": 800}


def test_tracing_looking_and_adopting_the_same_plan_change_nothing():
    ready = simulator(load_scenario("cross-docks"))
    run = Run(ready, Future(3, 1), Trace())
    for hour in (0, 30, 48):
        run.advance(hour)
        run.adopt("cross_dock", run.states()["cross_dock"].plan)
    assert replace(run.finish()["cross_dock"], replans=0) == ready.run(Future(3, 1))["cross_dock"]
    assert fmean(ready.run(Future(calm=True))["cross_dock"].on_time.values()) == 1

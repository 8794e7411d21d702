from statistics import fmean

import pytest

from optim.planner import make_plan
from scenarios.files import load_scenario
from tests.cross_docks import TWO_DOCKS, disturbed, network
from tests.support import runs


def outcome(scenario, policy):
    return runs(scenario, policy=policy)[0]["cross_dock"]


@pytest.mark.parametrize("start_h", [1, 24])
@pytest.mark.parametrize("price", [20, None])
def test_a_closed_dock_stands_in_for_one_that_is_lost(start_h, price):
    section = network(TWO_DOCKS, {"C": {"demand": 100, "shortage_cost": price}}, periods=10)
    scenario = disturbed(section, ("dock.A.capacity", 0, {"start_h": start_h}))
    assert outcome(scenario, "follow").fill_rate == pytest.approx(0.1)
    replanned = outcome(scenario, "replan")
    assert replanned.fill_rate == pytest.approx(1)
    assert replanned.cost_parts["fixed"] == 10 * 50 + 9 * 60
    assert replanned.replans == 1


def test_a_dock_that_costs_more_than_the_shortage_stays_closed():
    docks = TWO_DOCKS | {"B": {"capacity": 100, "fixed_cost": 5000}}
    scenario = disturbed(network(docks, periods=4), ("dock.A.capacity", 0, {"start_h": 24}))
    assert outcome(scenario, "replan") == outcome(scenario, "follow")


def test_centers_go_back_to_a_dock_that_recovers():
    lanes = [{"dock": "A", "center": "C", "cost": 2}, {"dock": "B", "center": "C", "cost": 5}]
    outage = ("dock.A.capacity", 0, {"start_h": 24, "duration_h": 24})
    scenario = disturbed(network(TWO_DOCKS, outbound=lanes, periods=4), outage)
    assert outcome(scenario, "replan").cost_parts["outbound"] == pytest.approx(3 * 200 + 500)


def test_a_center_moves_off_a_dock_that_is_cramped():
    centers = {name: {"demand": 50, "shortage_cost": 20} for name in "CE"}
    scenario = disturbed(network(TWO_DOCKS, centers, periods=3), ("dock.A.capacity", 0.5))
    assert outcome(scenario, "follow").fill_rate == pytest.approx(0.5)
    assert outcome(scenario, "replan").fill_rate == pytest.approx(1)


def test_replanning_pays_on_average_in_the_example():
    scenario = load_scenario("cross-docks")
    plan = make_plan(scenario)
    follow, replan = (
        fmean(run["cross_dock"].cost for run in runs(scenario, plan, 25, policy=policy))
        for policy in ("follow", "replan")
    )
    assert replan < follow

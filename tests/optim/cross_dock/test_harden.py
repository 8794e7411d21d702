import pytest

from optim.cross_dock.harden import candidates
from optim.planner import make_plan
from optim.request import Outlook, Request
from scenarios.history import FactorHistory
from scenarios.review import review
from tests.cross_docks import TWO_DOCKS, network
from tests.support import scenario_of


def sturdier(section, futures, risk="mean"):
    scenario = scenario_of(cross_dock=section)
    plan = make_plan(scenario)
    outlook = Outlook(Request(600), risk, [FactorHistory(f) for f in futures], lambda _: 0.0)
    found = list(candidates(scenario.cross_dock, plan.cross_dock, outlook))
    assert all(review(scenario, plan.but(cross_dock=each)).ok for each in found)
    return found


def down_in(percent):
    return [{"dock.A.capacity": [(0.0, 0.0)]}] * percent + [{}] * (100 - percent)


@pytest.mark.parametrize("min_flow", ["none", "per_dock", "per_lane"])
def test_the_safe_dock_is_chosen_over_a_cheap_one_that_is_often_down(min_flow):
    assert sturdier(network(TWO_DOCKS, min_flow=min_flow), down_in(30))[0].open == ("B",)


def test_a_rare_loss_is_worth_guarding_against_only_for_the_tail():
    # B costs 150 more, and a loss 1,700: that is 51 on average, but 1,020 over the worst 5%.
    section = network(TWO_DOCKS | {"B": {"capacity": 100, "fixed_cost": 200}})
    assert sturdier(section, down_in(3), "cvar95")[0].open == ("B",)
    assert ("B",) not in [plan.open for plan in sturdier(section, down_in(3), "mean")]


def test_a_spare_is_opened_when_either_dock_may_fail():
    futures = [{f"dock.{dock}.capacity": [(0.0, 0.0)]} for dock in "AB"] + [{}] * 3
    assert sturdier(network(TWO_DOCKS), futures)[0].open == ("A", "B")


def test_busy_periods_call_for_a_larger_dock():
    section = network(TWO_DOCKS | {"B": {"capacity": 150, "fixed_cost": 90}}, periods=2)
    assert sturdier(section, [{"center.C.demand": [(24.0, 1.5)]}, {}])[0].open == ("B",)

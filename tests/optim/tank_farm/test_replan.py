from statistics import mean

import pytest

from optim.planner import make_plan
from tests.support import runs
from tests.tank_farms import example, lot, small_farm, small_plan, tank, upset


def both(scenario, plan, count=1):
    return [
        [run["tank_farm"] for run in runs(scenario, plan, count, policy=policy)]
        for policy in ("follow", "replan")
    ]


def test_a_switch_frees_the_stock_in_the_receiving_tank():
    tanks = [tank("A", 4), tank("B", 6), tank("C", 0)]
    scenario = small_farm(upset("tank.A.available", start_h=1.5), tanks=tanks)
    (follow,), (replan,) = both(scenario, small_plan(scenario))
    assert follow.fill_rate == pytest.approx(1.5 / 4)
    assert (replan.fill_rate, replan.cost) == pytest.approx((1, 2))


def test_a_grown_lot_is_made_good():
    tanks = [tank("A", 4), tank("B", 0)]
    scenario = small_farm(upset("customer.L.demand", 1.5), tanks=tanks, customers=[lot()])
    (follow,), (replan,) = both(scenario, small_plan(scenario))
    assert (follow.cost, replan.cost) == pytest.approx((2 * 5, 2))


def test_replanning_pays_on_the_published_farm_and_repeats():
    scenario = example("tank-farm")
    plan = make_plan(scenario)
    follow, replan = both(scenario, plan, 30)
    assert mean(run.cost for run in replan) < mean(run.cost for run in follow)
    assert both(scenario, plan, 5)[1] == replan[:5]

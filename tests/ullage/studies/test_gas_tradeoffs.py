import pytest

from optim.planner import make_plan
from scenarios.review import review
from tests.gas_plants import example, plant_of
from tests.support import calm_run
from ullage.studies.gas_tradeoffs import plan_at, search_front, vary_alpha


def test_each_point_at_another_alpha_is_a_plan_for_the_scenario():
    scenario = example(serve_last_period=True)
    plan, search = make_plan(scenario), search_front(scenario.gas, "exact", 0.1)
    for point, (cost, lost) in enumerate(search.front.points):
        picked = plan_at(scenario, plan, search, point)
        assert review(scenario, picked).findings == ()
        assert (picked.gas.objective, picked.gas.lost) == pytest.approx((cost, lost))
        assert calm_run(scenario, picked)["gas"].cost == pytest.approx(picked.cost)


def test_alpha_trades_planned_cost_against_simulated_loss():
    low, high = vary_alpha(example("newsvendor"), (0, 1), runs=400)
    assert (low.planned_cost, low.planned_lost, high.cost, high.lost) == (80, 0, 120, 0)
    assert low.lost == pytest.approx(20, abs=2)
    assert low.cost == pytest.approx(80 + 10 * low.lost)


def test_an_alpha_without_a_plan_is_left_out():
    scenario = plant_of([(100, 100, 300, 300)], serve_last_period=True)
    assert [result.alpha for result in vary_alpha(scenario, (0, 0.5, 1), runs=5)] == [0, 0.5]

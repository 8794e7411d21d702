import numpy as np
import pytest

from optim.planner import make_plan
from sim.engine import Run
from sim.future import Future
from tests.gas_plants import example, plant_of, shock
from tests.support import runs, simulator

OUTAGE = shock("product.A.capacity", start_h=20, duration_h=50)


def outcome(scenario, policy):
    return runs(scenario, policy=policy)[0]["gas"]


def test_a_calm_run_is_not_replanned():
    ready = simulator(example(), policy="replan")
    calm = ready.run(Future(calm=True))["gas"]
    assert (calm.replans, calm.cost) == (0, pytest.approx(ready.sections["gas"].cost))


@pytest.mark.parametrize("price", [10, None])
def test_imports_bridge_an_outage_and_stop_after_it(price):
    product = {"import_max": 200, "import_cost": 3, "shortage_cost": price}
    scenario = plant_of((100, 100), product, max_lost=None if price else 0, disturbances=[OUTAGE])
    assert outcome(scenario, "follow").fill_rate == pytest.approx(0.75)
    replanned = outcome(scenario, "replan")
    assert (replanned.fill_rate, replanned.cost) == pytest.approx((1, 150 + 3 * 50))


def test_overtime_makes_up_for_absent_workers():
    product = {"regular_hours": 1, "overtime_hours": 1}
    absence = shock("workforce", 0.5, start_h=50)
    scenario = plant_of((100,), product, {"wage": 0.01}, disturbances=[absence])
    assert outcome(scenario, "follow").fill_rate == pytest.approx(0.75)
    assert outcome(scenario, "replan").fill_rate == pytest.approx(1)


def test_replanning_the_refinery_is_cheaper_than_following():
    scenario = example()
    plan = make_plan(scenario)
    follow, replan = (
        np.mean([o["gas"].cost for o in runs(scenario, plan, 12, policy=policy)])
        for policy in ("follow", "replan")
    )
    assert replan < follow


def test_a_period_opens_without_sight_of_its_demand():
    scenario = plant_of([(80, 80, 120, 120)], disturbances=[shock("product.A.capacity", 0.9)])
    ready, made = simulator(scenario, policy="replan"), set()
    for future in range(4):
        run = Run(ready, Future(run=future))
        run.advance(0)
        made.add(run.states()["gas"].plan.production[0].regular)
    assert len(made) == 1
    assert 110 < made.pop() < 120


def test_nobody_is_let_go_for_an_outage_that_may_soon_end():
    short = shock("product.A.capacity", start_h=100, duration_h=10)
    product = {"regular_hours": 1, "overtime_cost": 20}
    scenario = plant_of((100, 100), product, {"wage": 1}, disturbances=[short])
    # Ten workers at their full pace make 90 in the 90 h that are left.
    assert outcome(scenario, "replan").cost == pytest.approx(190 + 200 + 10 * 10)

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymoo.indicators.hv import HV

from benchmarks.gas_instances import random_plant
from optim.gas import bbo, nsga2
from optim.gas.data import data_of
from optim.gas.decisions import plan_of
from optim.gas.encoding import Encoding
from optim.gas.front import measures
from optim.planner import make_plan
from optim.request import Request
from scenarios.gas import SPEC
from tests.gas_plants import example, plant_of
from tests.support import scenario_of


def checked_point(plant, plan):
    assert not list(SPEC.check(plant, plan, {}))
    done = SPEC.complete(plant, plan, {})
    return done.objective, done.lost


@pytest.mark.parametrize("method", [nsga2, bbo])
def test_a_search_reaches_97_percent_of_the_refinery_with_valid_plans(method):
    scenario = example()
    front = method.search(scenario.gas, Request(time_limit=600))
    points = [checked_point(scenario.gas, front.plan_at(i)) for i in range(len(front.points))]
    assert np.array(points) == pytest.approx(front.points, rel=1e-9, abs=1e-3)
    lost, cost = np.array([(p.lost, p.cost) for p in make_plan(scenario).gas.front]).T
    share = HV(ref_point=[cost[0], lost[-1]])(front.points) / np.trapezoid(cost[0] - cost, lost)
    assert 0.97 < share < 1
    assert front.measures["hypervolume_share"] == pytest.approx(share)


@given(st.integers(0, 10_000), st.booleans(), st.booleans())
def test_any_genes_decode_to_a_valid_plan(seed, whole, served):
    options = {"whole_workers": whole, "serve_last_period": served}
    plant = scenario_of(gas={**random_plant(seed, 3, 6), **options}).gas
    encoding = Encoding(data_of(plant))
    genes = np.random.default_rng(seed).random((6, encoding.size))
    decisions, (points, faults) = encoding.decode(genes), encoding.evaluate(genes)
    assert served or not faults.any()
    for i in np.flatnonzero(faults == 0):
        plan = plan_of(encoding.data, decisions.member(i))
        assert checked_point(plant, plan) == pytest.approx(points[i])


def test_a_seed_repeats_its_plan_and_max_lost_chooses_it():
    scenario = example("newsvendor", max_lost=30)
    first, again = (make_plan(scenario, ["bbo"], time_limit=600).gas for _ in range(2))
    assert first.but(seconds=0) == again.but(seconds=0)
    assert 27 < first.lost <= 30


def test_the_measures_follow_their_formulas():
    exact = np.array([(4.0, 0), (0, 3)])
    found = measures(np.array([(4.0, 0), (3, 0.75), (0, 3)]), exact)
    assert found == pytest.approx(
        {
            "points": 3,
            "spacing": np.std(np.array([1, 1, 3]) * 2**0.5 / 4, ddof=1),
            "diversity": (5 + 3.75 + 5) ** 0.5,
            "space_covered": 2.25,
            "hypervolume_share": 2.25 / 6,
        }
    )


def test_the_rule_chases_demand_through_each_source_in_turn():
    product = {"regular_hours": 1, "import_max": 30, "initial": 20}
    plan = make_plan(plant_of((70, 300, 20), product, {"max_workers": 15}), ["rule"]).gas
    made = [(r.regular, r.overtime, r.imports, r.lost) for r in plan.production]
    assert made == [(50, 0, 0, 0), (150, 50, 30, 70), (20, 0, 0, 0)]
    assert [crew.workers for crew in plan.workforce] == [5, 15, 2]


def test_the_rule_rations_for_a_last_period_that_must_be_served():
    plan = make_plan(plant_of((200, 250), serve_last_period=True), ["rule"]).gas
    assert [(r.stock, r.lost) for r in plan.production] == [(50, 50), (0, 0)]

import itertools

import numpy as np
import pulp
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.gas_instances import random_plant
from optim.planner import make_plan
from optim.solver import Model
from scenarios.errors import InfeasibleError
from tests.gas_plants import example, gas_section, plant_of
from tests.support import scenario_of

PUBLISHED = {11_200_000: 4.539895e12, 5e7: 4.113381e12, 2e8: 2.862685e12, 849_542_572: 5.599094e11}


def plain_optimum(plant, within=None, priced=False):
    """The model as the manual states it, row by row and unscaled."""
    problem, names = pulp.LpProblem("plain"), itertools.count()

    def new(top=None, kind="Continuous"):
        return problem.add_variable(f"x{next(names)}", 0, top, kind)

    stock, workers = [p.initial for p in plant.products], plant.initial_workers
    cost, losses = 0, 0
    for t, period in enumerate(plant.periods):
        crew = new(period.max_workers, "Integer" if plant.whole_workers else "Continuous")
        hired, fired, extra = new(), new(), new(period.max_overtime_h)
        problem += crew == workers + hired - fired
        cost += crew * plant.hours_per_worker * period.wage + extra * period.overtime_wage
        cost += hired * period.hiring_cost + fired * period.firing_cost
        workers, day, night = crew, 0, 0
        for i, p in enumerate(plant.products):
            wanted, last = plant.planned_demand()[i][t], t + 1 == len(plant.periods)
            made, late, bought, kept = new(), new(), new(p.import_max), new()
            lost = new(0 if last and plant.serve_last_period else wanted)
            problem += stock[i] + made + late + bought + lost == wanted + kept
            problem += made + late <= p.capacity
            cost += made * p.regular_cost + late * p.overtime_cost + bought * p.import_cost
            cost += kept * p.holding_cost + lost * p.shortage_cost * priced
            stock[i], losses = kept, losses + lost
            day, night = day + made * p.regular_hours, night + late * p.overtime_hours
        problem += pulp.lpSum(stock) <= period.storage
        problem += day <= crew * plant.hours_per_worker
        problem += night <= extra
    if within is not None:
        problem += losses <= within
    problem += cost
    return Model.from_pulp(problem).solve().objective


def curve(plan):
    return np.array([(point.lost, point.cost) for point in plan.gas.front]).T


@pytest.mark.parametrize(("lost", "cost"), PUBLISHED.items())
def test_the_refinery_has_its_reference_costs(lost, cost):
    plan = make_plan(example(max_lost=lost))
    assert plan.gas.status == "optimal"
    assert (plan.gas.objective, plan.gas.lost) == pytest.approx((cost, lost), rel=1e-6)
    assert np.interp(lost, *curve(plan)) == pytest.approx(cost, rel=1e-6)


def test_the_front_is_its_corners_in_order():
    lost, cost = curve(make_plan(example()))
    slopes = np.diff(cost) / np.diff(lost)
    assert (lost[0], lost[-1], cost[-1]) == pytest.approx((11_200_000, 1_285_375_000, 0))
    assert all(np.diff(lost) > 0)
    assert all(slopes < 0)
    assert all(np.diff(slopes) > 0)


@settings(max_examples=12)
@given(st.integers(0, 10_000), st.floats(0.01, 0.99))
def test_the_front_and_the_choice_agree_with_the_plain_model(seed, share):
    scenario = scenario_of(gas=random_plant(seed, 3, 4))
    plan = make_plan(scenario)
    lost, cost = curve(plan)
    level = lost[0] + share * (lost[-1] - lost[0])
    assert np.interp(level, lost, cost) == pytest.approx(plain_optimum(scenario.gas, level))
    assert plan.cost == pytest.approx(plain_optimum(scenario.gas, priced=True))


def test_whole_workers_and_a_served_end_agree_with_the_plain_model():
    options = {"whole_workers": True, "serve_last_period": True}
    scenario = scenario_of(gas={**random_plant(2, 2, 5), **options})
    plan = make_plan(scenario)
    assert plan.cost == pytest.approx(plain_optimum(scenario.gas, priced=True))
    point = plan.gas.front[len(plan.gas.front) // 2]
    assert point.cost == pytest.approx(plain_optimum(scenario.gas, point.lost + 1e-7), rel=2e-4)


def test_without_prices_the_plan_is_the_max_min_compromise():
    # Cost is 50 + 3 (50 - lost) up to a loss of 50; the memberships meet at cost 80, loss 40.
    product = {"capacity": 50, "import_max": 50, "import_cost": 3, "shortage_cost": None}
    plan = make_plan(plant_of(product=product)).gas
    assert (plan.cost, plan.lost) == pytest.approx((80, 40))


@pytest.mark.parametrize("method", ["exact", "rule", "nsga2"])
def test_a_max_lost_below_the_least_loss_names_that_least(method):
    with pytest.raises(InfeasibleError, match="can lose is 11200000"):
        make_plan(example(max_lost=11_000_000), [method])


def test_other_causes_of_no_plan_are_named():
    with pytest.raises(InfeasibleError, match="product A falls 100 short in period 2"):
        make_plan(plant_of((0, 500), serve_last_period=True))
    with pytest.raises(InfeasibleError, match="initial stock of A leaves 50 unsold"):
        make_plan(plant_of(product={"initial": 150}, period={"storage": 20}))


@pytest.mark.parametrize(
    "section", [{**gas_section(), "demand": []}, gas_section(product={"regular_cost": 0})]
)
def test_a_front_can_be_one_point(section):
    plan = make_plan(scenario_of(gas=section)).gas
    assert [(point.cost, point.lost) for point in plan.front] == [(0, 0)]
    assert (plan.cost, plan.front_measures["hypervolume_share"]) == (0, 1)


def test_with_no_time_whole_workers_still_get_a_plan_within_max_lost():
    plan = make_plan(example(whole_workers=True, max_lost=5e7), time_limit=1e-9).gas
    assert plan.objective == pytest.approx(PUBLISHED[5e7], rel=1e-3)
    assert "Time ran out" in plan.notes[-1]


@pytest.mark.parametrize("field", ["shortage_cost", "import_cost"])
def test_a_prohibitive_price_does_not_hide_the_ordinary_ones(field):
    product = {"import_cost": 5, "import_max": 50, "holding_cost": 0.5, field: 1e14}
    plan = make_plan(plant_of((100, 250), product)).gas
    assert plan.cost == pytest.approx(350 + 0.5 * 50)


def test_a_proven_plan_above_the_front_has_its_bound():
    section = gas_section((100,), {"regular_hours": 1, "overtime_hours": 1, "shortage_cost": 2})
    section["products"].append({**section["products"][0], "id": "B"})
    section["products"][1] |= {"regular_cost": 5, "shortage_cost": 50}
    section["demand"].append({**section["demand"][0], "product": "B"})
    section["periods"][0] |= {"max_workers": 10, "max_overtime_h": 0}
    plan = make_plan(scenario_of(gas=section)).gas
    assert (plan.objective, plan.bound, plan.cost) == pytest.approx((500, 500, 700))
    assert plan.front[0].cost == pytest.approx(100)


def test_the_rule_needs_no_solver_unless_service_is_promised(monkeypatch):
    monkeypatch.delattr(Model, "solve")
    assert make_plan(plant_of((100, 50)), ["rule"]).gas.cost == pytest.approx(150)

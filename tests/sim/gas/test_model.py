import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.gas_instances import random_plant
from optim.gas.data import data_of
from optim.gas.decisions import plan_of
from optim.gas.encoding import Encoding
from optim.planner import make_plan
from scenarios.plan import Plan
from scenarios.review import review, supply_for
from sim.engine import Run
from sim.future import Future
from sim.trace import Trace
from tests.gas_plants import example, gas_section, making, plant_of, shock
from tests.support import calm_run, runs, scenario_of, simulator


def random_plan(scenario, seed):
    """Any valid plan: it builds ahead, imports and loses sales."""
    encoding = Encoding(data_of(scenario.gas))
    genes = np.random.default_rng(seed).random((1, encoding.size))
    section = plan_of(encoding.data, encoding.decode(genes).member(0))
    return review(scenario, Plan(gas=section)).plan_unless("broken")


def once(scenario, plan=None):
    return runs(scenario, plan)[0]["gas"]


def assert_reproduces(scenario, plan):
    calm = calm_run(scenario, plan)["gas"]
    assert calm.cost_parts == pytest.approx(plan.gas.cost_parts, rel=1e-9)
    assert calm.measures["lost"] == pytest.approx(plan.gas.lost)
    assert (calm.short_h, calm.measures["throttled"]) == (None, 0)


@pytest.mark.parametrize("changes", [{}, {"max_lost": 2e8}, {"serve_last_period": True}])
@pytest.mark.parametrize("method", ["exact", "rule"])
def test_a_calm_run_reproduces_the_refinery(method, changes):
    scenario = example(**changes)
    assert_reproduces(scenario, make_plan(scenario, [method]))


@given(st.integers(0, 10_000))
def test_a_calm_run_reproduces_any_plan_even_as_storage_shrinks(seed):
    section = random_plant(seed, 3, 6)
    section["periods"][3]["storage"] /= 10
    scenario = scenario_of(gas=section)
    assert_reproduces(scenario, random_plan(scenario, seed))


@given(st.integers(0, 10_000))
def test_nothing_is_created_and_the_store_never_overflows(seed):
    timing = {"every_h": "exponential(900)", "duration_h": "exponential(400)"}
    targets = "workforce", "product.*.capacity", "product.*.imports", "product.*.demand"
    shocks = [shock(target, "uniform(-0.5, 1.5)", **timing) for target in targets]
    scenario, trace = scenario_of(gas=random_plant(seed, 3, 6), disturbances=shocks), Trace()
    outcome = simulator(scenario, random_plan(scenario, seed)).run(Future(seed), trace)["gas"]
    assert outcome.balance_error < 1e-10
    stock = np.array(list(trace.sample("gas", "stock", np.arange(0, 4381, 10)).values()))
    assert stock.min() >= 0
    assert stock.sum(axis=0).max() <= scenario.gas.periods[0].storage * (1 + 1e-5)


def test_the_newsvendor_fills_95_percent_at_a_mean_cost_of_150():
    outcomes = [run["gas"] for run in runs(example("newsvendor"), count=4000)]
    costs = np.array([outcome.cost for outcome in outcomes])
    assert abs(costs.mean() - 150) < 3.5 * costs.std() / len(costs) ** 0.5
    filled = sum(o.delivered for o in outcomes) / sum(o.demanded for o in outcomes)
    assert filled == pytest.approx(0.95, abs=0.003)


def test_demand_has_the_density_of_its_trapezoid():
    demands = [run["gas"].demanded for run in runs(plant_of([(0, 0, 0, 90)]), count=2000)]
    assert np.mean(demands) == pytest.approx(30, abs=1.7)


def test_stock_carries_sales_into_an_outage():
    scenario = plant_of(
        product={"initial": 20},
        disturbances=[shock("product.A.capacity", start_h=0, duration_h=50)],
    )
    outcome = once(scenario, making(scenario, 100))
    assert outcome.short_h == pytest.approx((20, 50))
    assert outcome.cost == pytest.approx(50 + 10 * 30)


@pytest.mark.parametrize(
    ("target", "factor", "sold"),
    [
        ("product.A.capacity", 0.5, 100),
        ("product.A.capacity", 0.25, 70),
        ("product.A.imports", 0.25, 90),
        ("workforce", 0.5, 60),
    ],
)
def test_a_factor_cuts_the_limit_and_not_the_plan(target, factor, sold):
    product = {"import_max": 40, "regular_hours": 1}
    scenario = plant_of(product=product, initial_workers=8, disturbances=[shock(target, factor)])
    plan = making(scenario, {"regular": 80, "imports": 20})
    assert once(scenario, plan).delivered == pytest.approx(sold)


def test_a_full_store_throttles_production():
    scenario = plant_of(period={"storage": 10}, disturbances=[shock("product.A.demand", 0.5)])
    outcome = once(scenario)
    assert (outcome.cost, outcome.measures["throttled"]) == pytest.approx((60, 40))


def test_rationing_caps_sales_and_a_surplus_does_not():
    scenario = plant_of(disturbances=[shock("product.A.demand", 1.2)])
    assert once(scenario, making(scenario, {"regular": 130, "lost": 10})).delivered == 90
    assert once(scenario, making(scenario, 130)).delivered == 120


def test_looking_and_adopting_the_same_plan_change_nothing():
    scenario = example()
    plan = make_plan(scenario)
    run = Run(simulator(scenario, plan), Future())
    for hour in (0, 100, 730, 5000):
        run.advance(hour)
        run.adopt("gas", run.states()["gas"].plan)
    assert run.finish()["gas"].cost == pytest.approx(once(scenario, plan).cost, rel=1e-12)


def test_a_plan_adopted_at_once_undoes_the_hiring():
    scenario = plant_of(period={"hiring_cost": 7, "firing_cost": 9})
    many, few = (making(scenario, 100, workforce=[{"period": 1, "workers": n}]) for n in (5, 2))
    run = Run(simulator(scenario, many), Future())
    run.advance(0)
    run.adopt("gas", few.gas)
    assert run.finish()["gas"].cost == 114


def test_the_outlet_carries_what_is_sold_evenly_over_each_period():
    docks = {
        "period_h": 50,
        "periods": 4,
        "plants": [{"id": "P", "capacity": 1000}],
        "docks": [{"id": "D", "capacity": 1000}],
        "centers": [{"id": "C", "demand": 100}],
        "inbound": [{"plant": "P", "dock": "D"}],
        "outbound": [{"dock": "D", "center": "C"}],
    }
    scenario = scenario_of(
        gas=gas_section((100, 300), {"capacity": 120}),
        cross_dock=docks,
        links=[{"from": "gas.product.A", "to": "cross_dock.plant.P", "scale": 2}],
        disturbances=[shock("product.A.capacity", start_h=100)],
    )
    plan, trace = make_plan(scenario), Trace()
    parcels = supply_for(scenario, plan, "cross_dock")["plant.P"].parcels
    assert np.array(parcels) == pytest.approx(np.array([(0, 100, 200), (100, 200, 280)]))
    assert calm_run(scenario, plan, trace)["cross_dock"].fill_rate == pytest.approx(1)
    assert trace.sample("gas", "sales", [101, 199])["A"] == pytest.approx([1.4, 1.4])
    assert runs(scenario, plan)[0]["cross_dock"].delivered == pytest.approx(200 + 2 * 20)

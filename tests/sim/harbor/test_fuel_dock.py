import pytest
from hypothesis import given
from hypothesis import strategies as st

from optim.planner import make_plan
from tests.harbors import boat, erlang_b, harbor_of, harbor_section
from tests.support import calm_run, runs, scenario_of

BUYER = boat(arrivals_per_day=24, stay_h=1, fuel=2)


def outcome(dock, fuel=2, **settings):
    return runs(harbor_of({**BUYER, "fuel": fuel}, fuel_dock=dock, **settings))[0]["harbor"]


def mean_wait(result):
    hours, boats = result.measures["fuel_wait_h"]
    return hours / boats


def test_the_wait_at_two_pumps_is_erlang_c():
    result = outcome({"pumps": 2, "rate": 5}, "exponential(5)", horizon_h=30_000)
    lost = erlang_b(2, 1)
    waits = lost / (1 - 0.5 * (1 - lost))
    assert mean_wait(result) == pytest.approx(waits / (2 - 1), rel=0.1)


def test_the_wait_at_one_slowed_pump_is_pollaczek_khinchine():
    slow = {"target": "fuel_dock.rate", "factor": 0.5}
    result = outcome({"pumps": 1, "rate": 8}, horizon_h=20_000, disturbances=[slow])
    assert mean_wait(result) == pytest.approx(0.5**2 / (2 * (1 - 0.5)), rel=0.08)


def test_a_dock_sells_its_stock_and_the_rest_is_priced():
    result = outcome({"initial": 51, "shortage_cost": 3}, horizon_h=100)
    assert (result.measures["fuel_sold"], result.measures["fuel_ran_dry"]) == (51, 1)
    assert result.cost_parts["unsold_fuel"] == 3 * (2 * result.demanded - 51)
    assert result.balance_error < 1e-12


@pytest.mark.parametrize("dock", [{}, {"pumps": 1, "rate": 50}])
def test_boats_wait_for_a_dead_pump_until_it_is_mended(dock):
    dead = {"target": "fuel_dock.rate", "factor": 0}
    never = outcome(dock, horizon_h=100, disturbances=[dead])
    assert (never.measures["fuel_sold"], never.measures["fuel_unsold"]) == (0, 2 * never.demanded)
    mended = outcome(dock, horizon_h=100, disturbances=[{**dead, "duration_h": 50}])
    assert mended.measures["fuel_sold"] == 2 * mended.demanded
    assert mean_wait(mended) == pytest.approx(50 / 4, rel=0.35)


def linked(quantities, dock, disturbances=(), **settings):
    """A tanker brings each quantity at its hour, in a fleet whose horizon is 48 h."""
    fleet = {
        "days": 2,
        "max_trips": 4,
        "trucks": [{"id": f"T{at}", "capacity": size} for at, (_, size) in enumerate(quantities)],
        "stations": [{"id": "Quay"}],
        "orders": [
            {"id": f"O{at}", "station": "Quay", "quantity": size, "release_h": hour}
            for at, (hour, size) in enumerate(quantities)
        ],
    }
    return scenario_of(
        fleet=fleet,
        harbor=harbor_section(BUYER, fuel_dock=dock, **{"horizon_h": 48, **settings}),
        links=[{"from": "fleet.station.Quay", "to": "harbor.fuel_dock", "scale": 2}],
        disturbances=list(disturbances),
    )


@given(
    quantities=st.lists(st.tuples(st.integers(0, 47), st.integers(1, 60)), min_size=1, max_size=3),
    capacity=st.none() | st.integers(10, 80),
    initial=st.none() | st.integers(0, 10),
    rate=st.sampled_from([None, 1.5, 4]),
    horizon=st.sampled_from([30, 48, 100]),
    warmup=st.integers(0, 20),
)
def test_a_calm_linked_dock_costs_what_was_planned(
    quantities, capacity, initial, rate, horizon, warmup
):
    dock = {"capacity": capacity, "initial": initial, "pumps": 1, "rate": rate, "shortage_cost": 3}
    scenario = linked(quantities, dock, horizon_h=horizon, warmup_h=warmup)
    plan = make_plan(scenario)
    calm = calm_run(scenario, plan)["harbor"]
    assert calm.cost_parts == pytest.approx(plan.harbor.cost_parts, abs=1e-6)
    assert max(calm.balance_error, runs(scenario, plan)[0]["harbor"].balance_error) < 1e-8


def test_a_linked_dock_gets_only_what_the_tankers_bring():
    assert runs(linked([(0, 10)], {}))[0]["harbor"].measures["fuel_sold"] == 20
    strike = {"id": "strike", "target": "fleet.truck.*.available", "factor": 0}
    assert runs(linked([(0, 10)], {}, [strike]))[0]["harbor"].measures["fuel_sold"] == 0

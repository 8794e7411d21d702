import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from optim.planner import make_plan
from scenarios.files import load_plan
from scenarios.review import review
from sim.engine import Run
from sim.future import Future
from sim.trace import Trace
from tests.support import calm_run, runs, scenario_of, simulator
from tests.tank_farms import (
    example,
    farms,
    lot,
    planned,
    rough_weather,
    rows_of,
    small_farm,
    small_plan,
    tank,
    upset,
)


def outcome(scenario, *letters):
    plan = review(scenario, load_plan({"tank_farm": rows_of(*letters)})).plan_unless()
    return runs(scenario, plan)[0]["tank_farm"]


@given(farms(), st.sampled_from(["milp", "rule", "gassh"]))
def test_a_calm_run_costs_what_the_plan_says(farm, method):
    scenario = scenario_of(tank_farm=farm)
    plan = planned(scenario, method)
    calm = calm_run(scenario, plan)["tank_farm"]
    expected = dict.fromkeys(calm.cost_parts, 0) | plan.tank_farm.cost_parts
    assert calm.cost_parts == pytest.approx(expected, rel=1e-6, abs=1e-9)
    assert calm.fill_rate == 1
    assert all(calm.on_time.values())
    assert simulator(scenario, plan, "replan").run(Future(calm=True))["tank_farm"] == calm


@pytest.mark.parametrize(("size", "top"), [(1e-7, 20e-7), (1, 1e12)])
def test_tiny_volumes_and_limits_out_of_reach_change_no_result(size, top):
    tanks = [tank("A", 4 * size, top), tank("B", 0, top), tank("C", 5 * size, top)]
    farm = {"inflow_min": size, "inflow_max": top, "tanks": tanks}
    farm["customers"] = [lot(demand=4 * size, rate_min=size, rate_max=size)]
    scenario = small_farm(upset("customer.L.rate", start_h=3), **farm)
    (run,) = runs(scenario, make_plan(scenario, ["rule"]))
    assert run["tank_farm"].fill_rate == pytest.approx(3 / 4)


@settings(max_examples=20)
@given(farms(), st.sampled_from(["follow", "replan"]))
def test_volume_is_conserved_and_levels_stay_in_bounds(farm, policy):
    scenario = scenario_of(tank_farm=farm, disturbances=rough_weather(farm))
    ready = simulator(scenario, planned(scenario, "rule"), policy)
    for number in range(3):
        trace = Trace()
        assert ready.run(Future(1, number), trace)["tank_farm"].balance_error < 1e-8
        for vessel in scenario.tank_farm.tanks:
            points = trace.gauges["tank_farm", "level", vessel.id]
            assert all(vessel.min <= level <= vessel.max for _, level in points)


@pytest.mark.parametrize(("due_h", "chance"), [(6, math.exp(-0.3)), (9, 1.3 * math.exp(-0.3))])
def test_a_tripping_pump_is_on_time_as_often_as_the_formula_says(due_h, chance):
    scenario = example("pump-outage")
    farm = scenario.tank_farm
    scenario = scenario.but(tank_farm=farm.but(customers=(farm.customers[0].but(due_h=due_h),)))
    count = 3000
    on_time = sum(
        run["tank_farm"].on_time["customer.Airport"] for run in runs(scenario, None, count)
    )
    assert on_time / count == pytest.approx(
        chance, abs=3 * math.sqrt(chance * (1 - chance) / count)
    )


def test_a_cut_in_supply_on_the_first_step_stops_receipts():
    assert outcome(small_farm(upset("inflow", duration_h=1))).measures["produced"] == 9


def test_a_lot_that_ends_exactly_at_the_horizon_counts():
    result = outcome(small_farm(upset("customer.L.rate", duration_h=6)))
    assert (result.fill_rate, result.on_time, result.cost) == (1, {"customer.L": 1}, 0)


def test_an_interrupted_lot_resumes_at_its_top_rate_even_past_its_due_time():
    trip = upset("customer.L.rate", start_h=1, duration_h=3)
    result = outcome(small_farm(trip, customers=[lot(rate_max=2, due_h=4)]))
    assert (result.cost_parts["late"], result.short_h) == (1.5, (4, 5.5))


def test_an_unfinished_lot_is_both_short_and_late():
    result = outcome(small_farm(upset("customer.L.rate", start_h=1), customers=[lot(due_h=4)]))
    assert (result.cost_parts["shortage"], result.cost_parts["late"]) == (3 * 5, 6)


@pytest.mark.parametrize(("factor", "size"), [(0, 0), (0.5, 2), (2, 8)])
def test_a_lot_grows_or_shrinks_with_demand(factor, size):
    result = outcome(small_farm(upset("customer.L.demand", factor)))
    assert (result.delivered, result.demanded, result.cost) == (size, size, 0)


def test_a_longer_settling_time_delays_the_lot():
    scenario = small_farm(upset("settle", 2.5), settle_h=1, customers=[lot(due_h=6)])
    assert outcome(scenario, "ABBBBBBBBB", "..AAAA").cost_parts["late"] == 1.5


def test_an_unavailable_tank_hands_the_inflow_over_at_the_price_of_a_switch():
    result = outcome(small_farm(upset("tank.B.available", start_h=5.5, duration_h=1)))
    assert (result.cost, result.measures["lost_production"]) == (2, 0)


def test_production_is_lost_only_when_no_tank_can_take_it():
    result = outcome(small_farm(upset("inflow", 4)))
    assert result.cost_parts["lost_production"] == pytest.approx(3 * (40 - 20 - 14))


def test_a_plan_that_breaks_rules_runs_as_physics_allows():
    result = outcome(small_farm(), "BB..BBBBBBBB", "")
    assert (result.measures["produced"], result.cost_parts["shortage"]) == (10, 4 * 5)
    assert outcome(small_farm(), "B" * 10, "BB").fill_rate == 1


def test_tiny_tanks_do_not_trade_the_inflow_forever():
    tanks = [tank("A", 0, 1e-5), tank("B", 0, 1e-5), tank("C", 0, 1e-5)]
    assert outcome(small_farm(tanks=tanks)).measures["switches"] <= 3 * 11


def test_looking_and_adopting_the_plan_in_force_change_nothing():
    scenario = example("tank-farm")
    ready = simulator(scenario, make_plan(scenario, ["rule"]))
    for number in range(10):
        run = Run(ready, Future(1, number))
        for hour in (0, 3.3, 12, 20.5):
            run.advance(hour)
            run.adopt("tank_farm", run.states()["tank_farm"].plan)
        assert run.finish()["tank_farm"].cost == ready.run(Future(1, number))["tank_farm"].cost


def test_the_state_shows_a_lot_half_pumped_and_a_new_plan_takes_over():
    scenario = small_farm(settle_h=2)
    run = Run(simulator(scenario, small_plan(scenario)), Future(calm=True))
    run.advance(2.5)
    state = run.states()["tank_farm"]
    assert (state.levels, state.left) == ({"A": 7.5, "B": 2.5}, {"L": 1.5})
    assert (state.receiver, state.sources, state.settled_h["B"]) == ("B", {"L": "A"}, 4.5)
    run.adopt("tank_farm", small_plan(scenario, "BBBBBAAAAA").tank_farm)
    assert run.finish()["tank_farm"].cost == 2

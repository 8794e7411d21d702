import tracemalloc

import numpy as np
import pytest

from optim.planner import make_plan
from scenarios.errors import InputError
from sim.engine import Run
from sim.future import Future
from sim.trace import Trace
from tests.harbors import boat, built, erlang_b, example, harbor_of
from tests.support import calm_run, runs, simulator


def outcome(scenario, *rows):
    return runs(scenario, built(scenario, *rows or ["A A"]))[0]["harbor"]


def share(result, measure):
    part, whole = result.measures[measure]
    return part / whole


def visitors(name="A", *size, per_h=18, stay="exponential(1)", **more):
    return boat(name, *size, arrivals_per_day=24 * per_h, stay_h=stay, **more)


@pytest.mark.parametrize("stay", ["exponential(1)", "lognormal(1, 1.5)"])
def test_the_share_turned_away_is_erlangs(stay):
    result = outcome(harbor_of(visitors(stay=stay), horizon_h=12_000, warmup_h=50))
    lost = erlang_b(20, 18)
    assert lost == pytest.approx(0.109, abs=5e-4)
    assert share(result, "turned_away.A") == pytest.approx(1 - result.fill_rate)
    assert 1 - result.fill_rate == pytest.approx(lost, abs=0.005)
    assert share(result, "occupancy.A") == pytest.approx(18 * (1 - lost) / 20, rel=0.01)
    assert -result.cost == pytest.approx(18 * (1 - lost) * 11_950 / 8760, rel=0.01)
    assert result.balance_error == 0


def test_boats_overflow_to_the_smallest_larger_berth_and_pay_their_own_rent():
    empty = {"arrivals_per_day": 0, "rent": 100}
    classes = boat("C", 30, **empty), boat("B", 20, **empty), visitors(), boat("S", 5, **empty)
    result = outcome(harbor_of(*classes, horizon_h=5000), "A B", "C S")
    lost = [erlang_b(berths, 18) for berths in (0, 10, 20, 30)]
    for name, before, after in zip("ABC", lost, lost[1:], strict=False):
        expected = 18 * (before - after) / 10
        assert share(result, f"occupancy.{name}") == pytest.approx(expected, abs=0.015)
    assert share(result, "occupancy.S") == 0
    assert -result.cost == pytest.approx(18 * (1 - lost[-1]) * 5000 / 8760, rel=0.02)


def test_leased_berths_take_no_visitor_and_earn_nothing_while_closed():
    storm = {"target": "class.B.berths", "factor": 0.25, "start_h": 100, "duration_h": 876}
    scenario = harbor_of(visitors(per_h=1), boat("B", 20), disturbances=[storm])
    result = outcome(scenario, "B B")
    assert result.delivered == 0 < result.demanded
    assert -result.cost == pytest.approx(20 - 15 * 0.1)


def test_a_storm_leaves_a_smaller_loss_system():
    storm = {"target": "class.*.berths", "factor": 0.5}
    result = outcome(harbor_of(visitors(), horizon_h=3000, disturbances=[storm]))
    assert 1 - result.fill_rate == pytest.approx(erlang_b(10, 18), abs=0.01)


def test_seasons_only_change_the_pace_of_the_same_boats():
    def came(horizon, *seasons):
        rows = [
            {"target": "class.A.arrivals", "factor": factor, "start_h": start, "duration_h": 100}
            for start, factor in seasons
        ]
        return outcome(harbor_of(visitors(), horizon_h=horizon, disturbances=rows)).demanded

    assert came(500, (50, 3), (200, 0), (300, 0.25)) == came(500 + 200 - 100 - 75)
    assert came(100, (0, 0)) == 0


def test_every_plan_meets_the_same_boats():
    scenario = harbor_of(visitors(fuel="gamma(2, 1)"), horizon_h=200, fuel_dock={})
    small, large = outcome(scenario, "A A"), outcome(scenario, ("A A", 5, 1))
    assert small.delivered < large.delivered == large.demanded == small.demanded
    assert small.measures["fuel_sold"] == large.measures["fuel_sold"]


def test_statistics_start_after_the_warm_up():
    result = outcome(harbor_of(visitors(stay=1e6), horizon_h=100, warmup_h=50))
    assert result.delivered == 0 and share(result, "occupancy") == pytest.approx(1)
    assert result.demanded == pytest.approx(900, rel=0.12)
    assert result.short_h[0] >= 50


def test_a_calm_run_earns_the_planned_rent_and_has_the_same_measures():
    scenario = example()
    plan = make_plan(scenario, ["rule"])
    calm, drawn = calm_run(scenario, plan)["harbor"], runs(scenario, plan)[0]["harbor"]
    assert calm.cost_parts == pytest.approx(plan.harbor.cost_parts)
    assert (calm.fill_rate, calm.short_h) == (1, None)
    assert list(calm.measures) == list(drawn.measures)


def test_tracing_looking_and_replanning_change_nothing():
    scenario = example()
    plan, trace = make_plan(scenario, ["rule"]), Trace()
    run = Run(simulator(scenario, plan, "replan"), Future(), trace)
    run.advance(5000)
    state = run.states()["harbor"]
    run.adopt("harbor", plan.harbor.but(segments=()))
    watched, plain = run.finish()["harbor"], runs(scenario, plan)[0]["harbor"]
    assert (watched.cost_parts, watched.measures) == (plain.cost_parts, plain.measures)
    assert {
        k: v[0] for k, v in trace.sample("harbor", "occupied", [5000]).items()
    } == state.occupied
    curve = trace.sample("harbor", "occupied", np.arange(720, 9480))["K4"]
    assert curve.sum() == pytest.approx(plain.measures["occupancy.K4"][0], rel=1e-3)


def test_a_layout_adopted_at_hour_0_is_the_one_built():
    scenario = harbor_of()
    run = Run(simulator(scenario, built(scenario, "A A")), Future())
    run.advance(0)
    run.adopt("harbor", built(scenario, ("A A", 2, 1)).harbor)
    assert run.finish()["harbor"].cost == -40


def test_memory_is_flat_in_the_horizon():
    def peak(horizon):
        ready = simulator(harbor_of(visitors(), horizon_h=horizon))
        tracemalloc.start()
        ready.run(Future())
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(300) * 1.2 > peak(3000)


def test_a_factor_that_would_never_let_the_run_end_is_refused():
    scenario = harbor_of(visitors(), disturbances=[{"target": "class.A.arrivals", "factor": 1e12}])
    with pytest.raises(InputError, match=r"class\.A\.arrivals.*limit"):
        outcome(scenario)

import pytest

import ullage
from tests.ullage.cases import dock_cut, pump, two_centers
from ullage.studies.sweep import parse_range


def stressed(scenario, runs=3, **options):
    return ullage.stress(scenario, runs=runs, **options).plans[0]


def blamed(plan):
    return {cause.id: cause.mean for cause in plan.causes}


def test_blame_is_the_shapley_value():
    # Alone, a costs 500 and b 200; together 600. The overlap of 100 is split evenly.
    cuts = dock_cut("a", "D1", 0.5), dock_cut("b", "D1", 0.8), dock_cut("c", "D2", 0.9)
    plan = stressed(two_centers(*cuts, dock_cut("harmless", "*", 1)))
    assert blamed(plan) == pytest.approx({"a": 450, "b": 150, "c": 100, "harmless": 0})
    assert plan.causes[-1].ci95 == (0, 0)


def test_sampled_blame_adds_up_to_the_excess_and_treats_equals_equally():
    plan = stressed(two_centers(*(dock_cut(f"cut {i}", "D1", 0.8) for i in range(6))), runs=150)
    excess = 1000 * (1 - 0.8**6)
    assert sum(blamed(plan).values()) == pytest.approx(excess) == plan.cost.mean - plan.planned_cost
    assert list(blamed(plan).values()) == pytest.approx([excess / 6] * 6, rel=0.1)


def test_demand_that_is_random_by_itself_is_a_cause():
    plan = stressed("newsvendor", runs=400)
    assert blamed(plan) == pytest.approx({"gas.demand": plan.cost.mean - 100})


def test_single_failures_give_harm_survival_and_recovery():
    worst, other = stressed(pump(due_h=6), outage_h=2).failures
    assert (worst.target, worst.fill_rate) == ("tank_farm.tank.Full.available", 0)
    assert (worst.survived_h, worst.recovery_h) == (6, 6)  # late from hour 6 until 2 + 6
    assert worst.extra_cost > 6 * 5 > other.extra_cost


def test_the_breaking_point_by_size_and_by_length():
    target = "tank_farm.customer.Airport.rate"
    (point,) = stressed(pump(), target=target, measure="on_time", service=1).breaking_points
    assert point.factor == pytest.approx(6 / 9, abs=1e-3)
    assert point.duration_h == pytest.approx(9 - 6, abs=1e-2)


def test_a_target_can_break_by_rising():
    (point,) = stressed(
        two_centers(), target="cross_dock.center.*.demand", service=0.8
    ).breaking_points
    assert point.factor == pytest.approx(1 / 0.8, abs=1e-3)


def test_a_sweep_over_two_values_gives_the_grid():
    ranges = {"disturbances.a.factor": [0, 0.5], "cross_dock.centers.*.shortage_cost": [2, -1]}
    sweep = stressed(two_centers(dock_cut("a", "D1", 0.9)), sweep=ranges).sweep
    assert [p.cost and p.cost.mean for p in sweep.points] == [300, None, 200, None]
    assert "at least 0" in sweep.points[1].problem


def test_a_sweep_can_plan_anew_at_each_point():
    ranges = {"gas.alpha": [0, 1]}
    sweep = stressed("newsvendor", runs=200, sweep=ranges, reoptimize=True).sweep
    assert [p.fill_rate for p in sweep.points] == pytest.approx([0.8, 1], abs=0.02)


def test_the_tornado_ranks_values_by_their_swing():
    bars = {
        s.name: s for s in stressed(two_centers(dock_cut("a", "D1", 0.75)), tornado=True).tornado
    }
    swings = {
        "disturbances.a.factor": (150, -150),
        "cross_dock.centers.*.shortage_cost": (-50, 50),
        "cross_dock.docks.*.fixed_cost": (-20, 20),
    }
    assert [name for name in bars if name in swings] == list(swings)
    for name, swing in swings.items():
        assert (bars[name].low.mean, bars[name].high.mean) == pytest.approx(swing)


def test_ranges_are_read_or_refused():
    assert parse_range("a.b=0:1:3") == parse_range("a.b=0,0.5,1") == ("a.b", [0, 0.5, 1])
    for text in ("a.b", "a.b=1:2:0", "a.b=x", "=1,2"):
        with pytest.raises(ullage.InputError, match="NAME=LOW:HIGH"):
            parse_range(text)
    with pytest.raises(ullage.InputError, match=r"did you mean 'gas\.alpha'"):
        stressed("newsvendor", sweep={"gas.alfa": [0]})

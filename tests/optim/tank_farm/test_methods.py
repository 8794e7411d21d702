import math
from dataclasses import replace
from functools import cache
from itertools import permutations

import pytest
from hypothesis import given, settings

from benchmarks.tank_farm_printed import solve_printed
from optim.planner import make_plan
from optim.request import Request
from optim.tank_farm import milp
from optim.tank_farm.population import CROSSOVER, adaptive, rank_drawn
from scenarios.errors import InfeasibleError
from scenarios.review import review
from tests.support import scenario_of
from tests.tank_farms import example, farms, lot, small_farm, tank


def brute_force(farm):
    """The least cost over every schedule of a farm in which each lot takes 1 a step."""
    tanks, lots, inflow = farm.tanks, farm.customers, farm.inflow_min

    @cache
    def rest(step, levels, left, ready, before):
        if step == farm.steps:
            return math.inf if any(left) else 0.0
        return min(
            (c + rest(step + 1, *s) for c, s in moves(step, levels, left, ready, before)),
            default=math.inf,
        )

    def moves(step, levels, left, ready, before):
        for into in range(len(tanks)):
            switch = before not in (None, into)
            if switch and farm.fill_to_full and tanks[before].max - levels[before] >= (inflow or 1):
                continue
            free = [k for k in range(len(tanks)) if k != into and ready[k] <= step]
            settled = tuple(
                step + 1 + farm.settle_h if k == into else r for k, r in enumerate(ready)
            )
            for sources in set(permutations(free + [None] * len(lots), len(lots))):
                after = tuple(
                    v + inflow * (k == into) - (k in sources) for k, v in enumerate(levels)
                )
                if all(t.min <= v <= t.max for t, v in zip(tanks, after, strict=True)) and all(
                    may_idle(c, n) if k is None else n and c.release_h <= step < c.due_h
                    for c, n, k in zip(lots, left, sources, strict=True)
                ):
                    cost = sum(t.storage_cost * v for t, v in zip(tanks, after, strict=True))
                    cost += tanks[before].switch_cost if switch else 0
                    still = tuple(n - (k is not None) for n, k in zip(left, sources, strict=True))
                    yield cost, (after, still, settled, into)

    def may_idle(customer, left):
        return left in (0, customer.demand)

    opening = tuple(t.initial for t in tanks), tuple(c.demand for c in lots), (0,) * len(tanks)
    return rest(0, *opening, None) + sum(c.pumping_cost * c.demand for c in lots)


def assert_optimum(scenario, optimum):
    if optimum == math.inf:
        with pytest.raises(InfeasibleError):
            make_plan(scenario)
        return
    plan = make_plan(scenario).tank_farm
    assert plan.status == "optimal"
    assert (plan.cost, plan.bound) == pytest.approx((optimum, optimum), rel=1e-5, abs=1e-6)


@settings(max_examples=40)
@given(farms(most_steps=6, fixed_rates=True))
def test_small_optima_equal_brute_force(farm):
    scenario = scenario_of(tank_farm=farm)
    assert_optimum(scenario, brute_force(scenario.tank_farm))


@given(farms(most_steps=6))
def test_small_optima_equal_the_printed_model(farm):
    scenario = scenario_of(tank_farm=farm | {"fill_to_full": False})
    printed = solve_printed(scenario.tank_farm, 60)
    assert_optimum(scenario, printed.objective if printed.found else math.inf)


def test_milp_proves_the_published_optimum():
    assert_optimum(example("tank-farm"), 6.285)


def test_gassh_reaches_the_published_optimum_and_claims_no_proof():
    plan = make_plan(example("tank-farm"), ["gassh"]).tank_farm
    assert (plan.cost, plan.status, plan.bound) == (pytest.approx(6.285), "feasible", None)


def test_rank_selection_and_adaptive_rates_follow_equations_29_and_30():
    drawn = [rank_drawn(4, (i + 0.5) / 100) for i in range(100)]
    assert [drawn.count(rank) for rank in range(4)] == [40, 30, 20, 10]
    assert [adaptive(CROSSOVER, fitness, 6, 8) for fitness in (6, 7, 8)] == [0.5, 0.75, 1.0]


@pytest.mark.parametrize("method", ["milp", "gassh", "rule"])
def test_the_week_gets_a_valid_plan_and_no_false_proof_when_time_is_short(method):
    scenario = example("tank-farm-week")
    plan = make_plan(scenario, [method], time_limit=0.5)
    assert review(scenario, plan).ok
    assert plan.tank_farm.status == "feasible"


def test_the_week_beats_the_greedy_rule_with_a_bound_within_five_percent():
    seen = []
    plan = make_plan(example("tank-farm-week"), gap=0.0336, on_bounds=lambda *now: seen.append(now))
    assert plan.cost <= 100.199
    assert 0.95 * plan.cost <= plan.tank_farm.bound <= 99.8894  # the best plan known
    assert seen[-1][1:] == pytest.approx((plan.cost, plan.tank_farm.bound))


def test_a_farm_past_proving_ends_on_counted_work_whatever_the_clock_says(monkeypatch):
    monkeypatch.setattr(milp, "_solve_whole", pytest.fail)
    farm, plans = example("tank-farm-week").tank_farm, []
    for seconds_left in (1e3, 1e6):
        monkeypatch.setattr(Request, "remaining", seconds_left)
        plans.append(milp.solve(farm, Request(time_limit=0.5)))
    assert plans[0] == plans[1]
    assert plans[0].status == "feasible"


@pytest.mark.parametrize(("saving", "is_taken"), [(0.001, False), (0.02, True)])
def test_an_unproven_plan_that_beat_the_clock_must_save_enough(monkeypatch, saving, is_taken):
    def luck(best, patterns):
        best.bound = 0.0
        swapped = [1 - tank for tank in best.draft.receivers]
        best.offer(replace(best.draft, receivers=swapped, cost=best.cost * (1 - saving)))

    tanks = [tank(name, 0, storage_cost=1) for name in "AB"]
    farm = small_farm(tanks=tanks, customers=[]).tank_farm
    repeated = milp.solve(farm, Request())
    monkeypatch.setattr(milp, "_prove", luck)
    plan = milp.solve(farm, Request())
    assert (plan.receipts != repeated.receipts, bool(plan.notes)) == (is_taken, is_taken)


def test_lots_go_early_when_it_costs_the_same():
    assert make_plan(small_farm()).tank_farm.shipments[0].step == 0


@pytest.mark.parametrize("method", ["milp", "gassh", "rule"])
@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"customers": [lot("Airport", 9, due_h=6)]}, "Airport needs 9 h .* its window is 6 h"),
        ({"customers": [lot(demand=2.5)]}, "lot L cannot be pumped in whole steps"),
        ({"customers": [lot(demand=30, rate_max=5)]}, "demand of lot L, due by 10 h, is 30"),
        ({"inflow_min": 4, "inflow_max": 4}, "the tanks overflow by 9 h"),
        ({"tanks": [tank("A", 10)]}, "A must always receive"),
        ({"customers": [lot(due_h=4), lot("M", due_h=4)]}, "lot [LM] cannot be completed by 4 h"),
        ({"tanks": [tank("A", 0), tank("B", 0)], "fill_to_full": True}, "without fill_to_full"),
        ({"tanks": [tank("A", 0, 5.5), tank("B", 0, 4.5)], "customers": []}, "turns away 0.5"),
    ],
)
def test_the_cause_is_named_when_no_plan_exists(method, changes, cause):
    with pytest.raises(InfeasibleError, match=cause):
        make_plan(small_farm(**changes), [method])

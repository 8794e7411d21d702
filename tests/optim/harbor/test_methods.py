import itertools
import random

import pytest

from optim.planner import make_plan
from scenarios.errors import InfeasibleError, InputError
from scenarios.review import review
from tests.harbors import boat, example, harbor_of

GOALS = ("income", "sea", "land")


@pytest.mark.parametrize(
    ("method", "pooled", "expected"),
    [
        ("weighted", True, (91.25, 1810.0, 192, 106.25)),
        ("weighted", False, (100, 1805.6, 192, 108)),
        ("preemptive", True, (730, 1810.0, 210.25, 88)),
        ("preemptive", False, (800, 1805.6, 212, 88)),
    ],
)
def test_reference_layouts(method, pooled, expected):
    scenario = example(pooled=pooled)
    plan = make_plan(scenario, [method])
    found = plan.harbor
    assert (found.objective, found.income, found.sea_m, found.land_m) == pytest.approx(expected)
    assert found.status == "optimal"
    assert any("cannot be built" in w for w in review(scenario, plan).warnings) == pooled


def small_basin(seed):
    rng = random.Random(seed)
    money = rng.choice([1, 1000])
    classes = [
        boat(name, rng.randint(10, 20), rng.randint(3, 9), rent=money * rng.randint(2, 9))
        for name in "ABC"
    ]
    return harbor_of(
        *classes,
        sides=rng.choice([1, 2, 2]),
        pooled=rng.random() < 0.5,
        normalize=rng.random() < 0.5,
        sea_target_m=rng.randint(20, 60),
        land_limit_m=rng.randint(5, 40),
        income_target=money * rng.randint(20, 130),
        weights={goal: rng.randint(1, 6) for goal in GOALS},
        priorities=rng.sample(GOALS, 3),
        minimums=[{"classes": rng.sample("ABC", rng.randint(1, 2)), "berths": rng.randint(0, 3)}],
    )


def every_layout(harbor, longest):
    """Each (income, deviations) within that basin, from the paper's definitions."""
    jetty = (harbor.width_m - harbor.channel_m) / harbor.sides
    strips = {(0, (0, 0, 0))}
    most = longest * (harbor.sides if harbor.pooled else 1)
    for one, other in itertools.combinations_with_replacement(harbor.classes, 2):
        size = one.length_m + other.length_m + 1.5 * max(one.length_m, other.length_m) + 2
        gain = [((c is one) + (c is other)) * (jetty // c.width_m) for c in harbor.classes]
        strips = {
            (length + n * size, tuple(b + n * g for b, g in zip(berths, gain, strict=True)))
            for length, berths in strips
            for n in range(int((most - length) // size) + 1)
        }
    for sides in itertools.combinations_with_replacement(
        strips, 1 if harbor.pooled else harbor.sides
    ):
        berths = {c.id: sum(side[1][i] for side in sides) for i, c in enumerate(harbor.classes)}
        if all(sum(berths[name] for name in m.classes) >= m.berths for m in harbor.minimums):
            income = sum(c.rent * berths[c.id] for c in harbor.classes)
            basin = max(side[0] for side in sides) * longest / most
            excess = max(basin - harbor.sea_target_m - harbor.land_limit_m, 0)
            short = max(harbor.income_target - income, 0)
            yield income, {"income": short, "sea": excess, "land": 0}
            yield income, {"income": short, "sea": 0, "land": excess}


@pytest.mark.parametrize("method", ["weighted", "preemptive"])
@pytest.mark.parametrize("seed", range(25))
def test_small_basins_agree_with_brute_force(method, seed):
    scenario = small_basin(seed)
    harbor, plan = scenario.harbor, make_plan(scenario, [method]).harbor
    targets = (harbor.income_target, harbor.sea_target_m, harbor.land_limit_m)
    scale = dict(zip(GOALS, targets if harbor.normalize else (1, 1, 1), strict=True))

    def rank(income, missed):
        weighed = sum(getattr(harbor.weights, g) * missed[g] / scale[g] for g in GOALS)
        goals = [weighed] if method == "weighted" else [missed[g] for g in harbor.priorities]
        return [round(value, 7) for value in (*goals, -income)]

    layouts = every_layout(harbor, plan.sea_m + plan.land_m + 75)
    ours = rank(plan.income, {goal.goal: goal.deviation for goal in plan.goals})
    assert ours == pytest.approx(min(rank(*found) for found in layouts))
    assert plan.status == "optimal"


def test_free_length_stops_at_the_basin_that_the_income_needs():
    plan = make_plan(harbor_of(income_target=50, weights={"sea": 0})).harbor
    assert (plan.objective, plan.income, plan.sea_m) == (0, 60, 3 * 37)


def test_a_pooled_layout_is_shared_evenly_between_the_sides():
    scenario = harbor_of(width_m=105, sides=2, pooled=True, sea_target_m=74, income_target=80)
    plan = make_plan(scenario)
    assert [(s.side, s.count) for s in plan.harbor.segments] == [(1, 2), (2, 2)]
    assert review(scenario, plan).warnings == []


def test_the_rule_shares_the_basin_as_the_minimums_do():
    minimums = [{"classes": ["A"], "berths": 20}, {"classes": ["B"], "berths": 60}]
    scenario = harbor_of(boat(), boat("B"), boat("C"), sea_target_m=12 * 37, minimums=minimums)
    assert make_plan(scenario, ["rule"]).harbor.berths == {"A": 60, "B": 180, "C": 0}


def test_with_no_time_there_is_still_a_valid_plan_and_no_claim():
    scenario = example(pooled=False)
    plan = make_plan(scenario, time_limit=1e-9)
    assert review(scenario, plan).ok and plan.harbor.status == "feasible"


@pytest.mark.parametrize("method", ["weighted", "preemptive", "rule"])
def test_a_minimum_for_a_class_that_fits_no_jetty_has_no_plan(method):
    scenario = harbor_of(boat(), boat("B", 90, 41), minimums=[{"classes": ["B"], "berths": 1}])
    with pytest.raises(InfeasibleError, match=r"for B cannot be met.*too narrow"):
        make_plan(scenario, [method])


def test_a_target_that_needs_an_endless_basin_is_refused():
    with pytest.raises(InputError, match="income_target"):
        make_plan(harbor_of(income_target=1e12, weights={"income": 100}))

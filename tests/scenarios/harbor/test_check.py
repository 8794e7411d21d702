import pytest

from scenarios.errors import InputError
from scenarios.files import load_plan
from scenarios.harbor import SPEC
from scenarios.review import review
from scenarios.schedule import Schedule
from tests.harbors import boat, built, harbor_of, layout

TWO_SIDES = {"width_m": 105, "sides": 2}
VISITOR = boat(arrivals_per_day=24, stay_h=1, fuel=2)


def reviewed(scenario, *rows, **more):
    return review(scenario, load_plan({"harbor": layout(*rows, **more)}))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"width_m": 28}, "harbor.width_m: the basin is too narrow for one berth"),
        ({"width_m": 10}, "too narrow"),
        ({"minimums": [{"classes": ["Z"], "berths": 1}]}, "there is no class 'Z'"),
        ({"minimums": [{"classes": [], "berths": 1}]}, "names no class"),
        ({"warmup_h": 9000}, "warmup_h: 9000 must be below horizon_h"),
        ({"priorities": ["sea", "sea"]}, "names a goal twice"),
        ({"fuel_dock": {"initial": 5, "capacity": 4}}, "fuel_dock.initial: 5 is above capacity"),
        ({"classes": [boat(arrivals_per_day=1)]}, "stay_h: is required"),
        ({"classes": [boat(arrivals_per_day=1e9, stay_h=1)]}, "arrivals in a run.*the limit is"),
        ({"sea_target_m": 1e12}, "sea_target_m: gives .* segments; the limit is"),
    ],
)
def test_bad_input_is_refused_with_its_place(settings, words):
    with pytest.raises(InputError, match=words):
        harbor_of(**settings)


def test_segments_alone_give_the_whole_plan():
    scenario = harbor_of(boat(), boat("B", 20, 6, rent=5), income_target=50, warmup_h=4380)
    plan = built(scenario, "A B").harbor
    assert plan.berths == {"A": 10, "B": 6}
    assert (plan.income, plan.cost) == (40, -20)
    assert (plan.sea_m, plan.land_m) == (10 + 20 + 30 + 2, 0)
    assert [goal.deviation for goal in plan.goals] == [10, 25, 0]
    assert plan.objective == 3 * 10 + 2 * 25
    assert SPEC.complete(scenario.harbor, plan, {}) == plan


def test_a_stated_reach_is_kept_and_the_other_derived():
    plan = reviewed(harbor_of(), "A A", sea_m=30).plan.harbor
    assert (plan.sea_m, plan.land_m, plan.objective) == (30, 7, 35)


def test_every_broken_rule_is_listed():
    scenario = harbor_of(boat(), boat("B"), minimums=[{"classes": ["B"], "berths": 5}])
    found = reviewed(scenario, ("A A", 2, 1), ("A A", 1, 2), sea_m=37, land_m=0).violations
    for words, message in zip(("on side 2", "take 74 m", "minimum for B"), found, strict=True):
        assert words in message
    assert "there is no class 'Z'" in reviewed(scenario, "A Z").violations[0]


@pytest.mark.parametrize(
    ("count", "sea", "words"),
    [(3, 55.5, "cannot be built side by side"), (4, 74, "only if segments change sides")],
)
def test_a_pooled_layout_that_overruns_a_side_is_warned_of(count, sea, words):
    rows, basin = [("A A", count, 1)], {"sea_m": sea, "land_m": 0}
    pooled = reviewed(harbor_of(**TWO_SIDES, pooled=True), *rows, **basin)
    assert pooled.ok and words in pooled.warnings[0]
    assert not reviewed(harbor_of(**TWO_SIDES), *rows, **basin).ok
    assert not reviewed(harbor_of(**TWO_SIDES, pooled=True), *rows, sea_m=sea - 1, land_m=0).ok


@pytest.mark.parametrize(
    ("dock", "parcels", "words"),
    [
        ({"initial": 50}, None, "runs dry at 25 h"),
        ({}, ((0, 0, 120),), "runs dry at 60 h"),
        ({"capacity": 150}, ((0, 0, 100), (10, 10, 100)), "full at 10 h: up to 30"),
        ({"capacity": 40}, ((0, 50, 200),), "full at 20 h: up to 60"),
        ({"pumps": 1, "rate": 1.5}, None, "cannot keep up"),
    ],
)
def test_fuel_that_will_not_last_or_fit_is_warned_of(dock, parcels, words):
    scenario = harbor_of(VISITOR, fuel_dock=dock, horizon_h=100)
    supply = {"fuel_dock": Schedule(parcels)} if parcels else {}
    (finding,) = SPEC.check(scenario.harbor, built(scenario, "A A").harbor, supply)
    assert finding.kind == "warning" and words in finding.message


def test_fuel_is_unpriced_unless_it_has_a_shortage_cost():
    assert harbor_of(VISITOR, fuel_dock={}).harbor.unpriced() == ["fuel_dock"]
    assert harbor_of(VISITOR, fuel_dock={"shortage_cost": 0}).harbor.unpriced() == []

import pytest

from optim.planner import make_plan
from scenarios.errors import InputError
from scenarios.files import load_plan
from scenarios.review import review
from tests.gas_plants import example, gas_section, making, plant_of, rows_of
from tests.support import scenario_of


def reviewed(scenario, *periods, **more):
    return review(scenario, load_plan({"gas": {"production": rows_of(*periods), **more}}))


def crew(workers, **more):
    return {"workforce": [{"period": 1, "workers": workers, **more}]}


def test_a_hand_written_plan_is_completed_and_priced():
    product = {"import_max": 9, "import_cost": 5, "holding_cost": 0.5, "overtime_hours": 0.1}
    period = {"wage": 2, "overtime_wage": 3, "hiring_cost": 7, "firing_cost": 11}
    scenario = plant_of((100, 100, 50), product, period, initial_workers=1)
    staff = [{"period": 1, "workers": 4}, {"period": 3, "workers": 2}]
    plan = making(scenario, 120, {"overtime": 50, "imports": 8}, workforce=staff)
    assert [(r.stock, r.lost) for r in plan.gas.production] == [(20, 0), (0, 22), (0, 50)]
    assert plan.gas.cost_parts == {
        "production": 220,
        "imports": 40,
        "holding": 10,
        "wages": 200,
        "overtime": 15,
        "hiring": 21,
        "firing": 22,
        "shortage": 720,
    }
    assert (plan.gas.objective, plan.gas.cost, plan.gas.lost) == (528, 1248, 72)
    assert review(scenario, plan).plan == plan


def test_a_stated_loss_rations_unless_the_row_keeps_no_stock():
    scenario = plant_of()
    assert making(scenario, {"regular": 100, "lost": 30}).gas.production[0].stock == 30
    stale = reviewed(scenario, {"regular": 100, "lost": 30, "stock": 0})
    assert stale.plan.gas.lost == 0
    assert "does not balance" in stale.violations[0]


def test_a_plan_handed_out_for_editing_keeps_its_meaning_and_takes_an_edit():
    scenario = plant_of()
    for row in ({"regular": 100, "lost": 30}, {"regular": 60}):
        plan = making(scenario, row)
        blank = plan.gas.for_editing()
        assert review(scenario, plan.but(gas=blank)).plan == plan
        more = tuple(made.but(regular=made.regular + 1) for made in blank.production)
        assert review(scenario, plan.but(gas=blank.but(production=more))).ok


@pytest.mark.parametrize(
    ("plant", "row", "labor", "words"),
    [
        ({}, {"regular": 150, "overtime": 51}, {}, "product A makes 201 in period 1"),
        ({}, {"imports": 1}, {}, "import_max"),
        ({}, {"lost": 101}, {}, "above its demand"),
        ({"period": {"storage": 10}}, 111, {}, "storage"),
        ({"period": {"max_workers": 2}}, 0, crew(3), "max_workers"),
        ({"whole_workers": True}, 0, crew(1.5), "whole_workers"),
        ({"product": {"regular_hours": 1}}, 21, crew(2), "regular labor"),
        ({"product": {"overtime_hours": 1}}, {"overtime": 5}, crew(0, overtime_h=4), "overtime_h"),
        ({"period": {"max_overtime_h": 0}}, 0, crew(0, overtime_h=1), "max_overtime_h"),
        ({"serve_last_period": True}, 99, {}, "serve_last_period"),
        ({}, {"product": "B"}, {}, "no product 'B'"),
        ({}, {"period": 7}, {}, "no period '7'"),
    ],
)
def test_each_rule_is_named_when_broken(plant, row, labor, words):
    (violation,) = reviewed(plant_of(**plant), row, **labor).violations
    assert words in violation


@pytest.mark.parametrize("size", [1e-6, 1, 1e9])
def test_tolerances_follow_the_scale(size):
    scenario = plant_of((size,), {"capacity": size})
    assert reviewed(scenario, size * (1 + 1e-8)).ok
    assert not reviewed(scenario, size * (1 + 1e-5)).ok


def test_a_plan_keeps_its_own_alpha():
    low = make_plan(example("newsvendor", alpha=0.25))
    assert review(example("newsvendor"), low).plan.gas.lost == 10
    carried = review(example("newsvendor"), low.but(gas=low.gas.but(alpha=0.25)))
    assert (carried.findings, carried.plan.cost) == ((), 90)


def test_free_unlimited_imports_and_a_passed_max_lost_are_warnings():
    found = reviewed(plant_of(product={"import_max": None}, max_lost=5), {"imports": 90})
    assert found.ok
    assert ["max_lost" in found.warnings[0], "imported free" in found.warnings[1]] == [True, True]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"b": 5}, "rising order"),
        ({"product": "B"}, "no product 'B'"),
        ({"period": 2}, "no period '2'"),
    ],
)
def test_bad_demand_is_refused(change, words):
    section = gas_section()
    section["demand"][0].update(change)
    with pytest.raises(InputError, match=words):
        scenario_of(gas=section)

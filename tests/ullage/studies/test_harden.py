import pytest

import ullage
from tests.ullage.cases import dock_cut, two_centers


def test_the_newsvendor_comes_within_a_percent_of_118():
    found = ullage.harden("newsvendor", runs=400, workers=1)
    (row,) = found.plan.systems["gas"].production
    made = row.regular + row.overtime + row.imports
    assert made + 10 * (120 - made) ** 2 / 80 == pytest.approx(118, rel=0.01)
    assert ullage.check("newsvendor", found.plan).ok
    evidence = found.result.hardening
    assert evidence.improved and evidence.premium == pytest.approx(made - 100)
    assert evidence.mean_saving.ci95[0] < 150 - 118 < evidence.mean_saving.ci95[1]


@pytest.mark.parametrize("risk", ["mean", "cvar95"])
def test_a_safe_dock_wins_over_a_cheap_one_that_is_often_down(risk):
    scenario = two_centers(dock_cut("flood", "D1", 0, probability=0.3))
    docks = scenario["cross_dock"]
    docks["centers"].pop()
    docks["outbound"][1]["center"], docks["docks"][1]["fixed_cost"] = "C1", 60
    assert ullage.plan(scenario).systems["cross_dock"].open == ("D1",)
    found = ullage.harden(scenario, risk=risk, runs=200, workers=1)
    assert found.plan.systems["cross_dock"].open == ("D2",)
    assert found.result.plans[1].cost.mean == 60


def test_with_nothing_better_the_original_comes_back():
    scenario = two_centers(dock_cut("cut", "D1", "uniform(0, 1)"))
    original = ullage.plan(scenario)
    found = ullage.harden(scenario, original, runs=50, workers=1)
    assert found.plan == original
    assert "Nothing is provably better" in found.result.verdict

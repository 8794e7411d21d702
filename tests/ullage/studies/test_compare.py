import json
import os
import signal

import numpy as np
import pytest
from scipy import stats

import ullage
from tests.ullage.cases import dock_cut, pump, two_centers
from ullage import archive
from ullage.studies.replay import replay
from ullage.studies.trials import total_cost

HALF_LOST = two_centers(dock_cut("cut", "D1", "uniform(0, 1)"))
"""Costs 100 + 1000 (1 - U): 600 on average."""


def test_a_plan_compared_with_itself_differs_by_exactly_nothing():
    plan = ullage.plan("tank-farm", "rule")
    result = ullage.compare("tank-farm", [plan, plan], runs=50)
    assert (result.differences[0].mean, result.differences[0].ci95) == (0, (0, 0))
    assert [p.name for p in result.plans] == ["rule", "rule (2)"]
    assert "cannot tell" in result.verdict


def test_the_difference_is_paired_and_the_verdict_names_the_cheaper_plan():
    def starting(hour):
        receipts = [{"step": step, "tank": "Empty", "volume": 0.5} for step in range(12)]
        lot = [
            {"step": hour + i, "tank": "Full", "customer": "Airport", "volume": 1} for i in range(6)
        ]
        return {"name": f"at {hour}", "tank_farm": {"receipts": receipts, "shipments": lot}}

    result = ullage.compare(pump(), [starting(3), starting(0)], runs=300)
    late, early = result.plans
    expected = stats.ttest_rel(early.costs, late.costs).confidence_interval()
    assert result.differences[0].ci95 == pytest.approx(tuple(expected))
    assert result.verdict.startswith("at 0 is better")


def test_intervals_cover_a_known_mean_over_many_seeds():
    plan = ullage.plan(HALF_LOST)
    scenario = ullage.load(HALF_LOST)
    results = [
        ullage.simulate(scenario, plan, runs=20, seed=seed, workers=1) for seed in range(200)
    ]
    covered = [low <= 600 <= high for low, high in (r.plans[0].cost.ci95 for r in results)]
    assert 0.91 <= np.mean(covered) <= 0.99


def test_precision_adds_runs_until_the_interval_is_that_narrow():
    result = ullage.simulate(HALF_LOST, precision=0.03)
    cost = result.plans[0].cost
    needed = (1.96 * 1000 / 12**0.5 / (0.03 * 600)) ** 2
    assert cost.ci95[1] - cost.mean <= 0.03 * cost.mean
    assert 0.8 * needed < result.runs < 1.5 * needed
    assert result.to_json() == ullage.simulate(HALF_LOST, runs=result.runs).to_json()


@pytest.mark.parametrize(("runs", "warned"), [(40, True), (400, False)])
def test_a_thin_tail_gets_a_warning(runs, warned):
    assert any("tail" in note for note in ullage.simulate(HALF_LOST, runs=runs).notes) == warned


def test_an_unpriced_shortage_is_said_beside_the_cost():
    scenario = two_centers()
    del scenario["cross_dock"]["centers"][0]["shortage_cost"]
    assert "no price for center.C1" in ullage.simulate(scenario, runs=2).plans[0].notes[0]


def test_across_scenarios_each_plan_has_its_worst_regret_or_does_not_apply():
    def network(name, *disturbances, capacity=100):
        scenario = two_centers(*disturbances) | {"name": name}
        docks = scenario["cross_dock"]
        docks["centers"].pop()
        docks["outbound"][1]["center"] = "C1"
        docks["docks"][1].update(fixed_cost=80, capacity=capacity)
        return scenario

    def through(dock):
        section = {
            "open": [dock],
            "assignments": [{"center": "C1", "dock": dock}],
            "inbound": [{"plant": "P", "dock": dock, "volume": 100}],
        }
        return {"name": dock, "cross_dock": section}

    cases = [
        network("calm"),
        network("flood", dock_cut("f", "D1", 0)),
        network("small", capacity=9),
    ]
    result = ullage.compare(cases, [through("D1"), through("D2")], runs=3)
    cheap, safe = result.regrets
    assert cheap.regret == {"calm": 0, "flood": 1050 - 80, "small": 0}
    assert safe.regret == {"calm": 30, "flood": 0, "small": None}
    assert (cheap.worst_regret, safe.worst_regret) == (970, 30)
    assert [(m.plan, m.scenario) for m in result.not_applicable] == [("D2", "small")]


def test_ctrl_c_keeps_the_runs_that_have_finished():
    def interrupt(progress):
        if progress.stage == "Simulating" and progress.done > 5:
            os.kill(os.getpid(), signal.SIGINT)

    cut = ullage.simulate(HALF_LOST, runs=1_000_000, workers=1, progress=interrupt)
    assert cut.interrupted and 5 < cut.runs < 1_000_000
    assert cut.plans[0].costs == ullage.simulate(HALF_LOST, runs=cut.runs).plans[0].costs


def test_a_stored_result_comes_back_whole_and_any_run_replays_alone():
    result = ullage.simulate("tank-farm", method="rule", runs=30, seed=9)
    back = archive.unpack(json.loads(json.dumps(archive.pack(result))))
    assert back.to_json() == result.to_json()
    worst = replay(back, back.plans[0], "worst")
    assert total_cost(worst.outcomes) == max(result.plans[0].costs)


@pytest.mark.parametrize(
    "options",
    [{"runs": 0}, {"runs": 10**9}, {"seed": -1}, {"precision": 0}, {"workers": 0}, {"policy": "x"}],
)
def test_a_bad_option_is_named(options):
    with pytest.raises(ullage.InputError, match=f"--{next(iter(options))}"):
        ullage.simulate("pump-outage", **options)

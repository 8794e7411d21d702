import numpy as np
import pytest

from benchmarks.gas_instances import random_plant
from optim.gas.harden import candidates
from optim.planner import make_plan
from optim.request import Outlook, Request
from scenarios.review import review
from sim.future import Future, Weather
from tests.gas_plants import example, plant_of, shock
from tests.support import runs, scenario_of


def hardened(scenario, risk="mean"):
    plan, weather = make_plan(scenario), Weather(scenario)
    futures = [weather.history(Future(7, run), "gas") for run in range(100)]
    outlook = Outlook(Request(600), risk, futures, judge=lambda section: 0.0)
    found = [review(scenario, plan.but(gas=c)) for c in candidates(scenario.gas, plan.gas, outlook)]
    assert all(candidate.ok for candidate in found)
    return [candidate.plan for candidate in found]


def test_the_newsvendor_is_hardened_to_its_known_optimum():
    made = hardened(example("newsvendor"))[0].gas.production[0].regular
    assert made + 10 * (120 - made) ** 2 / 80 == pytest.approx(118, rel=1e-4)


def test_cvar_covers_the_tail():
    # The worst 5% lose sales on demand above 118; its quantile of 0.9 is 119.8.
    plans = hardened(example("newsvendor"), "cvar95")
    assert plans[1].gas.production[0].regular == pytest.approx(119.8, abs=0.05)


def test_stock_is_built_ahead_of_a_likely_outage():
    outage = shock("product.A.capacity", start_h=100, probability=0.5)
    plan = hardened(plant_of((100, 100), {"holding_cost": 0.5}, disturbances=[outage]))[0]
    assert [row.regular for row in plan.gas.production] == pytest.approx([200, 0])


def test_sales_without_a_price_are_not_given_up():
    scenario = plant_of([(80, 80, 120, 120)], {"shortage_cost": None})
    assert hardened(scenario)[0].gas.lost <= make_plan(scenario).gas.lost + 1e-6


def test_a_disturbed_plant_gets_valid_and_cheaper_plans():
    section = {**random_plant(2, 2, 5), "whole_workers": True, "serve_last_period": True}
    timing = {"every_h": "exponential(2000)", "duration_h": 200}
    shocks = [shock("workforce", 0.6, **timing), shock("product.*.capacity", **timing)]
    scenario = scenario_of(gas=section, disturbances=shocks)
    plans = make_plan(scenario), hardened(scenario)[0]
    before, after = (np.mean([o["gas"].cost for o in runs(scenario, p, 200)]) for p in plans)
    assert after < before


def test_a_short_time_limit_gets_the_optimum_of_a_smaller_sample(monkeypatch):
    monkeypatch.setattr("optim.gas.harden._GROWTH", 1e12)  # no time for a second solve
    made = hardened(example("newsvendor"))[0].gas.production[0].regular
    assert made == pytest.approx(80 + 40 * 55.5 / 62)  # the slice of 62 that holds the 0.9 quantile

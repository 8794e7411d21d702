import numpy as np
import pytest

from optim.harbor.erlang import blocking
from optim.harbor.harden import candidates
from optim.planner import make_plan
from optim.request import Outlook, Request
from scenarios.review import review
from sim.future import Future, Weather
from tests.harbors import boat, built, erlang_b, example, harbor_of
from tests.support import runs


def sturdier(scenario, plan, risk="mean"):
    futures = [Weather(scenario).history(Future(1, run), "harbor") for run in range(4)]
    outlook = Outlook(Request(time_limit=600), risk, futures, judge=lambda section: 0.0)
    return [plan.but(harbor=c) for c in candidates(scenario.harbor, plan.harbor, outlook)]


@pytest.mark.parametrize(("berths", "load"), [(20, 18), (0, 3), (5, 0), (400, 380), (10, 1e5)])
def test_blocking_is_erlangs_recursion(berths, load):
    found = blocking(np.array([berths], dtype=float), np.array([load], dtype=float))
    assert found[0] == pytest.approx(erlang_b(berths, load), rel=1e-6)


def test_the_first_candidate_is_the_best_mix_by_erlang():
    traffic = {"stay_h": "exponential(24)"}
    classes = (
        boat(arrivals_per_day=40, **traffic),
        boat("B", rent=2, arrivals_per_day=15, **traffic),
    )
    scenario = harbor_of(*classes, sea_target_m=3 * 37)

    def rent(faces):
        return 40 * (1 - erlang_b(10 * faces, 40)) + 30 * (1 - erlang_b(60 - 10 * faces, 15))

    best = max(range(7), key=rent)
    found = sturdier(scenario, make_plan(scenario))[0].harbor
    assert found.berths == {"A": 10 * best, "B": 60 - 10 * best}


@pytest.mark.parametrize(("pooled", "risk"), [(True, "mean"), (False, "cvar95")])
def test_candidates_are_valid_take_no_more_room_and_earn_more(pooled, risk):
    scenario = example(pooled=pooled)
    plan = make_plan(scenario)
    found = sturdier(scenario, plan, risk)
    for candidate in found:
        assert review(scenario, candidate).ok
        assert candidate.harbor.sea_m <= plan.harbor.sea_m + 1e-6
        assert candidate.harbor.land_m <= plan.harbor.land_m + 1e-6
    before, after = (
        sum(r["harbor"].cost for r in runs(scenario, p, 4, 9)) for p in (plan, found[0])
    )
    assert -after > -1.1 * before


def test_a_full_basin_of_leases_cannot_be_bettered():
    scenario = harbor_of()
    assert sturdier(scenario, built(scenario, "A A")) == []

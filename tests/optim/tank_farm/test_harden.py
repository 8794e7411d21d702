from statistics import mean

from optim.planner import make_plan
from optim.request import Outlook, Request
from optim.tank_farm.harden import candidates
from scenarios.review import review
from tests.support import runs
from tests.tank_farms import example


def test_candidates_are_valid_and_the_best_is_sturdier_on_fresh_futures():
    scenario = example("tank-farm")
    nominal = make_plan(scenario)

    def risk(section, count=20, seed=1):
        plan = review(scenario, nominal.but(tank_farm=section)).plan_unless("broken")
        return mean(run["tank_farm"].cost for run in runs(scenario, plan, count, seed))

    outlook = Outlook(Request(600), "mean", (), risk)
    best = min(candidates(scenario.tank_farm, nominal.tank_farm, outlook), key=risk)
    assert risk(best, 300, seed=2) < risk(nominal.tank_farm, 300, seed=2) - 0.1

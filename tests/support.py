"""Short ways to plan and run a scenario in a test."""

from optim.planner import Replanner, make_plan
from scenarios.files import load_plan, load_scenario
from scenarios.review import review
from sim.engine import Simulator
from sim.future import Future


def scenario_of(**sections):
    return load_scenario({"format": 1, "name": "test", **sections})


def plan_of(scenario, **sections):
    """A hand-written plan, completed by the checker."""
    return review(scenario, load_plan(sections)).plan_unless("broken")


def simulator(scenario, plan=None, policy="follow"):
    plan = plan or make_plan(scenario)
    return Simulator(scenario, plan, Replanner(scenario, plan) if policy == "replan" else None)


def calm_run(scenario, plan=None, trace=None):
    return simulator(scenario, plan).run(Future(calm=True), trace)


def runs(scenario, plan=None, count=1, seed=1, policy="follow"):
    """The outcomes of that many runs, each by system."""
    ready = simulator(scenario, plan, policy)
    return [ready.run(Future(seed, run)) for run in range(count)]

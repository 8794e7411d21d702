"""The gas plant: the searches against the exact front, replanning, and growth with the horizon."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import cast

from benchmarks.gas_instances import random_plant
from benchmarks.harness import Row, timed
from optim.planner import Replanner, make_plan
from scenarios.examples import examples
from scenarios.files import load_scenario
from scenarios.gas.plan import GasPlan
from scenarios.scenario import Scenario
from sim.engine import Simulator
from sim.future import Future
from sim.outcome import Outcome

RUNS = 100
REPEATS = 3


def _generated(products: int, periods: int) -> Scenario:
    name = f"a generated plant of {products} x {periods}"
    return load_scenario({"format": 1, "name": name, "gas": random_plant(1, products, periods)})


def _fronts(scenario: Scenario, has_target: bool) -> Iterator[Row]:
    exact, exact_s = timed(partial(make_plan, scenario))
    corners = len(cast(GasPlan, exact.systems["gas"]).front)
    for method in ("nsga2", "bbo"):
        plan, seconds = timed(partial(make_plan, scenario, [method], time_limit=15))
        found = cast(GasPlan, plan.systems["gas"]).front_measures
        share = found.get("hypervolume_share", 0.0)
        yield Row(
            f"Gas: the front of `{method}` on {scenario.name}",
            f"{found['points']:.0f} points in {seconds:.1f} s",
            f"`exact`: {corners} corners in {exact_s:.2f} s",
            f"{share:.1%} of the hypervolume",
            "97% in 15 s" if has_target else "",
            (share >= 0.97 and seconds <= 15) if has_target else None,
        )


def _runs(simulator: Simulator) -> list[Outcome]:
    return [simulator.run(Future(run=run))["gas"] for run in range(RUNS)]


def _replanning(scenario: Scenario) -> Row:
    plan = make_plan(scenario)
    followed = _runs(Simulator(scenario, plan))
    revised, seconds = timed(partial(_runs, Simulator(scenario, plan, Replanner(scenario, plan))))
    ours, base = (fmean(outcome.cost for outcome in runs) for runs in (revised, followed))
    each = 1000 * seconds / sum(outcome.replans for outcome in revised)
    return Row(
        f"Gas: mean cost under `replan` on {scenario.name}",
        f"{ours:.4g}, at {each:.0f} ms a revision",
        f"`follow`: {base:.4g}",
        f"{ours / base - 1:+.1%}",
        "no dearer",
        ours <= base,
    )


def _growth() -> Row:
    scenarios = _generated(4, 12), _generated(4, 120)
    simulators = [Simulator(scenario, make_plan(scenario, ["rule"])) for scenario in scenarios]
    short, long = (min(timed(partial(_runs, s))[1] for _ in range(REPEATS)) for s in simulators)
    ours, base = (f"{1000 * seconds / RUNS:.1f} ms a run" for seconds in (long, short))
    ratio = long / short
    return Row(
        "Gas: ten times the horizon", ours, base, f"{ratio:.1f}x", "at most 12x", ratio <= 12
    )


def run(data: Path | None) -> Iterator[Row]:
    refinery = load_scenario(examples()["gas-refinery"])
    yield from _fronts(refinery, has_target=True)
    yield from _fronts(_generated(8, 24), has_target=False)
    yield _replanning(refinery)
    yield _growth()

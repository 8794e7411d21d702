"""The tank farm's methods against the printed formulation, and its runs against bare SimPy."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import simpy

from benchmarks.harness import Row, timed
from benchmarks.tank_farm_printed import solve_printed
from optim.planner import make_plan
from scenarios.files import load_scenario
from scenarios.scenario import Scenario
from sim.engine import Simulator
from sim.future import Future

PUBLISHED_OPTIMUM = 6.285
GREEDY_WEEK = 100.199
"""The week's cost under a greedy rule, computed apart from Ullage."""
VARIANTS: dict[str, dict[str, tuple[float, ...]]] = {
    "as published": {},
    "other stocks": {"initial": (4, 3, 1, 1)},
    "stocks for two switches": {"initial": (3, 1, 1, 1)},
    "other stocks and costs": {
        "initial": (5, 2, 3, 1),
        "storage_cost": (0.01, 0.012, 0.008, 0.015),
        "switch_cost": (2, 1.5, 2.5, 1),
    },
    "cheap switches": {"switch_cost": (0.2, 0.2, 0.2, 0.2)},
}
LIMIT_S = 30.0


def run(data: Path | None) -> Iterator[Row]:
    day, week = load_scenario("tank-farm"), load_scenario("tank-farm-week")
    make_plan(load_scenario("pump-outage"))  # so that no timing includes imports
    yield from (_proof(name, _varied(day, values)) for name, values in VARIANTS.items())
    yield _seeds(day)
    yield from _week(week)
    yield from _runs(day)


def _varied(scenario: Scenario, values: dict[str, tuple[float, ...]]) -> Scenario:
    farm: Any = scenario.systems["tank_farm"]
    tanks = (t.but(**{key: v[i] for key, v in values.items()}) for i, t in enumerate(farm.tanks))
    return scenario.but(tank_farm=farm.but(tanks=tuple(tanks)))


def _proof(name: str, scenario: Scenario) -> Row:
    farm: Any = scenario.systems["tank_farm"]
    plan, ours = timed(lambda: make_plan(scenario).systems["tank_farm"])
    printed, theirs = timed(lambda: solve_printed(farm, LIMIT_S))
    proven = printed.status == "optimal"
    agrees = not proven or math.isclose(plan.cost or 0.0, printed.objective, rel_tol=1e-6)
    return Row(
        f"Tank farm, prove the optimum: {name}",
        f"{plan.cost:.4f} in {ours:.2f} s",
        f"printed model: {printed.objective:.4f}{'' if proven else ' unproven'} in {theirs:.1f} s",
        f"{'' if proven else 'over '}{theirs / ours:.0f} times as fast",
        "10 times",
        plan.status == "optimal" and agrees and theirs >= 10 * ours,
    )


def _seeds(scenario: Scenario) -> Row:
    tries = [
        timed(partial(make_plan, scenario, ["gassh"], time_limit=10, seed=seed))
        for seed in range(1, 11)
    ]
    hits = sum(plan.cost < PUBLISHED_OPTIMUM + 1e-6 and seconds <= 10 for plan, seconds in tries)
    return Row(
        "Tank farm, gassh reaches the optimum within 10 s",
        f"{hits} of 10 seeds, the slowest in {max(seconds for _, seconds in tries):.1f} s",
        f"{PUBLISHED_OPTIMUM}, as published",
        "",
        "9 of 10",
        hits >= 9,
    )


def _week(scenario: Scenario) -> Iterator[Row]:
    farm: Any = scenario.systems["tank_farm"]
    printed = solve_printed(farm, LIMIT_S)
    reached = f"{printed.objective:.3f}" if printed.found else "no plan"
    for method in ("milp", "gassh"):
        plan, seconds = timed(partial(make_plan, scenario, [method], time_limit=LIMIT_S))
        bound = plan.systems["tank_farm"].bound
        gap = 0.0 if bound is None else 1 - bound / plan.cost
        yield Row(
            f"Tank farm week, {method}, {LIMIT_S:g} s",
            f"{plan.cost:.3f} in {seconds:.1f} s",
            f"printed model: {reached}; greedy rule: {GREEDY_WEEK}",
            f"{plan.cost / GREEDY_WEEK - 1:+.2%}" + (f"; bound within {gap:.1%}" if bound else ""),
            "no worse than greedy" + ("; bound within 5%" if bound else ""),
            plan.cost <= GREEDY_WEEK and gap <= 0.05,
        )


def _runs(day: Scenario) -> Iterator[Row]:
    timeout_s, run_s = _fastest(partial(_timeouts, 50_000)) / 50_000, _run_seconds(day, "milp", 300)
    yield Row(
        "Tank farm, one run",
        f"{run_s * 1e3:.2f} ms",
        f"a bare SimPy timeout: {timeout_s * 1e6:.2f} us",
        f"{run_s / timeout_s:.0f} timeouts",
        "at most 1,000",
        run_s <= 1000 * timeout_s,
    )
    short, long = (_run_seconds(_daily(day, days), "rule", 700 // days) for days in (7, 70))
    yield Row(
        "Tank farm, a run of 70 days",
        f"{long * 1e3:.1f} ms",
        f"7 days: {short * 1e3:.1f} ms",
        f"{long / short:.1f} times",
        "at most 12 times",
        long <= 12 * short,
    )


def _daily(day: Scenario, days: int) -> Scenario:
    """The same tanks for longer, with one lot a day that takes a day's inflow."""
    farm: Any = day.systems["tank_farm"]
    lot = farm.customers[1].but(demand=14.4)
    lots = (lot.but(id=f"L{d}", release_h=24.0 * d, due_h=24.0 * (d + 1)) for d in range(days))
    longer = farm.but(horizon_h=24.0 * days, customers=tuple(lots))
    # A pump for each lot, tripping over the whole horizon, would be a hundred times the episodes.
    others = tuple(d for d in day.disturbances if "customer" not in d.target)
    scenario = day.but(tank_farm=longer, disturbances=others)
    return _varied(scenario, {"initial": (16, 8, 1, 1)})


def _run_seconds(scenario: Scenario, method: str, count: int) -> float:
    simulator = Simulator(scenario, make_plan(scenario, [method]))
    return _fastest(lambda: [simulator.run(Future(1, run)) for run in range(count)]) / count


def _timeouts(count: int) -> None:
    env = simpy.Environment()
    env.process(env.timeout(1) for _ in range(count))
    env.run()


def _fastest(work: Callable[[], object]) -> float:
    return min(timed(work)[1] for _ in range(3))

"""The harbor: its loss system against Ciw, its growth with the horizon, and its planners."""

import tracemalloc
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import ciw

from benchmarks.harness import Row, timed
from optim.planner import make_plan
from scenarios.examples import examples
from scenarios.files import load_scenario
from sim.engine import Simulator
from sim.future import Future

BERTHS, LOAD, ARRIVALS = 20, 18, 50_000
REPEATS = 3


def loss_system(arrivals: int) -> Simulator:
    """One segment of 20 berths, and 18 boats an hour that stay an hour on average."""
    boat = {"id": "K", "length_m": 10, "width_m": 4, "rent": 1}
    harbor = {
        "width_m": 25 + 2 * BERTHS,
        "sides": 1,
        "sea_target_m": 37,
        "land_limit_m": 0,
        "income_target": BERTHS,
        "horizon_h": arrivals / LOAD,
        "classes": [{**boat, "arrivals_per_day": 24 * LOAD, "stay_h": "exponential(1)"}],
    }
    scenario = load_scenario({"format": 1, "name": "Loss system", "harbor": harbor})
    return Simulator(scenario, make_plan(scenario))


def _ours(simulator: Simulator) -> tuple[float, float]:
    outcome = simulator.run(Future())["harbor"]
    return outcome.demanded, 1 - outcome.fill_rate


def _ciw() -> tuple[float, float]:
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(LOAD)],
        service_distributions=[ciw.dists.Exponential(1)],
        number_of_servers=[BERTHS],
        queue_capacities=[0],
    )
    ciw.seed(1)
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time(ARRIVALS / LOAD)
    door = simulation.nodes[0]
    came = door.number_of_individuals
    return came, 1 - door.number_accepted_individuals / came


def _peak_bytes(simulator: Simulator) -> int:
    tracemalloc.start()
    _ours(simulator)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _simulation() -> Iterator[Row]:
    usual, long = loss_system(ARRIVALS), loss_system(10 * ARRIVALS)
    works = partial(_ours, usual), _ciw, partial(_ours, long)
    rounds = [[timed(work) for work in works] for _ in range(REPEATS)]
    best = [min(tries, key=lambda done: done[1]) for tries in zip(*rounds, strict=True)]
    speeds = [came / seconds for (came, _), seconds in best]
    shown = [f"{came / seconds:,.0f} a second, {lost:.3f} lost" for (came, lost), seconds in best]
    ratio = speeds[0] / speeds[1]
    work = "Harbor: arrivals at 20 berths under a load of 18 (Erlang B loses 0.109)"
    yield Row(work, shown[0], f"Ciw: {shown[1]}", f"{ratio:.1f}x", "at least 5x", ratio >= 5)
    short_s, long_s = best[0][1], best[2][1]
    ratio, work = long_s / short_s, "Harbor: ten times the horizon"
    yield Row(
        work, f"{long_s:.2f} s", f"{short_s:.2f} s", f"{ratio:.1f}x", "at most 12x", ratio <= 12
    )
    small, large = _peak_bytes(usual), _peak_bytes(long)
    sizes, ratio = (f"{large / 1e3:.0f} kB", f"{small / 1e3:.0f} kB"), large / small
    yield Row(f"{work}, peak memory", *sizes, f"{ratio:.2f}x", "flat", ratio <= 1.2)


def _planning() -> Iterator[Row]:
    example = load_scenario(examples()["harbor"])
    for method in ("weighted", "preemptive"):
        for pooled in (True, False):
            scenario = example.but(harbor=example.systems["harbor"].but(pooled=pooled))
            plan, seconds = timed(partial(make_plan, scenario, [method]))
            ours, rule = (p.systems["harbor"] for p in (plan, make_plan(scenario, ["rule"])))
            yield Row(
                f"Harbor: `{method}`, {'pooled' if pooled else 'each side'}",
                f"{ours.objective:g} in {seconds:.2f} s",
                f"`rule`: {rule.objective:g}",
                ours.status,
                "proven in under 2 s",
                ours.status == "optimal" and seconds < 2,
            )


def run(data: Path | None) -> Iterator[Row]:
    yield from _simulation()
    yield from _planning()

"""The fleet's methods against published optima, and its simulation at ten times the size."""

import csv
import random
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean

from benchmarks.harness import Row, timed
from benchmarks.knapsacks import random_knapsacks, read_knapsacks
from optim.planner import make_plan
from scenarios.files import load_scenario
from scenarios.fleet.plan import FleetPlan
from scenarios.scenario import Scenario
from sim.engine import Simulator
from sim.future import Future

_GAP_TARGETS = {"rch": 0.025, "mthm": None, "mkp": 0.001}
_MOST_STOPS = 110


def run(data: Path | None) -> Iterator[Row]:
    optima = _optima(data) if data else {}
    known = [(read_knapsacks(p), best) for p, best in optima.items() if p.parent.name == "knapsack"]
    if known:
        yield from _loading(known, "published optima")
    else:
        made = [random_knapsacks(*size, seed=1) for size in ((10, 60), (20, 40), (50, 300))]
        yield from _loading([(s, _planned(s, "mkp", 5)[0].bound or 0.0) for s in made], "bounds")
    _, seconds = _planned(random_knapsacks(50, 500, seed=1), "rch", 5)
    yield Row("Fleet `rch`, 500 orders", f"{seconds:.2f} s", "", "", "under 1 s", seconds < 1)
    yield from (_routing(path, best) for path, best in optima.items() if path.suffix == ".vrp")
    usual = _run_seconds(_busy_fleet(10, 7))
    for what, fleet in (("orders and trucks", _busy_fleet(100, 7)), ("days", _busy_fleet(10, 70))):
        seconds = _run_seconds(fleet)
        times = f"{seconds * 1000:.0f} ms", f"{usual * 1000:.1f} ms", f"{seconds / usual:.1f} times"
        yield Row(f"A fleet run, ten times the {what}", *times, "at most 12", seconds <= 12 * usual)


def _optima(data: Path) -> dict[Path, float]:
    with (data / "optima.csv").open(newline="") as file:
        rows = [row for row in csv.reader(file) if row[0].startswith(("knapsack/", "routing/"))]
    return {data / row[0]: float(row[1]) for row in rows}


def _planned(scenario: Scenario, method: str, seconds: float) -> tuple[FleetPlan, float]:
    plan, taken = timed(lambda: make_plan(scenario, [method], time_limit=seconds))
    section = plan.systems["fleet"]
    assert isinstance(section, FleetPlan)
    return section, taken


def _loading(cases: Sequence[tuple[Scenario, float]], baseline: str) -> Iterator[Row]:
    for method, target in _GAP_TARGETS.items():
        plans, seconds = zip(*(_planned(scenario, method, 5) for scenario, _ in cases), strict=True)
        gap = fmean(1 - p.objective / best for p, (_, best) in zip(plans, cases, strict=True))
        proven = sum(plan.status == "optimal" for plan in plans)
        yield Row(
            f"Fleet `{method}`, {len(cases)} multiple knapsacks, 5 s allowed",
            f"{fmean(seconds):.2f} s on average" + (f", {proven} proven" if proven else ""),
            baseline,
            f"mean gap {gap:.3%}",
            f"within {target:.1%}" if target else "",
            gap <= target if target else None,
        )


def _routing(path: Path, best: float) -> Row:
    plan, seconds = _planned(load_scenario(path), "vrp", 10)
    gap, counts = (plan.objective or 0.0) / best - 1, len(plan.stops) <= _MOST_STOPS
    figures = f"{plan.objective:,.0f} in {seconds:.1f} s", f"optimum {best:,.0f}", f"gap {gap:.2%}"
    target = ("within 1%", gap <= 0.01) if counts else ("", None)
    return Row(f"Fleet `vrp`, {path.stem}, 10 s allowed", *figures, *target)


def _busy_fleet(trucks: int, days: int) -> Scenario:
    """Each truck has three stations, and each station orders what it sells every day."""
    rng, tank = random.Random(1), {"capacity": 40, "initial": 15, "sales_per_h": 10 / 24}
    stations = [
        {"id": at, "x": rng.uniform(-30, 30), "y": rng.uniform(-30, 30), **tank}
        for at in range(3 * trucks)
    ]
    orders = [
        {"id": f"{day}-{at}", "station": at, "quantity": 10, "release_h": 24 * day}
        for day in range(days)
        for at in range(3 * trucks)
    ]
    fleet = {
        "days": days,
        "depot": {"bays": trucks // 5, "loading_rate": 60},
        "unloading_rate": 30,
        "trucks": [{"id": at, "capacity": 30} for at in range(trucks)],
        "stations": stations,
        "orders": orders,
    }
    outage = {"factor": 0, "every_h": "exponential(100)", "duration_h": 3}
    disturbances = [
        {"id": "traffic", "target": "fleet.speed", "factor": "uniform(0.6, 1.2)", "redraw_h": 6},
        {"id": "breakdown", "target": "fleet.truck.*.available", **outage},
    ]
    return load_scenario({"fleet": fleet, "disturbances": disturbances})


def _run_seconds(scenario: Scenario) -> float:
    simulator = Simulator(scenario, make_plan(scenario, ["rule"]))
    runs = max(5, 20_000 // len(scenario.targets()))
    return timed(lambda: [len(simulator.run(Future(1, run))) for run in range(runs)])[1] / runs

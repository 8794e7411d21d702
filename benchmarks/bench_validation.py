"""Closed formulas and published values beside ours, all through the public API."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import ullage
from benchmarks.harness import Row
from ullage.results import Interval, PlanResult

RUNS = 20_000


def run(data: Path | None) -> Iterator[Row]:
    yield from _optima()
    yield from _formulas()


def _exact(work: str, ours: float | None, known: float, tolerance: float = 1e-6) -> Row:
    error = abs((ours or 0.0) / known - 1)
    return Row(
        work, f"{ours:.7g}", f"{known:.7g}", f"{error:.0e}", f"{tolerance:g}", error <= tolerance
    )


def _optima() -> Iterator[Row]:
    def objective(base: str, system: str, method: str, **changes: Any) -> float | None:
        return ullage.plan({"base": base, system: changes}, method).systems[system].objective

    yield _exact(
        "Tank farm: the published optimum", objective("tank-farm", "tank_farm", "milp"), 6.285
    )
    for trucks, best in (([], 69), ([{"id": "K02", "capacity": 25}], 74)):
        ours = objective("kinshasa", "fleet", "mkp", trucks=trucks)
        yield _exact(f"Kinshasa, trucks of 20, {25 if trucks else 20}, 25: `mkp`", ours, best)
    costs = {11.2e6: 4.539895e12, 50e6: 4.113381e12, 200e6: 2.862685e12, 849_542_572: 5.599094e11}
    for lost, cost in costs.items():
        ours = objective("gas-refinery", "gas", "exact", max_lost=lost)
        yield _exact(f"Gas refinery: least cost within {lost:,.0f} lost", ours, cost)
    layouts = {"weighted": (91.25, 100), "preemptive": (730, 800)}
    for method, values in layouts.items():
        for pooled, value in zip((True, False), values, strict=True):
            ours = objective("harbor", "harbor", method, pooled=pooled)
            yield _exact(f"Harbor: `{method}`, {'pooled' if pooled else 'each side'}", ours, value)
    for method in ("benders", "milp"):
        ours = objective("cross-dock-4x10x17", "cross_dock", method)
        yield _exact(f"Cross-docks 4 x 10 x 17: `{method}`", ours, 105_047.61, 0.0015)


def _sampled(work: str, mean: float, ci95: Interval, known: float) -> Row:
    """One 95% interval in twenty misses, so the test is three standard errors."""
    error = (ci95[1] - ci95[0]) / 2 / 1.96
    ours, off = f"{mean:.4f} ± {1.96 * error:.4f}", abs(mean - known) / error
    return Row(work, ours, f"{known:.4f}", f"{off:.1f} standard errors", "3", off <= 3)


def _simulated(scenario: Any, plan: Any = None, runs: int = RUNS) -> PlanResult:
    return ullage.simulate(scenario, plan, runs=runs).plans[0]


def _formulas() -> Iterator[Row]:
    for due_h, chance in ((6, math.exp(-0.3)), (9, 1.3 * math.exp(-0.3))):
        lots = [{"id": "Airport", "due_h": due_h}]
        (lot,) = _simulated({"base": "pump-outage", "tank_farm": {"customers": lots}}).commitments
        yield _sampled(f"A tripping pump: on time by hour {due_h}", lot.on_time, lot.ci95, chance)

    fleet = {
        "speed_kmh": 60,
        "trucks": [{"id": "T", "capacity": 1}],
        "stations": [{"id": "S", "x": 60, "y": 0}],
        "orders": [{"id": "O", "station": "S", "quantity": 1, "due_h": 1.25}],
    }
    (order,) = _simulated({"fleet": fleet, **_swinging("fleet.speed")}).commitments
    yield _sampled("A truck at a random speed: on time", order.on_time, order.ci95, 0.7)

    sold = _simulated("newsvendor")
    yield _sampled("Newsvendor: fill rate", sold.fill_rate.mean, sold.fill_rate.ci95, 0.95)
    yield _sampled("Newsvendor: mean cost", sold.cost.mean, sold.cost.ci95, 150)
    cost = _simulated("newsvendor", ullage.harden("newsvendor").plan).cost
    yield _sampled("Newsvendor, hardened: mean cost", cost.mean, cost.ci95, 118)

    docks = {
        "plants": [{"id": "P", "capacity": 1000}],
        "docks": [{"id": "D", "capacity": 100}],
        "centers": [{"id": "C", "demand": 100}],
        "inbound": [{"plant": "P", "dock": "D"}],
        "outbound": [{"dock": "D", "center": "C"}],
    }
    rate = _simulated({"cross_dock": docks, **_swinging("cross_dock.center.C.demand")}).fill_rate
    yield _sampled("Random demand through one dock: fill rate", rate.mean, rate.ci95, 0.875)

    lost = 1.0
    for berths in range(1, 21):
        lost = 18 * lost / (berths + 18 * lost)
    for stay in ("exponential(1)", "lognormal(1, 1.5)"):
        rate = _simulated({"harbor": _twenty_berths(stay)}, runs=40).fill_rate
        yield _sampled(f"Erlang's loss, stays of `{stay}`", 1 - rate.mean, rate.ci95, lost)


def _swinging(target: str) -> dict[str, Any]:
    return {"disturbances": [{"id": "swing", "target": target, "factor": "uniform(0.5, 1.5)"}]}


def _twenty_berths(stay: str) -> dict[str, Any]:
    boats = {"id": "K", "length_m": 10, "width_m": 4, "rent": 1, "arrivals_per_day": 24 * 18}
    basin = {"width_m": 65, "sides": 1, "sea_target_m": 37, "land_limit_m": 0, "income_target": 20}
    return {**basin, "horizon_h": 2000, "warmup_h": 100, "classes": [{**boats, "stay_h": stay}]}

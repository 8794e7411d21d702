"""Benders against the printed model, the public facility-location optima, and simulation scale."""

import csv
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.cross_dock_instances import Section, generate, read_facility_location
from benchmarks.cross_dock_printed import solve_printed
from benchmarks.harness import Row, timed
from optim.cross_dock import benders
from optim.cross_dock.progress import DEFAULT_GAP
from optim.planner import make_plan
from optim.request import Request
from scenarios.cross_dock.schema import CrossDock
from scenarios.examples import examples
from scenarios.files import load_scenario
from sim.engine import Simulator
from sim.future import Future

_LIMIT_S = 60.0
_RACE_S = 90.0
_PRINTED_S = 60.0
_SEEDS = (1, 2, 3)
_CASES = (
    examples()["cross-dock-4x10x17"],
    *(Path(__file__).parent / f"cases/cross-dock-{n}.json" for n in ("6x25x40", "44x56x254")),
)


def run(data: Path | None) -> Iterator[Row]:
    yield from _scaling()
    for case in _CASES:
        (system,) = load_scenario(case).systems.values()
        assert isinstance(system, CrossDock)
        yield from _race(f"`{case.stem}`", system, has_target=len(system.centers) == 254)
    for seed in _SEEDS:
        system = CrossDock.model_validate(generate(44, 56, 254, seed))
        yield from _race(f"Generated 44 x 56 x 254, seed {seed}", system, has_target=True)
    if data is not None:
        yield from _published(data)


def _race(name: str, system: CrossDock, has_target: bool) -> Iterator[Row]:
    """The printed model gets a minute, or as long as it takes to decide both targets."""
    found: list[tuple[float, float]] = []
    started = time.perf_counter()

    def note(cost: float | None, bound: float | None) -> None:
        if cost is not None:
            found.append((time.perf_counter() - started, cost))

    plan, ours = timed(lambda: benders.solve(system, Request(_RACE_S, on_bounds=note)))
    near = next(at for at, cost in found if cost <= 1.01 * (plan.bound or 0) or at == found[-1][0])
    allowed = max(_PRINTED_S, 2.05 * ours if plan.status == "optimal" else ours, 5.05 * near)
    printed, theirs = timed(lambda: solve_printed(system, allowed, DEFAULT_GAP, lambda *_: None))
    over = "" if printed.status == "optimal" else "over "
    baseline = f"printed model: {over}{theirs:.1f} s"
    if over:
        baseline += f" (gap {printed.gap:.2%})"
    proven, gap = plan.status == "optimal", 1 - (plan.bound or 0) / (plan.objective or 1)
    yield Row(
        f"{name}: Benders to a proven 0.15%",
        f"{ours:.1f} s, {plan.objective:,.0f}" + ("" if proven else f" (gap {gap:.2%})"),
        baseline,
        f"{over}{theirs / ours:.1f} times as fast" if proven else "",
        "2 times as fast" if has_target else "",
        proven and theirs >= 2 * ours if has_target else None,
    )
    if has_target:
        share = f"{'under ' if over else ''}{near / theirs:.2f} of its time"
        met = near <= theirs / 5 and gap <= 0.01
        yield Row(f"{name}: a plan within 1%", f"{near:.1f} s", baseline, share, "0.2", met)


def _published(data: Path) -> Iterator[Row]:
    with (data / "optima.csv").open(encoding="utf-8") as file:
        optima = {r[0]: float(r[1]) for r in csv.reader(file) if r[0].startswith("facility-loc")}
    for name, optimum in optima.items():
        system = CrossDock.model_validate(read_facility_location(data / name))
        request = Request(_LIMIT_S)
        plan = benders.solve(system, request)
        objective, bound, is_holmberg = plan.objective or 0.0, plan.bound or 0.0, "holmberg" in name
        excess, valid = objective / optimum - 1, bound <= optimum * (1 + 1e-9)
        yield Row(
            f"Facility location {Path(name).stem}",
            f"{objective:,.0f}, bound {bound:,.1f}, {request.elapsed:.1f} s",
            f"optimum {optimum:,.0f}",
            f"{max(excess, 0):.2%} above; proven gap {1 - bound / objective:.2%}",
            "within 0.15%; a valid bound" if is_holmberg else "a valid bound",
            valid and (excess <= DEFAULT_GAP or not is_holmberg),
        )


def _scaling() -> Iterator[Row]:
    usual = _simulation_s(centers=40, periods=30)
    for what, size in (("periods", (40, 300)), ("centers", (400, 30))):
        large = _simulation_s(*size)
        yield Row(
            f"Cross-docks: ten times the {what}",
            f"{1000 * large:.0f} ms a run",
            f"{1000 * usual:.1f} ms a run",
            f"{large / usual:.1f} times",
            "at most 12 times",
            large <= 12 * usual,
        )


def _simulation_s(centers: int, periods: int) -> float:
    section: Section = generate(4, 10, centers, seed=1) | {"periods": periods, "truck_capacity": 99}
    for dock in section["docks"]:
        dock.update(doors=centers // 10, handling_h="exponential(1)")
    noise = {"target": "cross_dock.center.*.demand", "factor": "uniform(0.5, 1.5)", "redraw_h": 24}
    scenario = load_scenario({"cross_dock": section, "disturbances": [{"id": "noise", **noise}]})
    simulator = Simulator(scenario, make_plan(scenario, ["rule"]))
    return min(timed(partial(simulator.run, Future(1, run)))[1] for run in range(7))

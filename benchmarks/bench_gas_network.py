"""The gas network: published pressures, a large steady solve, and how a run's time grows."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.gas_networks import meshed_network, read_network
from benchmarks.harness import Row, timed
from optim.planner import make_plan
from scenarios.files import load_scenario
from scenarios.scenario import Scenario
from sim.engine import Simulator
from sim.future import Future

_RUNS = 10
_UPSETS = [
    {"id": "swing", "target": "gas_network.node.*.withdrawal", "shared": True}
    | {"factor": "uniform(0.5, 3)", "redraw_h": 6},
    {"id": "trip", "target": "gas_network.compressor.*.available", "shared": True}
    | {"factor": 0, "start_h": 2, "every_h": 12, "duration_h": 4},
]


def run(data: Path | None) -> Iterator[Row]:
    for folder in sorted(data.glob("gas-network/*/")) if data else ():
        yield _published(folder)
    large = _scenario(meshed_network(1000))
    make_plan(large)  # so that importing SciPy is not timed
    _, seconds = timed(lambda: make_plan(large))
    work = "Gas network: plan and check 1,000 nodes from a cold start"
    yield Row(work, f"{seconds:.3f} s", "", "", "under 1 s", seconds < 1)
    usual = _seconds_a_run(100, 48)
    for what, size, horizon_h in (("nodes", 1000, 48), ("horizon", 100, 480)):
        seconds = _seconds_a_run(size, horizon_h)
        yield Row(
            f"Gas network: a run with ten times the {what}",
            f"{1000 * seconds:.0f} ms",
            f"{1000 * usual:.0f} ms (100 nodes, 48 h)",
            f"{seconds / usual:.1f} times",
            "at most 12 times",
            seconds <= 12 * usual,
        )


def _scenario(section: dict[str, Any], **more: Any) -> Scenario:
    return load_scenario({"format": 1, "gas_network": section, **more})


def _published(folder: Path) -> Row:
    section, published = read_network(folder)
    plan: Any = make_plan(_scenario(section)).systems["gas_network"]
    error = max(abs(node.pressure_bar / published[node.id] - 1) for node in plan.nodes)
    work = f"Gas network: pressures of {folder.name}"
    return Row(work, f"{len(plan.nodes)} nodes", "published", f"{error:.1e}", "1e-4", error < 1e-4)


def _seconds_a_run(size: int, horizon_h: float) -> float:
    scenario = _scenario(meshed_network(size) | {"horizon_h": horizon_h}, disturbances=_UPSETS)
    simulator = Simulator(scenario, make_plan(scenario))
    return timed(lambda: [simulator.run(Future(1, run)) for run in range(_RUNS)])[1] / _RUNS

"""Any run of a result again, with its trace."""

import json
from dataclasses import asdict, astuple, dataclass, fields
from pathlib import Path

import numpy as np

from scenarios.errors import InputError
from scenarios.files.atomic import write_bytes
from scenarios.files.sheets import csv_bytes
from sim.future import Future
from sim.trace import Event, Trace
from ullage.results import PlanResult, Result
from ullage.studies.trials import Outcomes, simulator

BAND_RUNS = 40


@dataclass(frozen=True)
class Replay:
    run: int
    trace: Trace
    outcomes: Outcomes


def replay(result: Result, plan: PlanResult, which: int | str = 0) -> Replay:
    """`which` is a run's number (from 0), `median` or `worst`."""
    by_cost = np.argsort(plan.costs, kind="stable")
    named = {"median": by_cost[len(by_cost) // 2], "worst": by_cost[-1]}
    text = str(which)
    if text not in named and not (text.isdecimal() and int(text) < result.runs):
        raise InputError(f"--trace-run: must be median, worst or from 0 to {result.runs - 1}")
    run, trace = int(named.get(text, text)), Trace()
    return Replay(
        run, trace, simulator(plan.trial).run(Future(result.seed, run, result.calm), trace)
    )


def band_traces(result: Result, plan: PlanResult, most: int = BAND_RUNS) -> list[Trace]:
    """The first runs' traces, for charts that draw a band of what may happen."""
    ready, traces = simulator(plan.trial), [Trace() for _ in range(min(most, result.runs))]
    for run, trace in enumerate(traces):
        ready.run(Future(result.seed, run, result.calm), trace)
    return traces


def write_trace(played: Replay, path: Path) -> None:
    """One run's events: JSON, JSON lines or (for any other ending) CSV."""
    events = sorted(played.trace.events, key=lambda event: event.time_h)
    if path.suffix.lower() == ".json":
        data = {"format": 1, "run": played.run, "events": [asdict(event) for event in events]}
        content = json.dumps(data, indent=1).encode()
    elif path.suffix.lower() == ".jsonl":
        content = "".join(json.dumps(asdict(event)) + "\n" for event in events).encode()
    else:
        content = csv_bytes([[field.name for field in fields(Event)], *map(astuple, events)])
    write_bytes(path, content)

"""One known shock on an otherwise calm day."""

import copy
from dataclasses import dataclass

from scenarios.disturbances import Disturbance
from scenarios.links import split
from sim.future import Future, Weather
from sim.trace import Trace
from ullage.studies.trials import Bench, Outcomes


@dataclass(frozen=True)
class Shock:
    """`target` is multiplied by `factor` from `start_h`, for `duration_h` or for good."""

    target: str
    factor: float
    start_h: float = 0.0
    duration_h: float | None = None

    def rule(self) -> Disturbance:
        return Disturbance.model_validate({"id": "shock", "shared": True, **vars(self)})


def horizon_of(bench: Bench, target: str) -> float:
    return bench.trials[0].scenario.systems[split(target)[0]].end_h


def run_with(bench: Bench, shock: Shock | None, trace: Trace | None = None) -> Outcomes:
    """The bench's first trial, with this shock in place of all that is random."""
    scenario = bench.trials[0].scenario
    simulator = copy.copy(bench.simulator(0))
    simulator.weather = Weather(scenario.but(disturbances=(shock.rule(),) if shock else ()))
    own_randomness = scenario.but(disturbances=()).causes()
    return simulator.run(Future(muted=frozenset(own_randomness)), trace)

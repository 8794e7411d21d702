"""The result of a study, as it is stored and printed by `--json`."""

import json
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from scenarios.plan import Plan
from scenarios.scenario import Scenario

Interval = tuple[float, float]
Policy = Literal["follow", "replan"]


@dataclass(frozen=True)
class Trial:
    """A completed plan in a scenario, under a policy: the thing that is run many times."""

    name: str
    scenario: Scenario
    plan: Plan
    policy: Policy = "follow"


def _if_studied() -> Any:
    return Field(None, exclude_if=lambda value: value is None)


def _in_memory(default: Any) -> Any:
    return Field(default, exclude=True, repr=False)


class Figures(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class Estimate(Figures):
    mean: float
    ci95: Interval


class Cost(Estimate):
    """`cvar95` is the mean cost of the worst 5% of runs."""

    p50: float
    p90: float
    p95: float
    cvar95: float
    p90_ci95: Interval
    p95_ci95: Interval
    cvar95_ci95: Interval


class Commitment(Figures):
    id: str
    on_time: float
    ci95: Interval


class SystemResult(Figures):
    planned_cost: float
    cost: Cost
    fill_rate: Estimate
    cost_parts: dict[str, float]
    measures: dict[str, float | None]
    """The system's own figures, by name or by name and id; null if it never happened."""


class Cause(Figures):
    """The cost that one disturbance adds: its Shapley value."""

    id: str
    mean: float
    ci95: Interval


class Failure(Figures):
    """One piece of equipment out, on an otherwise calm day."""

    target: str
    extra_cost: float
    fill_rate: float
    on_time: float
    survived_h: float | None
    """Out for good from hour 0: when service first falls short; null if it never does."""
    outage_h: float
    recovery_h: float | None
    """Out for `outage_h`: how long service stays short after that; null if past the horizon."""


class BreakingPoint(Figures):
    """The smallest shock that takes a service measure below a level; null where none does."""

    target: str
    measure: Literal["fill_rate", "on_time"]
    level: float
    calm: float
    factor: float | None = None
    """By size: the factor nearest to 1 that breaks it, if held for the whole run."""
    outage_factor: float | None = None
    duration_h: float | None = None
    start_h: float | None = None
    """By length: the shortest spell at `outage_factor` that breaks it, and its worst start."""


class SweepPoint(Figures):
    values: tuple[float, ...]
    cost: Estimate | None = None
    cvar95: float | None = None
    fill_rate: float | None = None
    problem: str | None = None
    """Why there are no figures at these values."""


class Sweep(Figures):
    names: tuple[str, ...]
    points: tuple[SweepPoint, ...]


class Swing(Figures):
    """A bar of the tornado: the change in mean cost when one value is lower, and higher."""

    name: str
    change: float
    low: Estimate | None
    high: Estimate | None


class PlanResult(Figures):
    name: str
    scenario: str
    policy: Policy
    planned_cost: float
    cost: Cost
    fill_rate: Estimate
    systems: dict[str, SystemResult]
    commitments: tuple[Commitment, ...]
    balance_error: float
    notes: tuple[str, ...]

    causes: tuple[Cause, ...] | None = _if_studied()
    excess: Estimate | None = _if_studied()
    """The cost above a run with none of the causes; they add up to it."""
    failures: tuple[Failure, ...] | None = _if_studied()
    breaking_points: tuple[BreakingPoint, ...] | None = _if_studied()
    sweep: Sweep | None = _if_studied()
    tornado: tuple[Swing, ...] | None = _if_studied()

    costs: tuple[float, ...] = _in_memory(())
    """Run by run."""
    fill_rates: tuple[float, ...] = _in_memory(())
    trial: Any = _in_memory(None)
    """The Trial that was run, from which any run can be replayed."""


class Difference(Figures):
    """In cost, paired run by run. The intervals of a result hold together at 95%."""

    plan: str
    against: str
    mean: float
    ci95: Interval
    scenario: str
    against_scenario: str


class Regret(Figures):
    """By scenario: mean cost, and how far above the best plan's; null if it does not apply."""

    plan: str
    cost: dict[str, float | None]
    regret: dict[str, float | None]
    worst_regret: float | None


class Misfit(Figures):
    """A plan that does not apply to a scenario."""

    plan: str
    scenario: str
    reason: str


class Hardening(Figures):
    """The best candidate against the original, on futures that played no part in the choice."""

    risk: Literal["mean", "cvar95"]
    improved: bool
    candidates: int
    training_runs: int
    changed: tuple[str, ...]
    premium: float
    """What it costs extra on a calm day."""
    mean_saving: Estimate
    cvar95_saving: Estimate


class Result(Figures):
    """What `simulate`, `compare` and `stress` give. The same input gives the same bytes."""

    format: Literal[1] = 1
    runs: int
    seed: int
    calm: bool = False
    interrupted: bool = False
    plans: tuple[PlanResult, ...]
    differences: tuple[Difference, ...] = ()
    regrets: tuple[Regret, ...] | None = _if_studied()
    not_applicable: tuple[Misfit, ...] | None = _if_studied()
    hardening: Hardening | None = _if_studied()
    notes: tuple[str, ...] = ()
    verdict: str = ""

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=1, ensure_ascii=False) + "\n"

    def label(self, plan: PlanResult) -> str:
        """A plan's name, with its scenario's where there are several."""
        several = len({other.scenario for other in self.plans}) > 1
        return f"{plan.name} in {plan.scenario}" if several else plan.name


@dataclass(frozen=True)
class Hardened:
    """What `harden` gives: the plan to use, and the evidence for it."""

    plan: Plan
    result: Result

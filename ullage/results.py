"""The result of a study, as it is stored and printed by `--json`."""

from pydantic import BaseModel, ConfigDict

Interval = tuple[float, float]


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


class PlanResult(Figures):
    name: str
    scenario: str
    policy: str
    planned_cost: float
    cost: Cost
    fill_rate: Estimate
    systems: dict[str, SystemResult]
    commitments: tuple[Commitment, ...]
    balance_error: float
    notes: tuple[str, ...]

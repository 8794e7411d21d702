"""The parts that every system has: its schema, its plan, its present state and its checker."""

from abc import abstractmethod
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, Literal, Self, TypeVar

from scenarios.fields import Record, Text
from scenarios.schedule import Schedule, Supply


class System(Record):
    """One system's section of a scenario. Names leave out the section's own (`tank_farm.`)."""

    @property
    @abstractmethod
    def end_h(self) -> float:
        """The horizon."""

    @abstractmethod
    def targets(self) -> list[str]:
        """All that a disturbance can multiply, such as `inflow` and `tank.T1.available`."""

    @abstractmethod
    def unpriced(self) -> list[str]:
        """What can fall short at no stated price, such as `customer.C1`."""

    def equipment(self) -> list[str]:
        """The targets that the single-failure study sets to 0, one at a time."""
        return [target for target in self.targets() if target.endswith(".available")]

    def random_sources(self) -> list[str]:
        """What is random without any disturbance, such as `demand`."""
        return []

    def outlets(self) -> list[str]:
        """Where a link can start."""
        return []

    def inlets(self) -> list[str]:
        """Where a link can end."""
        return []

    def linked(self, outlets: Collection[str]) -> Self:
        """The system as it works when links start at those outlets."""
        return self


class SystemPlan(Record):
    """One system's section of a plan. Only the decisions are required; the rest is recomputed."""

    DECISIONS: ClassVar[tuple[str, ...]]
    """The fields that a person edits."""
    REVISABLE: ClassVar[bool] = True
    """Whether they can still be changed once a run has begun."""

    method: Text = "manual"
    """What made the plan."""
    status: Literal["optimal", "feasible"] = "feasible"
    """`optimal` only if proven to the gap asked for."""
    objective: float | None = None
    """The value of what the method optimizes."""
    bound: float | None = None
    """No plan has a better objective than this; null where the method has no bound."""
    cost: float | None = None
    """The money that a calm run reproduces."""
    seconds: float | None = None
    """How long planning took."""
    cost_parts: dict[str, float] = {}
    """The cost, part by part."""
    notes: tuple[Text, ...] = ()
    """What the method wants the planner to know."""

    def for_editing(self) -> Self:
        """The same decisions, without the figures in their rows that an edit would make false."""
        return self

    def decisions(self) -> str:
        """The decisions alone, as text that is equal for equal decisions."""
        return self.model_dump_json(include=set(self.DECISIONS))


S = TypeVar("S", bound=System)
P = TypeVar("P", bound=SystemPlan)


@dataclass(frozen=True)
class State(Generic[P]):
    """What operators know in mid-run. Each system adds its levels, loads and stock."""

    now_h: float
    plan: P
    """The plan in force."""
    factors: Mapping[str, float]
    """The targets that are disturbed now, with their factors. Nobody knows for how long."""


@dataclass(frozen=True)
class Finding:
    """One thing that the checker has to say, naming the ids and the time involved.

    - `unknown`: the plan names something that the scenario lacks, so it cannot even be run.
    - `broken`: it breaks a rule of its system.
    - `conflict`: it counts on what it will not get (from a supplier's plan, or in its own stated
      figures), and need not have. It is not valid, but a simulation can show what follows.
    - `warning`: it is valid, but the planner should know this.
    """

    kind: Literal["unknown", "broken", "conflict", "warning"]
    message: str


def _no_deliveries(system: Any, plan: Any, supply: Supply) -> dict[str, Schedule]:
    return {}


@dataclass(frozen=True)
class Spec(Generic[S, P]):
    """What the package `scenarios.<system>` offers, as `SPEC`."""

    title: str
    schema: type[S]
    plan: type[P]
    check: Callable[[S, P, Supply], Iterable[Finding]]
    """Every rule that the decisions break. Stated figures (`cost`, `objective`) are ignored."""
    complete: Callable[[S, P, Supply], P]
    """The plan with all that follows from its decisions. Works if nothing in it is `unknown`."""
    deliveries: Callable[[S, P, Supply], Mapping[str, Schedule]] = _no_deliveries
    """What a completed plan sends to each outlet in a calm run."""

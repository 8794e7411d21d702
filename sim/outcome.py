"""What one run of one system comes to."""

from dataclasses import dataclass, field


@dataclass(slots=True)
class Outcome:
    """Every run of a plan gives the same keys, in the same order."""

    cost_parts: dict[str, float]
    delivered: float
    demanded: float
    balance_error: float
    on_time: dict[str, float] = field(default_factory=dict)
    """By commitment (`customer.C1`): 1 or 0, or the share of its periods that were on time."""
    measures: dict[str, float | tuple[float, float]] = field(default_factory=dict)
    """By name (`waiting_h`) or name and id (`occupancy.K1`): a value to average over runs, or a
    numerator and denominator, each summed over runs. NaN stands for "did not happen"."""
    notes: list[str] = field(default_factory=list)
    """Why things stalled. The same cause has the same words in every run."""
    short_h: tuple[float, float] | None = None
    """The first and the last hour at which service fell short."""
    replans: int = 0

    @property
    def cost(self) -> float:
        return sum(self.cost_parts.values())

    @property
    def fill_rate(self) -> float:
        return min(self.delivered / self.demanded, 1.0) if self.demanded > 0 else 1.0


def imbalance(came: float, went: float) -> float:
    """The relative error in opening stock + in = out + lost + closing stock."""
    return abs(came - went) / max(abs(came), abs(went), 1e-9)

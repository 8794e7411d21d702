"""What `fit` finds."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scenarios.files.numbers import tidy
from scenarios.random_values import PARAMETERS, RandomValue
from scenarios.sections import FORMAT


@dataclass(frozen=True)
class Candidate:
    """One distribution at its most likely parameters."""

    value: RandomValue
    bic: float
    """Bayesian information criterion: lower is better, and each parameter is charged for."""
    gap: float
    """Kolmogorov's distance: the largest gap between its cumulative share and the history's."""

    def to_data(self) -> dict[str, Any]:
        return {
            "distribution": self.value.kind,
            "parameters": dict(
                zip(PARAMETERS[self.value.kind], self.value.parameters, strict=True)
            ),
            "random_value": str(self.value),
            "bic": self.bic,
            "gap": self.gap,
        }


@dataclass(frozen=True, eq=False)
class GroupFit:
    """One group's history and what describes it. `name` is empty when there are no groups."""

    name: str
    values: NDArray[np.float64]
    """Sorted."""
    candidates: tuple[Candidate, ...]
    """The best first. There are none if the values are too few or all the same."""
    random_value: RandomValue
    """The one to use: the best candidate, or `empirical` where that fits badly."""
    trapezoid: tuple[float, ...]
    remark: str = ""

    @property
    def mean(self) -> float:
        return float(self.values.mean())

    @property
    def sd(self) -> float:
        return float(self.values.std(ddof=1)) if len(self.values) > 1 else 0.0

    @property
    def fuzzy(self) -> str:
        """The trapezoid as the keys of a row of gas demand."""
        return ", ".join(f"{k}: {tidy(v)}" for k, v in zip("abcd", self.trapezoid, strict=True))

    def to_data(self) -> dict[str, Any]:
        return {
            "group": self.name or None,
            "count": len(self.values),
            "mean": self.mean,
            "sd": self.sd,
            "min": float(self.values[0]),
            "max": float(self.values[-1]),
            "random_value": str(self.random_value),
            "trapezoid": dict(zip("abcd", self.trapezoid, strict=True)),
            "remark": self.remark,
            "candidates": [candidate.to_data() for candidate in self.candidates],
        }


@dataclass(frozen=True)
class Skipped:
    """Rows that were left out for one reason, and the first few of their cells."""

    reason: str
    count: int
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Fit:
    source: str
    column: str
    by: tuple[str, ...]
    per: str | None
    rows: int
    """How many rows were used."""
    skipped: tuple[Skipped, ...]
    notes: tuple[str, ...]
    """How the history was read and summed."""
    groups: tuple[GroupFit, ...]

    def to_data(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "source": self.source,
            "column": self.column,
            "by": list(self.by),
            "per": self.per,
            "rows": self.rows,
            "skipped": [asdict(skipped) for skipped in self.skipped],
            "notes": list(self.notes),
            "groups": [group.to_data() for group in self.groups],
        }

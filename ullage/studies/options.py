"""The options that all studies share, checked once."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import TypedDict

from scenarios import limits
from scenarios.errors import InputError
from ullage.results import Policy

_POLICIES: dict[str, tuple[Policy, ...]] = {
    "follow": ("follow",),
    "replan": ("replan",),
    "both": ("follow", "replan"),
}
_COUNTS = ("runs", 1, limits.RUNS), ("seed", 0, 2**63 - 1), ("workers", 1, limits.WORKERS)


@dataclass(frozen=True)
class Progress:
    """How far a stage of the work has come; `total` is None where it is not known."""

    stage: str
    done: int = 0
    total: int | None = None
    detail: str = ""


OnProgress = Callable[[Progress], object]


class StudyOptions(TypedDict, total=False):
    """The keywords of `Options`, for the signatures of the public API."""

    runs: int | None
    precision: float | None
    seed: int
    policy: str | Sequence[str]
    workers: int | None
    cluster: str | None
    time_limit: float
    gap: float | None
    progress: OnProgress | None


def _is_whole(value: object) -> bool:
    return isinstance(value, Real) and float(value % 1) == 0


@dataclass(frozen=True)
class Options:
    runs: int | None = None
    precision: float | None = None
    seed: int = 1
    policy: str | Sequence[str] = "follow"
    workers: int | None = None
    cluster: str | None = None
    time_limit: float = 60.0
    gap: float | None = None
    progress: OnProgress | None = None

    def __post_init__(self) -> None:
        faults = []
        for name, low, top in _COUNTS:
            value = getattr(self, name)
            if _is_whole(value) and low <= value <= top:
                object.__setattr__(self, name, int(value))  # a script may say runs=1e4
            elif value is not None or name == "seed":
                span = f"from {low} to the limit of {top:,}"
                faults.append(f"--{name}: must be a whole number {span}, not {value!r}")
        if self.precision is not None and not 0 < self.precision < 1:
            faults.append("--precision: must be a fraction of the mean cost, such as 0.01 for ±1%")
        if not 0 < self.time_limit < math.inf:
            faults.append(f"--time-limit: must be seconds above 0, not {self.time_limit}")
        if self.gap is not None and not 0 <= self.gap <= 1:
            faults.append(f"--gap: must be a fraction from 0 to 1, not {self.gap}")
        faults += [
            f"--policy: must be follow, replan or both, not '{word}'"
            for word in self._policy_words
            if word not in _POLICIES
        ]
        if faults:
            raise InputError(*faults)

    @property
    def _policy_words(self) -> list[str]:
        texts = [self.policy] if isinstance(self.policy, str) else self.policy or ["follow"]
        return [word.strip() for text in texts for word in text.split(",")]

    @property
    def policies(self) -> list[Policy]:
        return list(dict.fromkeys(p for word in self._policy_words for p in _POLICIES[word]))

    def tell(self, stage: str, done: int = 0, total: int | None = None, detail: str = "") -> None:
        if self.progress is not None:
            self.progress(Progress(stage, done, total, detail))

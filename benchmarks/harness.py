"""What every benchmark gives, and how it is timed."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Row:
    """One line of the report. `met` is None where there is no target."""

    work: str
    ours: str
    baseline: str
    ratio: str
    target: str = ""
    met: bool | None = None


def timed(work: Callable[[], T]) -> tuple[T, float]:
    """The work's result, and the seconds that it took."""
    started = time.perf_counter()
    return work(), time.perf_counter() - started

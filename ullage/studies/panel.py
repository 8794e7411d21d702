"""A few futures that stand for many, so that a search can afford to judge its candidates."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ullage.studies.statistics import TAIL, Floats

_BAD_SHARE = 3 * TAIL
"""Wider than the tail: once a candidate mends the worst futures, the next worst are its tail."""
_SEATS_FOR_BAD = 2 / 3


@dataclass(frozen=True)
class Panel:
    """Run numbers, each with the share of all futures that it stands for."""

    runs: tuple[int, ...]
    weights: Floats

    def mean(self, values: Floats) -> float:
        return float(self.weights @ values)

    def cvar(self, values: Floats) -> float:
        dearest = np.argsort(-values, kind="stable")
        within_tail = np.diff(np.minimum(np.cumsum(self.weights[dearest]), TAIL), prepend=0.0)
        return float(within_tail @ values[dearest] / TAIL)


def choose_panel(runs: Sequence[int], costs: Floats, size: int) -> Panel:
    """A stratified sample by the original plan's cost, with most seats for its bad futures."""
    if size >= len(runs):
        return Panel(tuple(runs), np.full(len(runs), 1 / len(runs)))
    dearest = np.argsort(-costs, kind="stable")
    bad, rest = np.split(dearest, [round(_BAD_SHARE * len(runs))])
    seats = min(len(bad), round(_SEATS_FOR_BAD * size))
    groups = [*np.array_split(bad, seats), *np.array_split(rest, size - seats)]
    chosen = tuple(runs[group[len(group) // 2]] for group in groups)
    return Panel(chosen, np.array([len(group) / len(runs) for group in groups]))

"""Rows written as sums of terms over arrays of columns."""

import math

import numpy as np
from numpy.typing import ArrayLike

from optim.solver import Indices, Model

Term = tuple[ArrayLike | None, ArrayLike, ArrayLike]
"""The row that each column stands in (None: one each, in order), the columns, their factors."""


def add_sums(
    model: Model,
    count: int,
    *terms: Term,
    lower: ArrayLike = -math.inf,
    upper: ArrayLike = math.inf,
) -> Indices:
    parts = [
        np.broadcast_arrays(np.arange(count) if rows is None else rows, columns, values)
        for rows, columns, values in terms
    ]
    rows, columns, values = (np.concatenate(part) for part in zip(*parts, strict=True))
    return model.add_rows(count, rows, columns, values, lower, upper)

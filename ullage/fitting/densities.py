"""Each distribution's density and cumulative share, in the parameters that scenarios use.

They are written out because a search calls them thousands of times, and each call to
`scipy.stats` costs more than the arithmetic.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import special

Array = NDArray[np.float64]
BOUNDED = ("uniform", "triangular", "trapezoid")


def _corners(p: Sequence[float]) -> tuple[float, float, float, float]:
    """A uniform or triangular distribution is a trapezoid with corners in common."""
    inner = len(p) > 2
    return p[0], p[inner], p[-1 - inner], p[-1]


def log_density(kind: str, p: Sequence[float], x: Array) -> Array:
    """For x above 0."""
    with np.errstate(all="ignore"):
        if kind in BOUNDED:
            a, b, c, d = _corners(p)
            rising = (x - a) / (b - a) if b > a else x >= a
            falling = (d - x) / (d - c) if d > c else x <= d
            return np.log(
                np.minimum(np.minimum(rising, falling), 1.0).clip(0) * 2 / (d + c - b - a)
            )
        if kind == "normal":
            return _log_normal_density(x, p[0], p[1])
        if kind == "lognormal":
            return _log_normal_density(np.log(x), *_of_logarithm(p)) - np.log(x)
        if kind == "gamma":
            shape, scale = _shape_and_scale(p)
            return shape * np.log(x / scale) - x / scale - special.gammaln(shape) - np.log(x)
        shape, scale = p if kind == "weibull" else (1.0, p[0])
        return np.log(shape / x) + shape * np.log(x / scale) - (x / scale) ** shape


def share_below(kind: str, p: Sequence[float], x: Array) -> Array:
    """For x from 0."""
    with np.errstate(all="ignore"):
        if kind in BOUNDED:
            a, b, c, d = _corners(p)
            rising = (x.clip(a, b) - a) ** 2 / (b - a) if b > a else 0.0
            falling = d - c - (d - x.clip(c, d)) ** 2 / (d - c) if d > c else 0.0
            return (rising + 2 * (x.clip(b, c) - b) + falling) / (d + c - b - a)
        if kind == "normal":
            return special.ndtr((x - p[0]) / p[1])
        if kind == "lognormal":
            mu, sigma = _of_logarithm(p)
            return special.ndtr((np.log(x) - mu) / sigma)
        if kind == "gamma":
            shape, scale = _shape_and_scale(p)
            return special.gammainc(shape, x / scale)
        shape, scale = p if kind == "weibull" else (1.0, p[0])
        return -np.expm1(-((x / scale) ** shape))


def _log_normal_density(x: Array, mean: float, sd: float) -> Array:
    return -(((x - mean) / sd) ** 2) / 2 - math.log(sd * math.sqrt(2 * math.pi))


def _of_logarithm(p: Sequence[float]) -> tuple[float, float]:
    variance = math.log1p((p[1] / p[0]) ** 2)
    return math.log(p[0]) - variance / 2, math.sqrt(variance)


def _shape_and_scale(p: Sequence[float]) -> tuple[float, float]:
    return (p[0] / p[1]) ** 2, p[1] ** 2 / p[0]

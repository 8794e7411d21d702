"""Estimates with their 95% intervals."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import bdtr, ndtri, stdtrit

from ullage.results import Cost, Estimate, Interval

TAIL = 0.05
FEWEST_IN_TAIL = 20
_Z = float(ndtri(0.975))
Floats = NDArray[np.float64]


def estimate(values: ArrayLike, comparisons: int = 1) -> Estimate:
    """The mean with Student's interval, widened by Bonferroni for that many comparisons."""
    x = np.asarray(values, dtype=float)
    if x.min() == x.max():
        return Estimate(mean=x[0], ci95=(x[0], x[0]))
    mean = float(x.mean())
    half = stdtrit(len(x) - 1, 1 - 0.025 / comparisons) * x.std(ddof=1) / math.sqrt(len(x))
    return Estimate(mean=mean, ci95=(mean - half, mean + half))


def fill_rate(delivered: ArrayLike, demanded: ArrayLike) -> Estimate:
    """All delivered over all demanded, with the delta method's interval for a ratio."""
    got, asked = np.asarray(delivered, dtype=float), np.asarray(demanded, dtype=float)
    if asked.sum() <= 0:
        return Estimate(mean=1.0, ci95=(1.0, 1.0))
    rate = min(float(got.sum() / asked.sum()), 1.0)
    low, high = estimate((got - rate * asked) / asked.mean()).ci95
    half = (high - low) / 2
    return Estimate(mean=rate, ci95=(max(rate - half, 0.0), min(rate + half, 1.0)))


def wilson(share: float, count: int) -> Interval:
    spread = _Z * _Z / count
    middle = (share + spread / 2) / (1 + spread)
    half = math.sqrt(max(share * (1 - share), 0.0) * spread + spread * spread / 4) / (1 + spread)
    return max(0.0, min(middle - half, share)), min(1.0, max(middle + half, share))


def tail_terms(values: ArrayLike) -> Floats:
    """One term a run whose mean is the CVaR (Rockafellar and Uryasev).

    Their spread gives its interval, and their differences a paired one.
    """
    x = np.asarray(values, dtype=float)
    edge = np.quantile(x, 1 - TAIL, method="inverted_cdf")
    return np.asarray(edge + np.maximum(x - edge, 0) / TAIL)


def cvar(values: ArrayLike) -> Estimate:
    """The terms are so skewed that Student's interval sits too low; Cornish-Fisher moves it."""
    terms = tail_terms(values)
    plain, spread = estimate(terms), terms.std()
    if spread <= 1e-12 * abs(plain.mean):
        return plain
    skewness = np.mean(((terms - plain.mean) / spread) ** 3)
    shift = skewness * (2 * _Z**2 + 1) / 6 * spread / len(terms)
    return Estimate(mean=plain.mean, ci95=(plain.ci95[0] + shift, plain.ci95[1] + shift))


def quantile_interval(ordered: Floats, share: float) -> Interval:
    """Between two of the ordered runs; it holds for any distribution, given runs enough."""
    count = len(ordered)
    at_most = bdtr(np.arange(count + 1), count, share)
    low, high = np.searchsorted(at_most, [0.025, 0.975])
    return ordered[max(low - 1, 0)], ordered[min(high, count - 1)]


def cost(values: ArrayLike) -> Cost:
    ordered = np.sort(np.asarray(values, dtype=float))
    mean, tail = estimate(values), cvar(values)
    p50, p90, p95 = np.quantile(ordered, [0.5, 0.9, 0.95])
    return Cost(
        mean=mean.mean,
        ci95=mean.ci95,
        p50=p50,
        p90=p90,
        p95=p95,
        cvar95=tail.mean,
        p90_ci95=quantile_interval(ordered, 0.9),
        p95_ci95=quantile_interval(ordered, 0.95),
        cvar95_ci95=tail.ci95,
    )

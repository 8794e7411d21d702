"""The most likely parameters of each distribution, and the trapezoid nearest to a history."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from scipy.optimize import minimize

from scenarios.random_values import PARAMETERS, RandomValue
from ullage.fitting.densities import BOUNDED, Array, log_density, share_below
from ullage.fitting.result import Candidate

_KINDS = [kind for kind in PARAMETERS if kind != "empirical"]
_SLICES = 1000
_TAIL = 100
_IMPOSSIBLE = 1e100


def rank(values: Array) -> list[Candidate]:
    """Every distribution that could give these sorted, unequal values, the best first."""
    spread = float(values.std())
    sample = _Sample(values / spread)  # so that one step size suits every history
    candidates = []
    for kind in _KINDS:
        found = _search(partial(sample.misfit, kind), _start(kind, sample.values))
        misfit = sample.misfit(kind, found)
        value = _random_value(kind, found, spread)
        if value and misfit < _IMPOSSIBLE:
            in_own_units = misfit + sample.weights.sum() * math.log(spread)
            bic = 2 * in_own_units + len(found) * math.log(len(values))
            candidates.append(Candidate(value, float(bic), _gap(value, values)))
    return sorted(candidates, key=lambda candidate: candidate.bic)


class _Sample:
    """A long history as the means of thin slices, with its tails kept value by value."""

    def __init__(self, values: Array) -> None:
        self.values = values
        positive = values[values > 0]
        count = len(positive)
        middle = np.linspace(0, count, _SLICES, endpoint=False).astype(int)
        tails = np.r_[:_TAIL, count - _TAIL : count].clip(0, count - 1)
        starts = np.union1d(middle, tails)
        self.weights = np.diff(starts, append=count)
        self.points = np.add.reduceat(positive, starts) / self.weights
        self.zeros = len(values) - count
        # A negative draw is 0, and so is what rounds to it: a zero says only "below this".
        self.zero_below = positive[:1] / 2

    def misfit(self, kind: str, p: Sequence[float]) -> float:
        """Minus the log-likelihood."""
        if kind in BOUNDED:
            p = sorted(p)
            sizes = [p[-1] - p[0]]
        else:
            sizes = list(p[1:] if kind == "normal" else p)
        if min(sizes) <= 1e-9:
            return _IMPOSSIBLE
        total = float(self.weights @ log_density(kind, p, self.points))
        if self.zeros:
            share = float(share_below(kind, p, self.zero_below)[0])
            total += self.zeros * math.log(share) if share > 0 else -math.inf
        return -total if math.isfinite(total) else _IMPOSSIBLE


def _start(kind: str, values: Array) -> list[float]:
    """Near the answer, for values whose standard deviation is 1."""
    mean = float(values.mean())
    margin = float(values[-1] - values[0]) / math.sqrt(len(values)) / 2
    low, high = float(values[0]) - margin, float(values[-1]) + margin
    mode = min(max(3 * mean - low - high, low + margin), high - margin)
    starts = {
        "uniform": [low, high],
        "triangular": [low, mode, high],
        "trapezoid": [low, (low + 2 * mode) / 3, (2 * mode + high) / 3, high],
        "exponential": [mean],
        "weibull": [mean**1.086, mean],  # Justus's approximation to the shape
    }
    return starts.get(kind, [mean, 1.0])


def _search(misfit: Callable[[list[float]], float], start: Sequence[float]) -> list[float]:
    """Nelder and Mead's method, which copes with kinks; begun twice, as it can stall on one."""
    best = np.array(start)
    for step in (0.3, -0.1):
        simplex = np.vstack([best, best + step * np.eye(len(best))])
        options = {"initial_simplex": simplex, "xatol": 1e-4, "fatol": 1e-3}
        best = minimize(lambda p: misfit(p.tolist()), best, method="Nelder-Mead", options=options).x
    return [float(p) for p in best]


def _random_value(kind: str, found: list[float], spread: float) -> RandomValue | None:
    """In the history's own units, rounded; None if a scenario would refuse it."""
    scaled = [p * spread for p in (sorted(found) if kind in BOUNDED else found)]
    if kind in (*BOUNDED, "normal"):
        parameters = [rounded(p, spread) for p in scaled]
    else:
        parameters = [rounded(p, min(p, spread)) for p in scaled]
    if kind == "weibull":
        parameters[0] = rounded(found[0], found[0])
    try:
        return RandomValue.parse(str(RandomValue(kind, tuple(parameters))))
    except ValueError:
        return None


def rounded(value: float, size: float) -> float:
    """To the fourth significant digit of `size`."""
    return round(float(value), 3 - math.floor(math.log10(size))) + 0.0 if size > 0 else float(value)


def _gap(value: RandomValue, values: Array) -> float:
    distinct, counts = np.unique(values, return_counts=True)
    upto = np.cumsum(counts) / len(values)
    fitted = share_below(value.kind, value.parameters, distinct)
    just_before = np.where(distinct > 0, fitted, 0.0) - (upto - counts / len(values))
    return float(max(np.abs(upto - fitted).max(), np.abs(just_before).max()))


def empirical(values: Array, most: int = 40) -> RandomValue:
    """The values, or the means of `most` equal slices of them, which keeps their mean."""
    if len(values) > most:
        totals = np.r_[0, np.cumsum(values)]
        cuts = np.interp(np.linspace(0, len(values), most + 1), np.arange(len(totals)), totals)
        spread = float(values.std())
        values = np.array([rounded(v, spread) for v in np.diff(cuts) * most / len(values)])
    return RandomValue("empirical", tuple(float(f"{v:.12g}") for v in values))


def fuzzy_trapezoid(values: Array) -> tuple[float, ...]:
    """Corners from 0 whose density has the history's mean, and is otherwise nearest to it.

    The most likely trapezoid would stretch to the largest value, and overstate a skewed mean.
    """
    spread = float(values.std())
    mean = float(values.mean()) / spread
    levels = (np.arange(200) + 0.5) / 200
    quantiles = np.quantile(values / spread, levels)

    def with_mean(p: Sequence[float]) -> list[float]:
        shape = sorted(max(corner, 0.0) for corner in p)
        own = RandomValue("trapezoid", tuple(shape)).mean
        return [corner * mean / own for corner in shape] if own > 0 else [mean] * 4

    def misfit(p: Sequence[float]) -> float:
        shape = with_mean(p)
        if shape[0] == shape[-1]:
            return _IMPOSSIBLE
        x = np.linspace(shape[0], shape[-1], 200)
        own = np.interp(levels, share_below("trapezoid", shape, x), x)
        return 100 * float(np.sum((own - quantiles) ** 2))

    start = quantiles[[0, 60, 140, -1]] + [0, 0, 0, 0.1]
    return tuple(rounded(p * spread, spread) for p in with_mean(_search(misfit, list(start))))

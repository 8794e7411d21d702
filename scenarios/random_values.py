"""Random values such as `lognormal(2, 1)`: parsed, never evaluated."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic_core import core_schema

from scenarios import limits
from scenarios.errors import suggestion

PARAMETERS = {
    "uniform": ("low", "high"),
    "normal": ("mean", "sd"),
    "lognormal": ("mean", "sd"),
    "exponential": ("mean",),
    "triangular": ("low", "mode", "high"),
    "trapezoid": ("a", "b", "c", "d"),
    "weibull": ("shape", "scale"),
    "gamma": ("mean", "sd"),
    "empirical": ("v1", "v2", "..."),
}
_ORDERED = ("uniform", "triangular", "trapezoid")
_CALL = re.compile(r"([A-Za-z_]+)\s*\((.*)\)", re.DOTALL)
_LEAST_WEIBULL_SHAPE = 0.05
_Sampler = Callable[["np.random.Generator", int | None], Any]


@dataclass(frozen=True)
class RandomValue:
    """A number (of kind `constant`) or a distribution. A negative draw is 0."""

    kind: str
    parameters: tuple[float, ...]

    @classmethod
    def parse(cls, value: object) -> "RandomValue":
        """Read a number or a text; a ValueError says what is wrong with it."""
        if isinstance(value, RandomValue):
            return value
        if isinstance(value, bool) or not isinstance(value, Real | str):
            raise ValueError("must be a number or a random value such as uniform(1, 5)")
        text = str(value).strip()
        call = _CALL.fullmatch(text)
        if call is None:
            if text.count("(") > text.count(")"):
                raise ValueError(
                    f"'{text[:60]}' has no closing bracket; inside braces a comma ends a value, "
                    'so quote it: "lognormal(2, 1)"'
                )
            number = _parameter(text, "a number or a random value such as uniform(1, 5)")
            if number < 0:
                raise ValueError(f"must be at least 0, not {text}")
            return cls("constant", (number,))
        kind = call[1].lower()
        if kind not in PARAMETERS:
            hint = suggestion(kind, PARAMETERS) or f"; use one of {', '.join(PARAMETERS)}"
            raise ValueError(f"there is no distribution '{kind[:60]}'{hint}")
        parameters = tuple(_parameter(part.strip(), "a number") for part in call[2].split(","))
        if fault := _fault(kind, parameters):
            raise ValueError(f"{kind}({', '.join(PARAMETERS[kind])}) {fault}")
        return cls(kind, parameters)

    @property
    def is_constant(self) -> bool:
        return self.kind == "constant"

    @cached_property
    def mean(self) -> float:
        """The mean of the draws, with negative ones counted as 0."""
        p = self.parameters
        if self.kind == "weibull":
            return p[1] * math.gamma(1 + 1 / p[0])
        if self.kind == "empirical":
            return sum(max(v, 0.0) for v in p) / len(p)
        if self.kind in _ORDERED:
            return _trapezoid_mean(*self._corners)
        if self.kind == "normal" and p[1] > 0:
            z = p[0] / p[1]
            density = math.exp(-(min(abs(z), 40) ** 2) / 2) / math.sqrt(2 * math.pi)
            return p[0] * math.erfc(-z / math.sqrt(2)) / 2 + p[1] * density
        return max(p[0], 0.0)

    def scaled(self, factor: float) -> "RandomValue":
        """The same shape, with every draw multiplied by a factor above 0."""
        kept = 1 if self.kind == "weibull" else 0
        p = self.parameters
        return RandomValue(self.kind, (*p[:kept], *(value * factor for value in p[kept:])))

    def draw(self, rng: "np.random.Generator") -> float:
        value = float(self._sampler(rng, None))
        return value if value > 0 else 0.0

    def sample(self, rng: "np.random.Generator", size: int) -> NDArray[np.float64]:
        return np.maximum(np.zeros(size), self._sampler(rng, size))

    @property
    def _corners(self) -> tuple[float, float, float, float]:
        p = self.parameters
        return p[0], p[len(p) > 2], p[-1 - (len(p) > 2)], p[-1]

    @cached_property
    def _sampler(self) -> _Sampler:
        kind, p = self.kind, self.parameters
        if kind == "uniform":
            return lambda rng, n: p[0] + (p[1] - p[0]) * rng.random(n)
        if kind in _ORDERED:
            return lambda rng, n: trapezoid_quantile(rng.random(n), *self._corners)
        if kind == "exponential":
            return lambda rng, n: p[0] * rng.standard_exponential(n)
        if kind == "weibull":
            return lambda rng, n: p[1] * rng.weibull(p[0], n)
        if kind == "empirical":
            values = np.array(p)
            return lambda rng, n: values[rng.integers(len(p), size=n)]
        if kind == "constant" or p[1] <= 1e-12 * abs(p[0]):
            return lambda rng, n: p[0]
        if kind == "normal":
            return lambda rng, n: p[0] + p[1] * rng.standard_normal(n)
        spread = min(p[1] / p[0], limits.MAGNITUDE) ** 2
        if kind == "gamma":
            return lambda rng, n: rng.gamma(1 / spread, p[0] * spread, n)
        variance = math.log1p(spread)
        mu, sigma = math.log(p[0]) - variance / 2, math.sqrt(variance)
        return lambda rng, n: rng.lognormal(mu, sigma, n)

    def __str__(self) -> str:
        numbers = ", ".join(repr(p).removesuffix(".0") for p in self.parameters)
        return numbers if self.is_constant else f"{self.kind}({numbers})"

    def __reduce__(self) -> tuple[Any, ...]:
        return RandomValue, (self.kind, self.parameters)  # the cached sampler cannot be pickled

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(
            cls.parse,
            json_schema_input_schema=core_schema.union_schema(
                [core_schema.float_schema(ge=0), core_schema.str_schema()]
            ),
            serialization=core_schema.plain_serializer_function_ser_schema(
                lambda value: value.parameters[0] if value.is_constant else str(value)
            ),
        )


def _parameter(text: str, expected: str) -> float:
    try:
        number = float(text)
    except ValueError:
        raise ValueError(f"'{text[:60]}' is not {expected}") from None
    if not abs(number) <= limits.MAGNITUDE:
        raise ValueError(f"'{text[:60]}' is not a finite number within {limits.MAGNITUDE:g}")
    return number


def _fault(kind: str, p: tuple[float, ...]) -> str | None:
    if kind == "empirical":
        return f"takes at most {limits.ROWS:,} values" if len(p) > limits.ROWS else None
    if len(p) != len(PARAMETERS[kind]):
        return f"takes {len(PARAMETERS[kind])} number(s), not {len(p)}"
    if kind in _ORDERED:
        return "needs its numbers in rising order" if list(p) != sorted(p) else None
    if kind == "weibull":
        fits = p[0] >= _LEAST_WEIBULL_SHAPE and p[1] > 0
        return None if fits else f"needs a shape from {_LEAST_WEIBULL_SHAPE} and a scale above 0"
    if kind != "normal" and p[0] <= 0:
        return "needs a mean above 0"
    return "needs an sd of at least 0" if p[-1] < 0 else None


def trapezoid_quantile(u: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """The value below which the share `u` of the draws fall. Takes numbers or arrays."""
    area = (d + c - b - a) / 2  # of the shape with height 1
    left, right = u * area, (1 - u) * area
    rising = a + np.sqrt(2 * left * (b - a))
    falling = d - np.sqrt(2 * right * (d - c))
    flat = (a + b) / 2 + left
    return np.where(left < (b - a) / 2, rising, np.where(right < (d - c) / 2, falling, flat))


def _trapezoid_mean(a: float, b: float, c: float, d: float) -> float:
    area = (d + c - b - a) / 2
    if area <= 0 or d <= 0:
        return max(a, 0.0)
    moment = 0.0
    for x0, y0, x1, y1 in ((a, 0.0, b, 1.0), (b, 1.0, c, 1.0), (c, 1.0, d, 0.0)):
        low = max(x0, 0.0)
        if x1 > low:
            y = y0 + (y1 - y0) * (low - x0) / (x1 - x0)
            moment += (x1 - low) * (low * (2 * y + y1) + x1 * (y + 2 * y1)) / 6
    return moment / area

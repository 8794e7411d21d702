import math

import numpy as np
import pytest
from scipy import stats

from scenarios.random_values import RandomValue

SIGMA = math.sqrt(math.log(1.25))
REFERENCES = {
    "uniform(2, 5)": stats.uniform(2, 3),
    "normal(10, 1)": stats.norm(10, 1),
    "lognormal(2, 1)": stats.lognorm(SIGMA, scale=2 / math.sqrt(1.25)),
    "exponential(4)": stats.expon(scale=4),
    "triangular(1, 2, 5)": stats.triang(0.25, 1, 4),
    "trapezoid(1, 2, 3, 5)": stats.trapezoid(0.25, 0.5, 1, 4),
    "trapezoid(80, 80, 120, 120)": stats.uniform(80, 40),
    "weibull(1.5, 3)": stats.weibull_min(1.5, scale=3),
    "gamma(6, 2)": stats.gamma(9, scale=2 / 3),
}


@pytest.mark.parametrize("text", REFERENCES)
def test_draws_and_mean_follow_scipys_distribution(text):
    value, reference, rng = RandomValue.parse(text), REFERENCES[text], np.random.default_rng(1)
    assert stats.kstest(value.sample(rng, 20_000), reference.cdf).pvalue > 0.001
    assert stats.kstest([value.draw(rng) for _ in range(2000)], reference.cdf).pvalue > 0.001
    assert value.mean == pytest.approx(reference.mean())
    assert value.scaled(3).mean == pytest.approx(3 * reference.mean())
    assert RandomValue.parse(str(value)) == value


@pytest.mark.parametrize(
    "text", ["normal(0.5, 2)", "uniform(-3, 1)", "triangular(-2, -1, 4)", "empirical(-5, 1, 2)"]
)
def test_a_negative_draw_is_zero_and_the_mean_knows_it(text):
    value = RandomValue.parse(text)
    draws = value.sample(np.random.default_rng(2), 200_000)
    assert draws.min() == 0
    assert draws.mean() == pytest.approx(value.mean, rel=0.02)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("__import__('os')", "no distribution"),
        ("uniform(1+1, 3)", "not a number"),
        ("lognorml(2, 1)", "did you mean 'lognormal'"),
        ("uniform(3, 1)", "rising order"),
        ("normal(1)", "takes 2"),
        ("normal(1, -1)", "sd"),
        ("exponential(nan)", "finite"),
        ("lognormal(2", "quote it"),
        (-1, "at least 0"),
    ],
)
def test_a_bad_random_value_says_why(text, cause):
    with pytest.raises(ValueError, match=cause):
        RandomValue.parse(text)

"""`fit` recovers what a sample was drawn from. SciPy draws the samples and checks the formulas."""

import math

import numpy as np
import pytest
from scipy import stats

from scenarios.random_values import RandomValue
from ullage.fitting.densities import log_density, share_below
from ullage.fitting.study import describe

TRUTHS = {
    "uniform(2, 9)": stats.uniform(2, 7),
    "normal(50, 10)": stats.norm(50, 10),
    "normal(1, 2)": stats.norm(1, 2),  # three in ten are negative, and count as 0
    "lognormal(2, 1)": stats.lognorm(math.sqrt(math.log(1.25)), scale=2 / math.sqrt(1.25)),
    "exponential(40)": stats.expon(scale=40),
    "triangular(1, 3, 10)": stats.triang(2 / 9, 1, 9),
    "trapezoid(10, 20, 40, 70)": stats.trapezoid(1 / 6, 1 / 2, 10, 60),
    "weibull(1.5, 100)": stats.weibull_min(1.5, scale=100),
    "gamma(6e9, 3e9)": stats.gamma(4, scale=1.5e9),
}


def drawn(text, size=20_000):
    return TRUTHS[text].rvs(size, random_state=np.random.default_rng(1))


@pytest.mark.parametrize("text", TRUTHS)
def test_the_distribution_and_its_parameters_are_recovered(text):
    truth, found = RandomValue.parse(text), describe(drawn(text)).random_value
    assert found.kind == truth.kind
    assert found.parameters == pytest.approx(truth.parameters, rel=0.05)


@pytest.mark.parametrize("text", TRUTHS)
def test_densities_equal_scipys(text):
    value, x = RandomValue.parse(text), np.abs(drawn(text, 50))
    assert log_density(value.kind, value.parameters, x) == pytest.approx(TRUTHS[text].logpdf(x))
    assert share_below(value.kind, value.parameters, x) == pytest.approx(TRUTHS[text].cdf(x))


def test_the_estimate_and_the_gap_equal_scipys():
    sample = drawn("weibull(1.5, 100)", 500)
    found = next(c for c in describe(sample).candidates if c.value.kind == "weibull")
    shape, _, scale = stats.weibull_min.fit(sample, floc=0)
    assert found.value.parameters == pytest.approx((shape, scale), rel=2e-3)
    fitted = stats.weibull_min(shape, scale=scale)
    assert found.gap == pytest.approx(stats.kstest(sample, fitted.cdf).statistic, abs=1e-3)
    assert found.bic == pytest.approx(2 * math.log(500) - 2 * fitted.logpdf(sample).sum(), abs=0.01)


def test_a_history_that_nothing_fits_is_used_as_it_is():
    found = describe([1, 5, 5, 20] * 100).random_value
    assert found.kind == "empirical"
    assert found.parameters == (1,) * 10 + (5,) * 20 + (20,) * 10


def test_the_fuzzy_trapezoid_of_a_trapezoid_is_itself():
    found = describe(drawn("trapezoid(10, 20, 40, 70)")).trapezoid
    assert found == pytest.approx((10, 20, 40, 70), rel=0.05)


@pytest.mark.parametrize(
    "sample",
    [
        [0, 0],
        [7],
        [0.1] * 9,
        [1, 2],
        [0] * 50 + [1],
        [1e-9, 1, 2, 3, 1e18],
        drawn("exponential(40)", 99),
    ],
)
def test_any_history_gives_values_that_a_scenario_accepts(sample):
    group = describe(sample)
    assert RandomValue.parse(str(group.random_value)) == group.random_value
    assert list(group.trapezoid) == sorted(group.trapezoid)
    assert group.trapezoid[0] >= 0
    fuzzy_mean = RandomValue("trapezoid", group.trapezoid).mean
    assert fuzzy_mean == pytest.approx(np.mean(sample), rel=0.01)

import numpy as np
import pytest
from scipy import stats

from ullage.studies import statistics


def covers(interval, truth):
    return interval[0] <= truth <= interval[1]


def test_intervals_cover_the_truth_about_95_times_in_100():
    rng, tail = np.random.default_rng(3), -np.log(0.05)
    costs = [statistics.cost(rng.exponential(1, 1000)) for _ in range(600)]
    for field, truth in (("ci95", 1), ("p95_ci95", tail), ("cvar95_ci95", tail + 1)):
        assert 0.92 <= np.mean([covers(getattr(c, field), truth) for c in costs]) <= 0.98


def test_the_fill_rate_is_a_ratio_of_sums_and_its_interval_covers():
    rng, hits = np.random.default_rng(4), []
    for _ in range(400):
        demand = rng.uniform(50, 150, 200)
        hits.append(covers(statistics.fill_rate(np.minimum(demand, 100), demand).ci95, 0.875))
    assert 0.92 <= np.mean(hits) <= 0.98
    assert statistics.fill_rate([1, 0], [1, 3]).mean == 0.25


@pytest.mark.parametrize("successes", [0, 7, 20])
def test_wilsons_interval_is_scipys(successes):
    expected = stats.binomtest(successes, 20).proportion_ci(method="wilson")
    assert statistics.wilson(successes / 20, 20) == pytest.approx(tuple(expected))


def test_cvar_is_the_mean_of_the_worst_twentieth():
    assert statistics.cost(np.arange(1, 101)).cvar95 == pytest.approx(98)
    assert statistics.cost([0] * 29 + [30]).cvar95 == pytest.approx(30 / 1.5)


def test_many_comparisons_widen_the_interval_by_bonferroni():
    values = np.random.default_rng(5).normal(size=40)
    expected = stats.t.interval(1 - 0.05 / 4, 39, values.mean(), stats.sem(values))
    assert statistics.estimate(values, comparisons=4).ci95 == pytest.approx(expected)

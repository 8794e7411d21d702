import itertools

import numpy as np
import pulp
import pytest

from optim.solver import Model


def test_a_pulp_model_gets_the_brute_force_optimum_and_its_bound():
    values, weights = [9, 7, 6, 4, 3], [6, 5, 4, 3, 2]
    problem = pulp.LpProblem("knapsack", pulp.LpMaximize)
    take = [problem.add_variable(f"x{i}", cat="Binary") for i in range(5)]
    problem += pulp.lpDot(values, take) + 100
    problem += pulp.lpDot(weights, take) <= 11
    picks = [p for p in itertools.product((0, 1), repeat=5) if np.dot(p, weights) <= 11]
    best = 100 + max(np.dot(p, values) for p in picks)
    found = Model.from_pulp(problem).solve()
    assert (found.status, found.objective, found.bound) == ("optimal", best, pytest.approx(best))


def market_split():
    """Cornuejols and Dawande's problem: easy to satisfy, very hard to prove."""
    weights, model = np.random.default_rng(1).integers(0, 100, (6, 50)), Model()
    take, miss = (
        model.add_columns(np.zeros(50), 0, 1, integer=True),
        model.add_columns(np.ones((6, 2))),
    )
    for row, pair in zip(weights, miss, strict=True):
        model.add_row([*take, *pair], [*row, 1, -1], row.sum() // 2, row.sum() // 2)
    return model, dict.fromkeys(take.tolist(), 0.0)


@pytest.mark.parametrize("limit", [{"time_limit": 0.3}, {"node_limit": 5}])
def test_a_solver_that_was_stopped_never_says_optimal(limit):
    model, start = market_split()
    found = model.solve(start=start, **limit)
    assert found.status in ("feasible", "unknown")
    assert found.gap > 0


def test_a_live_model_solves_again_after_a_change():
    model = Model()
    columns = model.add_columns([1, 3], 0, 5)
    row = model.add_row(columns, [1, 1], lower=4)
    assert model.solve().objective == 4
    model.set_row_bounds([row], 7, np.inf)
    found = model.solve()
    assert (found.objective, found.row_duals[row]) == (11, 3)
    model.set_row_bounds([row], 11, np.inf)
    assert model.solve().status == "infeasible"

import math

import pytest

from scenarios.history import FactorHistory
from scenarios.schedule import Schedule


def test_amounts_by_time_and_times_by_amount_are_inverse():
    schedule = Schedule(((0, 4, 8), (2, 4, 2), (6, 6, 5)))
    assert [schedule.by(hour) for hour in (0, 1, 3, 5, 6)] == [0, 2, 7, 10, 15]
    assert [schedule.time_of(amount) for amount in (0, 2, 7, 10, 11, 15)] == [0, 1, 3, 4, 6, 6]
    assert schedule.time_of(16) == math.inf


def test_a_history_averages_its_factor_over_time():
    history = FactorHistory({"pump": [(2, 0.0), (4, 0.5)]})
    assert history.mean("pump", 0, 8) == pytest.approx((2 + 0 + 2) / 8)
    assert history.mean("pump", 3, 5) == pytest.approx(0.25)
    assert [history.at("pump", hour) for hour in (1, 2, 9)] == [1, 0, 0.5]
    assert history.mean("valve", 0, 8) == 1

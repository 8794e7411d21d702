import numpy as np
import pytest

from scenarios.errors import InputError
from sim.future import Future, Weather
from tests.support import scenario_of

INFLOW, SETTLE, TANKS = "tank_farm.inflow", "tank_farm.settle", "tank_farm.tank.*.available"


def weather(*disturbances, horizon=100):
    tanks = [{"id": name, "max": 9, "initial": 0} for name in ("A", "B.1")]
    farm = {"horizon_h": horizon, "inflow_min": 0, "inflow_max": 1, "tanks": tanks}
    rows = [{"id": f"d{i}", "target": INFLOW, **row} for i, row in enumerate(disturbances)]
    return Weather(scenario_of(tank_farm=farm, disturbances=rows))


def changes(sky, target=INFLOW, **future):
    return [(h, value) for h, name, value, _ in sky.changes(Future(**future)) if name == target]


def test_overlapping_factors_multiply():
    sky = weather({"factor": 0.5}, {"factor": 0.4, "start_h": 10, "duration_h": 5})
    assert changes(sky) == [(0, 0.5), (10, 0.2), (15, 0.5)]


def test_the_gap_runs_from_the_end_of_an_episode():
    sky = weather({"factor": 0, "every_h": 30, "duration_h": 5})
    assert changes(sky) == [(30, 0), (35, 1), (65, 0), (70, 1), (100, 0)]


def test_the_share_of_time_down_is_the_renewal_formulas():
    sky = weather(
        {"factor": 0, "every_h": "exponential(8)", "duration_h": "gamma(2, 1)"}, horizon=2e4
    )
    up = sky.history(Future(), "tank_farm").mean("inflow", 0, 2e4)
    assert up == pytest.approx(8 / (8 + 2), abs=0.015)


def test_a_factor_is_drawn_anew_at_its_interval():
    hours = [hour for hour, _ in changes(weather({"factor": "uniform(0, 2)", "redraw_h": 25}))]
    assert hours == [0, 25, 50, 75]


def test_an_episode_takes_place_with_its_probability():
    sky = weather({"factor": 0, "start_h": 1, "probability": 0.3})
    assert np.mean([bool(changes(sky, run=run)) for run in range(3000)]) == pytest.approx(
        0.3, abs=0.03
    )


def test_a_follower_starts_after_each_start_even_of_a_muted_leader():
    follower = {"target": SETTLE, "factor": 2, "after": "d0", "delay_h": 3, "duration_h": 1}
    sky = weather({"factor": 0, "every_h": 40, "duration_h": 2}, follower)
    assert changes(sky, SETTLE) == [(43, 2), (44, 1), (85, 2), (86, 1)]
    assert changes(sky, SETTLE, muted=frozenset(["d0"])) == changes(sky, SETTLE)
    assert changes(sky, muted=frozenset(["d0"])) == []


@pytest.mark.parametrize("shared", [False, True])
def test_a_star_gives_each_id_its_own_draws_unless_shared(shared):
    sky = weather({"target": TANKS, "factor": "uniform(0, 1)", "shared": shared})
    a, b = (changes(sky, f"tank_farm.tank.{name}.available") for name in ("A", "B.1"))
    assert len(a) == len(b) == 1
    assert (a == b) == shared


def test_another_disturbance_or_a_longer_horizon_leaves_the_draws_alone():
    trips = {"id": "trips", "factor": 0, "every_h": "exponential(9)", "duration_h": "uniform(1, 2)"}
    alone = changes(weather(trips), run=7)
    other = {"target": SETTLE, "factor": "uniform(0, 2)", "redraw_h": 1}
    assert changes(weather(other, trips), run=7) == alone
    assert changes(weather(trips, horizon=200), run=7)[: len(alone)] == alone
    assert changes(weather(trips), run=8) != alone != changes(weather(trips), run=7, seed=2)


def test_a_calm_future_draws_nothing():
    assert changes(weather({"factor": 0}), calm=True) == []


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([{"every_h": 0}], "no gap and no duration"),
        ([{"every_h": 0, "duration_h": 0}], "no gap and no duration"),
        ([{"every_h": 1e-9, "duration_h": 1e-9}], "every_h: gives about .* the limit"),
        ([{"redraw_h": 1e-9}], "redraw_h: gives about .* the limit"),
        ([{"after": "d1"}, {"after": "d0"}], "cycle: d0 -> d1 -> d0"),
        ([{"after": "d0"}], "cycle"),
        ([{"after": "d1"}, {"after": "d2"}, {"after": "d0"}], "cycle: d0 -> d1 -> d2 -> d0"),
        ([{"redraw_h": 2e-4}] * 3, r"about 5e\+05 episodes in a run, and all .* 1.5e\+06"),
        (
            [{"target": TANKS}] + [{"target": TANKS, "after": f"d{i}"} for i in range(19)],
            r"\[d19\].after: gives about 1.05e\+06 episodes in a run; the limit",
        ),
        ([{"after": "nothing"}], "no disturbance 'nothing'"),
        ([{"delay_h": 1}], "needs `after`"),
        ([{"target": "tank_farm.tank.C.available"}], "matches nothing"),
        ([{"target": "tank_farm.customer.*.rate"}], "matches nothing"),
    ],
)
def test_a_disturbance_that_cannot_work_is_refused(rows, cause):
    with pytest.raises(InputError, match=cause):
        weather(*({"factor": 0, **row} for row in rows))

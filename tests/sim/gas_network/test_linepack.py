import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from benchmarks.gas_networks import meshed_network
from scenarios.files import load_plan
from scenarios.review import review
from tests import gas_networks as g
from tests.support import scenario_of


def one_pipe(kg_s, *upsets, **more):
    return g.network([g.SUPPLY, g.customer("T", kg_s)], [g.pipe("S", "T")], (), upsets, **more)


@pytest.mark.parametrize("kg_s", [2, 10])
def test_a_sealed_pipe_gives_up_its_linepack_in_the_time_that_implies(kg_s):
    outcome, _ = g.traced(one_pipe(kg_s, g.upset("node.S.supply", 0), horizon_h=200))
    usable = g.linepack(60, g.far_end(60, kg_s)) - g.linepack(40, 40)
    assert outcome.delivered == pytest.approx(usable, rel=1e-5)
    assert outcome.measures["first_curtailment_h"] == pytest.approx(usable / kg_s / 3600, rel=0.01)
    assert outcome.cost == pytest.approx(kg_s * 200 * 3600 - usable)


def test_a_pipe_in_sections_follows_an_independent_integration():
    cells, km = 8, 160
    each = km / cells

    def rates(_, bar):
        drop = -np.diff(np.append(60, bar) ** 2)
        flow = np.append(np.sign(drop) * np.sqrt(np.abs(drop) / g.resistance(each)), 77)
        volume = np.append(np.ones(cells - 1), 0.5) * g.linepack(1, 1, each)
        return -np.diff(flow) * 3600 / volume

    def at_minimum(_, bar):
        return bar[-1] - 40

    start = [g.far_end(60, 22, each * (k + 1)) for k in range(cells)]
    exact = solve_ivp(rates, (0, 24), start, "Radau", events=at_minimum, rtol=1e-7).t_events[0][0]
    names = ["S", *map(str, range(cells - 1)), "T"]
    nodes = [g.SUPPLY, *({"id": name} for name in names[1:-1]), g.customer("T", 22)]
    pipes = [g.pipe(names[k], names[k + 1], each) for k in range(cells)]
    outcome, _ = g.traced(g.network(nodes, pipes, (), [g.upset("node.T.withdrawal", 3.5)]))
    assert outcome.measures["first_curtailment_h"] == pytest.approx(exact, rel=0.08)


def test_ten_times_the_load_gets_what_the_pipe_can_carry():
    outcome, trace = g.traced(one_pipe(50, g.upset("node.T.withdrawal", 10)))
    carried = math.sqrt((60**2 - 40**2) / g.resistance())
    assert g.at_hour(trace, "served", 23)["T"] == pytest.approx(carried / 500, rel=1e-4)
    assert outcome.measures["lowest_bar"] == pytest.approx(40)


def test_linepack_covers_a_short_trip_but_not_a_long_one():
    short, long = (
        g.traced(g.boosted(upsets=[g.upset("compressor.A-B.available", 0, 2, duration_h=hours)]))[0]
        for hours in (0.25, 12)
    )
    assert short.fill_rate == pytest.approx(1)
    assert long.fill_rate < 0.98
    assert 2.25 < long.measures["first_curtailment_h"] < long.short_h[1] < 15


def test_a_restart_does_not_suck_the_suction_below_its_minimum():
    nodes = [g.SUPPLY, g.customer("A", 5, 55), {"id": "B"}, g.customer("T", 50, 45)]
    pipes = [g.pipe("S", "A", 30), g.pipe("B", "T", 150)]
    trip = g.upset("compressor.A-B.available", 0, 1, duration_h=12)
    _, trace = g.traced(
        g.network(nodes, pipes, [g.compressor("A", "B", 1.4)], [trip], horizon_h=72)
    )
    assert min(bar for _, bar in trace.series("gas_network", "pressure")["A"]) > 55 - 1e-3
    assert g.at_hour(trace, "ratio", 71) == {"A-B": 1.4}
    assert g.at_hour(trace, "served", 71) == {"A": 1, "T": 1}


def test_a_shut_pipe_keeps_its_gas_and_the_network_recovers():
    outcome, trace = g.traced(one_pipe(30, g.upset("pipe.S-T.available", 0, 2, duration_h=6)))
    planned = g.linepack(60, g.far_end(60, 30))
    assert outcome.measures["undelivered_kg"] == pytest.approx(30 * 6 * 3600)
    for hour in (7, 24):
        assert g.at_hour(trace, "linepack", hour)["network"] == pytest.approx(planned, rel=1e-3)


def test_a_part_that_is_cut_off_lives_on_its_own_linepack():
    nodes = [g.SUPPLY, {"id": "A"}, g.customer("T", 10)]
    pipes = [g.pipe("S", "A"), g.pipe("A", "T")]
    outcome, _ = g.traced(g.network(nodes, pipes, (), [g.upset("pipe.S-A.available", 0)]))
    held = g.linepack(g.far_end(60, 10), g.far_end(60, 10, 160))
    assert outcome.delivered == pytest.approx(held - g.linepack(40, 40), rel=1e-5)


def test_under_a_surplus_injections_and_compressors_back_off_at_max_bar():
    nodes = [g.SUPPLY, g.customer("T", 30), {"id": "I", "withdrawal_kg_s": -20, "max_bar": 65}]
    idle = g.upset("node.T.withdrawal", 0)
    upsets = [idle, g.upset("node.S.supply", 0)]
    _, trace = g.traced(g.network(nodes, [g.pipe("S", "T"), g.pipe("I", "T")], (), upsets))
    assert g.at_hour(trace, "pressure", 24) == pytest.approx(dict.fromkeys("STI", 65), rel=1e-3)
    outcome, trace = g.traced(g.boosted(upsets=[idle], max_bar=72))
    assert g.at_hour(trace, "pressure", 24)["T"] == pytest.approx(72, rel=1e-3)
    assert outcome.measures["over_max_bar"] < 0.1


@settings(max_examples=15)
@given(st.integers(4, 30), st.integers(0, 10_000))
def test_meshes_under_abuse_conserve_mass_and_keep_their_pressures(size, seed):
    def episodes(target, factor, every_h, **more):
        timing = {"every_h": f"exponential({every_h})", "duration_h": "exponential(4)"}
        return g.upset(target, factor, None, **timing, **more)

    upsets = [
        episodes("pipe.*.available", "empirical(0, 0, 0.3)", 60),
        episodes("compressor.*.available", 0, 10),
        episodes("node.*.supply", "empirical(0, 0, 0.5)", 20),
        episodes("node.*.withdrawal", "empirical(0, 0.3, 10, 1000)", 8, shared=True),
    ]
    scenario = scenario_of(gas_network=meshed_network(size, seed), disturbances=upsets)
    outcome, _ = g.traced(scenario)
    assert outcome.balance_error < 1e-8
    assert outcome.measures["lowest_bar"] > 29.9
    assert 0 <= outcome.delivered <= outcome.demanded * (1 + 1e-9)
    assert not outcome.notes


def test_a_plan_for_too_much_load_starts_curtailed():
    scenario = one_pipe(500)
    outcome, _ = g.traced(scenario, review(scenario, load_plan({"gas_network": {}})).plan)
    carried = math.sqrt((60**2 - 40**2) / g.resistance())
    assert outcome.fill_rate == pytest.approx(carried / 500, rel=1e-4)
    assert outcome.balance_error < 1e-8


def test_a_settled_network_sleeps():
    def steps(horizon_h):
        _, trace = g.traced(one_pipe(30, g.upset("node.T.withdrawal", 1.5), horizon_h=horizon_h))
        return len(trace.series("gas_network", "linepack")["network"])

    assert steps(1e6) <= steps(200) + 1 < 40


def test_a_compressor_does_not_empty_the_pipe_behind_it():
    nodes = [g.SUPPLY, {"id": "A", "min_bar": 53}, {"id": "B"}, g.customer("T", 50)]
    pipes, cut = [g.pipe("S", "A", 20), g.pipe("B", "T", 200)], g.upset("node.S.supply", 0)
    _, trace = g.traced(g.network(nodes, pipes, [g.compressor("A", "B", 1.1)], [cut]))
    assert g.at_hour(trace, "ratio", 24)["A-B"] < 1.05
    assert g.at_hour(trace, "pressure", 24)["A"] == pytest.approx(53, rel=2e-3)

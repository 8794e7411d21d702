import pytest

from optim.gas_network.harden import candidates
from optim.planner import make_plan
from optim.request import Outlook, Request
from scenarios.gas_network import SPEC
from sim.future import Future
from tests import gas_networks as g
from tests.support import simulator


def in_series(*upsets):
    """Two compressors, of which the second can do the work of both."""
    nodes = [g.SUPPLY, *({"id": name} for name in "ABCD"), g.customer("T", 45, 57)]
    pipes = [g.pipe("S", "A", 40), g.pipe("B", "C", 40), g.pipe("D", "T")]
    stations = [g.compressor("A", "B", 1.15), g.compressor("C", "D", 1.0, max_ratio=1.5)]
    return g.network(nodes, pipes, stations, upsets, horizon_h=72, fuel_cost=0.3)


def test_replanning_covers_a_trip_with_the_other_compressor_and_then_goes_back():
    scenario = in_series(g.upset("compressor.A-B.available", 0, 5, duration_h=30))
    followed, _ = g.traced(scenario)
    replanned, trace = g.traced(scenario, policy="replan")
    assert followed.fill_rate < 0.98
    assert replanned.fill_rate == pytest.approx(1, abs=1e-3)
    assert g.at_hour(trace, "ratio", 30)["C-D"] > 1.05
    assert g.at_hour(trace, "ratio", 70) == {"A-B": 1.15, "C-D": 1.0}


def test_replanning_under_a_load_far_too_great_delivers_all_that_the_top_ratio_can():
    scenario = g.boosted(upsets=[g.upset("node.T.withdrawal", 10)], horizon_h=2000)
    most = ((1.6**2 * 60**2 - 53**2) / (g.resistance() * (1 + 1.6**2))) ** 0.5
    assert g.traced(scenario, policy="replan")[0].fill_rate == pytest.approx(most / 500, rel=0.01)


def test_replanning_leaves_a_calm_run_alone():
    outcome = simulator(in_series(), policy="replan").run(Future(calm=True))["gas_network"]
    assert outcome.replans == 0


@pytest.mark.parametrize("target", ["node.S.supply", "pipe.B-C.available", "pipe.D-T.available"])
def test_replanning_survives_a_network_in_pieces(target):
    scenario = in_series(g.upset(target, 0, 5, duration_h=30))
    replanned, _ = g.traced(scenario, policy="replan")
    assert replanned.fill_rate >= g.traced(scenario)[0].fill_rate - 1e-3


def test_hardening_offers_valid_plans_and_one_rides_out_a_surge():
    scenario = g.boosted(upsets=[g.upset("node.T.withdrawal", 1.15, 2, duration_h=10)])
    network, plan = scenario.gas_network, make_plan(scenario, ["min-fuel"])
    outlook = Outlook(Request(), "mean", [], lambda section: 0.0)
    offered = list(candidates(network, plan.gas_network, outlook))
    assert not [finding for section in offered for finding in SPEC.check(network, section, {})]
    sturdier = [plan.but(gas_network=SPEC.complete(network, section, {})) for section in offered]
    assert g.traced(scenario, plan)[0].fill_rate < 0.98
    assert max(g.traced(scenario, other)[0].fill_rate for other in sturdier) == pytest.approx(1)

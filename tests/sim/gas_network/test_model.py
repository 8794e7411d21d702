import math

import pytest

from optim.planner import make_plan
from scenarios.files import load_plan, load_scenario
from scenarios.links import Link
from sim.clock import Clock
from sim.engine import Run
from sim.future import Future
from sim.gas_network import MODEL
from sim.links import Outlet
from sim.site import Site
from tests import gas_networks as g
from tests.support import calm_run, simulator

TOO_HIGH = {"gas_network": {"compressors": [{"id": "A-B", "ratio": 3}]}}


@pytest.mark.parametrize("method", ["steady", "min-fuel"])
def test_a_calm_run_costs_what_the_plan_says(method):
    scenario = load_scenario("gas-network")
    plan = make_plan(scenario, [method])
    outcome = calm_run(scenario, plan)["gas_network"]
    assert plan.cost > 0
    assert outcome.cost_parts == pytest.approx({"fuel": plan.cost, "shortage": 0}, rel=1e-9)
    assert set(outcome.on_time.values()) == {1}
    assert math.isnan(outcome.measures["first_curtailment_h"])
    assert outcome.balance_error < 1e-12


def three_customers(share):
    nodes = [g.SUPPLY, g.customer("Big", 20), g.customer("Small", 10)]
    nodes.append(g.customer("Homes", 10, priority=1))
    pipes = [g.pipe("S", "Big", 40), g.pipe("Big", "Small", 20), g.pipe("Small", "Homes", 20)]
    return g.network(nodes, pipes, (), [g.upset("node.S.supply", share)], horizon_h=100)


def test_the_lowest_priority_is_curtailed_first_and_equals_share_pro_rata():
    outcome, trace = g.traced(three_customers(25 / 40))
    served = g.at_hour(trace, "served", 99)
    assert served == pytest.approx({"Big": 0.5, "Small": 0.5, "Homes": 1}, abs=1e-3)
    assert outcome.on_time == {"node.Big": 0, "node.Small": 0, "node.Homes": 1}


def test_the_highest_priority_takes_what_is_left():
    _, trace = g.traced(three_customers(4 / 40))
    served = g.at_hour(trace, "served", 99)
    assert served == pytest.approx({"Big": 0, "Small": 0, "Homes": 0.4}, abs=1e-3)


def test_nobody_is_curtailed_for_a_branch_beyond_a_firm_supply():
    nodes = [g.SUPPLY, g.customer("Works", 30), g.customer("Homes", 30, priority=1)]
    pipes, surge = [g.pipe("S", "Works"), g.pipe("S", "Homes")], g.upset("node.Homes.withdrawal", 9)
    assert g.traced(g.network(nodes, pipes, (), [surge]))[0].on_time == {
        "node.Works": 1,
        "node.Homes": 0,
    }


def test_nobody_is_curtailed_for_a_minimum_that_is_out_of_reach():
    nodes = [g.SUPPLY, {"id": "A"}, g.customer("Turbine", 10, 65, priority=1), g.customer("T", 10)]
    pipes, trip = [g.pipe("A", "Turbine"), g.pipe("Turbine", "T")], "compressor.S-A.available"
    scenario = g.network(nodes, pipes, [g.compressor("S", "A", 1.2)], [g.upset(trip, 0)])
    outcome, _ = g.traced(scenario)
    assert outcome.on_time == {"node.Turbine": 0, "node.T": 1}
    assert outcome.delivered > 10 * 24 * 3600 + 1000


def test_looking_and_adopting_the_plan_in_force_change_nothing():
    ready = simulator(load_scenario("gas-network"))
    run = Run(ready, Future(1, 3))
    for hour in (0, 13.3, 77, 140):
        run.advance(hour)
        run.adopt("gas_network", run.states()["gas_network"].plan)
    assert run.finish()["gas_network"].cost == ready.run(Future(1, 3))["gas_network"].cost


def linked_run(offers):
    """Feeds the supply those (hour, kg/s); gives the outcome and the inlet that the town feeds."""
    scenario, clock, inlets = g.boosted(), Clock(), {}
    links = (
        Link(source="gas.product.P", to="gas_network.node.S"),
        Link(source="gas_network.node.T", to="tank_farm.inflow"),
    )
    refinery, site = (
        Site(name, 24, clock, Future(), links, inlets, None)
        for name in ("tank_farm", "gas_network")
    )
    fuel_gas = refinery.inlet("inflow")
    network, plan = scenario.gas_network, make_plan(scenario).gas_network
    model = MODEL(site, network, plan, MODEL.prepare(network, plan))
    plant = Outlet([(inlets["gas_network.node.S"], 1.0)], None)
    for hour, kg_s in offers:
        clock.at(hour, lambda kg_s=kg_s: plant.send(kg_s * 3600))
    model.start()
    clock.run_through(24)
    return model.finish(), fuel_gas


def test_a_link_that_brings_enough_changes_nothing():
    outcome, fuel_gas = linked_run([(0, 50), (7, 80), (12, 50)])
    assert outcome.cost_parts["shortage"] == 0
    assert outcome.measures["fuel_kg"] == g.traced(g.boosted())[0].measures["fuel_kg"]
    assert (fuel_gas.share, fuel_gas.rate) == (1, 50 * 3600)


def test_a_shortage_passes_through_after_the_linepack_is_spent():
    outcome, fuel_gas = linked_run([(0, 60), (2, 20)])
    assert outcome.measures["first_curtailment_h"] > 3
    assert fuel_gas.share == pytest.approx(20 / 50, abs=1e-3)
    assert fuel_gas.received == pytest.approx(outcome.delivered)


def test_a_compressor_cannot_be_driven_past_its_highest_ratio():
    scenario = g.boosted(max_bar=200)
    run = Run(simulator(scenario), Future())
    run.advance(1)
    run.adopt("gas_network", load_plan(TOO_HIGH).gas_network)
    run.advance(20)
    assert run.states()["gas_network"].ratio == {"A-B": pytest.approx(1.6)}


@pytest.mark.parametrize("factor", [0, 1e-15, 1e18])
@pytest.mark.parametrize("piped", [False, True])
def test_extreme_factors_give_finite_answers(factor, piped):
    nodes, station = [g.SUPPLY, g.customer("T", 5)], g.compressor("S", "T", 1.1)
    nodes += [{"id": "I", "withdrawal_kg_s": -2}] * piped
    for target in ("node.*.withdrawal", "node.*.supply", "compressor.*.available"):
        upset = g.upset(target, factor, 1, duration_h=5)
        outcome, _ = g.traced(g.network(nodes, [g.pipe("I", "T")] * piped, [station], [upset]))
        assert math.isfinite(outcome.cost)
        assert outcome.measures["lowest_bar"] > 0
        assert outcome.balance_error < 1e-8
        assert not outcome.notes

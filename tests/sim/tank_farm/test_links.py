"""The farm between a hand-made supplier and a hand-made depot."""

import pytest

from scenarios.links import Link
from sim.clock import Clock
from sim.future import Future
from sim.links import Inlet, Outlet
from sim.site import Site
from sim.store import Store
from sim.tank_farm import MODEL
from tests.tank_farms import lot, small_farm, small_plan


def finish(clock, source, to, inlets, supply=lambda: None):
    scenario = small_farm(customers=[lot(due_h=4)])
    farm, plan = scenario.tank_farm, small_plan(scenario).tank_farm
    site = Site("tank_farm", 10, clock, Future(), (Link(source=source, to=to),), inlets, None)
    model = MODEL(site, farm, plan, MODEL.prepare(farm, plan))
    supply()
    model.start()
    clock.run_through(10)
    return model.finish()


def test_a_full_depot_holds_the_lot_back():
    clock = Clock()
    depot = Store(clock, capacity=3)
    clock.at(6, lambda: depot.take(2))
    inlets = {"fleet.depot": Inlet(clock, depot, None)}
    result = finish(clock, "tank_farm.customer.L", "fleet.depot", inlets)
    assert (result.cost_parts["late"], result.delivered, depot.level) == pytest.approx((3, 4, 2))


def test_production_falls_with_the_share_of_fuel_gas_delivered():
    clock, inlets = Clock(), {}

    def supply():
        gas = Outlet([(inlets["tank_farm.inflow"], 1.0)], None)
        gas.send(8.0)
        clock.at(4, lambda: gas.send(2.0, share=0.25))
        clock.at(8, gas.close)

    result = finish(clock, "gas_network.node.N", "tank_farm.inflow", inlets, supply)
    assert result.measures["produced"] == pytest.approx(4 + 4 * 0.25)

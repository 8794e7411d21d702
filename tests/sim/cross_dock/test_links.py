"""A plant fed through a link, by a supplier that keeps to a schedule."""

import pytest

from optim.cross_dock import benders
from optim.request import Request
from scenarios.cross_dock import SPEC
from scenarios.links import Link
from scenarios.schedule import Schedule
from sim.clock import Clock
from sim.cross_dock import MODEL
from sim.future import Future
from sim.links import Outlet
from sim.site import Site
from tests.cross_docks import network
from tests.support import scenario_of

AMPLE = Schedule(((0, 96, 480),))


def planned_and_run(promised, delivered, plants=None):
    section = network(plants=plants, periods=4)
    for lane in section["inbound"]:
        lane.update(transit_h=2, cost=1 if lane["plant"] == "P" else 3)
    system, supply = scenario_of(cross_dock=section).cross_dock, {"plant.P": promised}
    plan = SPEC.complete(system, benders.solve(system, Request(supply=supply)), supply)
    clock, inlets = Clock(), {}
    link = Link(source="gas.product.LPG", to="cross_dock.plant.P")
    site = Site("cross_dock", system.end_h, clock, Future(), (link,), inlets, None)
    model = MODEL(site, system, plan, MODEL.prepare(system, plan))
    outlet = Outlet([(inlets[link.to], 1.0)], None)
    for hour in delivered.times():
        clock.at(hour, lambda: outlet.send(delivered.rate(clock.now)))
    model.start()
    clock.run_through(system.end_h)
    outcome = model.finish()
    assert outcome.balance_error < 1e-9
    return plan, outcome


@pytest.mark.parametrize("plants", [None, {"P": {}, "Q": {}}])
@pytest.mark.parametrize(
    "supply",
    [
        AMPLE,
        Schedule(((0, 96, 400),)),
        Schedule(((0, 96, 200),)),
        Schedule(((0, 60, 300),), until_h=60),
        Schedule(tuple((hour + 12, hour + 24, 100) for hour in range(0, 96, 24))),
    ],
)
def test_what_was_promised_gives_the_planned_cost(supply, plants):
    plan, outcome = planned_and_run(supply, supply, plants)
    assert outcome.cost_parts == pytest.approx(plan.cost_parts)


def test_a_supply_that_only_just_suffices_is_on_time():
    exact = Schedule(((0, 96, 400),))
    assert planned_and_run(exact, exact)[1].on_time == {"center.C": 1}


def test_nothing_is_shipped_that_is_never_received():
    _, outcome = planned_and_run(AMPLE, Schedule(((0, 30, 150),)))
    assert outcome.delivered == pytest.approx(100 + 30)  # the first period's surplus is lost


def test_what_comes_after_a_dry_start_is_shipped_late():
    _, outcome = planned_and_run(AMPLE, Schedule(((4, 96, 460),)))
    assert (outcome.fill_rate, outcome.on_time["center.C"]) == pytest.approx((1, 0.75))

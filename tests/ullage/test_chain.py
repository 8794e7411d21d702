"""The six systems together. The flagship is planned by rule, which is quick and repeats exactly."""

import pytest

import ullage
from optim.planner import sturdier_sections
from optim.request import Outlook, Request
from scenarios.files import to_data
from sim.future import Future
from sim.trace import Trace
from tests.support import calm_run, runs, simulator
from ullage.views.account import account

TRIP = {"target": "gas_network.compressor.Ridge.available", "factor": 0}


@pytest.fixture(scope="module")
def chain():
    return ullage.load("supply-chain")


@pytest.fixture(scope="module")
def plan(chain):
    return ullage.plan(chain, "rule")


def variant(chain, *disturbances, **changes):
    rows = [{"id": f"shock {i}", **row} for i, row in enumerate(disturbances)]
    return ullage.load({**to_data(chain), "disturbances": rows, **changes})


def shocked(scenario, plan, policy="follow"):
    """Only the scenario's disturbances: demand and traffic are as planned."""
    trace, own = Trace(), frozenset(scenario.but(disturbances=()).causes())
    outcomes = simulator(scenario, ullage.check(scenario, plan).plan, policy).run(
        Future(muted=own), trace
    )
    return outcomes, trace


def first_dry_h(trace):
    levels = trace.events
    return min(
        (e.time_h for e in levels if e.system == "fleet" and "runs dry" in e.text), default=None
    )


@pytest.mark.parametrize("policy", ["follow", "replan"])
def test_a_calm_chain_costs_the_sum_of_its_plans_part_by_part(chain, plan, policy):
    assert ullage.check(chain, plan).findings == ()
    for name, outcome in simulator(chain, plan, policy).run(Future(calm=True)).items():
        planned = plan.systems[name].cost_parts
        expected = {part: planned.get(part, 0) for part in outcome.cost_parts}
        assert outcome.cost_parts == pytest.approx(expected, rel=1e-6, abs=1e-6)
        assert outcome.cost == pytest.approx(plan.systems[name].cost, rel=1e-6)


@pytest.mark.parametrize(
    "name", ["winter-peak", "compressor-trip", "drivers-strike", "dock-flood", "storm"]
)
def test_every_variant_conserves_every_product_and_costs_more(chain, plan, name):
    usual, worse = (runs(case, plan, 4) for case in (chain, ullage.load(f"supply-chain-{name}")))
    assert max(o.balance_error for run in worse for o in run.values()) < 1e-8
    assert sum(o.cost for run in worse for o in run.values()) > sum(
        o.cost for run in usual for o in run.values()
    )


def test_a_dead_pump_dries_the_stations_only_through_the_link(chain, plan):
    dead = {"target": "tank_farm.customer.*.rate", "factor": 0}
    linked, trace = shocked(variant(chain, dead), plan)
    assert linked["fleet"].delivered <= chain.fleet.depot.initial
    assert first_dry_h(trace) is not None

    fleet = to_data(chain)["fleet"]
    del fleet["depot"]["initial"], fleet["depot"]["capacity"]
    links = [link for link in to_data(chain)["links"] if link["to"] != "fleet.depot"]
    apart, trace = shocked(variant(chain, dead, fleet=fleet, links=links), plan)
    assert apart["tank_farm"].delivered == 0
    assert (apart["fleet"].fill_rate, first_dry_h(trace)) == (pytest.approx(1), None)


def test_a_compressor_trip_reaches_the_stations_once_linepack_and_stocks_are_used(chain, plan):
    scenario = variant(chain, {**TRIP, "start_h": 2})
    _, trace = shocked(scenario, plan)
    curtailed_h = min(start for start, _ in trace.shortfalls["gas_network"])
    before, after = trace.sample("gas_network", "linepack", [2, curtailed_h]).popitem()[1]
    demand_kg_h = 3600 * sum(node.withdrawal_kg_s or 0 for node in chain.gas_network.nodes)
    assert curtailed_h - 2 > (before - after) / demand_kg_h > 0

    # No station is dry before the depot's and its own stock are sold; one is, once all is sold.
    stations, farm = chain.fleet.stations, chain.tank_farm
    sales = sum(station.sales_per_h for station in stations)
    near = chain.fleet.depot.initial + sum(station.initial or 0 for station in stations)
    far = sum(tank.initial - tank.min for tank in farm.tanks) + farm.inflow_max * (curtailed_h + 6)
    assert curtailed_h < near / sales < first_dry_h(trace) < (near + far) / sales
    story = [row for row in account(scenario, trace).rows if "runs dry" in row[2]]
    assert story[0][3].startswith("shock 0,")


def test_without_links_a_system_gives_the_same_numbers_alone_as_beside_the_others(chain):
    data = {**to_data(chain), "links": []}
    together = ullage.load(data)
    plan = ullage.plan(together, "rule")
    beside = runs(together, plan, 3)
    for name, section in plan.systems.items():
        own = [row for row in data["disturbances"] if row["target"].startswith(f"{name}.")]
        alone = ullage.load({name: data[name], "disturbances": own})
        outcomes = runs(alone, ullage.Plan().but(**{name: section}), 3)
        assert repr([run[name] for run in outcomes]) == repr([run[name] for run in beside])


def test_futures_that_agree_up_to_a_time_get_the_same_decisions_up_to_it(chain, plan):
    early = [
        {"target": "fleet.truck.Tanker 1.available", "factor": 0, "start_h": 20, "duration_h": 15},
        {"target": "cross_dock.dock.Riverside.capacity", "factor": 0, "start_h": 24},
    ]
    short, long = ({**TRIP, "start_h": 2, "duration_h": hours} for hours in (48, 90))
    late = {"target": "gas.product.*.capacity", "factor": 0.2, "start_h": 50}
    stories = [
        shocked(variant(chain, *early, *rows), plan, "replan")[1].events
        for rows in ([short], [long, late])
    ]
    one, other = ([event for event in events if event.time_h < 50] for events in stories)
    assert one == other and stories[0] != stories[1]
    assert len({event.system for event in one if event.event == "replan"}) >= 2


def test_both_policies_stand_side_by_side(chain, plan):
    flood = {"target": "cross_dock.dock.Riverside.capacity", "factor": 0, "start_h": 24}
    follow, replan = ullage.compare(variant(chain, flood), plan, policy="both", runs=3).plans
    assert (follow.name, replan.name) == ("rule (follow)", "rule (replan)")
    assert replan.systems["cross_dock"].cost.mean < follow.systems["cross_dock"].cost.mean


def test_check_says_where_and_when_plans_contradict_each_other(chain, plan):
    links = [
        {**link, "scale": 0.1} if link["to"] == "fleet.depot" else link
        for link in to_data(chain)["links"]
    ]
    (first, *_) = ullage.check(variant(chain, links=links), plan).violations
    assert first.startswith("fleet:") and "depot" in first and " h" in first


def test_a_supplier_with_a_shorter_horizon_gets_a_warning_and_stops_delivering(chain, plan):
    scenario = variant(chain, gas_network={**to_data(chain)["gas_network"], "horizon_h": 24})
    assert "starves tank_farm.inflow" in ullage.check(scenario).warnings[0]
    assert calm_run(scenario, ullage.check(scenario, plan).plan)["tank_farm"].fill_rate < 0.5


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        (
            {"from": "tank_farm.customer.Nobody", "to": "fleet.depot"},
            "has no 'tank_farm.customer.Nobody'",
        ),
        ({"from": "gas.product.NG", "to": "fleet.depot"}, "can only feed"),
        ({"from": "fleet.station.Airport", "to": "tank_farm.inflow"}, "cycle"),
    ],
)
def test_a_link_that_cannot_work_is_refused(chain, link, cause):
    with pytest.raises(ullage.InputError, match=cause):
        variant(chain, links=[*to_data(chain)["links"], link])


def test_the_gas_plant_offers_a_sturdier_plan_that_still_feeds_the_docks(chain):
    light = variant(chain, links=to_data(chain)["links"][:2])
    plan = ullage.plan(light, "tank_farm:rule")
    outlook = Outlook(Request(), "mean", [], judge=None)
    offered = sturdier_sections("gas", light.gas, plan.gas, outlook)
    assert any(ullage.check(light, plan.but(gas=section)).ok for section in offered)

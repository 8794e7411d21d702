import pytest

from optim.planner import make_plan
from scenarios.files import load_scenario, to_data
from tests.fleets import fleet_of
from tests.support import calm_run, runs, scenario_of

FARM = {
    "horizon_h": 24,
    "inflow_min": 1,
    "inflow_max": 1,
    "tanks": [{"id": "A", "max": 100, "initial": 60}, {"id": "B", "max": 100, "initial": 0}],
    "customers": [{"id": "C1", "demand": 30, "rate_min": 5, "rate_max": 5, "due_h": 8}],
}
LINK = {"from": "tank_farm.customer.C1", "to": "fleet.depot"}


def supplied_fleet():
    trucks, orders = (
        [{"capacity": 10, "cost_per_km": 1}] * 2,
        [{"quantity": 10, "shortage_cost": 9}] * 4,
    )
    station = {"x": 20, "y": 0, "initial": 10, "sales_per_h": 1, "lost_sale_cost": 2}
    return to_data(fleet_of(trucks, orders, [station], max_trips=2))["fleet"]


def test_a_calm_chain_costs_the_sum_of_its_plans():
    scenario = scenario_of(tank_farm=FARM, fleet=supplied_fleet(), links=[LINK])
    plan = make_plan(scenario, ["tank_farm:rule"])
    calm = calm_run(scenario, plan)
    assert sum(outcome.cost for outcome in calm.values()) == pytest.approx(plan.cost)
    assert calm["fleet"].delivered == 30
    assert calm["fleet"].balance_error < 1e-8


@pytest.mark.parametrize(("links", "lost_sales"), [([LINK], 14), ([], 0)])
def test_a_dead_pump_leaves_the_station_dry_only_through_the_link(links, lost_sales):
    dead = {"id": "pump", "target": "tank_farm.customer.C1.rate", "factor": 0}
    scenario = scenario_of(tank_farm=FARM, fleet=supplied_fleet(), links=links, disturbances=[dead])
    [run] = runs(scenario, make_plan(scenario, ["tank_farm:rule"]))
    assert run["fleet"].measures["lost_sales"] == pytest.approx(lost_sales)


def test_what_a_small_fuel_dock_cannot_take_waits_at_the_quay_and_holds_up_no_truck():
    harbor = to_data(load_scenario("harbor"))["harbor"] | {"horizon_h": 24, "warmup_h": 0}
    harbor["fuel_dock"] |= {"initial": 0, "capacity": 20}
    link = {"from": "fleet.station.S1", "to": "harbor.fuel_dock", "scale": 10}
    scenario = scenario_of(fleet=supplied_fleet(), harbor=harbor, links=[link])
    plan = make_plan(scenario, ["harbor:rule"])
    calm = calm_run(scenario, plan)
    for name, section in plan.systems.items():
        assert calm[name].cost == pytest.approx(section.cost)
    for run in (calm, *runs(scenario, plan, 3)):
        assert run["fleet"].fill_rate == 1
        assert max(outcome.balance_error for outcome in run.values()) < 1e-8

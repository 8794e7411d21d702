import math

import pytest
from hypothesis import given, settings

from benchmarks.cross_dock_instances import generate
from optim.cross_dock import benders, milp, rule
from optim.planner import make_plan
from optim.request import Request
from scenarios.errors import InfeasibleError
from scenarios.files import load_scenario
from scenarios.schedule import Schedule
from tests.cross_docks import TWO_DOCKS, brute_force, network, networks
from tests.support import scenario_of


def solved(scenario, method, **options):
    return make_plan(scenario, [method], **options).cross_dock


def objective(section, method):
    try:
        plan = solved(scenario_of(cross_dock=section), method, gap=0)
    except InfeasibleError:
        return math.inf
    assert plan.status == ("feasible" if method == "rule" else "optimal")
    return plan.objective


@settings(max_examples=60)
@given(networks())
def test_the_exact_methods_equal_brute_force_and_the_rule_is_no_better(section):
    best = brute_force(section)
    assert objective(section, "benders") == pytest.approx(best)
    assert objective(section, "milp") == pytest.approx(best)
    greedy = objective(section, "rule")
    assert greedy >= best - 1e-6
    assert math.isinf(greedy) == math.isinf(best)


@given(networks(most_docks=6, most_centers=12))
def test_benders_equals_the_direct_model_and_its_bounds_are_valid_in_every_round(section):
    best = objective(section, "milp")
    assert objective(section, "benders") == pytest.approx(best)
    if best < math.inf:
        rounds = solved(scenario_of(cross_dock=section), "benders", gap=0.02).rounds
        assert [r.bound for r in rounds] == sorted(r.bound for r in rounds)
        assert rounds[-1].bound <= best + 1e-4 <= rounds[-1].objective + 2e-4


@pytest.mark.parametrize("method", ["benders", "milp"])
def test_the_bundled_case_is_solved_to_its_known_optimum(method):
    plan = solved(load_scenario("cross-dock-4x10x17"), method, time_limit=600)
    assert plan.status == "optimal"
    assert plan.bound <= 105_047.62
    assert plan.objective <= min(105_047.61, plan.bound) * 1.0015


@pytest.mark.parametrize(("volume", "money"), [(1e7, 1e5), (1e-4, 1e-5)])
def test_units_do_not_matter(volume, money):
    section = generate(3, 5, 9, seed=4)
    usual = objective(section, "benders")
    scales = {"capacity": volume, "demand": volume, "cost": money, "fixed_cost": volume * money}
    for row in (row for table in section.values() for row in table):
        row.update({key: row[key] * scale for key, scale in scales.items() if key in row})
    assert objective(section, "benders") == pytest.approx(usual * volume * money)


@pytest.mark.parametrize("method", [benders, milp])
def test_with_no_time_the_first_plan_comes_back_unproven(method):
    told = []
    request = Request(time_limit=0, on_bounds=lambda *bounds: told.append(bounds))
    plan = method.solve(scenario_of(cross_dock=generate(4, 12, 40, seed=1)).cross_dock, request)
    assert plan.status == "feasible"
    assert told[-1][0] == pytest.approx(plan.objective)


THREE = {name: {"demand": 60} for name in "CEF"}
ONLY_A = [{"dock": "A", "center": name} for name in "CE"] + [{"dock": "B", "center": "F"}]


@pytest.mark.parametrize("method", ["benders", "milp", "rule"])
@pytest.mark.parametrize(
    ("section", "words"),
    [
        (network(TWO_DOCKS, {"C": {"demand": 150}}), "center C .* larger than .* any dock"),
        (network(plants={"P": {"capacity": 99}}), "too little plant capacity"),
        (network(outbound=[]), "center C has no outbound lane"),
        (network(inbound=[]), "center C .* no inbound lane"),
        (network(TWO_DOCKS, THREE, outbound=ONLY_A), "centers C, E need 20 .* than dock A"),
        (network(TWO_DOCKS, THREE), "cannot each be given one dock"),
        (network(plants={"P": {}, "Q": {}}, min_flow="per_lane"), "min_flow"),
    ],
)
def test_the_cause_is_named_when_no_plan_exists(section, words, method):
    with pytest.raises(InfeasibleError, match=words):
        solved(scenario_of(cross_dock=section), method)


@pytest.mark.parametrize("method", [benders, milp, rule])
def test_a_linked_plant_is_held_to_its_leanest_period(method):
    lanes = [{"plant": "P", "dock": "A", "cost": 1}, {"plant": "Q", "dock": "A", "cost": 5}]
    section = network(plants={"P": {}, "Q": {}}, inbound=lanes, periods=2)
    request = Request(supply={"plant.P": Schedule(((0, 24, 90), (24, 48, 70)))})
    plan = method.solve(scenario_of(cross_dock=section).cross_dock, request)
    assert {f.plant: f.volume for f in plan.inbound} == pytest.approx({"P": 70, "Q": 30})


@pytest.mark.parametrize("seed", [1, 2])
def test_lanes_that_the_master_starts_without_are_brought_in(seed):
    # Each center's nearest docks cost too much to open.
    section = generate(2, 14, 10, seed)
    for dock in section["docks"][:3]:
        dock["capacity"] *= 3
    for dock in section["docks"][3:]:
        dock["fixed_cost"] *= 20
    for lane in section["outbound"]:
        lane["cost"] += 200 * (lane["dock"] in ("D0", "D1", "D2"))
    assert objective(section, "benders") == pytest.approx(objective(section, "milp"))

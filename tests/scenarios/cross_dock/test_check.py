import pytest

from scenarios.cross_dock import SPEC
from scenarios.errors import InputError
from scenarios.files import load_plan
from scenarios.review import review
from scenarios.schedule import Schedule
from tests.cross_docks import TWO_DOCKS, decisions, network
from tests.support import plan_of, scenario_of

CENTERS = {"C": {"demand": 60, "shortage_cost": 20}, "E": {"demand": 50, "shortage_cost": 20}}
SECTION = network(TWO_DOCKS, CENTERS, {"P": {"capacity": 80}, "Q": {"capacity": 80}}, periods=3)
SERVED, FEEDS = {"C": "A", "E": "B"}, {("P", "A"): 60, ("Q", "B"): 50}
GOOD = decisions("AB", SERVED, FEEDS)


def violations(rows, **changes):
    scenario = scenario_of(cross_dock=SECTION | changes)
    return "\n".join(review(scenario, load_plan({"cross_dock": rows})).violations)


def test_the_objective_is_for_one_period_and_the_cost_for_all():
    plan = plan_of(scenario_of(cross_dock=SECTION), cross_dock=GOOD | {"cost": 1}).cross_dock
    assert (plan.objective, plan.cost) == (440, 1320)
    assert plan.cost_parts == {"fixed": 330, "inbound": 330, "outbound": 660, "shortage": 0}


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (decisions("A", SERVED, FEEDS), "center E is assigned to dock B, which is not open"),
        (decisions("AB", {"C": "A"}, FEEDS), "center E is assigned to no dock"),
        (decisions("AB", {"C": "A", "E": "A"}, FEEDS), "dock A serves 110, over its capacity"),
        (decisions("AB", SERVED, {("P", "A"): 60}), "dock B receives 0"),
        (decisions("AB", SERVED, {("P", "A"): 60, ("P", "B"): 50}), "plant P ships 110"),
        (decisions("ABZ", SERVED | {"Y": "X"}, FEEDS), "there is no dock 'Z'"),
        (GOOD | {"assignments": GOOD["assignments"] * 2}, "C is assigned more than once"),
    ],
)
def test_a_broken_rule_is_named(rows, words):
    assert words in violations(rows)


def test_a_lane_that_is_not_listed_does_not_exist():
    found = violations(GOOD, inbound=SECTION["inbound"][1:], outbound=SECTION["outbound"][1:])
    assert "no lane from plant P to dock A" in found
    assert "no lane from dock A to center C" in found


def test_min_flow_binds_lanes_or_docks():
    assert "plant Q to open dock A carries 0" in violations(GOOD, min_flow="per_lane")
    assert not violations(GOOD, min_flow="per_dock")
    spare, docks = decisions("ABS", SERVED, FEEDS), [*SECTION["docks"], {"id": "S"}]
    assert not violations(spare, docks=docks)
    assert "open dock S receives 0" in violations(spare, docks=docks, min_flow="per_dock")


@pytest.mark.parametrize(
    ("supply", "kind", "words"),
    [
        (Schedule(((0, 24, 60), (24, 72, 80))), "conflict", "40 in the period from 24 h"),
        (Schedule(((0, 72, 30),)), "warning", "10 in the period from 0 h"),
        (Schedule(((0, 48, 120),), until_h=48), "warning", "0 in the period from 48 h"),
    ],
)
def test_counting_on_too_much_is_a_conflict_only_if_it_could_be_helped(supply, kind, words):
    scenario = scenario_of(cross_dock=SECTION)
    plan = plan_of(scenario, cross_dock=GOOD).cross_dock
    (finding,) = SPEC.check(scenario.cross_dock, plan, {"plant.P": supply})
    assert finding.kind == kind
    assert words in finding.message


def test_a_center_that_cannot_be_reached_in_time_is_a_warning():
    slow = [lane | {"transit_h": 30} for lane in SECTION["outbound"]]
    found = review(
        scenario_of(cross_dock=SECTION | {"outbound": slow}), load_plan({"cross_dock": GOOD})
    )
    assert found.ok
    assert "center C is always late" in found.warnings[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"inbound": [{"plant": "P", "dock": "Z"}]}, "no dock 'Z'"),
        ({"outbound": SECTION["outbound"] * 2}, "duplicate"),
        ({"periods": 10**8}, "periods: .* limit"),
        ({"plants": [{"id": "P", "x": 1}, {"id": "Q"}]}, "y: is required"),
        (network({"A": {"handling_h": 1}}, truck_capacity=1e-9), "truck_capacity: .* limit"),
    ],
)
def test_bad_input_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        scenario_of(cross_dock=SECTION | changes)

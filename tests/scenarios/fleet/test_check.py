from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenarios.errors import InputError
from scenarios.files import load_plan
from scenarios.fleet import SPEC
from scenarios.fleet.atlas import atlas_of
from scenarios.fleet.stowage import stow
from scenarios.schedule import Schedule
from tests.fleets import fleet_of, trips
from tests.support import plan_of

AT_60_KM = {"stations": [{"x": 60, "y": 0}], "speed_kmh": 60}


def findings(scenario, section, supply=None):
    found = SPEC.check(scenario.fleet, load_plan({"fleet": section}).fleet, supply or {})
    return [(finding.kind, finding.message) for finding in found]


@pytest.mark.parametrize(
    ("scenario", "section", "kind", "words"),
    [
        (fleet_of([10], [6, 6]), trips(("T1", "O1 O2")), "broken", "over its capacity of 10"),
        (fleet_of([10], [6]), trips(("T9", "O1")), "unknown", "no truck 'T9'"),
        (fleet_of([10], [6]), trips(("T1", "O7")), "unknown", "no order 'O7'"),
        (fleet_of([9, 9], [6]), trips(("T1", "O1"), ("T2", "O1")), "broken", "O1 is loaded more"),
        (fleet_of([9], [6, 6]), trips(("T1", "O1"), ("T1", "O2")), "broken", "max_trips is 1"),
        (fleet_of([9], [6]), trips(("T1", "O1", {"day": 2})), "broken", "days is 1"),
        (
            fleet_of([{"capacity": 10, "compartments": [5, 5]}], [6, 1]),
            trips(("T1", "O1 O2")),
            "broken",
            "compartments",
        ),
        (fleet_of([9], [6], shift_h=1.5, **AT_60_KM), trips(("T1", "O1")), "broken", "back at 2 h"),
        (
            fleet_of([9], [{"quantity": 6, "due_h": 0.5}], **AT_60_KM),
            trips(("T1", "O1")),
            "broken",
            "delivered at 1 h, but is due at 0.5 h",
        ),
        (fleet_of([9], [6], depot={"initial": 5}), trips(("T1", "O1")), "conflict", "only 5"),
        (fleet_of([9], [6], [{"capacity": 4}]), trips(("T1", "O1")), "conflict", "room for 4 of 6"),
    ],
)
def test_each_broken_rule_is_named(scenario, section, kind, words):
    assert any(k == kind and words in message for k, message in findings(scenario, section))


def test_a_load_that_counts_on_supply_too_early_is_a_conflict_with_its_hour():
    scenario = fleet_of([10], [{"quantity": 10, "due_h": 3}])
    [(kind, message)] = findings(scenario, trips(("T1", "O1")), {"depot": Schedule(((0, 8, 20),))})
    assert kind == "conflict"
    assert "delivered at 4 h" in message


def test_a_full_depot_is_a_warning_with_its_hour():
    scenario = fleet_of([10], [10], depot={"capacity": 15})
    [(kind, message)] = findings(scenario, trips(("T1", "O1")), {"depot": Schedule(((0, 8, 40),))})
    assert kind == "warning"
    assert "full (15) at 5 h" in message


def test_the_cost_of_a_written_plan_by_hand():
    truck = {"capacity": 10, "cost_per_km": 2, "cost_per_trip": 7, "overtime_cost": 30}
    left = {"quantity": 3, "shortage_cost": 5, "due_h": 20, "late_cost": 1}
    scenario = fleet_of(
        [truck],
        [10, left],
        [{"x": 60, "y": 0, "sales_per_h": 1, "lost_sale_cost": 4}],
        speed_kmh=60,
        shift_h=2,
        depot={"loading_rate": 10},
        unloading_rate=20,
    )
    plan = plan_of(scenario, fleet=trips(("T1", "O1"))).fleet
    assert plan.cost_parts == pytest.approx(
        {
            "trips": 7,
            "distance": 240,
            "overtime": 45,
            "shortage": 15,
            "lateness": 4,
            "lost_sales": 56,
        }
    )
    assert (plan.objective, plan.unserved, plan.trips[0].back_h) == (10, ("O2",), 3.5)
    assert SPEC.complete(scenario.fleet, plan, {}) == plan
    assert SPEC.complete(scenario.fleet, plan.but(method="vrp"), {}).objective == 7 + 240 + 15
    assert SPEC.deliveries(scenario.fleet, plan, {})["station.S1"].parcels == ((2.5, 2.5, 10),)


def test_distances_go_both_ways_unless_given_and_gaps_take_the_shortest_way():
    roads = [("depot", "S1", 5), ("S1", "depot", 7), ("depot", "S2", 4)]
    rows = [{"from": a, "to": b, "km": km} for a, b, km in roads]
    atlas = atlas_of(fleet_of([1], [1], [{}, {}], distances=rows).fleet)
    pairs = [("depot", "S1"), ("S1", "depot"), ("S2", "depot"), ("S1", "S2")]
    assert [atlas.km(*pair) for pair in pairs] == [5, 7, 4, 11]


def test_a_degree_of_latitude_is_111_km():
    scenario = fleet_of([1], [1], [{"lat": -3, "lon": 15}], depot={"lat": -4, "lon": 15})
    assert atlas_of(scenario.fleet).km("depot", "S1") == pytest.approx(111.195, abs=0.001)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"stations": [{}, {"x": 1, "y": 1}]}, r"stations\[S1\].*no way from the depot"),
        ({"stations": [{"x": 1}]}, "y: is required with x"),
        ({"stations": [{"lat": 1, "lon": 1}]}, "depot: needs lat and lon"),
        ({"stations": [{"id": "S2"}]}, "no station 'S1'"),
        ({"shift_h": 25}, "shift_h: must be at most 24"),
        ({"days": 10**6}, "days: is over the limit"),
        ({"depot": {"initial": 5, "capacity": 4}}, "initial: 5 is above capacity"),
    ],
)
def test_bad_input_names_its_place(settings, words):
    with pytest.raises(InputError, match=words):
        fleet_of([1], [1], **settings)


@given(
    st.lists(st.integers(1, 9), min_size=1, max_size=5), st.lists(st.integers(1, 12), max_size=3)
)
def test_stowage_agrees_with_trying_every_assignment(sizes, quantities):
    def suffices(owners):
        spaces = [sum(s for s, o in zip(sizes, owners, strict=True) if o == i) for i in range(3)]
        return all(q <= space for q, space in zip(quantities, spaces, strict=False))

    places = stow(sizes, quantities)
    assert (places is not None) == any(map(suffices, product(range(3), repeat=len(sizes))))
    if places:
        assert suffices(
            [next((i for i, p in enumerate(places) if at in p), -1) for at in range(len(sizes))]
        )

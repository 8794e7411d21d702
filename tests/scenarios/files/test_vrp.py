"""VRPLIB instances as fleets."""

import pytest

from scenarios.files import load_upload
from tests.files import refusal
from tests.support import plan_of

INSTANCE = """\
NAME : small
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3000 4000
3 3001 4001
4 0 -2.5
DEMAND_SECTION
1 0
2 5
3 5
4 6
DEPOT_SECTION
1
-1
EOF
"""


def load(text):
    return load_upload("a.vrp", text.encode())


def test_distances_are_rounded_and_no_shift_binds():
    scenario = load(INSTANCE)
    km = {(row.source, row.to): row.km for row in scenario.fleet.distances}
    assert (km["depot", "2"], km["1", "2"], km["depot", "3"]) == (5001, 1, 3)
    routes = {"T1": ["1", "2"], "T2": ["3"]}
    trips = [{"truck": truck, "trip": 1, "orders": orders} for truck, orders in routes.items()]
    plan = plan_of(scenario, fleet={"trips": trips})
    assert plan.fleet.unserved == ()
    assert plan.cost == pytest.approx((5000 + 1 + 5001) + 2 * 3)


def test_an_explicit_matrix_and_a_stated_fleet():
    head = "VEHICLES: 1\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    body = "EDGE_WEIGHT_SECTION\n0 1 2\n7 0 3\n2 3 0\nDEMAND_SECTION\n1 0\n2 4\n3 4\n"
    fleet = load(head + body).fleet
    km = {(row.source, row.to): row.km for row in fleet.distances}
    assert km == {("depot", "1"): 1, ("1", "depot"): 7, ("depot", "2"): 2, ("1", "2"): 3}
    assert len(fleet.trucks) == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("CAPACITY : 10\n", "", "has no CAPACITY"),
        ("TYPE : CVRP", "DISTANCE : 50", "DISTANCE: only capacities and demands"),
        ("4 6\n", "", "count different nodes"),
        ("2 3000 4000", "2 3000", "is not a VRPLIB instance"),
        ("2 3000 4000", "2 nan 4000", "finite"),
        ("1\n-1", "1\n2\n-1", "one depot"),
        ("1\n-1", "9\n-1", "is not a VRPLIB instance"),
        ("4 6\n", "4 6\n" * 700, "limit of 200,000 rows"),
    ],
    ids=range(8),
)
def test_a_faulty_instance_is_refused(old, new, message):
    assert message in refusal(load, INSTANCE.replace(old, new))

import pytest

from scenarios.errors import InputError
from scenarios.files import load_plan
from scenarios.review import review
from scenarios.schedule import Schedule
from scenarios.tank_farm import SPEC
from tests.tank_farms import lot, rows_of, small_farm, small_plan, tank


@pytest.mark.parametrize(
    ("changes", "letters", "message"),
    [
        ({}, ("BBB.BBBBBB",), "no tank receives in step 3"),
        ({}, ("ABBBBBBBBB",), "tank A sends to L in step 0 while it receives"),
        ({}, ("B" * 10, "AA.AA"), "lot L is interrupted between steps 1 and 3"),
        ({}, ("B" * 10, "AAA"), "lot L gets 3, but its demand is 4"),
        ({}, ("B" * 10, "AAAZ"), "there is no tank 'Z'"),
        ({"inflow_min": 2, "inflow_max": 2}, (), "the inflow rate allows 2 to 2"),
        ({"customers": [lot(due_h=3)]}, (), "lot L ends at 4 h, but is due at 3 h"),
        ({"customers": [lot(release_h=1)]}, (), "its release is at 1 h"),
        ({"tanks": [tank("A", 3), tank("B", 0)]}, (), "tank A holds -1 after step 3"),
        ({"tanks": [tank("A", 9), tank("B", 0, 9)]}, (), "above its max of 9"),
        ({"tanks": [tank("A", 3, 1e9), tank("B", 0)]}, (), "tank A holds -1 after step 3"),
        ({"customers": [lot(rate_min=2, rate_max=1e9)]}, (), "its rates allow 2 to"),
        ({"inflow_min": 2, "inflow_max": 1e9}, (), "the inflow rate allows 2 to"),
        ({"settle_h": 2}, ("ABBBBBBBBB", "..AAAA"), "settling until 3 h"),
        ({"fill_to_full": True}, ("BBBBBAAAAA",), "though another step fits"),
    ],
)
def test_a_broken_rule_is_named(changes, letters, message):
    found = review(small_farm(**changes), load_plan({"tank_farm": rows_of(*letters)}))
    assert message in "\n".join(found.violations)


def test_storage_is_charged_on_the_level_at_the_end_of_each_step():
    tanks = [tank("A", 10), tank("B", 0, storage_cost=1)]
    plan = small_plan(small_farm(tanks=tanks), "BBBBBAAAAA").tank_farm
    assert plan.cost_parts == {"pumping": 0, "storage": 1 + 2 + 3 + 4 + 5 * 6, "switches": 2}


def test_fuel_gas_that_ends_early_is_a_warning():
    scenario = small_farm()
    farm, plan = scenario.tank_farm, small_plan(scenario).tank_farm
    (finding,) = SPEC.check(farm, plan, {"inflow": Schedule(until_h=6.5)})
    assert finding.kind == "warning"
    assert "receives 3.5 between 6.5 h and 10 h" in finding.message
    assert not list(SPEC.check(farm, plan, {"inflow": Schedule(until_h=10)}))


def test_a_negative_opening_stock_is_refused():
    with pytest.raises(InputError, match="initial"):
        small_farm(tanks=[tank("A", -1), tank("B", 0)])


def test_a_farm_too_large_for_memory_is_refused():
    with pytest.raises(InputError, match="the limit is"):
        small_farm(horizon_h=20_000, tanks=[tank(f"T{i}", 0) for i in range(1_000)])

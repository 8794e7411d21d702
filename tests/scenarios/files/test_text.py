"""YAML and JSON, and the messages for faults in them."""

import pytest
import yaml

from scenarios.files import load_plan_upload, load_upload, yaml_reader
from tests.files import FARM, from_yaml, refusal

ONE_TANK = FARM + "  - {id: A, max: 9, initial: 0}\n"


@pytest.fixture(autouse=True, params=["libyaml if present", "pure Python"])
def parser(request, monkeypatch):
    if request.param == "pure Python":
        monkeypatch.setattr(yaml_reader, "_LOADER", yaml.SafeLoader)


def test_ids_stay_as_typed_and_1e6_is_a_number():
    ids = ["NO", "007", "1.10", "1e6", "12:30", "2024-01-02", "0x1F"]
    rows = "".join(f"  - {{id: {name}, max: 1e6, initial: 010}}\n" for name in ids)
    tanks = from_yaml(FARM + rows).tank_farm.tanks
    assert [tank.id for tank in tanks] == ids
    assert (tanks[0].max, tanks[0].initial) == (1_000_000, 10)


def test_a_json_number_as_an_id_stays_as_typed():
    text = '{"fleet": {"trucks": [{"id": 1.10, "capacity": 2e1}]}}'
    scenario = load_upload("Monday.JSON", text.encode("utf-16"))
    assert (scenario.name, scenario.fleet.trucks[0].id) == ("Monday", "1.10")


def test_anchors_and_merge_keys():
    rows = "  - &tank {id: A, max: &top 9, initial: 1}\n  - {id: B, <<: *tank, initial: *top}\n"
    second = from_yaml(FARM + rows).tank_farm.tanks[1]
    assert (second.id, second.max, second.initial) == ("B", 9, 9)


def test_a_duplicate_key_is_an_error():
    message = refusal(from_yaml, ONE_TANK + "  horizon_h: 48\n")
    assert message == "farm.yaml, line 7: tank_farm.horizon_h: is a duplicate key; see line 2"
    row = b'{"tanks": [{"id": "A", "max": 1, "max": 2}]}'
    assert "'max' is a duplicate key in the row 'A'" in refusal(load_upload, "a.json", row)


@pytest.mark.parametrize("value", ["lognormal(2, 1)", "trapezoid(1, 2, 2, 3)"])
def test_an_unquoted_random_value_gets_one_message_that_says_to_quote_it(value):
    text = ONE_TANK + f"disturbances:\n- {{id: d, target: tank_farm.inflow, factor: {value}}}\n"
    (line,) = refusal(from_yaml, text).splitlines()
    assert line.startswith("farm.yaml, line 8: disturbances[d].factor")
    assert "quote it" in line


@pytest.mark.parametrize("word", ["nan", ".nan", ".NaN", "-.inf", "Infinity", "1e999", "'NAN'"])
def test_what_is_not_finite_is_refused(word):
    for old in ("max: 9", "horizon_h: 24"):
        key = old.partition(":")[0]
        assert f".{key}: " in refusal(from_yaml, ONE_TANK.replace(old, f"{key}: {word}"))
    plan = f"tank_farm: {{receipts: [], cost: {word}}}"
    assert "cost: must be a finite number" in refusal(load_plan_upload, "p.yaml", plan.encode())


def test_all_errors_come_back_together_each_with_its_place():
    rows = "  - {id: A, max: 9, intial: 0}\n  - {id: B, max: 2, initial: 3}\n"
    assert refusal(from_yaml, FARM.replace("24", "soon") + rows).splitlines() == [
        "farm.yaml, line 2: tank_farm.horizon_h: must be a number, not 'soon'",
        "farm.yaml, line 6: tank_farm.tanks[A].initial: is required",
        "farm.yaml, line 6: tank_farm.tanks[A].intial: is not a known key; did you mean 'initial'?",
        "farm.yaml, line 7: tank_farm.tanks[B].initial: 3 is outside min to max, 0 to 2",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("- 1", "must hold a mapping"),
        ("a:\n\tb: 1", "line 2: is not valid YAML"),
        ("a: 1\n---\nb: 2", "line 2: starts a second document"),
        ("name: !!python/object/apply:print [1]", "is not allowed"),
        ("a: &a [*a]", "has no finished anchor"),
        ("? [a]\n: 1", "a key must be plain text"),
        (ONE_TANK.replace("max: 9", "max: 9,5"), "a comma ends a value"),
        (ONE_TANK.replace("24", "24,5"), "a decimal point and no commas"),
        (ONE_TANK.replace("A", '"\\e[2J"').replace("9", "-9"), "tanks[\\x1b[2J].max"),
        ("tank_farm: {receipts: []}", "holds a plan, not a scenario"),
    ],
)
def test_a_fault_is_named(text, message):
    assert message in refusal(from_yaml, text)


def test_a_newer_format_is_the_only_complaint():
    (line,) = refusal(from_yaml, "format: 2\nrefinery: {}\n" + ONE_TANK).splitlines()
    assert "format: 2 is newer than this release" in line


def test_a_scenario_is_not_taken_for_a_plan():
    assert "holds a scenario" in refusal(load_plan_upload, "a.yaml", ONE_TANK.encode())

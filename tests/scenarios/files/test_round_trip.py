"""Every form holds the same scenario or plan."""

import io
from typing import Literal, get_args, get_origin

import openpyxl
import pytest
import yaml
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from optim.planner import make_plan
from scenarios.examples import examples
from scenarios.files import (
    load_either,
    load_plan_upload,
    load_scenario,
    load_upload,
    save,
    to_bytes,
    to_data,
)
from scenarios.files.layout import tables, walk
from scenarios.files.reading import read_content
from scenarios.files.sheets import NAME_CHARACTERS
from scenarios.plan import Plan
from scenarios.random_values import RandomValue
from scenarios.scenario import Scenario
from scenarios.shapes import shapes
from tests.support import scenario_of

FORMS = ("yaml", "json", "xlsx", "zip")
AWKWARD = [
    *["007", "1.10", "1e6", "NO", "null", "~", "true", "1,250", "2024-01-02", "#N/A", "# 1", "id"],
    *["=SUM(A1)", "-x", "+1", "@a", "'=1", "'", '="7"', "</script>", "[]", "{}", "<<", "a: b"],
    *["a, b", "a; b", '"', '"a"', '" a"', " a ", "a\nb", "a\r\nb", "\t", "_x000D_", "\\", "\0"],
    *["e\u0301", "a\xa0b", "\x85", "\u2028", "\ufeff", "Müller", "油库", "🚚", "```", "sep=;"],
]
texts = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=8)
numbers = st.floats(0, 1) | st.floats(-1e18, 1e18) | st.sampled_from([1.125, 1250.0, 0.1 + 0.2])
sizes = st.floats(0.05, 1e6) | st.just(1.125)
random_values = st.one_of(
    sizes,
    sizes.map("exponential({})".format),
    st.builds("{}({}, {})".format, st.sampled_from(["normal", "gamma", "weibull"]), sizes, sizes),
    st.lists(numbers.map(str), min_size=1, max_size=4).map(lambda v: f"empirical({','.join(v)})"),
)
SINGLE = {
    str: texts,
    float: numbers,
    int: st.integers(1, 2),
    bool: st.booleans(),
    RandomValue: random_values,
}


def accepted(shape, value):
    try:
        shape.adapter.validate_python(value)
    except ValidationError:
        return False
    return True


def field_values(shape):
    if shape.kind == "record":
        return records(shape.item)
    if shape.kind == "table":
        rows = records(shape.item).filter(lambda row: any(v != [] for v in row.values()))
        return st.lists(rows, min_size=0 if accepted(shape, []) else 1, max_size=2)
    is_choice = get_origin(shape.item) is Literal
    single = st.sampled_from(get_args(shape.item)) if is_choice else SINGLE[shape.item]
    several = {"list": st.lists(single, max_size=3), "mapping": st.dictionaries(texts, single)}
    plain = [value for value in (1, [1], ["a", "b"]) if accepted(shape, value)][:1]
    # Falling back is much quicker than filtering, with so many fields to get right at once.
    values = several.get(shape.kind, single)
    if plain:
        return values.map(lambda value: value if accepted(shape, value) else plain[0])
    return values.filter(lambda value: accepted(shape, value))


def records(kind):
    """Any data whose fields are each valid, read from the schema itself."""
    fields = {key: (shape, field_values(shape)) for key, shape in shapes(kind).items()}
    return st.fixed_dictionaries(
        {key: values for key, (shape, values) in fields.items() if shape.field.is_required()},
        optional={
            key: values
            for key, (shape, values) in fields.items()
            if not shape.field.is_required() and key != "format"
        },
    )


@pytest.mark.parametrize("name", examples())
def test_an_example_survives_yaml_to_workbook_to_csv_to_yaml(name, tmp_path):
    original = record = load_scenario(name)
    for target in ("a.xlsx", "b/", "c.json", "d.yaml"):
        save(record, f"{tmp_path}/{target}")
        record = load_either(tmp_path / target)
        assert record == original


@pytest.mark.parametrize("kind", [Scenario, Plan])
@settings(max_examples=20)
@given(data=st.data())
def test_random_data_for_every_system_survives_every_form(kind, data):
    record = kind.model_validate(data.draw(records(kind)))
    for form in FORMS:
        raw = read_content(to_bytes(record, form), f"a.{form}", kind)[1]
        assert kind.model_validate(raw) == record, form


@given(ids=st.lists(texts, min_size=1, max_size=5, unique=True), size=sizes, factor=random_values)
@example(ids=AWKWARD, size=0.1 + 0.2, factor="exponential(1.125)")
def test_a_random_scenario_survives_every_form(ids, size, factor):
    classes = [{"id": name, "length_m": 10, "width_m": 4, "rent": size} for name in ids]
    goals = {"width_m": 100, "sea_target_m": 100, "land_limit_m": 50, "income_target": size}
    original = record = scenario_of(
        description=ids[-1],
        harbor={**goals, "classes": classes, "minimums": [{"classes": ids, "berths": 1}]},
        disturbances=[{"id": ids[0], "target": "harbor.class.*.berths", "factor": factor}],
    )
    for form in ("xlsx", "zip", "json", "yaml"):
        record = load_upload(f"a.{form}", to_bytes(record, form))
        assert record == original, form


@pytest.mark.parametrize("name", ["tank-farm", "kinshasa", "harbor", "newsvendor", "gas-network"])
def test_a_plan_survives_and_is_told_from_a_scenario(name, tmp_path):
    method = "steady" if name == "gas-network" else "rule"
    plan = make_plan(load_scenario(name), [method])
    for target in ("a.xlsx", "b/", "c.yaml"):
        save(plan, f"{tmp_path}/{target}")
        assert load_either(tmp_path / target) == plan
    assert load_plan_upload("a.zip", to_bytes(plan, ".zip")) == plan


@pytest.mark.parametrize("kind", [Scenario, Plan])
def test_the_schema_fits_into_sheets(kind):
    names = [".".join(keys) for keys in tables(kind)]
    assert len({name[:NAME_CHARACTERS] for name in names}) == len(names)
    for table in tables(kind).values():
        assert {shape.kind for _, shape in walk(table.item)} <= {"value", "list"}


def test_yaml_has_a_line_a_row_and_means_the_same_to_other_readers():
    tanks = [{"id": name, "max": 16.0, "initial": 1e-7} for name in ("007", "null", "~", "1e6")]
    scenario = scenario_of(
        tank_farm={"horizon_h": 24, "inflow_min": 0, "inflow_max": 1, "tanks": tanks}
    )
    text = to_bytes(scenario, ".yaml").decode()
    assert '- {id: "007", max: 16, initial: 1.0e-07}\n' in text
    assert yaml.safe_load(text) == to_data(scenario)


def test_a_template_has_a_note_on_every_column_and_only_the_systems_in_use():
    scenario = load_scenario("tank-farm")
    content = to_bytes(scenario, ".xlsx", template=True)
    book = openpyxl.load_workbook(io.BytesIO(content))
    names = {"settings", "tank_farm.tanks", "tank_farm.customers", "disturbances", "links"}
    assert set(book.sheetnames) == names
    notes = {cell.value: cell.comment.text for cell in book["tank_farm.customers"][1]}
    assert "The earliest start" in notes["release_h"]
    assert "Required" in notes["demand"]
    assert load_upload("a.xlsx", content) == scenario

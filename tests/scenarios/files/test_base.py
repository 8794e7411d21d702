"""Variants, and what an upload may name."""

import copy

import pytest

from scenarios import limits
from scenarios.files import load_scenario, load_upload, save
from tests.files import FARM, from_yaml, refusal


def test_rows_merge_by_id_and_the_callers_data_is_left_alone():
    tanks = [{"id": "T2", "remove": True}, {"id": "T1", "max": 20}]
    edits = {
        "base": "tank-farm",
        "tank_farm": {"tanks": [*tanks, {**tanks[1], "id": 5, "initial": 0}]},
    }
    before = copy.deepcopy(edits)
    scenario = load_scenario(edits)
    found = [(tank.id, tank.max, tank.initial) for tank in scenario.tank_farm.tanks]
    assert found == [("T1", 20, 7), ("T3", 16, 1), ("T4", 16, 1), ("5", 20, 0)]
    assert edits == before


def test_a_variant_has_its_own_name_and_description_and_null_clears(tmp_path):
    save(load_scenario("tank-farm"), tmp_path / "farm.xlsx")
    (tmp_path / "variants").mkdir()
    (tmp_path / "variants/calm.yaml").write_text("base: ../farm.xlsx\ndisturbances: null\n")
    scenario = load_scenario(tmp_path / "variants/calm.yaml")
    assert (scenario.name, scenario.description, scenario.disturbances) == ("calm", None, ())
    assert scenario.units.volume == "thousand m3"


def test_an_error_names_the_file_that_holds_it(tmp_path):
    (tmp_path / "a.yaml").write_text(FARM + "  - {id: A, max: -1, initial: 0}\n")
    (tmp_path / "b.json").write_text('{"base": "a.yaml", "tank_farm": {"step_h": 0}}')
    message = refusal(load_scenario, tmp_path / "b.json")
    assert "b.json: tank_farm.step_h" in message
    assert "a.yaml, line 6: tank_farm.tanks[A].max" in message


@pytest.mark.parametrize("opening", ["base: tank-farm\ntank_farm:\n  tanks:\n", FARM])
def test_removing_a_row_that_no_base_has(opening):
    text = opening + "  - {id: A, max: 1, initial: 0}\n  - {id: T9, remove: true}\n"
    (line,) = refusal(from_yaml, text).splitlines()
    assert line.endswith("tanks[T9].remove: there is no such row in a `base` to remove")


def test_a_cycle_and_an_endless_chain_are_refused(tmp_path):
    (tmp_path / "a.yaml").write_text("base: b.yaml")
    (tmp_path / "b.yaml").write_text("base: ./a.yaml")
    assert "cycle: a.yaml -> b.yaml -> a.yaml" in refusal(load_scenario, tmp_path / "a.yaml")
    for link in range(limits.BASE_DEPTH + 2):
        (tmp_path / f"{link}.yaml").write_text(f"base: {link + 1}.yaml")
    assert "limit of 20 files" in refusal(load_scenario, tmp_path / "0.yaml")


def test_a_base_of_a_newer_format_is_refused(tmp_path):
    (tmp_path / "a.yaml").write_text("format: 2\nbase: tank-farm")
    (tmp_path / "b.yaml").write_text("format: 1\nbase: a.yaml")
    assert "a.yaml, line 1: format: 2 is newer" in refusal(load_scenario, tmp_path / "b.yaml")


def test_an_upload_can_name_an_example_but_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("private.yaml", "tank-farm"):
        save(load_scenario("pump-outage"), name)
    assert load_scenario({"base": "private.yaml"}).tank_farm.horizon_h == 12
    for base in ("private.yaml", str(tmp_path / "private.yaml"), "../examples/tank-farm.yaml"):
        assert "only a bundled" in refusal(load_upload, "a.yaml", f"base: {base}".encode())
        assert "only a bundled" in refusal(load_scenario, {"base": base}, trusted=False)
        assert "only a bundled" in refusal(load_scenario, base, trusted=False)
    assert load_upload("a.yaml", b"base: tank-farm").tank_farm.horizon_h == 24


def test_a_folder_of_other_things_does_not_hide_an_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tank-farm").mkdir()
    assert load_scenario("tank-farm").name == "Diesel tank farm"

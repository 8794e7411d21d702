"""The commands new, convert and fit."""

import json
import re
import sys

import numpy as np
import pytest
import yaml

from scenarios.examples import examples
from scenarios.files import load_scenario
from scenarios.random_values import RandomValue
from ullage.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command in an empty folder, and gives its exit status and what it printed."""
    monkeypatch.chdir(tmp_path)

    def command(line):
        monkeypatch.setattr(sys, "argv", ["ullage", *line.split()])
        with pytest.raises(SystemExit) as end:
            main()
        printed = capsys.readouterr()
        return end.value.code or 0, printed.out or printed.err

    return command


@pytest.fixture
def history(tmp_path):
    hours = np.random.default_rng(1).exponential(40, 1000)
    rows = "".join(f"{'=A1' if i % 2 else '[bold]B'},{h}\n" for i, h in enumerate(hours))
    (tmp_path / "log.csv").write_text(f"Pump,Hours\n{rows}C,\n")


@pytest.mark.parametrize("name", examples())
def test_a_new_file_loads_from_its_new_place(run, name):
    for target in ("mine.yaml", "mine/"):
        assert run(f"new {name} {target}")[0] == 0
        assert load_scenario(target) == load_scenario(name)


def test_new_keeps_comments_and_does_not_overwrite(run, tmp_path):
    run("new pump-outage mine.yaml")
    assert run("new tank-farm mine.yaml") == (
        2,
        "error: mine.yaml: already exists; give --force to replace it\n",
    )
    assert (tmp_path / "mine.yaml").read_text().startswith("# The lot needs")
    assert run("new tank-farm mine.yaml --force")[0] == 0
    assert load_scenario("mine.yaml").name == "Diesel tank farm"
    assert "did you mean 'tank-farm'" in run("new tankfarm other.yaml")[1]


def test_convert_merges_the_base_in(run, tmp_path):
    (tmp_path / "a.yaml").write_text("base: tank-farm\nname: =SUM(A1)\n")
    for step in ("a.yaml b.xlsx", "b.xlsx c/", "c d.yaml"):
        assert run(f"convert {step}")[0] == 0
    original = yaml.safe_load(examples()["tank-farm"].read_text())
    del original["description"]
    assert yaml.safe_load((tmp_path / "d.yaml").read_text()) == original | {"name": "=SUM(A1)"}
    assert run("convert a.yaml b.xslx")[0] == 2


def test_fit_prints_what_it_skipped_and_what_to_paste(run, history):
    status, printed = run("fit log.csv --column hours")
    assert status == 0
    assert "Skipped 1 (blank): B1002" in printed
    value, fuzzy = re.findall(r"(?:Random value|Fuzzy trapezoid): +(.*)", printed)
    assert RandomValue.parse(yaml.safe_load(value)).mean == pytest.approx(40, rel=0.1)
    assert list(yaml.safe_load(fuzzy)) == ["a", "b", "c", "d"]


def test_fit_by_group_as_json_with_a_plot(run, history, tmp_path):
    status, printed = run("fit log.csv --column hours --by pump --json --plot fit.svg")
    groups = json.loads(printed)["groups"]
    assert status == 0
    assert [(g["group"], g["count"]) for g in groups] == [("=A1", 500), ("[bold]B", 500)]
    plot = (tmp_path / "fit.svg").read_text()
    assert all(group["random_value"] in plot for group in groups)

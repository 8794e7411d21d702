"""The manual is true: its commands and code run, its links lead somewhere, its reference is fresh.

On each page, in order: a `yaml` block that opens with `# name.yaml` is saved, the `ullage` lines
of a `sh` block are run, and a `python` block is executed. A `console` block is only shown.
"""

import json
import re
import shlex
import sys
from pathlib import Path

import jsonschema
import pytest
import yaml

from scenarios.examples import examples
from ullage import reference
from ullage.cli import main
from ullage.training.exercise import read_exercise

ROOT = Path(__file__).parents[1]
PAGES = {
    str(p.relative_to(ROOT)): p.read_text("utf-8")
    for p in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
}
BLOCK = re.compile(r"^```(yaml|sh|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [name for name, text in PAGES.items() if BLOCK.search(text)])
def test_the_commands_and_code_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for language, code in BLOCK.findall(PAGES[page]):
        if language == "python":
            exec(code, {})
        elif named := re.match(r"# (\S+\.yaml)\n", code):
            Path(named[1]).write_text(code, "utf-8")
        for line in re.findall(r"^ullage .*", code, re.MULTILINE) if language == "sh" else ():
            monkeypatch.setattr(sys, "argv", shlex.split(line, comments=True))
            with pytest.raises(SystemExit) as stop:
                main()
            assert stop.value.code == 0, line


def test_the_manuals_exercise_is_one():
    ((_, code),) = BLOCK.findall(PAGES["docs/training.md"])
    assert [pause.at_h for pause in read_exercise("manual", code.encode()).rounds] == [3, 6]


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`]*`", "", PAGES[page])
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = (ROOT / page).parent / path if path else ROOT / page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_reference_is_what_the_schema_gives():
    for name, text in reference.pages().items():
        assert (ROOT / "docs" / name).read_text("utf-8") == text, "run `make docs`"


def test_the_json_schema_takes_every_example_and_refuses_a_slip():
    schema = jsonschema.Draft202012Validator(json.loads(reference.pages()["scenario.schema.json"]))
    for path in examples().values():
        schema.validate(yaml.safe_load(path.read_text("utf-8")))
    assert not schema.is_valid({"tank_farm": {"horizon_h": 24}})
    assert schema.is_valid({"base": "tank-farm", "tank_farm": {"horizon_h": 24}})
    assert not schema.is_valid({"base": "tank-farm", "tank_farm": {"horizon": 24}})
    assert not schema.is_valid({"base": "tank-farm", "tank_farm": {"horizon_h": -1}})

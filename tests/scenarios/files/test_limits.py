"""Past a limit, the refusal names it. Any other input gives a result or a clean error."""

import contextlib
import json
import math
import random
import re
from pathlib import Path

import numpy as np
import pytest

from scenarios import limits
from scenarios.errors import InputError
from scenarios.files import load_scenario, load_upload, to_bytes
from scenarios.random_values import PARAMETERS, RandomValue
from tests.files import FARM, refusal, unzipped, workbook, zipped

LAUGHS = "a0: &a0 [x]\n" + "".join(f"a{i}: &a{i} [{f'*a{i - 1},' * 9}]\n" for i in range(1, 12))
ALIAS_TOWER = "a0: &a0 [x]\n" + "".join(f"a{i}: &a{i} [*a{i - 1}]\n" for i in range(1, 50))
PIECES = [
    *"\"',;\t\n\r=()[]{}:#*&!%-.e\\\0\xa0é",
    *["", "nan", "1e999", "1,250", "9" * 5000, "id", "key", "base", "remove", "null", "<<", "0"],
]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.yaml", "a: " + "[" * 100_000, "limit of 30 levels"),
        ("a.yaml", "a:\n" + "- " * 100_000, "a: is nested deeper than the limit of 30 levels"),
        ("a.yaml", ALIAS_TOWER, "limit of 30 levels"),
        ("a.json", '{"a":' + "[" * 100_000, "limit of 30 levels"),
        ("a.json", '{"a":' + "[" * 40 + "]" * 40 + "}", "a: is nested deeper"),
        ("a.yaml", LAUGHS, "a6: aliases repeat more values than the limit of 1,000,000"),
        ("a.yaml", f"a: &a {'x' * 10**6}\nb: [{'*a,' * 100}]", "b: aliases repeat"),
    ],
    ids=range(7),
)
def test_nesting_and_aliases(name, text, message):
    assert message in refusal(load_upload, name, text.encode())


def test_file_size(tmp_path):
    with (tmp_path / "a.yaml").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    assert "limit on file size, 50,000,000" in refusal(load_scenario, tmp_path / "a.yaml")


def test_unpacked_size(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10**6)
    content = zipped(unzipped(workbook({"settings": []})) | {"xl/padding": bytes(10**6)})
    assert "limit on unpacked size is 1,000,000" in refusal(load_upload, "a.xlsx", content)


def test_rows_in_every_form():
    over = limits.ROWS + 100
    parts = unzipped(workbook({"tank_farm.tanks": [["id"]]}))
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = parts[sheet].replace(b"</row>", b"</row>" + b"<row><c><v>1</v></c></row>" * over)
    files = {
        "a.yaml": f"{FARM}    [{'1,' * over}]".encode(),
        "a.json": json.dumps({"tank_farm": {"tanks": [1] * over}}).encode(),
        "a.zip": zipped({"tank_farm.tanks.csv": "id\n" * over}),
        "a.xlsx": zipped(parts),
    }
    for name, content in files.items():
        message = refusal(load_upload, name, content)
        assert "tank_farm.tanks" in message
        assert "more rows than the limit of 200,000" in message


def test_columns():
    content = zipped({"tank_farm.tanks.csv": "id" + ",x" * limits.COLUMNS})
    assert "more columns than the limit" in refusal(load_upload, "a.zip", content)


def mutated(content, rng):
    """With a few of its words or marks replaced."""
    words = re.split(rb"(\W)", content)
    for _ in range(rng.randint(1, 4)):
        words[rng.randrange(len(words))] = rng.choice(
            [rng.choice(PIECES).encode(), rng.choice(words)]
        )
    return b"".join(words)


@pytest.mark.parametrize(
    ("form", "trials"), [("zip", 300), ("xlsx", 60), ("yaml", 300), ("json", 200)]
)
def test_fuzzed_files_give_results_or_clean_errors(form, trials):
    rng = random.Random(1)
    names = ("tank-farm", "harbor", "kinshasa", "newsvendor")
    originals = [to_bytes(load_scenario(name), form) for name in names]
    read = 0
    for trial in range(trials):
        content = rng.choice(originals)
        if form in ("zip", "xlsx") and trial % 10:
            parts = unzipped(content)
            name = rng.choice([n for n in parts if Path(n).suffix == ".csv" or "/sheet" in n])
            content = zipped(parts | {name: mutated(parts[name], rng)})
        else:
            content = mutated(content, rng)
        with contextlib.suppress(InputError):
            read += bool(load_upload(f"a.{form}", content).systems)
    assert 0 < read < trials


def test_fuzzed_random_values_give_finite_draws_or_clean_errors():
    rng = random.Random(1)
    numbers = ["0", "1", "2.5", "-1", "1e18", "1e-300", "5e-324", "0.05", "1e-9", "-1e18"]
    read = 0
    for _ in range(4000):
        parameters = sorted(rng.choices(numbers, k=rng.randint(1, 4)), key=float)
        parameters = parameters[:: rng.choice([1, -1])]
        text = f"{rng.choice(list(PARAMETERS))}({', '.join(parameters)})".encode()
        try:
            value = RandomValue.parse(rng.choice([text, mutated(text, rng)]).decode())
        except ValueError:
            continue
        read += 1
        draws = value.sample(np.random.default_rng(1), 5)
        assert np.isfinite(draws).all() and (draws >= 0).all() and math.isfinite(value.mean), value
        assert RandomValue.parse(str(value)) == value
    assert 100 < read < 4000


def test_the_manual_states_the_limits_that_hold():
    manual = (Path(__file__).parents[3] / "docs/limits.md").read_text(encoding="utf-8")
    stated = re.findall(r"\| ([\d,e]+) \| `(\w+)` \|", manual)
    assert len(stated) > 20
    for value, name in stated:
        assert float(value.replace(",", "")) == getattr(limits, name), name

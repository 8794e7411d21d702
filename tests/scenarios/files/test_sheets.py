"""Users' text stays text in what is written."""

import csv
import io
import tempfile

import numpy as np
import openpyxl
import pytest

from scenarios.files.csv_reader import read_csv
from scenarios.files.sheets import csv_bytes, workbook_bytes
from scenarios.files.xlsx_reader import read_workbook
from tests.files import refusal

FORMULAS = ["=SUM(A1)", "+1", "-1+2", "@cmd", "\t=1", " =1"]
TEXTS = [*FORMULAS, "'=1", "#N/A", "</script>", "a;b", 'a"b', "a\rb", "\x1b[2J", "_x000D_", "é"]


def is_header(text):
    return text == "name"


def test_no_cell_of_a_csv_file_can_run_and_numbers_stay_numbers():
    content = csv_bytes([[*FORMULAS, -1.5, np.int64(-2), np.float64(0.25), None]])
    (row,) = csv.reader(io.StringIO(content.decode()))
    assert row == [*(f"'{text}" for text in FORMULAS), "-1.5", "-2", "0.25", ""]


def test_text_comes_back_unchanged():
    rows = [["name", "size"], *([text, "x"] for text in TEXTS)]
    from_workbook = read_workbook(workbook_bytes({"a": rows}), "a.xlsx")["a"](is_header)
    for sheet in (from_workbook, read_csv(csv_bytes(rows), "a.csv", is_header)):
        assert [cells for _, cells in sheet.rows] == rows


def test_a_workbook_holds_no_formula_and_every_digit():
    numbers = [-1.5, 0.1 + 0.2, 5e-324, 123456789012345680.0]
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes({"a": [TEXTS, numbers]})))
    texts, saved = book["a"].rows
    assert {cell.data_type for cell in texts} == {"s"}
    assert [cell.value for cell in saved[: len(numbers)]] == numbers


def test_sheet_names_are_made_legal_and_unique():
    names = ["a/b", "A:B", "x" * 40, "x" * 41, "", "History"]
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes({name: [["a"]] for name in names})))
    assert book.sheetnames == ["a b", "A B 2", "x" * 31, "x" * 29 + " 2", "Sheet", "History 2"]


@pytest.mark.parametrize("text", ["x" * 32_768, "\x01" * 5_000])
def test_text_too_long_for_a_cell_is_refused_rather_than_cut(text):
    assert "sheet a, cell B1" in refusal(workbook_bytes, {"a": [["x", text]]})


def test_a_workbook_needs_no_room_in_the_temporary_folder(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes({"a": [["x"], [1]], "b": []})))
    assert list(book["a"].values) == [("x",), (1,)]

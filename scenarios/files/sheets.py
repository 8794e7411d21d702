"""Rows out, as a workbook or a CSV file, in which users' text can never run as a formula."""

import io
import math
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any

from scenarios.errors import InputError
from scenarios.files.grid import column_letters
from scenarios.files.numbers import tidy

Rows = Sequence[Sequence[object]]

NAME_CHARACTERS = 31
_CELL_CHARACTERS = 32_767
_SHEET_ROWS = 1_048_576
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[-=+@])")
_FORCED_TEXT = re.compile(r'="([^"]*)"')
_NEEDS_QUOTES = re.compile(r'[,;|"\t\r\n]|^\s|\s$')
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


class Noted(str):
    """Text with a note, which a workbook shows when the pointer rests on its cell."""

    note: str

    def __new__(cls, text: str, note: str) -> "Noted":
        noted = super().__new__(cls, text)
        noted.note = note
        return noted


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """UTF-8 with commas. Text that a spreadsheet would run gets an apostrophe in front."""
    text = "".join(",".join(map(_csv_cell, row)) + "\r\n" for row in rows)
    # Excel needs the byte-order mark to see UTF-8; scripts are happier without it.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")


def unguarded(text: str) -> str:
    """A CSV cell without its apostrophe, or without the `="007"` that keeps Excel off it."""
    if text.startswith("'") and _FORMULA.match(text):
        return text[1:]
    forced = text.startswith("=") and _FORCED_TEXT.fullmatch(text)
    return forced[1] if forced else text


def _plain(cell: object) -> str | float | None:
    if cell is None or isinstance(cell, bool | str):
        return cell
    if isinstance(cell, Integral):
        return int(cell)
    if isinstance(cell, Real):
        return tidy(float(cell)) if math.isfinite(cell) else None
    return str(cell)


def _csv_cell(cell: object) -> str:
    value = _plain(cell)
    if not isinstance(value, str):
        return "" if value is None else repr(value).lower()
    text = f"'{value}" if _FORMULA.match(value) else value
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def zipped_csv_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """A folder of CSV files as one download."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, rows in sheets.items():
            archive.writestr(f"{name}.csv", csv_bytes(rows))
    return file.getvalue()


def workbook_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """One sheet for each name, made legal and unique. The first row of each is its header."""
    import openpyxl

    from scenarios.files.xlsx_writer import finished

    for name, rows in sheets.items():
        _refuse_oversize(name, rows)
    book = openpyxl.Workbook(write_only=True)
    for title, rows in zip(sheet_titles(sheets), sheets.values(), strict=True):
        _fill(book.create_sheet(title), rows)
    return finished(book)


def sheet_titles(names: Iterable[str]) -> list[str]:
    titles: list[str] = []
    taken = {"history"}  # Excel keeps this name for itself
    for name in names:
        legal = "".join(c if c.isprintable() and c not in "[]:*?/\\" else " " for c in name)
        title = stem = legal.strip("' ")[:NAME_CHARACTERS].strip("' ") or "Sheet"
        copy = 1
        while title.casefold() in taken:
            copy += 1
            title = f"{stem[: NAME_CHARACTERS - len(str(copy)) - 1]} {copy}"
        taken.add(title.casefold())
        titles.append(title)
    return titles


def unescaped(text: str) -> str:
    """A workbook spells what XML cannot hold as `_x000D_`."""
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def _escaped(text: str) -> str:
    return _NOT_XML.sub(lambda character: f"_x{ord(character[0]):04X}_", text)


def _refuse_oversize(name: str, rows: Rows) -> None:
    if len(rows) > _SHEET_ROWS:
        raise InputError(f"sheet {name}: is over Excel's limit of {_SHEET_ROWS:,} rows; use CSV")
    for number, row in enumerate(rows, 1):
        for column, cell in enumerate(row):
            if isinstance(cell, str) and len(_escaped(cell)) > _CELL_CHARACTERS:
                raise InputError(
                    f"sheet {name}, cell {column_letters(column)}{number}: is over Excel's limit "
                    f"of {_CELL_CHARACTERS:,} characters in a cell; use CSV, YAML or JSON"
                )


def _fill(sheet: Any, rows: Rows) -> None:
    from openpyxl.styles import Font

    from scenarios.files.xlsx_writer import start_rows

    widths: dict[int, int] = {}
    for row in rows[:200]:
        for column, cell in enumerate(row):
            widths[column] = max(widths.get(column, 8), len(str(_plain(cell))))
    for column, width in widths.items():
        sheet.column_dimensions[column_letters(column)].width = min(width + 3, 60)
    sheet.freeze_panes = "A2"
    start_rows(sheet)
    for number, row in enumerate(rows):
        cells = [_workbook_cell(sheet, _plain(cell)) for cell in row]
        for cell in filter(None, cells if number == 0 else ()):
            cell.font = Font(name="Calibri", size=11, bold=True)
        sheet.append(cells)


def _workbook_cell(sheet: Any, value: str | float | None) -> Any:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.comments import Comment

    if value is None:
        return None
    if isinstance(value, bool):
        return WriteOnlyCell(sheet, value)
    if not isinstance(value, str):
        cell = WriteOnlyCell(sheet, repr(value))  # openpyxl itself would round to 16 digits
        cell.data_type = "n"
        return cell
    cell = WriteOnlyCell(sheet, _escaped(value))
    cell.data_type = "s"
    if _FORMULA.match(value) or value[:1].isdigit():
        cell.quotePrefix = True  # still text after someone edits the cell
    if isinstance(value, Noted):
        cell.comment = Comment(value.note, "Ullage", height=130, width=340)
    return cell

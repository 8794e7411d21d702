"""Excel workbooks in. A formula counts as the value that was saved with it."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

from scenarios import limits
from scenarios.document import Unreadable
from scenarios.errors import InputError
from scenarios.files.content import reason, too_many_cells, too_many_rows
from scenarios.files.grid import HEADER_WITHIN, Book, Cell, Known, Row, Sheet, filled
from scenarios.files.sheets import unescaped

_UNSAVED = Unreadable(
    "is a formula with no saved value; open the workbook in a spreadsheet program and save it"
)
_FILLED_ROW = re.compile(rb"</(?:v|is)></c></row>")


def read_workbook(content: bytes, source: str, most_rows: int = limits.ROWS) -> Book:
    """The caller has checked the unpacked size."""
    import openpyxl

    @cache
    def opened(values: bool) -> Any:
        file = io.BytesIO(content)
        return openpyxl.load_workbook(file, read_only=True, data_only=values, keep_links=False)

    def read(name: str, _: Known) -> Sheet:
        place = f"{source}, sheet {name}"
        with _reading(place):
            _refuse_long(opened(False)[name], place, most_rows)
            rows = list(_rows(opened(False)[name], place, most_rows))
            # openpyxl gives formulas or their values, and only both tell unsaved from empty.
            if any(_UNSAVED in cells for _, cells in rows):
                rows = list(_with_saved_values(rows, opened(True)[name]))
        return Sheet(place, rows)

    with _reading(source):
        return {sheet.title: partial(read, sheet.title) for sheet in opened(False).worksheets}


@contextmanager
def _reading(place: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not data
            yield
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part provokes
        raise InputError(f"{place}: is damaged, or is not a workbook: {reason(error)}") from error


def _refuse_long(sheet: Any, place: str, most_rows: int) -> None:
    """Counting rows in the raw XML takes a moment, where parsing them would take a minute."""
    with sheet._get_source() as xml:
        count = sum(len(_FILLED_ROW.findall(part)) for part in iter(lambda: xml.read(2**22), b""))
    if count > most_rows + HEADER_WITHIN:
        raise too_many_rows(place, most_rows)


def _numbered(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # some programs state a wrong size
    return enumerate(sheet.iter_rows(), 1)


def _rows(sheet: Any, place: str, most_rows: int) -> Iterator[Row]:
    seen = kept = 0
    for number, row in _numbered(sheet):
        cells = [_value(cell) for cell in row]
        # A workbook stores a text once, however many cells repeat it.
        characters = sum(len(cell) for cell in cells if isinstance(cell, str))
        seen += max(len(cells), 1) + characters // limits.CHARACTERS_A_VALUE
        if seen > limits.CELLS:
            raise too_many_cells(place)
        if filled(cells):
            kept += 1
            if kept > most_rows + HEADER_WITHIN:
                raise too_many_rows(place, most_rows)
            yield number, cells


def _with_saved_values(rows: list[Row], sheet: Any) -> Iterator[Row]:
    by_number = dict(rows)
    for number, row in _numbered(sheet):
        cells = by_number.get(number, [])
        for column, (cell, saved) in enumerate(zip(cells, row, strict=False)):
            if cell is _UNSAVED and (saved.value is not None or saved.data_type == "str"):
                cells[column] = _value(saved)
        if filled(cells):
            yield number, cells


def _value(cell: Any) -> Cell:
    value: Cell = cell.value
    if cell.data_type == "f":
        return _UNSAVED
    if cell.data_type == "e":
        return Unreadable(f"holds the error {value}")
    if isinstance(value, str):
        return unescaped(value)
    if type(value) is int and cell.has_style and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))  # an id that is shown as 007
    return value

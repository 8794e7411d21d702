"""Finding the named columns in a CSV file or a workbook of history."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from scenarios import limits
from scenarios.errors import InputError, suggestion
from scenarios.files.cells import as_text
from scenarios.files.content import read_bytes
from scenarios.files.csv_reader import read_csv
from scenarios.files.grid import HEADER_WITHIN, Book, Row, Sheet, filled, folded, is_blank
from scenarios.files.reading import open_book

HistorySource = str | Path | tuple[str, bytes]
"""A path, or the name and content of an upload."""


@dataclass(frozen=True)
class Columns:
    """The rows below the header, and each wanted column's index and name as the file spells it."""

    sheet: Sheet
    body: list[Row]
    width: int
    indexes: list[int]
    names: list[str]


def columns_of(source: HistorySource, sheet: str | None = None) -> list[str]:
    """The names in the header, for a person to choose from."""
    book = _open(source, sheet)
    return list(dict.fromkeys(name for read in book.values() for name in _names(read(_nothing))))


def find_columns(source: HistorySource, wanted: Sequence[str], sheet: str | None) -> Columns:
    """In the first sheet that has the first of them."""
    keys = set(map(_key, wanted))

    def known(text: str) -> bool:
        return _key(text) in keys

    book = _open(source, sheet)
    for read in book.values():
        found = read(known)
        at = found.header(known)
        if at is not None and _key(wanted[0]) in (_key(as_text(c)) for c in found.rows[at][1]):
            header = found.rows[at][1]
            names = ["" if is_blank(cell) else as_text(cell) for cell in header]
            indexes = [_index(name, names, found.place) for name in wanted]
            body = [row for row in found.rows[at + 1 :] if row[1] != header]
            return Columns(found, body, len(header), indexes, [names[i] for i in indexes])
    raise _no_column(wanted[0], columns_of(source, sheet), name_of(source))


def name_of(source: HistorySource) -> str:
    return source[0] if isinstance(source, tuple) else str(source)


def _open(source: HistorySource, sheet: str | None) -> Book:
    name = name_of(source)
    content = source[1] if isinstance(source, tuple) else read_bytes(Path(source))
    book = open_book(content, name, limits.HISTORY_ROWS)
    if book is None:
        return {name: partial(read_csv, content, name, most_rows=limits.HISTORY_ROWS)}
    chosen = {
        title: read for title, read in book.items() if not sheet or _key(title) == _key(sheet)
    }
    if not chosen:
        raise InputError(f"{name}: has no sheet '{sheet}'; the sheets are {', '.join(book)}")
    return chosen


def _key(name: str) -> str:
    return folded(name) or name.strip()


def _nothing(_: str) -> bool:
    return False


def _names(sheet: Sheet) -> list[str]:
    """With no name to look for, the header is the first of the fullest rows near the top."""
    top = [cells for _, cells in sheet.rows[:HEADER_WITHIN]]
    return [as_text(cell) for cell in max(top, key=filled, default=[]) if not is_blank(cell)]


def _index(name: str, names: list[str], place: str) -> int:
    found = [i for i, other in enumerate(names) if other == name]
    found = found or [i for i, other in enumerate(names) if _key(other) == _key(name)]
    if not found:
        raise _no_column(name, [other for other in names if other], place)
    if len(found) > 1:
        raise InputError(f"{place}: has {len(found)} columns named '{name}'; rename all but one")
    return found[0]


def _no_column(name: str, names: list[str], place: str) -> InputError:
    if not names:
        return InputError(f"{place}: is empty")
    hint = suggestion(name, names) or f"; the columns are {', '.join(names):.600}"
    return InputError(f"{place}: has no column '{name}'{hint}")

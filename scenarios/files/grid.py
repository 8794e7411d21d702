"""A sheet as it was read, from a workbook or a CSV file: rows of cells, and where each stood."""

import datetime
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from scenarios.document import Unreadable

Cell = str | float | datetime.date | datetime.time | datetime.timedelta | Unreadable | None
Row = tuple[int, list[Cell]]
"""A row's number, from 1, and its cells."""
Known = Callable[[str], bool]
"""Whether a text names a column that the caller is looking for."""

HEADER_WITHIN = 50
"""How many filled rows are searched for the header."""
TOTAL = re.compile(r"\b(?:(?:grand |sub)?totals?|totale|sum|summe|gesamt)\b:?", re.IGNORECASE)
_UNSEEN = str.maketrans("\xa0\u202f", "  ", "\u200b\u200e\u200f\ufeff")


@dataclass(frozen=True)
class Sheet:
    """Only the rows that hold something. `delimiter` is empty for a workbook."""

    place: str
    rows: list[Row]
    delimiter: str = ""

    def at(self, row: int, column: int) -> str:
        return f"{self.place}, cell {column_letters(column)}{row}"

    def header(self, known: Known) -> int | None:
        """The index of the row with the most known names, below any titles."""
        scores = [
            (len({c for c in cells if isinstance(c, str) and known(c)}), filled(cells) > 1)
            for _, cells in self.rows[:HEADER_WITHIN]
        ]
        best = max(scores, default=(0, False))
        return scores.index(best) if best[0] else None


Book = Mapping[str, Callable[[Known], Sheet]]
"""Sheets by name. Each is read on demand, so a planner's own sheets cost nothing."""


def column_letters(column: int) -> str:
    """0 is A, 26 is AA."""
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def cleaned(text: str) -> str:
    """Without what copying and pasting leave unseen, so that names which look alike are equal."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_UNSEEN))
    return text.strip()


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cleaned(cell))


def filled(cells: list[Cell]) -> int:
    return sum(not is_blank(cell) for cell in cells)


def cell_at(cells: list[Cell], column: int) -> Cell:
    """The cell, or None if it is blank or the row ends before it."""
    return None if column >= len(cells) or is_blank(cells[column]) else cells[column]


def folded(name: str) -> str:
    """What `Due (h)`, `due h` and `due_h` have in common."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())

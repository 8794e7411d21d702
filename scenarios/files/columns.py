"""Cells waiting to be read, until all the sheets have shown how they write numbers."""

from dataclasses import dataclass, field

from scenarios.document import Located
from scenarios.files.cells import from_cell, holds_numbers
from scenarios.files.grid import Cell, Sheet
from scenarios.files.numbers import Notation, marks_shown
from scenarios.shapes import Shape


@dataclass
class Column:
    """Cells that share a notation, each with the mapping and the key that it will go to."""

    sheet: Sheet
    entries: list[tuple[Located, str, Shape, Cell]] = field(default_factory=list)

    def add(self, into: Located, key: str, shape: Shape, cell: Cell, place: str) -> None:
        into.put(key, None, place)
        self.entries.append((into, key, shape, cell))

    def marks(self) -> set[str]:
        return marks_shown(cell for *_, shape, cell in self.entries if holds_numbers(shape))


def read_cells(columns: list[Column]) -> None:
    """A number such as 1,250 is settled by its column, else its sheet, else sheets like it."""
    marks = [column.marks() for column in columns]
    by_sheet: dict[str, set[str]] = {}
    by_delimiter: dict[str, set[str]] = {}
    for column, shown in zip(columns, marks, strict=True):
        by_sheet.setdefault(column.sheet.place, set()).update(shown)
        by_delimiter.setdefault(column.sheet.delimiter, set()).update(shown)
    for column, shown in zip(columns, marks, strict=True):
        delimiter = column.sheet.delimiter
        evidence = shown, by_sheet[column.sheet.place], by_delimiter[delimiter]
        notation = Notation.settled_by(*evidence, delimiter=delimiter)
        for into, key, shape, cell in column.entries:
            into[key] = from_cell(cell, shape, notation)

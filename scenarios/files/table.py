"""One sheet as the rows of one table: its header is found, and its columns matched to fields."""

import math

from pydantic.fields import FieldInfo

from scenarios.document import Located
from scenarios.errors import suggestion
from scenarios.fields import Record
from scenarios.files.cells import as_text, holds_numbers
from scenarios.files.columns import Column
from scenarios.files.grid import TOTAL, Cell, Row, Sheet, cell_at, filled, folded
from scenarios.files.layout import find_field
from scenarios.files.numbers import readings
from scenarios.shapes import Shape, shapes

_REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks")
_REMOVE = Shape("remove", "value", bool, FieldInfo())
_Field = tuple[str, Shape]


def names_a_column(kind: type[Record], text: str) -> bool:
    return _field(kind, text) is not None


def _field(kind: type[Record], name: str) -> _Field | None:
    if name.lstrip().startswith("#"):
        return None
    if folded(name) == "remove":
        return "remove", _REMOVE
    found = find_field(kind, name)
    return (found[0][-1], found[1]) if found else None


class Table:
    """`rows` get their values when `columns` are read. A variant need not have every column."""

    def __init__(self, kind: type[Record], sheet: Sheet, is_variant: bool) -> None:
        self.kind = kind
        self.sheet = sheet
        self.rows: list[Located] = []
        self.columns: list[Column] = []
        self.faults: list[str] = []
        at = sheet.header(lambda text: names_a_column(kind, text))
        if at is None:
            if sheet.rows:
                self.faults.append(f"{sheet.place}: has no header of {', '.join(shapes(kind))}")
            return
        header = sheet.rows[at]
        body = [row for row in sheet.rows[at + 1 :] if row[1] != header[1] or len(row[1]) == 1]
        fields = self._fields(header, body)
        if body and not self.faults and not is_variant:
            self._require_columns(header, fields)
        self._refuse_rows_above(sheet.rows[:at], fields)
        self._refuse_total(body, fields)
        self._add_rows(body, fields)

    def _fields(self, header: Row, body: list[Row]) -> dict[int, _Field]:
        """The field of each column that has one."""
        first_filled: dict[int, int] = {}
        for number, cells in body:
            for index in range(len(cells)):
                if index not in first_filled and cell_at(cells, index) is not None:
                    first_filled[index] = number
        fields: dict[int, _Field] = {}
        for index in sorted({*range(len(header[1])), *first_filled}):
            cell = cell_at(header[1], index)
            name, place = as_text(cell), self.sheet.at(header[0], index)
            found = None if cell is None else _field(self.kind, name)
            if found in fields.values():
                self.faults.append(f"{place}: {name}: is a duplicate column")
            elif found:
                fields[index] = found
            elif index not in first_filled or name.startswith("#") or folded(name) in _REMARKS:
                continue
            elif cell is None:
                delimiter = self.sheet.delimiter
                hint = f"; quote what holds '{delimiter}'" if delimiter else ""
                place = self.sheet.at(first_filled[index], index)
                self.faults.append(f"{place}: is in a column with no header{hint}")
            else:
                known = shapes(self.kind)
                hint = f"; the columns are {', '.join(known)}; start your own with #"
                hint = suggestion(name, known) or hint
                self.faults.append(f"{place}: {name:.60}: is not a known column{hint}")
        return fields

    def _require_columns(self, header: Row, fields: dict[int, _Field]) -> None:
        present = {key for key, _ in fields.values()}
        self.faults += [
            f"{self.sheet.place}, row {header[0]}: the column {key} is required"
            for key, shape in shapes(self.kind).items()
            if shape.field.is_required() and key not in present
        ]

    def _refuse_rows_above(self, above: list[Row], fields: dict[int, _Field]) -> None:
        """Sorting a sheet can move its header down, and the rows above would pass for titles."""
        required = [i for i, (_, shape) in fields.items() if shape.field.is_required()]
        numeric = [i for i, (_, shape) in fields.items() if holds_numbers(shape)]
        for number, cells in above:
            is_complete = all(cell_at(cells, index) is not None for index in required)
            if is_complete and sum(bool(readings(as_text(cell_at(cells, i)))) for i in numeric) > 1:
                self.faults.append(f"{self.sheet.place}, row {number}: is data above the header")

    def _refuse_total(self, body: list[Row], fields: dict[int, _Field]) -> None:
        """A last row of sums would otherwise pass for one more tank. Total is also a customer."""
        last_row = body[-1][1] if len(body) > 2 else []
        names = [cell_at(last_row, i) for i, (_, shape) in fields.items() if shape.item is str]
        if not TOTAL.fullmatch(" ".join(as_text(name) for name in names if name is not None)):
            return
        columns = [
            [_amount(cell_at(cells, index)) for _, cells in body]
            for index, (_, shape) in fields.items()
            if shape.item is float
        ]
        sums = [math.isclose(last, sum(above), rel_tol=1e-4) for *above, last in columns if last]
        if 2 * sum(sums) > len(sums):
            place = f"{self.sheet.place}, row {body[-1][0]}"
            self.faults.append(f"{place}: is a total of the rows above; remove it")

    def _add_rows(self, body: list[Row], fields: dict[int, _Field]) -> None:
        self.columns = [Column(self.sheet) for _ in fields]
        needed = sum(shape.field.is_required() for shape in shapes(self.kind).values())
        for number, cells in body:
            if needed > 1 and str(cells[0]).startswith("#") and filled(cells) == 1:
                continue  # a comment line
            row = Located(f"{self.sheet.place}, row {number}")
            for column, (index, (key, shape)) in zip(self.columns, fields.items(), strict=True):
                if (cell := cell_at(cells, index)) is None:
                    row.places[key] = self.sheet.at(number, index)
                else:
                    column.add(row, key, shape, cell, self.sheet.at(number, index))
            if row:
                self.rows.append(row)


def _amount(cell: Cell) -> float:
    return min(readings(as_text(cell)).values(), key=abs, default=0.0)

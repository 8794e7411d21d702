"""Sheets as people keep them, turned into the same raw data that a YAML file gives."""

import difflib
from dataclasses import dataclass, field

from pydantic.fields import FieldInfo

from scenarios.document import Located, Unreadable
from scenarios.errors import InputError, suggestion
from scenarios.fields import Record
from scenarios.files.cells import EMPTY_RECORD, as_text, from_cell, holds_numbers, unquoted
from scenarios.files.grid import Book, Cell, Row, Sheet, cell_at, folded
from scenarios.files.layout import SETTINGS, Keys, find_field, find_table, tables, walk
from scenarios.files.numbers import Notation, marks_shown
from scenarios.shapes import Shape, shapes

_REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks")
_BASE = Shape("base", "value", str, FieldInfo())
_REMOVE = Shape("remove", "value", bool, FieldInfo())


@dataclass(frozen=True)
class Setting:
    name: str
    cell: Cell
    place: str


@dataclass
class _Column:
    """Cells that share a notation, each with the mapping and the key that it will go to."""

    sheet: Sheet
    entries: list[tuple[Located, str, Shape, Cell]] = field(default_factory=list)

    def add(self, into: Located, key: str, shape: Shape, cell: Cell, place: str) -> None:
        into.put(key, None, place)
        self.entries.append((into, key, shape, cell))

    def marks(self) -> set[str]:
        return marks_shown(cell for *_, shape, cell in self.entries if holds_numbers(shape))


def read_settings(book: Book) -> tuple[Sheet, list[Setting]]:
    """The rows of `settings` that have a value. Its header may be missing."""
    names = [name for name in book if folded(name) == SETTINGS]
    sheet = book[names[0]](_is_setting_header) if names else Sheet("", [])
    if len(names) > 1:
        raise InputError(f"{sheet.place}: {names[1]} holds the settings too; keep one")
    at = sheet.header(_is_setting_header)
    header = [folded(as_text(cell)) for cell in sheet.rows[at][1]] if at is not None else []
    if sheet.rows and not {"key", "value"} <= set(header):
        raise InputError(f"{sheet.place}: needs a header with the columns key and value")
    settings = []
    for number, cells in sheet.rows[(at or 0) + 1 :]:
        key_at, value_at = header.index("key"), header.index("value")
        key, value = cell_at(cells, key_at), cell_at(cells, value_at)
        place = sheet.at(number, value_at)
        if as_text(key).startswith("#") or cells == sheet.rows[at or 0][1]:
            continue
        if sheet.delimiter and any(cell_at(cells, c) for c in range(len(header), len(cells))):
            value = Unreadable(f"runs on into the next cell; quote what holds '{sheet.delimiter}'")
        if key is None and value is not None:
            raise InputError(f"{place}: is a value with no key")
        if value is not None:
            settings.append(Setting(as_text(key), value, place))
    return sheet, settings


def _is_setting_header(text: str) -> bool:
    return folded(text) in ("key", "value")


def from_tables(
    kind: type[Record], book: Book, settings: tuple[Sheet, list[Setting]], source: str
) -> Located:
    reader = _Reader(kind, source)
    reader.add_settings(*settings)
    reader.add_tables(book)
    if reader.faults:
        raise InputError(*reader.faults[:100])
    if not reader.data:
        raise InputError(
            f"{source}: has no sheet or CSV file named {SETTINGS}, or after a table "
            f"such as {'.'.join(list(tables(kind))[-1])}; `ullage new` writes a template"
        )
    _read_cells(reader.columns)
    return reader.data


def _read_cells(columns: list[_Column]) -> None:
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


class _Reader:
    def __init__(self, kind: type[Record], source: str) -> None:
        self.kind = kind
        self.source = source
        self.data = Located(source)
        self.columns: list[_Column] = []
        self.faults: list[str] = []

    def _record(self, keys: Keys, place: str) -> Located:
        record = self.data
        for key in keys:
            if key not in record:
                record.put(key, Located(place), place)
            record = record[key]
        return record

    def add_settings(self, sheet: Sheet, settings: list[Setting]) -> None:
        self.columns.append(values := _Column(sheet))
        for setting in settings:
            name, cell, place = setting.name, setting.cell, setting.place
            keys, shape, is_entry = self._setting_field(name)
            if shape is None:
                known = [".".join(keys) for keys, _ in walk(self.kind)]
                fault = f"is not a known key{suggestion(name, known)}"
            elif shape.kind == "table":
                fault = "is a table, so it needs a sheet or file of its own"
            elif shape.kind in ("record", "mapping") and not is_entry:
                self._record(keys, sheet.place)
                if cell == EMPTY_RECORD:
                    continue
                fault = f"has parts; give each a row of its own, as {name}.PART"
            elif keys[-1] in (record := self._record(keys[:-1], sheet.place)):
                fault = f"is a duplicate key; see {record.places[keys[-1]].rpartition(', ')[2]}"
            else:
                values.add(record, keys[-1], shape, cell, place)
                continue
            self.faults.append(f"{place}: {name:.80}: {fault}")

    def _setting_field(self, name: str) -> tuple[Keys, Shape | None, bool]:
        """Its keys, its shape, and whether it is one entry of a mapping: `harbor.berths.A`."""
        if folded(name) == "base":
            return ("base",), _BASE, False
        parts = name.split(".", 4)
        for cut in range(1, len(parts)):
            found = find_field(self.kind, ".".join(parts[:cut]))
            if found and found[1].kind == "mapping":
                return (*found[0], unquoted(".".join(parts[cut:]))), found[1], True
        keys, shape = find_field(self.kind, name) or ((), None)
        return keys, shape, False

    def add_tables(self, book: Book) -> None:
        names: dict[Keys, str] = {}
        empty: dict[Keys, str] = {}
        for name, read in book.items():
            if (found := find_table(self.kind, name)) is None:
                continue
            keys, row_kind = found[0], found[1].item
            if names.setdefault(keys, name) != name:
                self.faults.append(f"{self.source}: {names[keys]} and {name} are the same table")
            sheet = read(lambda text, row=row_kind: bool(_column(row, text)))  # type: ignore[misc]
            if rows := self._rows(row_kind, sheet):
                self._record(keys[:-1], self.source).put(keys[-1], rows, sheet.place)
            else:
                empty[keys] = sheet.place
        # An empty sheet neither brings its system into being nor clears the base's rows.
        for keys, place in empty.items():
            if "base" not in self.data and (len(keys) == 1 or keys[0] in self.data):
                self._record(keys[:-1], place).put(keys[-1], [], place)
        missing = [keys for keys in tables(self.kind) if keys not in names]
        for name in book:
            if name not in names.values() and folded(name) != SETTINGS:
                self._refuse_if_misspelled(name, missing, book)

    def _refuse_if_misspelled(self, name: str, missing: list[Keys], book: Book) -> None:
        """Other sheets are the planner's own, but one meant as a table must not be lost."""
        wanted = {folded("".join(keys)): ".".join(keys) for keys in missing}
        if SETTINGS not in map(folded, book):
            wanted[SETTINGS] = SETTINGS
        close = [wanted[n] for n in difflib.get_close_matches(folded(name), wanted, 1, 0.85)]
        close += [
            ".".join(k) for k in missing if k[0] in self.data and folded(k[-1]) == folded(name)
        ]
        section = find_field(self.kind, name.partition(".")[0])
        if close:
            self.faults.append(f"{self.source}: {name} is not a table; did you mean '{close[0]}'?")
        elif section and section[1].kind == "record" and "." in name:
            known = [".".join(keys) for keys in tables(self.kind) if keys[0] == section[0][0]]
            self.faults.append(
                f"{self.source}: {name} is not a table; the tables are {', '.join(known)}, "
                f"and all else goes in {SETTINGS}"
            )

    def _rows(self, kind: type[Record], sheet: Sheet) -> list[Located]:
        at = sheet.header(lambda text: bool(_column(kind, text)))
        if at is None:
            if sheet.rows:
                self.faults.append(f"{sheet.place}: has no header of {', '.join(shapes(kind))}")
            return []
        header = sheet.rows[at]
        body = [row for row in sheet.rows[at + 1 :] if row[1] != header[1]]
        fields = self._fields(kind, sheet, header, body)
        columns = {index: _Column(sheet) for index in fields}
        self.columns += columns.values()
        rows = []
        for number, cells in body:
            row = Located(f"{sheet.place}, row {number}")
            for index, (key, shape) in fields.items():
                if (cell := cell_at(cells, index)) is None:
                    row.places[key] = sheet.at(number, index)
                else:
                    columns[index].add(row, key, shape, cell, sheet.at(number, index))
            if row:
                rows.append(row)
        return rows

    def _fields(
        self, kind: type[Record], sheet: Sheet, header: Row, body: list[Row]
    ) -> dict[int, tuple[str, Shape]]:
        """The field of each column that has one."""
        first_filled: dict[int, int] = {}
        for number, cells in body:
            for index in range(len(cells)):
                if index not in first_filled and cell_at(cells, index) is not None:
                    first_filled[index] = number
        fields: dict[int, tuple[str, Shape]] = {}
        faults = []
        for index in sorted({*range(len(header[1])), *first_filled}):
            cell = cell_at(header[1], index)
            name, place = as_text(cell), sheet.at(header[0], index)
            if cell is None:
                if index in first_filled:
                    place = sheet.at(first_filled[index], index)
                    hint = f"; quote what holds '{sheet.delimiter}'" if sheet.delimiter else ""
                    faults.append(f"{place}: is in a column with no header{hint}")
            elif (found := _column(kind, name)) in fields.values():
                faults.append(f"{place}: {name}: is a duplicate column")
            elif found:
                fields[index] = found
            elif (
                index in first_filled and not name.startswith("#") and folded(name) not in _REMARKS
            ):
                hint = suggestion(name, shapes(kind)) or (
                    f"; the columns are {', '.join(shapes(kind))}; start your own with #"
                )
                faults.append(f"{place}: {name:.60}: is not a known column{hint}")
        if body and not faults and "base" not in self.data:
            present = {key for key, _ in fields.values()}
            faults = [
                f"{sheet.place}, row {header[0]}: the column {key} is required"
                for key, shape in shapes(kind).items()
                if shape.field.is_required() and key not in present
            ]
        self.faults += faults
        return fields


def _column(kind: type[Record], name: str) -> tuple[str, Shape] | None:
    if name.lstrip().startswith("#"):
        return None
    if folded(name) == "remove":
        return "remove", _REMOVE
    found = find_field(kind, name)
    return (found[0][-1], found[1]) if found else None

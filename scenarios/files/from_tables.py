"""Sheets as people keep them, turned into the same raw data that a YAML file gives."""

import difflib
from dataclasses import dataclass
from functools import partial

from pydantic.fields import FieldInfo

from scenarios.document import Located, Unreadable
from scenarios.errors import InputError, suggestion
from scenarios.fields import Record
from scenarios.files.cells import EMPTY_RECORD, as_text, unquoted
from scenarios.files.columns import Column, read_cells
from scenarios.files.grid import Book, Cell, Sheet, cell_at, folded
from scenarios.files.layout import SETTINGS, Keys, find_field, find_table, tables, walk
from scenarios.files.table import Table, names_a_column
from scenarios.shapes import Shape

_BASE = Shape("base", "value", str, FieldInfo())


@dataclass(frozen=True)
class Setting:
    name: str
    cell: Cell
    place: str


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
    read_cells(reader.columns)
    return reader.data


class _Reader:
    def __init__(self, kind: type[Record], source: str) -> None:
        self.kind = kind
        self.source = source
        self.data = Located(source)
        self.columns: list[Column] = []
        self.faults: list[str] = []

    def _record(self, keys: Keys, place: str) -> Located:
        record = self.data
        for key in keys:
            if key not in record:
                record.put(key, Located(place), place)
            record = record[key]
        return record

    def add_settings(self, sheet: Sheet, settings: list[Setting]) -> None:
        self.columns.append(values := Column(sheet))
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
            sheet = read(partial(names_a_column, row_kind))
            table = Table(row_kind, sheet, is_variant="base" in self.data)
            self.columns += table.columns
            self.faults += table.faults
            if rows := table.rows:
                self._record(keys[:-1], self.source).put(keys[-1], rows, sheet.place)
            elif found[1].field.default != ():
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

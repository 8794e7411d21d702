"""Where each field of a scenario or plan goes among sheets, read from the schema."""

import re
from collections.abc import Iterator
from functools import cache

from scenarios.fields import Record
from scenarios.files.grid import folded
from scenarios.files.sheets import NAME_CHARACTERS
from scenarios.shapes import Shape, shapes

SETTINGS = "settings"
Keys = tuple[str, ...]


def walk(kind: type[Record], above: Keys = ()) -> Iterator[tuple[Keys, Shape]]:
    """Every field outside the rows of tables; a record comes before its own fields."""
    for key, shape in shapes(kind).items():
        yield (*above, key), shape
        if shape.kind == "record":
            yield from walk(shape.item, (*above, key))


@cache
def fields_by_name(kind: type[Record]) -> dict[str, tuple[Keys, Shape]]:
    """By folded name, so that `Tank farm.Horizon h` finds `tank_farm.horizon_h`."""
    return {folded("".join(keys)): (keys, shape) for keys, shape in walk(kind)}


def find_field(kind: type[Record], name: str) -> tuple[Keys, Shape] | None:
    """The field that a header or a key names. A unit in brackets may follow: `Capacity (m3)`."""
    known = fields_by_name(kind)
    return known.get(folded(name)) or known.get(folded(re.split(r"[(\[]", name)[0]))


def find_table(kind: type[Record], sheet: str) -> tuple[Keys, Shape] | None:
    """The table that a sheet's name stands for, whole or cut to Excel's length."""
    for keys, shape in tables(kind).items():
        name = ".".join(keys)
        if folded(sheet) in (folded(name), folded(name[:NAME_CHARACTERS])):
            return keys, shape
    return None


@cache
def tables(kind: type[Record]) -> dict[Keys, Shape]:
    return {keys: shape for keys, shape in walk(kind) if shape.kind == "table"}

"""A scenario's or plan's data as sheets: `settings`, and one for each table."""

from collections.abc import Iterator
from typing import Any, Literal, get_args, get_origin

from scenarios.fields import Record
from scenarios.files.cells import EMPTY_RECORD, quoted, to_cell
from scenarios.files.layout import SETTINGS, Keys
from scenarios.files.numbers import tidy
from scenarios.files.sheets import Noted
from scenarios.random_values import RandomValue
from scenarios.shapes import Shape, shapes


def to_tables(
    kind: type[Record], data: dict[str, Any], template: bool = False
) -> dict[str, list[list[Any]]]:
    """A template also has blanks for all that the systems present could be given."""
    sheets: dict[str, list[list[Any]]] = {SETTINGS: [["key", "value"]]}
    for keys, shape, value in _fields(kind, data, (), template):
        name = ".".join(keys)
        if shape.kind == "table":
            sheets[name] = _table(shape.item, value or [], template)
        elif shape.kind == "mapping" and value:
            sheets[SETTINGS] += [[f"{name}.{quoted(k)}", v] for k, v in value.items()]
        else:
            cell = EMPTY_RECORD if value == {} else to_cell(value, shape)
            sheets[SETTINGS].append([Noted(name, _note(shape)), cell])
    return sheets


def _fields(
    kind: type[Record], data: dict[str, Any], above: Keys, template: bool
) -> Iterator[tuple[Keys, Shape, Any]]:
    known = shapes(kind)
    for key in known if template else data:
        shape, value, keys = known[key], data.get(key), (*above, key)
        if shape.kind != "record" or value == {}:
            yield keys, shape, value
        is_absent_system = value is None and not above and shape.field.default is None
        if shape.kind == "record" and not is_absent_system:
            yield from _fields(shape.item, value or {}, keys, template)


def _table(kind: type[Record], rows: list[dict[str, Any]], template: bool) -> list[list[Any]]:
    used = {key for row in rows for key, value in row.items() if value is not None}
    columns = {k: s for k, s in shapes(kind).items() if template or not rows or k in used}
    header = [Noted(key, _note(shape)) for key, shape in columns.items()]
    return [header, *([to_cell(row.get(k), s) for k, s in columns.items()] for row in rows)]


def _note(shape: Shape) -> str:
    lines = [" ".join((shape.field.description or "").replace("`", "").split())]
    if shape.item is RandomValue:
        lines.append("A number, or a random value such as uniform(1, 5).")
    if get_origin(shape.item) is Literal:
        lines.append(f"Choose from: {', '.join(map(str, get_args(shape.item)))}.")
    if shape.kind == "list":
        lines.append("A list, with semicolons between its items.")
    default = shape.field.default
    if shape.field.is_required():
        lines.append("Required.")
    elif isinstance(default, str | int | float):
        lines.append(f"If blank: {tidy(default)}.")
    else:
        lines.append("May be blank.")
    return "\n".join(filter(None, lines))

"""A variant as a few edits on a base file."""

from typing import Any

from scenarios.document import Located, place_of
from scenarios.errors import InputError
from scenarios.fields import Record
from scenarios.shapes import shapes


def overlay(kind: type[Record], under: dict[str, Any], over: dict[str, Any]) -> Located:
    """`under` with the edits in `over`: rows merge by their keys, and `remove: true` drops one."""
    merged = Located(place_of(over, (), ""))
    for key, value in under.items():
        merged.put(key, value, place_of(under, (key,), ""))
    for key, value in over.items():
        shape, old = shapes(kind).get(key), under.get(key)
        if shape and shape.kind == "record" and isinstance(old, dict) and isinstance(value, dict):
            value = overlay(shape.item, old, value)
        elif shape and shape.kind == "table" and isinstance(value, list) and shape.item.KEY:
            value = _overlay_rows(shape.item, old if isinstance(old, list) else [], value)
        merged.put(key, value, place_of(over, (key,), ""))
    return merged


def _overlay_rows(kind: type[Record], under: list[Any], over: list[Any]) -> list[Any]:
    def key_of(row: dict[str, Any]) -> tuple[str, ...]:
        return tuple(str(row.get(key)) for key in kind.KEY)

    rows = dict(enumerate(under))
    position = {key_of(row): i for i, row in rows.items() if isinstance(row, dict)}
    for i, row in enumerate(over, len(under)):
        if not isinstance(row, dict):
            rows[i] = row
            continue
        remove = str(row.pop("remove", "")).lower() in ("true", "yes")
        at = position.pop(key_of(row), None)
        if at is None and remove:
            place = place_of(row, (), "scenario")
            raise InputError(f"{place}: the base has no row {', '.join(key_of(row))} to remove")
        if at is None:
            rows[i] = row
        elif remove:
            del rows[at]
        else:
            rows[at] = overlay(kind, rows[at], row)
    return list(rows.values())

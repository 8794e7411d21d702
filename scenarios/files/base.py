"""A variant as a few edits on a base file."""

from typing import Any

from scenarios.document import Located, Unreadable, place_of
from scenarios.fields import Record
from scenarios.files.numbers import tidy
from scenarios.shapes import shapes

_YES, _NO = ("true", "yes", "y", "on", "1"), ("false", "no", "n", "off", "0", "none")


def overlay(
    kind: type[Record], under: dict[str, Any], over: dict[str, Any], source: str
) -> Located:
    """`under` with the edits in `over`, neither of which is changed. `source` names `over`."""
    merged = Located(place_of(over, (), source))
    if isinstance(over, Located):
        merged.places.update(over.places)
    for key, value in under.items():
        merged.put(key, value, _place(under, key, source))
    for key, value in over.items():
        shape, old = shapes(kind).get(key), under.get(key)
        if shape and shape.kind == "record" and isinstance(value, dict):
            value = overlay(shape.item, old if isinstance(old, dict) else {}, value, source)
        elif shape and shape.kind == "table" and isinstance(value, list):
            rows = old if isinstance(old, list) and shape.item.KEY else []
            value = _overlay_rows(shape.item, rows, value, source)
        merged.put(key, value, _place(over, key, source))
    return merged


def _place(data: dict[str, Any], key: str, source: str) -> str:
    return data.places.get(key, data.place) if isinstance(data, Located) else source


def _overlay_rows(kind: type[Record], under: list[Any], over: list[Any], source: str) -> list[Any]:
    """Rows merge by their keys, and `remove: true` drops one."""

    def key_of(row: dict[str, Any]) -> tuple[str, ...]:
        values = (tidy(row.get(key)) for key in kind.KEY)
        return tuple("" if isinstance(v, list | dict) else str(v) for v in values)

    rows = dict(enumerate(under))
    position = {key_of(row): i for i, row in rows.items() if isinstance(row, dict)}
    for i, row in enumerate(over, len(under)):
        if not isinstance(row, dict) or not (position or "remove" in row):
            rows[i] = row
            continue
        at = position.pop(key_of(row), None)
        edited = overlay(kind, {} if at is None else rows[at], row, source)
        remove = edited.pop("remove", None)
        word = "" if isinstance(remove, list | dict) else str(remove).lower()
        if word in _YES and at is not None:
            del rows[at]
            continue
        if word in _YES:
            edited = Located(edited.place)
            edited.update({key: row.get(key) for key in kind.KEY})
            edited["remove"] = Unreadable("there is no such row in a `base` to remove")
        elif word not in _NO:
            edited["remove"] = Unreadable("must be true or false")
        rows[i if at is None else at] = edited
    return list(rows.values())

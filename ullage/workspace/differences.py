"""How a variant differs from its base."""

from collections.abc import Iterator, Sequence
from typing import Any

from scenarios.fields import Record
from scenarios.scenario import Scenario
from scenarios.shapes import shapes
from ullage.views.parts import Table
from ullage.workspace.drafts import as_text

Change = tuple[str, str | None, str | None]
Data = dict[str, Any]


def differences(base: Scenario, variant: Scenario) -> Table:
    """Rows are matched by their keys, so moving one is no difference; nor is the name."""
    old, new = (each.model_dump(mode="json", exclude={"name"}) for each in (base, variant))
    rows = list(_changes(Scenario, old, new, ""))
    return Table(f"How it differs from {base.name}", ("Where", "Was", "Is"), rows)


def _changes(kind: type[Record], old: Data | None, new: Data | None, at: str) -> Iterator[Change]:
    if old is None or new is None:
        if old != new:
            yield at.rstrip("."), _summary(kind, old), _summary(kind, new)
        return
    for key, shape in shapes(kind).items():
        was, now = old.get(key), new.get(key)
        if shape.kind == "record":
            yield from _changes(shape.item, was, now, f"{at}{key}.")
        elif shape.kind == "table":
            before, after = _by_key(shape.item, was or ()), _by_key(shape.item, now or ())
            for row in before | after:
                yield from _changes(
                    shape.item, before.get(row), after.get(row), f"{at}{key}[{row}]."
                )
        elif was != now:
            yield at + key, as_text(was, shape) or None, as_text(now, shape) or None


def _by_key(kind: type[Record], rows: Sequence[Data]) -> dict[str, Data]:
    return {
        ", ".join(str(row[key]) for key in kind.KEY) or f"row {number}": row
        for number, row in enumerate(rows, 1)
    }


def _summary(kind: type[Record], data: Data | None) -> str | None:
    if data is None:
        return None
    stated = (
        f"{key} {as_text(data[key], shape)}"
        for key, shape in shapes(kind).items()
        if shape.kind in ("value", "list") and data[key] not in (None, shape.field.default)
    )
    return ", ".join(stated) or "present"

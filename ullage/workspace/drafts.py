"""A scenario or a plan's section as cells that a person edits, and back. The schema drives it."""

import copy
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar, get_args, get_origin

from scenarios.errors import InputError
from scenarios.fields import Record
from scenarios.files import to_data
from scenarios.files.cells import from_cell, to_cell
from scenarios.files.numbers import POINT, Notation, tidy
from scenarios.scenario import Scenario
from scenarios.shapes import Shape, shapes
from scenarios.system import SystemPlan
from scenarios.validation import validate

R = TypeVar("R", bound=Record)
P = TypeVar("P", bound=SystemPlan)
Row = dict[str, Any]


@dataclass(frozen=True)
class Part:
    """A table, or a single value, at a place in a record."""

    path: tuple[str, ...]
    shape: Shape

    @property
    def name(self) -> str:
        return ".".join(self.path)

    @property
    def is_table(self) -> bool:
        return self.shape.kind == "table"

    @property
    def columns(self) -> dict[str, Shape]:
        return shapes(self.shape.item)

    def problems_among(self, problems: Sequence[str]) -> list[str]:
        return [line for line in problems if re.match(rf"{re.escape(self.name)}[\[.:]", line)]


@dataclass(frozen=True)
class Edited(Generic[R]):
    """The record as edited; or None, and why."""

    record: R | None
    problems: tuple[str, ...] = ()


def cell_type(shape: Shape) -> type:
    """Lists, choices and random values are typed as text."""
    return shape.item if shape.kind == "value" and shape.item in (float, int, bool) else str


def choices(shape: Shape) -> list[str]:
    if shape.kind == "value" and shape.item is bool:
        return ["true", "false"]
    is_choice = shape.kind == "value" and get_origin(shape.item) is Literal
    return [str(choice) for choice in get_args(shape.item)] if is_choice else []


def as_text(value: Any, shape: Shape) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(tidy(to_cell(value, shape)))


class Draft(Generic[R]):
    """Keeps what was typed, right or wrong. What was never touched goes back as it came."""

    def __init__(self, kind: type[R], data: Mapping[str, Any], keys: Collection[str]) -> None:
        self._kind = kind
        self._data = dict(data)
        self._typed: dict[str, Any] = {}
        self.parts = [part for part in _parts(kind, ()) if part.path[0] in keys]

    @property
    def is_changed(self) -> bool:
        return bool(self._typed)

    def cells(self, part: Part) -> Any:
        """A table's rows, or a single value's text."""
        return self._typed[part.name] if part.name in self._typed else self._original(part)

    def put(self, part: Part, cells: Any) -> None:
        self._typed[part.name] = cells
        if cells == self._original(part):
            del self._typed[part.name]

    def read(self) -> Edited[R]:
        data = copy.deepcopy(self._data)
        for part in (part for part in self.parts if part.name in self._typed):
            holder, cells = data, self._typed[part.name]
            for step in part.path[:-1]:
                holder = holder.setdefault(step, {})
            if part.is_table:
                rows = (
                    {k: _value(row.get(k), s) for k, s in part.columns.items()} for row in cells
                )
                holder[part.path[-1]] = [r for r in rows if any(v is not None for v in r.values())]
            else:
                holder[part.path[-1]] = _value(cells, part.shape)
        try:
            return Edited(validate(self._kind, data, ""))
        except InputError as error:
            return Edited(None, error.problems)

    def _original(self, part: Part) -> Any:
        value: Any = self._data
        for step in part.path:
            value = (value or {}).get(step)
        if not part.is_table:
            return as_text(value, part.shape)
        return [{k: _cell(row.get(k), s) for k, s in part.columns.items()} for row in value or ()]


def scenario_draft(scenario: Scenario) -> Draft[Scenario]:
    """All but its name, which is given when it is saved."""
    keys = ["description", "units", *scenario.systems, "disturbances", "links"]
    return Draft(Scenario, to_data(scenario), keys)


def decisions_draft(section: P) -> Draft[P]:
    """Only the decisions: the rest of an edited section is recomputed by the checker."""
    data = section.for_editing().model_dump(mode="json")
    return Draft(type(section), {key: data[key] for key in section.DECISIONS}, section.DECISIONS)


def _parts(kind: type[Record], path: tuple[str, ...]) -> Iterator[Part]:
    for key, shape in shapes(kind).items():
        if shape.kind == "record":
            yield from _parts(shape.item, (*path, key))
        elif shape.kind != "mapping":
            yield Part((*path, key), shape)


def _cell(value: Any, shape: Shape) -> Any:
    return as_text(value, shape) if value is not None and cell_type(shape) is str else value


def _value(cell: Any, shape: Shape) -> Any:
    if not isinstance(cell, str):
        return cell
    if not cell.strip():
        return [] if shape.kind == "list" and shape.field.is_required() and cell == "" else None
    value = from_cell(cell, shape, Notation(POINT))
    numbered = {str(c): c for c in get_args(shape.item)} if choices(shape) else {}
    return numbered.get(value, value) if isinstance(value, str) else value

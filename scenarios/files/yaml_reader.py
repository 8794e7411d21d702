"""YAML in. Scalars stay as typed: the schema decides which of them are numbers.

The data is built from the parser's events, so each limit is met before the rest is read.
"""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from scenarios import limits
from scenarios.document import Located
from scenarios.errors import InputError
from scenarios.files.content import too_deep, too_many_rows, too_many_values

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_CORE = "tag:yaml.org,2002:"
_TAGS = {None, "!", *(_CORE + t for t in ("str", "int", "float", "bool", "null", "map", "seq"))}
_STRAY_NUMBER = re.compile(r"[-+.\de]+\)?")
_HINTS = {
    "cannot start any token": "indent with spaces, and quote text that starts with @ or %",
    "tab character": "indent with spaces, not tabs",
    "mapping values are not allowed": "check the indentation, and quote text that holds a colon",
}


def read_yaml(text: str, source: str) -> Any:
    try:
        return _Reader(yaml.parse(text, Loader=_LOADER), source).document()
    except yaml.MarkedYAMLError as error:
        place = f"{source}, line {error.problem_mark.line + 1}" if error.problem_mark else source
        cause = str(error.problem)
        if "nesting depth" in cause:  # libyaml looks ahead, and may meet its own limit first
            raise too_deep(place) from error
        if error.context and error.context_mark:
            cause += f" {error.context} from line {error.context_mark.line + 1}"
        hint = next((f"; {hint}" for sign, hint in _HINTS.items() if sign in cause), "")
        if "\xa0" in text:
            hint += "; the file has no-break spaces, which YAML does not count as spaces"
        raise InputError(f"{place}: is not valid YAML: {cause}{hint}") from error
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"{source}: is not valid YAML: {str(error).splitlines()[0]}") from error


class _Reader:
    def __init__(self, events: Iterator[Any], source: str) -> None:
        self.events = events
        self.source = source
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        """Each anchor's value, how many values that stands for, and how many levels."""
        self.deepest = 0
        self.values = 0
        self.aliased = 0
        self.keys: list[str] = []
        self.duplicates: list[str] = []

    def document(self) -> Any:
        data = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                value = self._value(next(self.events), 1)
                if data is not None and value is not None:
                    raise InputError(f"{self._line(event)}: starts a second document; keep one")
                data = data if value is None else value
        if self.duplicates:
            raise InputError(*self.duplicates[:100])
        return data

    def _line(self, event: Any) -> str:
        return f"{self.source}, line {event.start_mark.line + 1}"

    def _field(self, event: Any) -> str:
        return ": ".join(filter(None, (self._line(event), ".".join(self.keys[:3])[:100])))

    def _value(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event, depth)
        if event.tag not in _TAGS:
            raise InputError(f"{self._field(event)}: the tag {event.tag:.60} is not allowed")
        before, deepest = self.values, self.deepest
        self.values, self.deepest = before + 1, depth
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            blank = (event.implicit[0] and event.value in _NULLS) or event.tag == _CORE + "null"
            value = None if blank else event.value
            self.values += len(event.value) // limits.CHARACTERS_A_VALUE
        elif depth > limits.NESTING:
            raise too_deep(self._field(event))
        elif self.values > limits.VALUES:
            raise too_many_values(self._field(event))
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._sequence(event, depth)
        else:
            value = self._mapping(event, depth)
        if event.anchor:
            self.anchors[event.anchor] = value, self.values - before, self.deepest - depth
        self.deepest = max(self.deepest, deepest)
        return value

    def _alias(self, event: Any, depth: int) -> Any:
        if event.anchor not in self.anchors:
            raise InputError(
                f"{self._field(event)}: the alias *{event.anchor:.60} "
                "has no finished anchor before it"
            )
        value, size, levels = self.anchors[event.anchor]
        self.deepest = max(self.deepest, depth + levels)
        if depth + levels > limits.NESTING + 1:
            raise too_deep(self._field(event))
        self.values += size
        self.aliased += size
        if self.aliased > limits.YAML_ALIAS_VALUES:
            raise InputError(
                f"{self._field(event)}: aliases repeat more values "
                f"than the limit of {limits.YAML_ALIAS_VALUES:,}"
            )
        return value

    def _sequence(self, start: Any, depth: int) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            if len(items) == limits.ROWS:
                raise too_many_rows(self._field(start), limits.ROWS)
            items.append(self._value(event, depth + 1))
        return items

    def _mapping(self, start: Any, depth: int) -> Located:
        mapping = Located(self._line(start))
        merged: list[Any] = []
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise InputError(f"{self._field(event)}: a key must be plain text")
            if len(mapping) == limits.ROWS:
                raise too_many_rows(self._field(start), limits.ROWS)
            key = event.value
            self.keys.append(key)
            value = self._value(next(self.events), depth + 1)
            # The pieces of an unquoted trapezoid(1, 2, 2, 3) get a better message from the schema.
            if key in mapping and not (value is None and _STRAY_NUMBER.fullmatch(key)):
                first = mapping.places[key].rpartition(", ")[2]
                self.duplicates.append(f"{self._field(event)}: is a duplicate key; see {first}")
            self.keys.pop()
            if key == "<<" and event.implicit[0]:
                merged += value if isinstance(value, list) else [value]
            else:
                place = self._line(event)
                mapping.put(key, value, mapping.place if place == mapping.place else place)
        for defaults in merged:
            if not isinstance(defaults, Located):
                raise InputError(f"{self._field(start)}: << can only merge mappings")
            for key, value in defaults.items():
                if key not in mapping:
                    mapping.put(key, value, defaults.places[key])
        return mapping

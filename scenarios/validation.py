"""Raw data in; a frozen record out, or every error together, each with its place."""

import contextlib
import math
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from scenarios.document import Unreadable, place_of
from scenarios.errors import InputError, suggestion
from scenarios.fields import Path, Problem, Record
from scenarios.shapes import shapes

R = TypeVar("R", bound=Record)

_MOST_SHOWN = 100
_UNREADABLE = "\0"
_STRAY = re.compile(r"[-+.\de]+|.*\)")
NOT_FINITE = re.compile(r"\s*[-+]?\.?(s?nan|inf|infinity|∞)\s*", re.IGNORECASE)
_WORDING = {
    "missing": "is required",
    "greater_than_equal": "must be at least {ge:g}, not {input}",
    "greater_than": "must be above {gt:g}, not {input}",
    "less_than_equal": "is over its limit: it must be at most {le:g}, not {input}",
    "finite_number": "must be a finite number, not {input}",
    "float_parsing": "must be a number, not '{input}'",
    "float_type": "must be a number, not {input}",
    "int_parsing": "must be a whole number, not '{input}'",
    "int_from_float": "must be a whole number, not {input}",
    "int_type": "must be a whole number, not {input}",
    "bool_parsing": "must be true or false, not '{input}'",
    "string_type": "must be text, not {input}",
    "string_too_short": "must not be empty",
    "string_too_long": "is longer than the limit of {max_length} characters",
    "literal_error": "must be {expected}, not '{input}'",
    "bool_type": "must be true or false, not {input}",
    "less_than": "must be below {lt:g}, not {input}",
    "int_parsing_size": "is over its limit: {input} is too large",
    "string_unicode": "holds a character that is not valid Unicode",
    "dict_type": "must be a mapping of keys to values",
    "tuple_type": "must be a list",
    "model_type": "must be a mapping of keys to values",
    "too_short": "needs at least {min_length} item(s)",
    "too_long": "has more items than the limit of {max_length:,}",
    "value_error": "{error}",
}


def validate(kind: type[R], data: Any, source: str) -> R:
    """The record that `data` describes. `source` names the file in the InputError otherwise."""
    try:
        record = kind.model_validate(data)
    except ValidationError as failure:
        errors = _without_echoes(failure.errors(include_url=False))
        problems = [(e["loc"], _cause(kind, e)) for e in errors[:_MOST_SHOWN]]
        count = len(errors)
        if count < _MOST_SHOWN and isinstance(data, dict) and not any(map(_is_final, errors)):
            problems += _problems_despite(kind, data, [path for path, _ in problems])
    else:
        problems = list(islice(_problems(record, ()), _MOST_SHOWN + 1))
        count = len(problems)
        if not problems:
            return record
    lines = [_line(kind, data, source, *problem) for problem in problems[:_MOST_SHOWN]]
    if max(count, len(problems)) > _MOST_SHOWN:
        lines.append(f"{source}: has more problems than these {_MOST_SHOWN}")
    raise InputError(*lines)


def _without_echoes(errors: list[ErrorDetails]) -> list[ErrorDetails]:
    """Leaves out the errors that only follow from another."""
    if newer := [e for e in errors if e["loc"] == ("format",) and "newer" in e["msg"]]:
        return newer
    unclosed = {e["loc"][:-1] for e in errors if "no closing bracket" in e["msg"]}
    removals = {e["loc"][:-1] for e in errors if e["loc"][-1:] == ("remove",)}

    def is_echo(error: ErrorDetails) -> bool:
        row = error["loc"][:-1]
        if error["type"] == "too_short":  # pydantic counts only the rows that are sound
            return len(error["input"]) >= error["ctx"]["min_length"]
        if error["type"] == "missing":
            return row in removals
        return row in unclosed and _is_stray(error)

    return [error for error in errors if not is_echo(error)]


def _is_stray(error: ErrorDetails) -> bool:
    """Inside YAML's braces, what follows the comma of `0,5` or `normal(2, 1)` becomes a key."""
    is_bare_key = error["type"] == "extra_forbidden" and error["input"] is None
    return is_bare_key and bool(_STRAY.fullmatch(str(error["loc"][-1])))


def _is_final(error: ErrorDetails) -> bool:
    """Whether the rest of the file is better left unjudged."""
    return error["type"] == "too_long" or error["loc"] == ("format",)


def _cause(kind: type[Record], error: ErrorDetails) -> str:
    given = error["input"]
    if isinstance(given, Unreadable):
        return given.cause
    if _is_stray(error):
        return "is not a key; inside braces a comma ends a value, so write 0.5 or quote the text"
    if error["type"] == "extra_forbidden":
        for step in error["loc"][:-1]:
            kind = shapes(kind)[step].item if step in shapes(kind) else kind
        hint = suggestion(str(error["loc"][-1]), kind.keys())
        return f"is not a known key{hint or '; the keys are ' + ', '.join(kind.keys())}"
    shown = "a list or mapping" if isinstance(given, list | dict) else str(given)[:60]
    wording = _WORDING.get(error["type"])
    if NOT_FINITE.fullmatch(shown) and error["type"].startswith(
        ("greater", "less", "float", "int")
    ):
        wording = _WORDING["finite_number"]
    elif error["type"] == "float_parsing" and re.fullmatch(r"-?[\d.]+,[\d,.]+", shown):
        wording = "must be a number with a decimal point and no commas, not '{input}'"
    return wording.format(input=shown, **error.get("ctx", {})) if wording else error["msg"]


def _line(kind: type[Record], data: Any, source: str, path: Path, cause: str) -> str:
    """`farm.yaml, line 9: tank_farm.tanks[T1].min: ...`: rows go by their keys, else from 1."""
    name, node = "", data
    for step in path:
        if isinstance(step, int):
            node = node[step] if isinstance(node, list | tuple) and step < len(node) else None
            keys = [node.get(key) for key in kind.KEY] if isinstance(node, dict) else []
            named = keys and all(isinstance(key, str | int | float) for key in keys)
            name += f"[{', '.join(str(k)[:60] for k in keys) if named else f'row {step + 1}'}]"
        else:
            node = node.get(step) if isinstance(node, dict) else None
            name += f".{step[:60]}"
            shape = shapes(kind).get(step)
            kind = shape.item if shape and shape.kind in ("record", "table") else kind
    line = ": ".join(part for part in (place_of(data, path, source), name[1:], cause) if part)
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in line)


def _problems(record: Record, path: Path, salvaged: bool = False) -> Iterator[Problem]:
    for key, shape in shapes(type(record)).items():
        value = getattr(record, shape.name)
        if shape.kind == "record" and value is not None:
            yield from _problems(value, (*path, key), salvaged)
        elif shape.kind == "table" and value:
            yield from _repeats(value, (*path, key))
            for row, item in enumerate(value):
                yield from _problems(item, (*path, key, row), salvaged)
    # A check that trips over an unreadable value waits until that value has been mended.
    with contextlib.suppress(*([Exception] if salvaged else [])):
        for place, cause in record.problems():
            yield (*path, *place), cause


def _repeats(rows: tuple[Record, ...], path: Path) -> Iterator[Problem]:
    keys = rows[0].KEY
    names = [rows[0].keys().get(key) for key in keys]
    if not keys or None in names:
        return
    first: dict[tuple[Any, ...], int] = {}
    for row, record in enumerate(rows):
        key = tuple(getattr(record, str(name)) for name in names)
        if first.setdefault(key, row) != row and _UNREADABLE not in key:
            yield (
                (*path, row),
                f"is a duplicate: row {first[key] + 1} has the same {', '.join(keys)}",
            )


def _problems_despite(kind: type[Record], data: dict[str, Any], bad: list[Path]) -> list[Problem]:
    """Faults across fields in the readable part of faulty data, so that all come back at once."""
    return [
        (path, cause)
        for path, cause in islice(_problems(_salvage(kind, data), (), salvaged=True), _MOST_SHOWN)
        if _UNREADABLE not in cause
        and "nan" not in cause.replace(",", " ").split()
        and path
        and not any(path[: len(other)] == other for other in bad)
    ]


def _salvage(kind: type[R], data: Any) -> R:
    """A record whose unreadable numbers are NaN, which fails every comparison quietly."""
    with contextlib.suppress(ValidationError):
        return kind.model_validate(data)
    record = kind.model_construct()
    for key, shape in shapes(kind).items():
        raw = data.get(key) if isinstance(data, dict) else None
        value: Any
        if raw is None and not shape.field.is_required():
            continue
        if shape.kind == "record":
            value = _salvage(shape.item, raw)
        elif shape.kind == "table":
            value = tuple(_salvage(shape.item, row) for row in raw) if isinstance(raw, list) else ()
        else:
            try:
                value = shape.adapter.validate_python(raw)
            except ValidationError:
                value = _UNREADABLE if shape.item is str else math.nan
        record.__dict__[shape.name] = value
    return record

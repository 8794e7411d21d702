"""JSON. Numbers stay as typed: the schema decides which of them are ids."""

import json
from collections import Counter
from collections.abc import Mapping
from typing import Any

from scenarios import limits
from scenarios.errors import InputError
from scenarios.files.content import too_deep, too_many_rows, too_many_values


def read_json(text: str, source: str) -> Any:
    def mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        data = dict(pairs)
        if len(data) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            row = f" in the row {data['id']!r:.60}" if isinstance(data.get("id"), str) else ""
            raise InputError(f"{source}: {key!r:.60} is a duplicate key{row}")
        return data

    if text.count(",") > limits.VALUES:
        raise too_many_values(source)
    try:
        data = json.loads(
            text, object_pairs_hook=mapping, parse_float=str, parse_int=str, parse_constant=str
        )
    except json.JSONDecodeError as error:
        place = f"{source}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: is not valid JSON: {error.msg}") from error
    except RecursionError:
        raise too_deep(source) from None
    return plain_copy(data, source)


def plain_copy(data: Any, source: str, path: tuple[str, ...] = (), depth: int = 1) -> Any:
    """The same data in new dicts and lists, within the limits on nesting and rows."""
    if isinstance(data, str) or not isinstance(data, Mapping | list | tuple):
        return data
    if depth > limits.NESTING or len(data) > limits.ROWS:
        place = f"{source}: {'.'.join(path[:3]):.100}" if path else source
        raise too_deep(place) if depth > limits.NESTING else too_many_rows(place, limits.ROWS)
    if isinstance(data, Mapping):
        return {str(k): plain_copy(v, source, (*path, str(k)), depth + 1) for k, v in data.items()}
    return [plain_copy(item, source, path, depth + 1) for item in data]


def to_json(data: Any) -> str:
    return json.dumps(data, indent=1, ensure_ascii=False, allow_nan=False) + "\n"

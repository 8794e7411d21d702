"""The manual's reference pages and the JSON Schema, made from the schema: `make docs`."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from optim.planner import methods
from scenarios.fields import Record
from scenarios.plan import Plan
from scenarios.random_values import RandomValue
from scenarios.registry import SPECS
from scenarios.scenario import Scenario
from scenarios.shapes import Shape, shapes
from scenarios.system import SystemPlan

_WORDS = {float: "number", int: "whole number", bool: "true or false", str: "text"}
_MADE = "<!-- Made by `make docs` from the schema's docstrings. Edit those. -->"
_SCENARIO = f"""# Scenario reference

{_MADE}

Every key of a scenario file. [Scenarios](scenarios.md) explains `base`, random values, disturbances
and links. For completion in an editor, point it to [scenario.schema.json](scenario.schema.json): in
YAML, with a first line of `# yaml-language-server: $schema=PATH/scenario.schema.json`.
"""
_PLAN = f"""# Plan reference

{_MADE}

A plan has one section for each system of its scenario. Only the decisions are required: the checker
recomputes the rest, and drops the status and bound of a plan whose objective has changed.
"""


def pages() -> dict[str, str]:
    """Each generated file's text, by its name."""
    plan = [_PLAN, *_table(Plan, "The top level", SPECS), *_table(SystemPlan, "Every section")]
    for name, spec in SPECS.items():
        plan += [f"## `{name}`\n", f"Decisions: {_listed(spec.plan.DECISIONS)}.\n"]
        plan += ["| Method | What it does |\n| --- | --- |"]
        plan += [*(f"| `{method}` | {line} |" for method, line in methods(name).items()), ""]
        plan += _sections(spec.plan, name, shapes(SystemPlan))
    scenario = [_SCENARIO, *_table(Scenario, "The top level", SPECS)]
    for key, shape in shapes(Scenario).items():
        if shape.kind in ("record", "table"):
            scenario += [f"## `{key}`\n", f"{_summary(shape.item)}\n", *_sections(shape.item, key)]
    return {
        "scenario-reference.md": "\n".join(scenario),
        "plan-reference.md": "\n".join(plan),
        "scenario.schema.json": json.dumps(json_schema(), indent=1) + "\n",
    }


def json_schema() -> dict[str, Any]:
    """A file with `base` holds only edits, so keys are required only in a file without it."""
    schema = Scenario.model_json_schema()
    schema["properties"]["base"] = {"type": "string", "description": "The file to start from."}
    for record in schema["$defs"].values():
        record.pop("required", None)
        record["properties"]["remove"] = {"type": "boolean", "description": "Drop the base's row."}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **_simplified(schema),
        "if": {"not": {"required": ["base"]}},
        "then": _required(Scenario),
    }


def _simplified(node: Any) -> Any:
    """Without titles that only repeat the key, and with a number allowed wherever text is."""
    if isinstance(node, list):
        return [_simplified(item) for item in node]
    if not isinstance(node, dict):
        return node
    plain = {
        k: _simplified(v) for k, v in node.items() if not (k == "title" and isinstance(v, str))
    }
    return {**plain, "type": ["string", "number"]} if plain.get("type") == "string" else plain


def _required(kind: type[Record]) -> dict[str, Any]:
    inner = {
        key: {"items": _required(shape.item)} if shape.kind == "table" else _required(shape.item)
        for key, shape in shapes(kind).items()
        if shape.kind in ("record", "table")
    }
    required = [key for key, shape in shapes(kind).items() if shape.field.is_required()]
    return {"required": required, "properties": inner} if inner else {"required": required}


def _sections(kind: type[Record], name: str, skip: Any = ()) -> Iterator[str]:
    yield from _table(kind, None, skip)
    for key, shape in shapes(kind).items():
        if shape.kind in ("record", "table") and key not in skip:
            yield f"### `{name}.{key}`\n\n{_summary(shape.item)}\n"
            yield from _sections(shape.item, f"{name}.{key}")


def _table(kind: type[Record], title: str | None, skip: Any = ()) -> Iterator[str]:
    if title:
        yield f"## {title}\n"
    yield "| Key | Type | Default | Meaning |\n| --- | --- | --- | --- |"
    for key, shape in shapes(kind).items():
        if key not in skip:
            meaning = " ".join((shape.field.description or "").split()).replace("|", "\\|")
            yield f"| `{key}` | {_type(shape)} | {_default(shape)} | {meaning} |"
    yield ""


def _summary(kind: type[Record]) -> str:
    return " ".join((kind.__doc__ or "").split())


def _listed(words: Any) -> str:
    return ", ".join(f"`{word}`" for word in words)


def _type(shape: Shape) -> str:
    if shape.kind in ("record", "table"):
        return "table" if shape.kind == "table" else "mapping"
    word = "random value" if shape.item is RandomValue else _WORDS.get(shape.item, "value")
    if get_origin(shape.item) is Literal:
        word = _listed(get_args(shape.item))
    return {"list": f"list: {word}", "mapping": f"mapping: {word}"}.get(shape.kind, word)


def _default(shape: Shape) -> str:
    default = shape.field.default
    if shape.field.is_required():
        return "required"
    if shape.kind not in ("value", "list") or default in (None, ()):
        return ""
    if isinstance(default, tuple):
        return _listed(default)
    return f"`{default:g}`" if isinstance(default, float) else f"`{json.dumps(default)}`"


if __name__ == "__main__":
    for file_name, text in pages().items():
        Path(sys.argv[1], file_name).write_text(text, encoding="utf-8")

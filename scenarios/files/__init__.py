"""Scenarios and plans to and from files."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from scenarios.errors import InputError, suggestion
from scenarios.examples import examples
from scenarios.files.atomic import write_bytes
from scenarios.files.base import overlay
from scenarios.files.text import read_document, to_json, to_yaml
from scenarios.plan import Plan
from scenarios.scenario import Scenario
from scenarios.validation import validate

Source = str | Path | Mapping[str, Any]


def load_scenario(source: Source) -> Scenario:
    """A scenario from a path, the name of a bundled example, or a mapping."""
    if isinstance(source, Mapping):
        return validate(Scenario, _with_base(dict(source), Path(), ()), "scenario")
    path = _find(str(source), Path())
    data = _with_base(read_document(path), path.parent, (path.resolve(),))
    data.setdefault("name", path.stem)
    return validate(Scenario, data, str(source))


def load_plan(source: Source) -> Plan:
    """A plan from a path or a mapping."""
    if isinstance(source, Mapping):
        return validate(Plan, dict(source), "plan")
    data = read_document(Path(source))
    data.setdefault("name", Path(source).stem)
    return validate(Plan, data, str(source))


def to_data(record: Scenario | Plan) -> dict[str, Any]:
    """Plain data that loads back as the same record."""
    if isinstance(record, Plan):
        sections = {name: part.model_dump(mode="json") for name, part in record.systems.items()}
        return {"format": record.format, "name": record.name, **sections}
    data = record.model_dump(mode="json", exclude_defaults=True)
    last: dict[str, Any] = {key: data.pop(key) for key in ("disturbances", "links") if key in data}
    return {"format": record.format, "name": record.name, **data, **last}


def save(record: Scenario | Plan, path: str | Path) -> None:
    """Write a scenario or a plan in the form that the path's ending names."""
    write = to_yaml if Path(path).suffix.lower() in (".yaml", ".yml") else to_json
    write_bytes(path, write(to_data(record)).encode())


def _find(name: str, folder: Path) -> Path:
    if (folder / name).exists():
        return folder / name
    if name in examples():
        return examples()[name]
    hint = suggestion(name, examples())
    raise InputError(f"{name}: there is no such file or bundled example{hint}")


def _with_base(data: dict[str, Any], folder: Path, seen: tuple[Path, ...]) -> dict[str, Any]:
    base = data.pop("base", None)
    if base is None:
        return data
    path = _find(str(base), folder)
    if path.resolve() in seen:
        chain = " -> ".join(step.name for step in (*seen, path))
        raise InputError(f"{seen[0].name}: base: the files form a cycle: {chain}")
    under = _with_base(read_document(path), path.parent, (*seen, path.resolve()))
    under.pop("name", None)
    return overlay(Scenario, under, data)

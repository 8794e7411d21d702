"""Scenarios and plans from paths, uploads and mappings."""

import os
from collections.abc import Mapping
from pathlib import Path, PurePath
from typing import Any

from scenarios import limits
from scenarios.document import place_of
from scenarios.errors import InputError, suggestion
from scenarios.examples import examples
from scenarios.files.base import overlay
from scenarios.files.json_text import plain_copy
from scenarios.files.reading import read_content, read_path
from scenarios.plan import Plan
from scenarios.scenario import Scenario
from scenarios.validation import validate

Source = str | Path | Mapping[str, Any]


def load_scenario(source: Source, trusted: bool = True) -> Scenario:
    """A scenario from a path, the name of a bundled example, or a mapping.

    Unless `trusted`, the source and its `base` can name no file but a bundled example.
    """
    folder = Path() if trusted else None
    if isinstance(source, Mapping):
        return _scenario(plain_copy(source, "scenario"), "scenario", None, folder)
    path = locate(str(source), folder)
    return _scenario_at(path, read_path(path, Scenario)[1])


def load_upload(name: str, content: bytes) -> Scenario:
    """A scenario from someone else's file, whose `base` can only be a bundled example."""
    data = read_content(content, name, Scenario)[1]
    return _scenario(data, name, PurePath(name).stem, None)


def load_plan(source: Source) -> Plan:
    """A plan from a path or a mapping."""
    if isinstance(source, Mapping):
        return validate(Plan, plain_copy(source, "plan"), "plan")
    path = Path(source)
    return _plan(read_path(path, Plan)[1], str(path), _stem(path))


def load_plan_upload(name: str, content: bytes) -> Plan:
    return _plan(read_content(content, name, Plan)[1], name, PurePath(name).stem)


def load_either(source: str | Path) -> Scenario | Plan:
    """Whichever of the two the file holds."""
    path = locate(str(source), Path())
    kind, data = read_path(path, None)
    return _plan(data, str(path), _stem(path)) if kind is Plan else _scenario_at(path, data)


def locate(name: str, folder: Path | None, place: str = "") -> Path:
    """The file of that name in `folder`, else the bundled example. No folder means no files."""
    bundled = examples()
    example = bundled.get(name) or (bundled.get(name.removesuffix(".yaml")) if place else None)
    if folder is not None and name:
        for path in (folder / name, folder / name.replace("\\", "/")):
            # A folder of results that is named after an example does not hide the example.
            if os.path.exists(path) and not (example and _is_other_folder(path)):
                return path
    if example:
        return example
    fault = "there is no such file or bundled example"
    if folder is None:
        fault = "only a bundled example can be named here, and there is no such example"
    raise InputError(f"{place}{name:.300}: {fault}{suggestion(PurePath(name).stem, bundled)}")


def _is_other_folder(path: Path) -> bool:
    return path.is_dir() and not any(path.glob("[Ss]ettings.*"))


def _stem(path: Path) -> str:
    return path.resolve().name if path.is_dir() else path.stem


def _named(data: dict[str, Any], stem: str | None) -> dict[str, Any]:
    if data.get("name") is None and stem:
        data["name"] = stem.encode(errors="replace").decode()
    return data


def _plan(data: dict[str, Any], source: str, stem: str) -> Plan:
    return validate(Plan, _named(data, stem), source)


def _scenario_at(path: Path, data: dict[str, Any]) -> Scenario:
    return _scenario(data, str(path), _stem(path), path.parent, (path.resolve(),))


def _scenario(
    data: dict[str, Any],
    source: str,
    stem: str | None,
    folder: Path | None,
    seen: tuple[Path, ...] = (),
) -> Scenario:
    return validate(Scenario, _named(_with_base(data, source, folder, seen), stem), source)


def _with_base(
    data: dict[str, Any], source: str, folder: Path | None, seen: tuple[Path, ...]
) -> dict[str, Any]:
    place = f"{place_of(data, ('base',), source)}: base: "
    base = data.pop("base", None)
    if base is None:
        return overlay(Scenario, {}, data, source)
    if not isinstance(base, str | Path):
        raise InputError(f"{place}must be the name of one file or bundled example")
    path = locate(str(base), folder, place)
    if path.resolve() in seen:
        chain = " -> ".join(step.name for step in (*seen, path))
        raise InputError(f"{place}the files form a cycle: {chain}")
    if len(seen) > limits.BASE_DEPTH:
        raise InputError(f"{place}the chain is longer than the limit of {limits.BASE_DEPTH} files")
    under = read_path(path, Scenario)[1]
    under = _with_base(under, str(path), path.parent, (*seen, path.resolve()))
    # The base's name and description are about the base; its format is checked all the same.
    for key in ("name", "description"):
        under.pop(key, None)
    if str(under.get("format") or 1) != "1":
        data.pop("format", None)
    return overlay(Scenario, under, data, source)

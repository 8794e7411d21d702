"""Scenarios and plans to data, bytes, files and folders."""

from pathlib import Path
from typing import Any

from scenarios.errors import InputError
from scenarios.files.atomic import write_bytes, write_folder
from scenarios.files.csv_reader import table_files
from scenarios.files.grid import folded
from scenarios.files.json_text import to_json
from scenarios.files.layout import SETTINGS, find_table
from scenarios.files.sheets import csv_bytes, workbook_bytes, zipped_csv_bytes
from scenarios.files.to_tables import to_tables
from scenarios.files.yaml_writer import to_yaml
from scenarios.plan import Plan
from scenarios.scenario import Scenario

YAML_SUFFIXES = (".yaml", ".yml")
_WRITTEN = (*YAML_SUFFIXES, ".json", ".xlsx", ".zip")
_MISLEADING = (".csv", ".tsv", ".xls", ".xlsm", ".ods", ".vrp")
_ADVICE = "end the name with .yaml, .json, .xlsx or .zip, or with / for a folder of CSV files"


def to_data(record: Scenario | Plan) -> dict[str, Any]:
    """Plain data that loads back as the same record. A scenario keeps to what was stated."""
    if isinstance(record, Plan):
        sections = {name: part.model_dump(mode="json") for name, part in record.systems.items()}
        return {"format": record.format, "name": record.name, **sections}
    data = record.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    last: dict[str, Any] = {key: data.pop(key) for key in ("disturbances", "links") if key in data}
    return {"format": record.format, "name": record.name, **data, **last}


def to_bytes(record: Scenario | Plan, suffix: str, template: bool = False) -> bytes:
    """The content of a `.yaml`, `.json`, `.xlsx` or `.zip` (of CSV files); the dot is optional."""
    suffix = "." + suffix.lower().lstrip(".")
    data = to_data(record)
    if suffix in YAML_SUFFIXES:
        return to_yaml(data).encode()
    if suffix == ".json":
        return to_json(data).encode()
    if suffix not in _WRITTEN:
        raise InputError(f"{suffix} is not a form that can be written; {_ADVICE}")
    write = workbook_bytes if suffix == ".xlsx" else zipped_csv_bytes
    return write(to_tables(type(record), data, template))


def is_folder(path: str | Path) -> bool:
    return str(path).endswith(("/", "\\")) or Path(path).is_dir()


def check_form(path: str | Path, strict: bool = False) -> None:
    """Refuse an ending that promises a form which is not written; if `strict`, any unknown one."""
    suffix = "" if is_folder(path) else Path(path).suffix.lower()
    if suffix in _MISLEADING or (strict and suffix not in ("", *_WRITTEN)):
        raise InputError(f"{path}: {suffix} is not a form that can be written; {_ADVICE}")


def save(record: Scenario | Plan, path: str | Path, template: bool = False) -> None:
    """Write the form that the path's ending names: CSV files for `/`, and JSON if it names none.

    A `template` has blank rows, columns and sheets for all that could be added.
    """
    check_form(path)
    if is_folder(path):
        _save_folder(record, Path(path), template)
        return
    suffix = Path(path).suffix.lower()
    try:
        content = to_bytes(record, suffix if suffix in _WRITTEN else ".json", template)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    write_bytes(path, content)


def _save_folder(record: Scenario | Plan, folder: Path, template: bool) -> None:
    sheets = to_tables(type(record), to_data(record), template)
    files = {f"{name}.csv": csv_bytes(rows) for name, rows in sheets.items()}
    present = table_files(folder) if folder.is_dir() else []
    settings = [path for path in present if folded(path.stem) == SETTINGS]
    own = [path for path in present if find_table(type(record), path.stem)]
    other = Scenario if isinstance(record, Plan) else Plan
    in_the_way = [path for path in present if find_table(other, path.stem) and path not in own]
    if not settings:
        in_the_way += [path for path in own if path.name not in files]
    if in_the_way:
        raise InputError(
            f"{folder}: holds {in_the_way[0].name}, which is not part of an earlier "
            f"{type(record).__name__.lower()} that could be replaced; choose another folder"
        )
    write_folder(folder, files, [path for path in settings + own if path.name not in files])

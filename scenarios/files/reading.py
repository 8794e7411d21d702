"""Any file as raw data: which reader it needs, and whether it holds a scenario or a plan."""

from collections.abc import Iterable
from pathlib import Path, PurePath
from typing import Any

from scenarios import limits
from scenarios.errors import InputError
from scenarios.files import csv_reader
from scenarios.files.content import decode, is_archive, open_archive, read_bytes, within_limit
from scenarios.files.from_tables import from_tables, read_settings
from scenarios.files.grid import Book, folded
from scenarios.files.json_text import read_json
from scenarios.files.layout import fields_by_name
from scenarios.files.vrp import read_vrp
from scenarios.files.xlsx_reader import read_workbook
from scenarios.files.yaml_reader import read_yaml
from scenarios.plan import Plan
from scenarios.scenario import Scenario

Kind = type[Scenario] | type[Plan]
Document = tuple[Kind, dict[str, Any]]


def read_path(path: Path, expected: Kind | None) -> Document:
    if path.is_dir():
        return _from_book(csv_reader.read_folder(path), str(path), expected)
    return read_content(read_bytes(path), str(path), expected)


def read_content(content: bytes, source: str, expected: Kind | None) -> Document:
    """`source` is the file's name. What is not of another known form is read as YAML."""
    suffix = PurePath(source).suffix.lower()
    if book := open_book(content, source):
        return _from_book(book, source, expected)
    text = decode(content, source)
    if suffix in csv_reader.SUFFIXES:
        raise InputError(f"{source}: is one table; give the folder of CSV files, or a zip of it")
    if suffix in (".xlsx", ".xlsm", ".zip"):
        raise InputError(f"{source}: is damaged, or is not a workbook or a zipped folder")
    if not text.strip():
        raise InputError(f"{source}: is empty")
    data = {".json": read_json, ".vrp": read_vrp}.get(suffix, read_yaml)(text, source)
    if not isinstance(data, dict):
        raise InputError(f"{source}: must hold a mapping of keys to values")
    inner = [f"{key}.{k}" for key, part in data.items() if isinstance(part, dict) for k in part]
    return kind_of([*data, *inner], source, expected), data


def open_book(content: bytes, source: str, most_rows: int = limits.ROWS) -> Book | None:
    """The sheets of a workbook or a zipped folder; None for any other file."""
    if not is_archive(within_limit(content, source)):
        return None
    archive = open_archive(content, source)
    if "[Content_Types].xml" in archive.namelist():
        book = read_workbook(content, source, most_rows)
    else:
        book = csv_reader.read_zipped(archive, source, most_rows)
    if not book:
        raise InputError(f"{source}: is neither an .xlsx workbook nor a zip of CSV files")
    return book


def _from_book(book: Book, source: str, expected: Kind | None) -> Document:
    sheet, settings = read_settings(book)
    kind = kind_of([*book, *(setting.name for setting in settings)], source, expected)
    return kind, from_tables(kind, book, (sheet, settings), source)


def kind_of(names: Iterable[str], source: str, expected: Kind | None) -> Kind:
    """Judged by the dotted keys that only one of the two has."""
    present = set(map(folded, names))
    of_scenario, of_plan = {"base", *fields_by_name(Scenario)}, set(fields_by_name(Plan))
    as_scenario, as_plan = present & of_scenario - of_plan, present & of_plan - of_scenario
    if expected is Scenario and as_plan and not as_scenario:
        raise InputError(f"{source}: holds a plan, not a scenario")
    if expected is Plan and as_scenario - {"description"} and not as_plan:
        raise InputError(f"{source}: holds a scenario, not a plan")
    return expected or (Scenario if len(as_scenario) >= max(len(as_plan), 1) else Plan)

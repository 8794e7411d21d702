"""Results as files for people who will never install anything."""

from importlib import import_module
from pathlib import Path

from scenarios.errors import InputError
from scenarios.files.atomic import write_bytes
from scenarios.files.sheets import csv_bytes
from ullage.results import Result

_WRITERS = {".html": "page", ".htm": "page", ".xlsx": "workbook"}


def check_ending(path: Path) -> None:
    if path.suffix.lower() not in (*_WRITERS, ".json"):
        raise InputError(f"--report {path}: the name must end in .html, .xlsx or .json")


def report_bytes(result: Result, ending: str) -> bytes:
    if ending == ".json":
        return result.to_json().encode()
    return bytes(import_module(f"ullage.reports.{_WRITERS[ending]}").render(result))


def write_report(result: Result, path: Path) -> None:
    check_ending(path)
    write_bytes(path, report_bytes(result, path.suffix.lower()))


def runs_bytes(result: Result) -> bytes:
    """A CSV row for each run of each plan; runs count from 0."""
    rows = [
        (result.label(plan), run, cost, fill_rate)
        for plan in result.plans
        for run, (cost, fill_rate) in enumerate(zip(plan.costs, plan.fill_rates, strict=True))
    ]
    return csv_bytes([("plan", "run", "cost", "fill_rate"), *rows])


def write_runs(result: Result, path: Path) -> None:
    write_bytes(path, runs_bytes(result))

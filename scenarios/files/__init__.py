"""Scenarios and plans to and from YAML, JSON, workbooks, folders of CSV files and VRPLIB."""

from scenarios.files.loading import (
    Source,
    load_either,
    load_plan,
    load_plan_upload,
    load_scenario,
    load_upload,
)
from scenarios.files.saving import check_form, save, to_bytes, to_data

__all__ = [
    "Source",
    "check_form",
    "load_either",
    "load_plan",
    "load_plan_upload",
    "load_scenario",
    "load_upload",
    "save",
    "to_bytes",
    "to_data",
]

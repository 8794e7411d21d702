"""Uploads and downloads."""

from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from scenarios.files import to_bytes
from scenarios.plan import Plan
from scenarios.scenario import Scenario
from ullage.jobs.study import file_stem
from ullage.reports import report_bytes, runs_bytes
from ullage.results import Result
from ullage.workspace.library import Upload

_FORMS = {".xlsx": "Excel workbook", ".yaml": "YAML", ".json": "JSON", ".zip": "CSV files, zipped"}
_REPORTS = {".html": "Report (HTML)", ".xlsx": "Tables (Excel)", ".json": "Result (JSON)"}

Files = Mapping[str, tuple[str, Callable[[], bytes]]]
"""By label: a file's name, and how to make it once it is asked for."""


def uploads(label: str, key: str) -> list[Upload]:
    """One file, or several CSV files."""
    tip = "YAML, JSON, an Excel workbook, or CSV files: zipped, or chosen all together."
    given = st.file_uploader(label, accept_multiple_files=True, key=_round(key), help=tip)
    return [(file.name, file.getvalue()) for file in given]


def clear_uploads(key: str) -> None:
    st.session_state[f"{key}/round"] = st.session_state.get(f"{key}/round", 0) + 1


def _round(key: str) -> str:
    return f"{key}/{st.session_state.get(f'{key}/round', 0)}"


def download(label: str, name: str, content: Callable[[], bytes]) -> None:
    """`label` is Markdown, so never users' text."""
    st.download_button(
        label, content, name, on_click="ignore", icon=":material/download:", type="tertiary"
    )


def menu(files: Files) -> None:
    with st.popover("Download", icon=":material/download:"), st.container(gap="xsmall"):
        for label, (name, content) in files.items():
            download(label, name, content)


def record_files(record: Scenario | Plan) -> Files:
    stem = file_stem(record.name)
    return {label: (stem + end, partial(to_bytes, record, end)) for end, label in _FORMS.items()}


def result_files(result: Result, verb: str) -> Files:
    stem = f"{file_stem(result.plans[0].scenario)}-{verb}"
    reports = {
        label: (stem + end, partial(report_bytes, result, end)) for end, label in _REPORTS.items()
    }
    return reports | {"Every run (CSV)": (f"{stem}-runs.csv", partial(runs_bytes, result))}

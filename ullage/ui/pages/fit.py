"""From a column of history to a random value for a scenario."""

from dataclasses import replace
from typing import Any

import streamlit as st

from ullage.fitting import Fit, columns_of, fit
from ullage.fitting.dates import ORDERS
from ullage.fitting.periods import PERIODS
from ullage.ui import display
from ullage.views import fit as views
from ullage.workspace.library import Upload

_UNSETTLED = "from the file"


def show() -> None:
    about = "Turn past demands, delays or repair times into a random value to paste in a scenario."
    display.title("Fit", about)
    file = st.file_uploader("Upload a history", help="A CSV file or an Excel workbook.")
    if file is None:
        return
    upload = file.name, file.getvalue()
    column, options = _ask(upload, file.file_id)
    if column is not None:
        _show(_fitted(file.file_id, column, options, upload))


def _ask(upload: Upload, file_id: str) -> tuple[str | None, dict[str, Any]]:
    options: dict[str, Any] = {}
    with st.container(border=True, horizontal=True, vertical_alignment="bottom"):
        fields = st.container(horizontal=True)
        with st.popover("More", icon=":material/tune:"):
            options["sheet"] = st.text_input("Sheet", placeholder="any") or None
            options["decimal"] = st.selectbox(
                "Decimal mark", ("point", "comma"), None, placeholder=_UNSETTLED
            )
            options["date_order"] = st.selectbox(
                "Order of dates", ORDERS, None, ORDERS.__getitem__, placeholder=_UNSETTLED
            )
            options["skip_empty"] = st.checkbox("Leave out periods with no rows")
        names = _columns(file_id, options["sheet"], upload)
        with fields:
            column = st.selectbox("Column", names, None, placeholder="Choose the amounts")
            options["by"] = st.multiselect("Group by", names, placeholder="Nothing")
            date = options["date"] = st.selectbox(
                "Sum by date in", names, None, placeholder="No sums"
            )
            per = st.selectbox("Per", PERIODS, disabled=date is None, width=120)
    return column, options | {"per": date and per}


@st.cache_resource(max_entries=8, show_spinner="Reading")
def _columns(file_id: str, sheet: str | None, _upload: Upload) -> list[str]:
    return columns_of(_upload, sheet)


@st.cache_resource(max_entries=8, show_spinner="Fitting")
def _fitted(file_id: str, column: str, options: dict[str, Any], _upload: Upload) -> Fit:
    return fit(_upload, column, **options)


def _show(found: Fit) -> None:
    display.box("info", *views.account(found))
    display.table(views.summary_table(found))
    group = found.groups[0]
    if len(found.groups) > 1:
        groups = {each.name: each for each in found.groups}
        group = groups[st.selectbox("Group", groups)]
    display.note(group.remark)
    titles = ("The random value to paste", "Or the fuzzy trapezoid")
    for column, title, text in zip(st.columns(2), titles, views.to_paste(group), strict=True):
        with column, st.container(gap="xsmall"):
            display.heading(title)
            st.code(text.strip('"'), language=None, wrap_lines=True)
    display.figures(views.fit_figures(replace(found, groups=(group,))))
    display.tables(views.group_tables(found, group))

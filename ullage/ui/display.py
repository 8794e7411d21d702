"""Showing text, tables and figures.

Streamlit reads Markdown in labels, captions, alerts, tabs and help, and no escaping stops its
emoji and links. So users' text goes only through this module, `st.text`, `st.code`, grids, and
the options of `st.selectbox` and `st.multiselect`.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from scenarios.errors import UllageError
from ullage.views.parts import Figure, Table, cell_text
from ullage.views.result_tables import GLOSSARY

Tone = Literal["info", "verdict", "success", "warning", "error"]

_MOST_ROWS_AS_TEXT = 500
_MOST_LINES = 100


def title(page: str, about: str) -> None:
    """`page` is our own word; `about` may be anyone's."""
    with st.container(gap=None):
        st.title(page, anchor=False)
        note(about)


def text(words: str) -> None:
    st.html(_tag("p", "ul-text", words))


def note(words: str) -> None:
    if words:
        st.html(_tag("p", "ul-note", words))


def heading(words: str, about: str = "") -> None:
    st.html(_tag("h3", "ul-heading", words) + _tag("p", "ul-note", about))


def box(tone: Tone, *lines: str) -> None:
    """A tinted box with a paragraph for each line; nothing if there are no lines."""
    if len(lines) > _MOST_LINES:
        lines = (*lines[:_MOST_LINES], f"... and {len(lines) - _MOST_LINES:,} more.")
    if lines:
        role = "alert" if tone == "error" else "status"
        body = "".join(_tag("p", "", line) for line in lines)
        st.html(f'<div class="ul-box ul-{tone}" role="{role}">{body}</div>')


@contextmanager
def errors_shown() -> Iterator[None]:
    """A user's error ends the block and stands in its place; the page goes on."""
    try:
        yield
    except UllageError as error:
        box("error", *error.problems)


def table(shown: Table) -> None:
    """Nothing if it has no rows."""
    if not shown.rows:
        return
    title = _tag("h3", "ul-heading", shown.title) if shown.title else ""
    if len(shown.rows) <= _MOST_ROWS_AS_TEXT:
        st.html(title + _table_html(shown) + _tag("p", "ul-note", shown.note))
        return
    heading(shown.title)
    columns = {f"c{i}": [cell_text(r[i]) for r in shown.rows] for i in range(len(shown.columns))}
    st.dataframe(columns, column_config=dict(zip(columns, shown.columns, strict=True)))
    note(shown.note)


def tables(shown: Iterable[Table]) -> None:
    for each in shown:
        table(each)


def figure(shown: Figure) -> None:
    with st.container(border=True, gap="xsmall", height="stretch"):
        heading(shown.title, shown.note)
        # A height is meant for the plot alone, as in reports; Streamlit would fit the axes in it.
        spec = shown.chart.to_dict(validate=False)
        spec["autosize"] = {"type": "fit-x", "contains": "padding"}
        # Its theme outlines a legend's symbols so thickly that their color is lost.
        spec.setdefault("config", {}).setdefault("legend", {})["symbolStrokeWidth"] = 1.5
        st.vega_lite_chart(spec=spec, width="stretch")


def figures(shown: Sequence[Figure], across: int = 1) -> None:
    for first in range(0, len(shown), across):
        row = shown[first : first + across]
        for column, each in zip(st.columns(len(row)), row, strict=True):
            with column:
                figure(each)


def open_tab(labels: Sequence[str], key: str) -> tuple[str, DeltaGenerator]:
    """Tabs of which only the open one is worked out: its label, and where to draw."""
    tabs = st.tabs(labels, key=key, on_change="rerun")
    return next(
        (pair for pair in zip(labels, tabs, strict=True) if pair[1].open), (labels[0], tabs[0])
    )


def _tag(name: str, style: str, words: str, tip: str = "") -> str:
    title = f' title="{escape(tip)}"' if tip else ""
    return f'<{name} class="{style}"{title}>{escape(words)}</{name}>'


def _table_html(shown: Table) -> str:
    styles = [
        "ul-number" * any(isinstance(row[i], int | float) for row in shown.rows)
        for i in range(len(shown.columns))
    ]
    tips = GLOSSARY if "CVaR" in shown.columns else {}  # elsewhere a mean need not be a cost
    head = "".join(
        _tag("th", style, name, tips.get(name, ""))
        for style, name in zip(styles, shown.columns, strict=True)
    )
    rows = (
        "".join(_tag("td", s, cell_text(cell)) for s, cell in zip(styles, row, strict=True))
        for row in shown.rows
    )
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return (
        f'<div class="ul-table" tabindex="0"><table><thead><tr>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table></div>"
    )

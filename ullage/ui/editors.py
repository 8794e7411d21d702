"""Editing a draft in place: a grid for each table, and a field for each single value."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from scenarios.shapes import Shape
from scenarios.system import SystemPlan
from ullage.ui import display
from ullage.workspace import drafts
from ullage.workspace.drafts import Draft, Edited, Part, Row

P = TypeVar("P", bound=SystemPlan)
ShowProblems = Callable[[Sequence[str]], list[str]]
"""Puts each problem beside its table or field, and returns those that belong elsewhere."""

_DTYPES = {float: "Float64", int: "Int64", bool: "boolean", str: "string"}
_FIELDS_ACROSS = 4


def edit_decisions(section: P, key: str) -> Edited[P]:
    """An editor of a plan section's DECISIONS. Untouched, it gives back the section itself.

    An edited section holds only decisions, and has yet to pass the checker. Edits last as long as
    the browser's session: give another `key` to start again, or for another section.
    """
    draft = _draft(section, key)
    show_problems = edit_parts(draft, draft.parts, key)
    edited = decisions_so_far(section, key)
    display.box("error", *show_problems(edited.problems))
    return edited


def decisions_so_far(section: P, key: str) -> Edited[P]:
    """What `edit_decisions` would give, without drawing it."""
    draft = _draft(section, key)
    return draft.read() if draft.is_changed else Edited(section)


def _draft(section: P, key: str) -> Draft[P]:
    if f"{key}/draft" not in st.session_state:
        st.session_state[f"{key}/draft"] = drafts.decisions_draft(section)
    draft: Draft[P] = st.session_state[f"{key}/draft"]
    return draft


def edit_parts(draft: Draft[Any], parts: Sequence[Part], key: str) -> ShowProblems:
    """Draws those parts, and puts what is typed into the draft."""
    fields = [part for part in parts if not part.is_table]
    for first in range(0, len(fields), _FIELDS_ACROSS):
        for column, part in zip(st.columns(_FIELDS_ACROSS), fields[first:], strict=False):
            with column:
                draft.put(part, _field(part, draft.cells(part), f"{key}/{part.name}"))
    places = [(fields, st.empty())]
    for part in (part for part in parts if part.is_table):
        with st.container(gap="xsmall"):
            about = (part.shape.field.description or "").replace("`", "")
            display.heading(part.path[-1].replace("_", " ").capitalize(), about)
            draft.put(part, _grid(part, draft.cells(part), f"{key}/{part.name}"))
            places.append(([part], st.empty()))

    def show_problems(problems: Sequence[str]) -> list[str]:
        rest = list(problems)
        for owners, place in places:
            own = [line for part in owners for line in part.problems_among(rest)]
            rest = [line for line in rest if line not in own]
            with place:
                display.box("error", *own)
        return rest

    return show_problems


def _field(part: Part, typed: str, key: str) -> str:
    label, field = ".".join(part.path[1:] or part.path), part.shape.field
    plain_default = isinstance(field.default, str | int | float)
    default = drafts.as_text(field.default, part.shape) if plain_default else ""
    shared: dict[str, Any] = {"key": key, "help": field.description, "placeholder": default}
    if options := drafts.choices(part.shape):
        st.session_state.setdefault(key, typed or None)
        return st.selectbox(label, options, index=None, **shared) or ""
    st.session_state.setdefault(key, typed)
    if part.name == "description":
        return st.text_area(label, **shared) or ""
    return st.text_input(label, **shared) or ""


def _grid(part: Part, rows: list[Row], key: str) -> list[Row]:
    # Streamlit keeps edits as changes to the frame that it was given, and drops them if that
    # frame changes. So the frame is made anew only when the grid comes back on screen.
    if key not in st.session_state or f"{key}/frame" not in st.session_state:
        st.session_state[f"{key}/frame"] = pd.DataFrame(
            {
                name: pd.array([row[name] for row in rows], _DTYPES[drafts.cell_type(shape)])
                for name, shape in part.columns.items()
            }
        )
    edited = st.data_editor(
        st.session_state[f"{key}/frame"],
        key=key,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        column_config={name: _column(shape) for name, shape in part.columns.items()},
    )
    return [
        {name: None if pd.isna(cell) else cell for name, cell in row.items()}
        for row in edited.to_dict("records")
    ]


def _column(shape: Shape) -> Any:
    kind, tip = drafts.cell_type(shape), shape.field.description
    if kind is bool:
        return st.column_config.CheckboxColumn(help=tip)
    if kind is not str:
        return st.column_config.NumberColumn(help=tip, format="plain")
    if options := drafts.choices(shape):
        return st.column_config.SelectboxColumn(help=tip, options=options)
    return st.column_config.TextColumn(help=tip)

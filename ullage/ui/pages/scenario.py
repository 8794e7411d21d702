"""Edit a scenario in place, and save it as a variant."""

import secrets
from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from scenarios.files import to_bytes
from scenarios.review import review
from scenarios.scenario import Scenario
from ullage.jobs.study import file_stem
from ullage.ui import display, editors, navigation, session, transfer
from ullage.views import systems
from ullage.views.parts import Table
from ullage.workspace import drafts
from ullage.workspace.differences import differences
from ullage.workspace.drafts import Draft, Part
from ullage.workspace.library import Entry


@dataclass(frozen=True)
class _Editing:
    """A draft, and the version of the scenario that it began from."""

    entry: Entry
    draft: Draft[Scenario]
    key: str = field(default_factory=lambda: secrets.token_hex(4))


def show() -> None:
    entry = session.entry()
    editing = _editing(entry)
    display.title(
        "Scenario", ": ".join(filter(None, (entry.scenario.name, entry.scenario.description)))
    )
    toolbar = st.container(border=True, gap="xsmall")
    groups = _groups(editing)
    label, tab = display.open_tab(list(groups), f"{entry.key}/tab")
    with tab:
        show_problems = editors.edit_parts(editing.draft, groups[label], editing.key)
        if label == "Disturbances":
            _targets(entry.scenario)
    edited = editing.draft.read()
    elsewhere = show_problems(edited.problems)
    with toolbar:
        _toolbar(editing, edited.record)
    display.box("error", *elsewhere)
    if edited.record:
        display.box("warning", *review(edited.record).warnings)
        _differences(editing.entry, edited.record)


def _editing(entry: Entry) -> _Editing:
    """A tab stays with the version that it opened, so that it cannot overwrite a newer one."""
    editing: _Editing | None = st.session_state.get(f"editing/{entry.key}")
    if editing is None:
        editing = _Editing(entry, drafts.scenario_draft(entry.scenario))
        st.session_state[f"editing/{entry.key}"] = editing
    return editing


def _forget(entry: Entry) -> None:
    st.session_state.pop(f"editing/{entry.key}", None)


def _groups(editing: _Editing) -> dict[str, list[Part]]:
    titles = {name: systems.title(name) for name in editing.entry.scenario.systems}
    titles |= {"disturbances": "Disturbances", "links": "Links"}
    groups: dict[str, list[Part]] = {title: [] for title in (*titles.values(), "About")}
    for part in editing.draft.parts:
        groups[titles.get(part.path[0], "About")].append(part)
    return groups


def _targets(scenario: Scenario) -> None:
    display.note(
        "A factor or a time is a number or a random value, such as uniform(0.5, 1), "
        "exponential(24) or lognormal(6, 3). Point at a column's header for its meaning."
    )
    with st.expander("What a disturbance can target"):
        display.table(Table("", ("Target",), [(target,) for target in scenario.targets()]))


def _toolbar(editing: _Editing, edited: Scenario | None) -> None:
    entry, library = editing.entry, session.library()
    is_own = entry.origin == "saved"
    usual = (
        entry.name if is_own else library.free_name("scenario", f"{entry.scenario.name}, variant")
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        tip = "Under a new name it is saved as a variant of this scenario."
        name = st.text_input("Save as", usual, key=f"{editing.key}/name", help=tip).strip()
        save = st.button("Save", type="primary")
        st.button("Discard edits", on_click=_forget, args=(entry,))
        if edited:
            _downloads(edited.but(name=name) if editing.draft.is_changed and name else edited)
    if edited is None:
        display.note("The edits have errors, which are shown below. Mend them to save.")
    elif editing.draft.is_changed:
        display.note("There are unsaved edits. Studies use only what is saved.")
    else:
        display.note("There are no unsaved edits.")
    if session.entry().version != entry.version:
        display.box("warning", "It has changed elsewhere. Discard edits to see the new version.")
    if save and edited:
        with display.errors_shown():
            saved = library.save(edited.but(name=name), entry)
            _forget(entry)
            _forget(saved)
            navigation.go("scenario", saved.key)


def _downloads(scenario: Scenario) -> None:
    template = (
        f"{file_stem(scenario.name)}-template.xlsx",
        partial(to_bytes, scenario, ".xlsx", True),
    )
    transfer.menu({**transfer.record_files(scenario), "Excel template, with notes": template})


def _differences(entry: Entry, edited: Scenario) -> None:
    base = session.library().entries.get(entry.base or "", entry)
    display.table(differences(base.scenario, edited))

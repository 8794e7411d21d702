"""The examples and the user's own scenarios."""

import textwrap
from collections.abc import Sequence

import streamlit as st

from ullage.ui import display, navigation, session, transfer
from ullage.views import systems
from ullage.workspace.library import Entry

_ACROSS = 3
_BLURB_CHARACTERS = 190


def show() -> None:
    display.title("Library", "Open an example, or bring a scenario of your own.")
    library = session.library()
    if uploads := transfer.uploads("Upload a scenario", "scenario-upload"):
        with display.errors_shown():
            added = library.upload(uploads)
            transfer.clear_uploads("scenario-upload")
            navigation.go("scenario", added.key)
    entries = library.entries.values()
    _shelf("Yours", [entry for entry in entries if entry.origin != "example"])
    examples = [entry for entry in entries if entry.origin == "example"]
    _shelf("The whole chain", [entry for entry in examples if entry.scenario.links])
    _shelf("One system", [entry for entry in examples if not entry.scenario.links])


def _shelf(title: str, entries: Sequence[Entry]) -> None:
    if entries:
        st.subheader(title, anchor=False)
    for first in range(0, len(entries), _ACROSS):
        for column, entry in zip(st.columns(_ACROSS), entries[first:], strict=False):
            with (
                column,
                st.container(border=True, height="stretch", vertical_alignment="distribute"),
            ):
                with st.container(gap="xsmall"), display.errors_shown():
                    _describe(entry)
                _actions(entry)


def _describe(entry: Entry) -> None:
    scenario = entry.scenario
    display.heading(scenario.name)
    names = [systems.title(name) for name in scenario.systems]
    display.note(", ".join(names) if len(names) < 4 else f"{len(names)} systems")
    display.text(textwrap.shorten(scenario.description or "", _BLURB_CHARACTERS, placeholder=" …"))


def _actions(entry: Entry) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        for label, page in (("Compare", "compare"), ("Edit", "scenario")):
            if st.button(label, key=f"{page}-{entry.key}"):
                navigation.go(page, entry.key)
        if entry.origin == "saved":
            with st.popover("Delete", key=f"ask-{entry.key}"), display.errors_shown():
                # The version is in the key, so a click on a stale page deletes nothing newer.
                if st.button("Delete this scenario", key=f"delete-{entry.version}"):
                    session.library().delete(entry)
                    st.rerun()

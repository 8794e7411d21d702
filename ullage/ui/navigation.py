"""The pages, and moving between them."""

from importlib import import_module
from typing import NoReturn

import streamlit as st

from ullage.ui import session

_SECTIONS = {
    "Study": {
        "compare": ("Compare", "compare_arrows"),
        "replay": ("Replay", "play_circle"),
        "stress": ("Stress", "bolt"),
        "harden": ("Harden", "shield"),
        "results": ("Results", "history"),
    },
    "Prepare": {
        "library": ("Library", "folder_open"),
        "scenario": ("Scenario", "table_edit"),
        "plans": ("Plans", "event_note"),
        "fit": ("Fit", "query_stats"),
    },
    "Learn": {"train": ("Train", "school")},
}
_PAGES = {name: page for pages in _SECTIONS.values() for name, page in pages.items()}
_HOME = "compare"


def page(name: str) -> st.Page:
    """A page's module is imported when it is first opened."""

    def show() -> None:
        import_module(f"ullage.ui.pages.{name}").show()

    title, icon = _PAGES[name]
    return st.Page(
        show, title=title, icon=f":material/{icon}:", url_path=name, default=name == _HOME
    )


def run() -> None:
    sections = {title: [page(name) for name in names] for title, names in _SECTIONS.items()}
    current = st.navigation(sections, expanded=True)
    with st.sidebar:
        _scenario_picker()
    current.run()


def go(name: str, scenario: str | None = None) -> NoReturn:
    """Open that page, with that scenario if a key is given."""
    if scenario:
        st.session_state["next scenario"] = scenario
    st.switch_page(page(name))


def _scenario_picker() -> None:
    library = session.library()
    keys = list(library.entries)
    if (wanted := st.session_state.pop("next scenario", None)) in keys:
        st.session_state["scenario"] = wanted
    st.selectbox(
        "Open scenario",
        keys,
        keys.index(library.opening.key),
        lambda key: library.entries[key].label,
        key="scenario",
        bind="query-params",
    )

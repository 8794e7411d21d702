"""This tab's user, and their part of the workspace."""

from pathlib import Path

import streamlit as st

from ullage.jobs.board import Jobs
from ullage.workspace import launch
from ullage.workspace.access import User
from ullage.workspace.database import Workspace
from ullage.workspace.documents import Documents
from ullage.workspace.library import Entry, Library


def begin(admitted: User) -> None:
    st.session_state["user"] = admitted


def user() -> User:
    admitted: User = st.session_state["user"]
    return admitted


def documents() -> Documents:
    return Documents(_workspace(launch.workspace_folder()), user())


def jobs() -> Jobs:
    return Jobs(_workspace(launch.workspace_folder()), user())


def library() -> Library:
    return Library(documents(), launch.opening_scenario())


def entry() -> Entry:
    """The scenario that is chosen in the sidebar."""
    known = library()
    return known.entries.get(st.session_state.get("scenario", ""), known.opening)


@st.cache_resource(show_spinner=False)
def _workspace(folder: Path) -> Workspace:
    return Workspace(folder)

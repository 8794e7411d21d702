"""This tab's user, and their part of the workspace."""

from pathlib import Path

import streamlit as st

from ullage.jobs.board import Jobs
from ullage.workspace import launch
from ullage.workspace.access import User
from ullage.workspace.database import Workspace
from ullage.workspace.documents import Documents


def begin(admitted: User) -> None:
    st.session_state["user"] = admitted


def user() -> User:
    admitted: User = st.session_state["user"]
    return admitted


def documents() -> Documents:
    return Documents(_workspace(launch.workspace_folder()), user())


def jobs() -> Jobs:
    return Jobs(_workspace(launch.workspace_folder()), user())


@st.cache_resource(show_spinner=False)
def _workspace(folder: Path) -> Workspace:
    return Workspace(folder)

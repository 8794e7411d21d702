"""The frame around every page: the style, the gate and the navigation."""

from pathlib import Path

import streamlit as st

from ullage.ui import display, gate, navigation, session
from ullage.workspace.access import LOCAL

_HERE = Path(__file__).parent


def main() -> None:
    st.set_page_config(page_title="Ullage", page_icon=_HERE / "icon.svg", layout="wide")
    st.html(_HERE / "style.css")
    with display.errors_shown():
        user = gate.admit()
        if user is None:
            return
        session.begin(user)
        st.logo(_HERE / "logo.svg", icon_image=_HERE / "icon.svg", size="large")
        if user != LOCAL:
            with st.sidebar:
                display.note(user.name + " (instructor)" * user.is_instructor)
                st.button("Sign out", on_click=st.logout)
        navigation.run()

"""The frame around every page: the gate, the style and the navigation."""

from pathlib import Path

import streamlit as st

from ullage.ui import display, gate, session
from ullage.ui.pages import train


def main() -> None:
    st.set_page_config(page_title="Ullage", layout="wide")
    st.html(Path(__file__).with_name("style.css"))
    with display.errors_shown():
        if user := gate.admit():
            session.begin(user)
            home = st.Page(lambda: st.title("Compare"), title="Compare", default=True)
            st.navigation([home, st.Page(train.show, title="Train", url_path="train")]).run()

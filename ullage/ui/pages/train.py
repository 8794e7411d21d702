"""The training sandbox."""

import streamlit as st


def show() -> None:
    st.title("Train")

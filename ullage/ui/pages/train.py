"""The training sandbox. The address names the game, so a reload or a restart comes back to it."""

import streamlit as st

from ullage.training.shelf import Shelf
from ullage.ui import display, progress, session
from ullage.ui.training import debrief, lobby, rounds


def show() -> None:
    display.title(
        "Train", "Make a plan, live through what happens, and see how the optimizer fared."
    )
    shelf, name = Shelf(session.documents(), session.jobs()), st.query_params.get("game")
    if not name:
        lobby.show(shelf)
        return
    st.button("All exercises", icon=":material/arrow_back:", on_click=st.query_params.clear)
    saved, job = shelf.get(name), shelf.job(name)
    if saved and saved.debrief:
        debrief.show(saved.game, saved.debrief)
    elif saved and not saved.game.is_over:
        rounds.show(shelf, saved)
    elif job and job.state == "done":
        st.rerun()  # it finished just now; the next pass files it
    elif job or saved:
        if job:
            progress.watch(job)
        if saved and not (job and job.state == "running"):
            st.button("Make the debrief", type="primary", on_click=shelf.conclude, args=(name,))
    else:
        display.box("info", f"You have no game named {name}.")

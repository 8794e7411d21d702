"""A job on the page: its progress and Cancel while it runs, or why it gave nothing."""

import time

import streamlit as st

from ullage.jobs.board import Job
from ullage.ui import display, session

_POLL_SECONDS = 0.7


def watch(job: Job) -> None:
    """Draws nothing for a job that is done. The whole page runs again when the job ends."""
    if job.state == "running":
        _running(job.id)
    elif job.state == "failed":
        display.box("error", f"Failed: {job.title}", *job.problems)
    elif job.state == "cancelled":
        display.box("info", f"Cancelled: {job.title}")


@st.fragment(run_every=_POLL_SECONDS)
def _running(job_id: str) -> None:
    job = session.jobs().get(job_id)
    if job is None or job.state != "running":
        st.rerun()
    now = job.progress
    count = f"{now.done:,} of {now.total:,}" if now.total else now.detail
    words = (now.stage.replace("_", " "), count, f"{time.time() - job.started:.0f} s")
    with st.container(border=True, horizontal=True, vertical_alignment="center", gap="medium"):
        with st.container(gap="xsmall"):
            display.heading(job.title)
            st.progress(min(now.done / now.total, 1.0) if now.total else 0.0)
            display.note(" · ".join(filter(None, words)))
        st.button("Cancel", key=f"cancel-{job.id}", on_click=session.jobs().cancel, args=(job,))

"""All of the user's studies: those under way, and those that are kept."""

import math

import streamlit as st

from ullage.jobs.board import Job
from ullage.ui import desk, display, navigation, progress, session, transfer

_PAGE_OF = {"compare": "compare", "stress": "stress", "harden": "harden", "plan": "plans"}
_ON_A_PAGE = 20


def show() -> None:
    display.title("Results", "Every study is kept in your workspace until you delete it.")
    jobs = session.jobs().find()
    for job in jobs:
        if job.state == "running":
            progress.watch(job)
    ended = [job for job in jobs if job.state != "running" and job.topic in _PAGE_OF]
    if not jobs:
        display.box("info", "There are no results yet.")
    listing, pages = st.container(gap="xsmall"), math.ceil(len(ended) / _ON_A_PAGE)
    first = (st.pagination(pages) - 1) * _ON_A_PAGE if pages > 1 else 0
    with listing:
        for job in ended[first : first + _ON_A_PAGE]:
            _row(job, job.subject in session.library().entries)


def _row(job: Job, has_scenario: bool) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            display.text(job.title)
            gone = "" if has_scenario else "its scenario is no longer in the library"
            display.note(" · ".join(filter(None, (job.when, job.state, gone))))
        if has_scenario and st.button("Open", key=f"open-{job.id}"):
            desk.bring_forward(job)
            navigation.go(_PAGE_OF[job.topic], job.subject)
        if not has_scenario and job.state == "done" and (kept := desk.findings_of(job).result):
            transfer.menu(transfer.result_files(kept, f"{job.topic}-{job.id}"))
        with st.popover("Delete", key=f"ask-{job.id}"):
            delete = session.jobs().delete
            st.button("Delete this result", key=f"delete-{job.id}", on_click=delete, args=(job,))

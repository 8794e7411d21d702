"""What the study pages have in common: a form, the job that it starts, and the job's findings."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from scenarios.files.json_text import to_json
from ullage.jobs import work
from ullage.jobs.board import Job
from ullage.jobs.study import Study, Verb, usual_study
from ullage.jobs.work import Findings
from ullage.ui import display, progress, session, transfer
from ullage.ui.forms import Form

Ask = Callable[[Form], tuple[Study, bool]]
"""Draws a form; gives the study that it describes, and whether its button was pressed."""


@st.cache_resource(max_entries=12, show_spinner=False, hash_funcs={Job: lambda job: job.id})
def findings_of(job: Job) -> Findings:
    """Only its owner ever holds a Job, so the cache gives nobody another's work."""
    return work.findings(session.jobs().output(job))


@st.cache_resource(max_entries=24, show_spinner=False, hash_funcs={Job: lambda job: job.id})
def _asked_of(job: Job) -> Study:
    return Study.model_validate(session.jobs().arguments(job))


def bring_forward(job: Job) -> None:
    """Its page shows this job instead of the newest, until another is started."""
    st.session_state[f"opened/{job.topic}/{job.subject}"] = job.id


class Desk:
    """One kind of study of the open scenario."""

    def __init__(self, verb: Verb) -> None:
        self.entry = session.entry()
        self._verb = verb
        self._opened = f"opened/{verb}/{self.entry.key}"
        jobs = session.jobs().find(topic=verb, subject=self.entry.key)
        opened = [job for job in jobs if job.id == st.session_state.get(self._opened)]
        self.latest = next(iter(opened + jobs), None)
        self.done = next((job for job in opened + jobs if job.state == "done"), None)
        self._watched = [job for job in jobs if job.state == "running" or job is self.latest]

    def form(self, **first_options: object) -> Form:
        if job := self.latest:
            last = findings_of(job).study if job.state == "done" else _asked_of(job)
            return Form(self.entry, last, job.id)
        usual = usual_study(self._verb, self.entry).with_options(**first_options)
        return Form(self.entry, usual, f"{self._verb}/{self.entry.key}")

    def start(self, study: Study) -> None:
        with display.errors_shown():
            work.start(session.jobs(), study)
            st.session_state.pop(self._opened, None)
            st.rerun()

    def watch(self) -> None:
        for job in self._watched:
            progress.watch(job)

    def study(self, ask: Ask, what_it_does: str, **first_options: object) -> Findings | None:
        """The form, the jobs under way, and the newest verdict, marked if it is out of date."""
        in_form, wanted = ask(self.form(**first_options))
        if wanted:
            self.start(in_form)
        with st.container():
            self.watch()
            if self.latest is None:
                display.box("info", what_it_does)
            if self.done is None:
                return None
            found = findings_of(self.done)
            warn_if_out_of_date(found.study, in_form.settings != found.study.settings)
            if found.result:
                display.box("verdict", found.result.verdict)
        return found


def warn_if_out_of_date(study: Study, other_settings: bool = False) -> None:
    reasons = list(study.changed_inputs(session.library()))
    reasons += ["it was made with other settings than those above"] * other_settings
    if reasons:
        display.box("warning", f"This result is out of date: {'; '.join(reasons)}.")


def runs_at_most(usual: int) -> int | None:
    """A scenario that was compared on fewer runs is slow: other studies begin with as few."""
    compared = Desk("compare").done
    result = findings_of(compared).result if compared else None
    return result.runs if result and result.runs < usual else None


def command(study: Study) -> None:
    with st.container(gap="xsmall"):
        display.heading("The same from the command line")
        st.code(study.command(), language=None, wrap_lines=True)
        if needed := study.downloads():
            display.note("It reads from your workspace, so download these to its folder first.")
            with st.container(horizontal=True):
                for name, used in needed.items():
                    transfer.download(f"`{name}`", name, partial(_json_bytes, used.data))


def _json_bytes(data: dict[str, object]) -> bytes:
    return to_json(data).encode()

"""A sturdier plan, proven on futures that it was not tuned on."""

import streamlit as st

from scenarios.plan import Plan
from ullage.jobs.study import Study
from ullage.results import Result
from ullage.studies.compare import RUNS
from ullage.ui import display, result, session, transfer
from ullage.ui.desk import Desk, runs_at_most
from ullage.ui.forms import Form
from ullage.views.result_tables import GLOSSARY
from ullage.views.stress_tables import stress_tables

_WHAT_IT_DOES = (
    "Press Harden to try plans with more slack until the time limit. The best is then put to the "
    "proof on futures that played no part in choosing it."
)
_RISKS = {"mean": "The mean cost", "cvar95": "A bad day's cost (CVaR)"}


def show() -> None:
    desk = Desk("harden")
    display.title("Harden", f"{desk.entry.scenario.name}: is there a sturdier plan?")
    found = desk.study(_ask, _WHAT_IT_DOES, runs=runs_at_most(RUNS))
    if not (desk.done and found and found.result and found.plan):
        return
    with st.container(horizontal=True):
        improved = found.result.hardening and found.result.hardening.improved
        keep = improved and st.button("Save the hardened plan", icon=":material/save:")
        result.replay_button(desk.done)
        plan_files = {f"Plan ({k})": file for k, file in transfer.record_files(found.plan).items()}
        transfer.menu({**transfer.result_files(found.result, "harden"), **plan_files})
    with st.container():
        if keep:
            _save(found.plan)
    result.tabs(desk.done, found.result, _overview)


def _ask(form: Form) -> tuple[Study, bool]:
    with st.container(border=True, horizontal=True, vertical_alignment="bottom"):
        with st.container():
            plan = form.one_plan()
        with st.container():
            options = form.choice("Cut", "risk", _RISKS, f"CVaR: {GLOSSARY['CVaR']}")
        with st.container(width=150):
            options |= form.runs(RUNS)
        with st.popover("More", icon=":material/tune:"):
            options |= form.policy(both=False) | form.planning() | form.running()
        wanted = st.button("Harden", type="primary")
    return form.study(options, **plan), wanted


def _save(plan: Plan) -> None:
    library = session.library()
    name = library.free_name("plan", plan.name)
    library.save_plan(plan.but(name=name), session.entry())
    display.box("success", f"Saved as {name}. It can now be compared, stressed and edited.")


def _overview(found: Result) -> None:
    display.tables(stress_tables(found))
    result.comparison(found)

"""Plans side by side on the same futures: the page that the app opens on."""

import streamlit as st

from scenarios import limits
from ullage.jobs import work
from ullage.jobs.study import Study
from ullage.studies.compare import RUNS
from ullage.ui import display, navigation, result, session, transfer
from ullage.ui.desk import Desk
from ullage.ui.forms import Form
from ullage.workspace.library import Entry


def show() -> None:
    desk = Desk("compare")
    if desk.latest is None and not session.jobs().find(state="running"):
        work.start_first_look(session.jobs(), desk.entry)
        desk = Desk("compare")
    display.title(
        "Compare", f"{desk.entry.scenario.name}: which plan is better, on the same futures?"
    )
    found = desk.study(_ask, "Press Compare to make the plans and run them.")
    if not (desk.done and found and found.result):
        return
    with st.container(horizontal=True):
        more = min(10 * found.result.runs, limits.RUNS)
        again = st.button(f"Run {more:,} futures", icon=":material/add:")
        result.replay_button(desk.done)
        if st.button("Stress a plan", icon=":material/bolt:"):
            navigation.go("stress")
        if st.button("Harden a plan", icon=":material/shield:"):
            navigation.go("harden")
        transfer.menu(transfer.result_files(found.result, "compare"))
    if again:
        desk.start(found.study.with_options(runs=more))
    result.tabs(desk.done, found.result, result.comparison)


def _ask(form: Form) -> tuple[Study, bool]:
    with st.container(border=True, horizontal=True, vertical_alignment="bottom"):
        with st.container():
            methods = form.methods()
        with st.container(width=210):
            plans = form.saved_plans()
        with st.container(width=150):
            options = form.runs(RUNS)
        with st.popover("More", icon=":material/tune:"):
            others = _other_scenarios(form)
            options |= form.policy() | form.planning() | form.running()
        wanted = st.button("Compare", type="primary")
    return form.study(options, others, plans=plans, methods=methods), wanted


def _other_scenarios(form: Form) -> list[Entry]:
    entries = session.library().entries
    keys = st.multiselect(
        "Also in these scenarios",
        [key for key in entries if key != form.entry.key],
        [used.key for used in form.last.scenarios[1:] if used.key in entries],
        lambda key: entries[key].label,
        help="Each plan is run in each scenario, and the result gives its worst regret.",
        placeholder="None",
        **form.state("scenarios"),
    )
    return [entries[key] for key in keys]

"""One run again, hour by hour, with an account of what happened."""

import streamlit as st

from ullage.jobs.board import Job
from ullage.results import Result
from ullage.studies.replay import Replay, replay
from ullage.studies.trials import lowest_fill_rate, total_cost
from ullage.studies.verdict import money
from ullage.ui import desk, display, navigation, result, session
from ullage.views import systems
from ullage.views.account import account
from ullage.views.parts import cell_text

_RUNS = {"median": "Median", "worst": "Worst", "number": "By number"}
_WITH_RUNS = ("compare", "stress", "harden")


def show() -> None:
    entry = session.entry()
    display.title("Replay", f"{entry.scenario.name}: one future, hour by hour.")
    jobs = [
        j for j in session.jobs().find(subject=entry.key, state="done") if j.topic in _WITH_RUNS
    ]
    if not jobs:
        display.box("info", "There is no run to replay yet.")
        st.page_link(navigation.page("compare"), label="Compare plans first")
        return
    with st.container(border=True):
        of_result, of_plan, of_run = st.columns([3, 2, 3])
        with of_result:
            job = _pick_result(jobs)
        found = desk.findings_of(job)
        assert found.result is not None
        with of_plan:
            index = result.pick_plan(found.result, f"replay/{job.id}/plan")
        with of_run:
            which = _pick_run(found.result)
    desk.warn_if_out_of_date(found.study)
    _show_run(found.result, index, _replayed(job.id, index, which, found.result))


def _pick_result(jobs: list[Job]) -> Job:
    labels = {job.id: f"{job.title} · {job.when}" for job in jobs}
    ids, wanted = list(labels), st.session_state.get("replayed")
    chosen = st.selectbox(
        "Result", ids, ids.index(wanted) if wanted in ids else 0, labels.__getitem__
    )
    return jobs[ids.index(chosen)]


def _pick_run(found: Result) -> str:
    which = st.segmented_control(
        "Run",
        _RUNS,
        default="worst",
        required=True,
        format_func=_RUNS.__getitem__,
        help="The median and the worst are by cost.",
    )
    return str(st.number_input("Run number", 0, found.runs - 1)) if which == "number" else which


@st.cache_resource(max_entries=8, show_spinner="Replaying")
def _replayed(job_id: str, index: int, which: str, _result: Result) -> Replay:
    return replay(_result, _result.plans[index], which)


def _show_run(found: Result, index: int, played: Replay) -> None:
    plan = found.plans[index]
    scenario = plan.trial.scenario
    display.box(
        "verdict",
        f"Run {played.run:,} cost {money(plan, total_cost(played.outcomes))}, against "
        f"{money(plan, plan.planned_cost)} planned. "
        f"Its fill rate was {lowest_fill_rate(played.outcomes):.1%}.",
    )
    name = result.pick_system(list(plan.systems), f"replay/{plan.scenario}/system")
    end = float(scenario.end_h)
    step = next((size for size in (0.05, 0.25, 1.0) if end / size <= 1000), end / 1000)
    hour = st.slider("Hour", 0.0, end, round(end / 2 / step) * step, step, format="%g")
    for at, where, what, _ in account(scenario, played.trace, until_h=hour).rows[-1:]:
        display.note(f"The latest event, at hour {cell_text(at)} ({where}): {what}")
    figures = systems.replay_figures(scenario, plan.trial.plan, name, played.trace, hour)
    if not figures:
        display.note("Nothing moves over time here, so this is the plan that was run.")
    display.figures(figures[:1] or systems.plan_figures(scenario, plan.trial.plan, name))
    display.figures(figures[1:], across=2)
    story = account(scenario, played.trace)
    display.table(story)
    if not story.rows:
        display.note("Nothing out of the ordinary happened in this run.")

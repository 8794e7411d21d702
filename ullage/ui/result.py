"""The parts of a result on a page."""

import time
from collections.abc import Callable

import streamlit as st

from sim.trace import Trace
from ullage.jobs.board import Job
from ullage.results import PlanResult, Result
from ullage.studies.replay import BAND_RUNS, band_traces
from ullage.ui import desk, display, navigation, session
from ullage.views import result_tables, systems
from ullage.views.assumptions import assumptions
from ullage.views.chain import chain_figure
from ullage.views.parts import Figure, Table
from ullage.views.result_charts import result_figures
from ullage.workspace.colors import slots

_BAND_SECONDS = 2.5
_FEWEST_IN_A_BAND = 8


def replay_button(job: Job) -> None:
    if st.button("Replay a run", icon=":material/play_circle:"):
        st.session_state["replayed"] = job.id
        navigation.go("replay")


def summary(result: Result) -> None:
    display.table(result_tables.costs(result))
    display.box("info", *result_tables.notes(result))


def comparison(result: Result) -> None:
    """Cost and its spread, the figures with their notes, then where the cost and the risk lie."""
    colors = slots(session.documents(), (plan.name for plan in result.plans))
    figures = result_figures(result, colors)
    display.figures(figures[:2], across=2)
    summary(result)
    chain(result, min(result.plans, key=lambda plan: plan.cost.mean))
    display.figures(figures[2:], across=2)


def chain(result: Result, plan: PlanResult) -> None:
    if drawn := chain_figure(plan):
        display.figure(Figure(f"{drawn.title} under {result.label(plan)}", drawn.chart, drawn.note))


def tabs(job: Job, result: Result, overview: Callable[[Result], None]) -> None:
    """The page's own overview, the tabs that every result has, and the command."""
    label, tab = display.open_tab(["Overview", *_DETAILS], f"{job.topic}/tab")
    with tab:
        if label in _DETAILS:
            _DETAILS[label](job, result)
        else:
            overview(result)
    desk.command(desk.findings_of(job).study)


def pick_plan(result: Result, key: str) -> int:
    labels = [result.label(plan) for plan in result.plans]
    return st.selectbox("Plan", range(len(labels)), format_func=labels.__getitem__, key=key)


def pick_system(names: list[str], key: str) -> str:
    if len(names) == 1:
        return names[0]
    return st.segmented_control(
        "System", names, default=names[0], required=True, format_func=systems.title, key=key
    )


def _schedules(job: Job, result: Result) -> None:
    left, right = st.columns([1, 3])
    with left:
        index = pick_plan(result, f"{job.id}/plan")
    plan = result.plans[index]
    with right:
        name = pick_system(list(plan.systems), f"{job.id}/{plan.scenario}/system")
    display.figures(systems.plan_figures(plan.trial.scenario, plan.trial.plan, name))
    display.figures(systems.run_figures(plan, name, _band(job.id, index, result)))
    chain(result, plan)


@st.cache_resource(max_entries=6, show_spinner="Tracing runs")
def _band(job_id: str, index: int, _result: Result) -> list[Trace]:
    """As many traced runs as a person will wait for."""
    plan, started = _result.plans[index], time.perf_counter()
    band_traces(_result, plan, 1)
    fitting = int(_BAND_SECONDS / (time.perf_counter() - started))
    return band_traces(_result, plan, min(max(fitting, _FEWEST_IN_A_BAND), BAND_RUNS))


def _tables(job: Job, result: Result) -> None:
    display.tables(result_tables.result_tables(result))
    display.table(Table("Terms", ("Term", "Meaning"), list(result_tables.GLOSSARY.items())))


def _assumptions(job: Job, result: Result) -> None:
    display.tables(assumptions(result))


_DETAILS = {"Schedules and levels": _schedules, "Tables": _tables, "Assumptions": _assumptions}

"""What breaks a plan."""

from typing import Any

import streamlit as st

from ullage.jobs.study import Study
from ullage.results import Result
from ullage.studies.stress import RUNS
from ullage.studies.values import value_names
from ullage.ui import display, result, transfer
from ullage.ui.desk import Desk, runs_at_most
from ullage.ui.forms import Form
from ullage.views.stress_charts import stress_figures
from ullage.views.stress_tables import stress_tables

_WHAT_IT_DOES = (
    "Press Stress to see what each disturbance costs and which single failure hurts most. Name a "
    "target for the smallest shock that breaks the plan, or sweep a value over a range."
)
_MEASURES = {"fill_rate": "Fill rate", "on_time": "Share on time"}


def show() -> None:
    desk = Desk("stress")
    display.title("Stress", f"{desk.entry.scenario.name}: what breaks a plan, and at what cost?")
    found = desk.study(_ask, _WHAT_IT_DOES, runs=runs_at_most(RUNS))
    if desk.done and found and found.result:
        with st.container(horizontal=True):
            result.replay_button(desk.done)
            transfer.menu(transfer.result_files(found.result, "stress"))
        result.tabs(desk.done, found.result, _overview)


def _ask(form: Form) -> tuple[Study, bool]:
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            with st.container():
                plan = form.one_plan()
            with st.container(width=150):
                options = form.runs(RUNS)
            with st.popover("More", icon=":material/tune:"):
                options |= form.policy() | form.planning() | form.running() | _outage(form)
            wanted = st.button("Stress", type="primary")
        with st.container(horizontal=True, gap="medium"):
            options |= form.switch("Blame", "blame", "The cost that each cause adds.")
            options |= form.switch(
                "Single failures", "failures", "Take out each piece of equipment in turn."
            )
            options |= form.switch("Tornado", "tornado", "Move every value by 20% each way.")
        with st.expander("Breaking point", bool(form.last.option("target"))):
            options |= _breaking_point(form)
        with st.expander("Sweep", bool(form.last.option("sweep"))):
            options |= _sweeps(form, by_method="methods" in plan)
    return form.study(options, **plan), wanted


def _outage(form: Form) -> dict[str, Any]:
    tip = "In single failures, the outage after which recovery is timed."
    usual = "a quarter of the horizon"
    return form.number(
        "Outage (h)", "outage_h", 0.0, None, format="%g", placeholder=usual, help=tip
    )


def _breaking_point(form: Form) -> dict[str, Any]:
    known = form.entry.scenario.targets()
    what, measure, level = st.columns([2, 1, 1])
    targets = what.multiselect(
        "Targets",
        known,
        [target for target in form.last.option("target") or () if target in known],
        help="For each, the smallest shock that takes service below the level.",
        placeholder="None",
        **form.state("target"),
    )
    with measure:
        options = form.choice("Service", "measure", _MEASURES, "What must not break.")
    with level:
        options |= form.number("Level", "service", 0.0, 1.0, format="%g")
    return options | {"target": targets}


def _sweeps(form: Form, by_method: bool) -> dict[str, Any]:
    names, ranges = value_names(form.entry.scenario), []
    earlier = [*(form.last.option("sweep") or ()), "", ""]
    for label, before in zip(
        ("Value to vary", "Second value, for a heat map"), earlier, strict=False
    ):
        name, _, numbers = before.rpartition("=")
        left, right = st.columns(2)
        at = names.index(name) if name in names else None
        chosen = left.selectbox(label, names, at, placeholder="None", **form.state(label))
        numbers = right.text_input(
            "Its range" if label.startswith("Value") else "The second's range",
            numbers,
            help="`LOW:HIGH:COUNT`, or a list such as `1,2,5`.",
            placeholder="low:high:count",
            **form.state(f"{label}/range"),
        )
        ranges += [f"{chosen}={numbers}"] if chosen else []
    tip = "Otherwise the same plan is run at every point."
    anew = form.switch("Plan anew at each point", "reoptimize", tip, disabled=not by_method)
    return {"sweep": ranges} | (anew if by_method else {})


def _overview(found: Result) -> None:
    for plan in found.plans:
        if len(found.plans) > 1:
            display.heading(found.label(plan))
        display.figures(stress_figures(plan))
    display.tables(stress_tables(found))
    result.summary(found)

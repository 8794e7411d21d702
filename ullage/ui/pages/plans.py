"""Make, upload, look at and edit plans. The checker answers every edit."""

import secrets
from dataclasses import dataclass, field
from importlib import import_module
from importlib.util import find_spec

import streamlit as st

from scenarios.plan import Plan
from scenarios.review import Review, review
from scenarios.scenario import Scenario
from ullage.ui import display, editors, plan_sources, result, session, transfer
from ullage.ui.plan_sources import Source
from ullage.views import systems
from ullage.views.parts import number


@dataclass
class _Editing:
    """A plan as this tab opened it, and as it stands before the edits in the grids."""

    source: Source
    plan: Plan
    key: str = field(default_factory=lambda: secrets.token_hex(4))


def show() -> None:
    scenario = session.entry().scenario
    display.title("Plans", f"{scenario.name}: make a plan, or change one by hand.")
    controls = st.container(border=True)
    source = plan_sources.pick(controls)
    if source is None:
        return
    slot = f"editing/{session.entry().key}/{source.key}"
    editing = st.session_state.setdefault(slot, _Editing(source, source.plan))
    status = st.container()
    names = [name for name in scenario.systems if name in editing.plan.systems]
    if not names:
        display.box("error", "This plan has no section for any system of this scenario.")
        with controls:
            _toolbar(slot, editing, editing.plan)
        return
    name = result.pick_system(names, f"plans/{session.entry().key}/system")
    # The same tabs for all the scenario's systems: with other labels, the open one would close.
    with_panels = [each for each in names if find_spec(f"ullage.ui.panels.{each}")]
    labels = ["Charts", "Tables", "Edit by hand", *["Trade-offs"] * bool(with_panels)]
    label, tab = display.open_tab(labels, "plans/tab")
    with tab:
        if label == "Edit by hand":
            editors.edit_decisions(editing.plan.systems[name], f"{editing.key}/{name}")
        elif label == "Trade-offs" and name in with_panels:
            _panel(name, scenario, editing)
        elif label == "Trade-offs":
            display.note(f"These are offered for: {', '.join(map(systems.title, with_panels))}.")
    plan, problems = _as_edited(editing)
    checked = review(scenario, plan)
    with controls:
        _toolbar(slot, editing, None if problems else checked.plan or plan)
    with status:
        if source.saved != editing.source.saved:
            display.box(
                "warning", "It has changed elsewhere. Discard edits to see the new version."
            )
        _verdict(scenario, checked, problems)
    with tab:
        if checked.plan and label == "Charts":
            display.figures(systems.plan_figures(scenario, checked.plan, name))
        elif checked.plan and label == "Tables":
            display.table(systems.plan_summary(scenario, checked.plan))
            display.tables(systems.plan_tables(scenario, checked.plan, name))
    plan_sources.command(source)


def _as_edited(editing: _Editing) -> tuple[Plan, list[str]]:
    plan, problems = editing.plan, []
    for name, section in editing.plan.systems.items():
        edited = editors.decisions_so_far(section, f"{editing.key}/{name}")
        plan = plan.but(**{name: edited.record or section})
        problems += [f"{name}: {problem}" for problem in edited.problems]
    return plan, problems


def _panel(name: str, scenario: Scenario, editing: _Editing) -> None:
    """A plan that is picked in the system's own panel takes the place of the one being edited."""
    opened = review(scenario, editing.source.plan).plan
    if opened is None:
        return
    picked = import_module(f"ullage.ui.panels.{name}").show(scenario, opened)
    if picked is not None and picked != editing.plan:
        editing.plan, editing.key = picked, secrets.token_hex(4)


def _verdict(scenario: Scenario, checked: Review, problems: list[str]) -> None:
    if problems:
        display.box("error", "Some cells cannot be read; see Edit by hand.")
    elif checked.plan and checked.ok:
        cost = f"{number(checked.plan.cost)} {scenario.units.money or ''}".strip()
        display.box("success", f"This plan keeps every rule. On a calm day it costs {cost}.")
    else:
        display.box("error", *checked.violations)
    notes = [n for part in (checked.plan or Plan()).systems.values() for n in part.notes]
    display.box("warning", *checked.warnings, *notes)


def _toolbar(slot: str, editing: _Editing, plan: Plan | None) -> None:
    library, saved = session.library(), editing.source.saved
    usual = saved.plan.name if saved else library.free_name("plan", f"my {editing.plan.name}")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input("Save as", usual, key=f"{editing.key}/name").strip()
        save = st.button("Save", type="primary")
        st.button("Discard edits", on_click=st.session_state.pop, args=(slot, None))
        if plan:
            transfer.menu(transfer.record_files(plan.but(name=name or plan.name)))
        delete = saved and st.popover("Delete").button("Delete this plan")
    with display.errors_shown():
        if save and plan:
            library.save_plan(plan.but(name=name), session.entry(), saved)
            del st.session_state[slot]
            plan_sources.open_saved(name)
        if delete and saved:
            library.delete_plan(saved)
            del st.session_state[slot]
            st.rerun()

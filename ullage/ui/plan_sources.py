"""Where a plan on the Plans page comes from: a method, an upload, a result or the workspace."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from optim.planner import choose_methods, methods
from scenarios.plan import Plan
from ullage.jobs.study import Study
from ullage.ui import desk, display, navigation, session, transfer
from ullage.ui.desk import Desk
from ullage.ui.forms import Form
from ullage.views import systems
from ullage.workspace.library import SavedPlan


@dataclass(frozen=True)
class Source:
    key: str
    plan: Plan
    saved: SavedPlan | None = None
    made_by: Study | None = None


def pick(controls: DeltaGenerator) -> Source | None:
    """The controls that bring a plan, and the plan that is chosen."""
    planning = Desk("plan")
    offers = {key: (label, load) for key, label, load in _offers(planning)}
    with controls.container(horizontal=True, vertical_alignment="bottom"):
        # A plan that has just been made gets a new field, which starts on it.
        key = f"plans/{planning.entry.key}/{planning.done and planning.done.id}"
        if (wanted := st.session_state.pop("next plan", None)) in offers:
            st.session_state[key] = wanted
        chosen = st.selectbox(
            "Plan",
            offers,
            format_func=lambda key: offers[key][0],
            placeholder="None yet",
            key=key,
            persist_state="session",
        )
        with st.popover("Make a plan", icon=":material/add:", key=f"make-{planning.form().prefix}"):
            study = _ask(planning.form())
            make = st.button("Plan", type="primary")
        with st.popover("Upload", icon=":material/upload:"):
            _upload()
    if make:
        planning.start(study)
    with st.container():
        planning.watch()
        if not offers and planning.latest is None:
            display.box("info", "There is no plan for this scenario yet. Make one, or upload one.")
    return offers[chosen][1]() if chosen in offers else None


def open_saved(name: str) -> None:
    st.session_state["next plan"] = f"saved/{name}"
    st.session_state.pop(f"editing/{session.entry().key}/saved/{name}", None)
    navigation.go("plans")


def command(source: Source) -> None:
    if source.made_by:
        desk.warn_if_out_of_date(source.made_by)
        desk.command(source.made_by)


def _offers(planning: Desk) -> Iterator[tuple[str, str, Callable[[], Source]]]:
    """Each plan's key, its label, and how to load it; the likeliest to be wanted first."""
    if planning.done and (made := desk.findings_of(planning.done)).plan:
        key = planning.done.id
        yield (
            key,
            f"{made.plan.name} (made here)",
            partial(Source, key, made.plan, None, made.study),
        )
    studies = {"from the comparison": Desk("compare").done, "from hardening": Desk("harden").done}
    for words, job in studies.items():
        result = desk.findings_of(job).result if job else None
        if job and result:
            here = (p.trial.plan for p in result.plans if p.scenario == result.plans[0].scenario)
            for name, plan in {plan.name: plan for plan in here}.items():
                yield (
                    f"{job.id}/{name}",
                    f"{name} ({words})",
                    partial(Source, f"{job.id}/{name}", plan),
                )
    for name in session.library().plan_names():
        yield f"saved/{name}", f"{name} (saved)", partial(_saved, name)


def _saved(name: str) -> Source:
    saved = session.library().plan(name)
    return Source(f"saved/{name}", saved.plan, saved)


def _ask(form: Form) -> Study:
    scenario, words = form.entry.scenario, []
    before = dict(word.split(":") for word in form.last.methods if ":" in word)
    for name, usual in choose_methods(scenario).items():
        known = methods(name)
        method = st.selectbox(
            systems.title(name),
            known,
            list(known).index(before.get(name, usual)),
            help="\n".join(f"- `{word}`: {line}" for word, line in known.items()),
            **form.state(name),
        )
        words += [f"{name}:{method}"] * (method != usual)
    return form.study(form.planning(), methods=words or ["default"])


def _upload() -> None:
    if uploads := transfer.uploads("Upload a plan", "plan-upload"):
        with display.errors_shown():
            name = session.library().upload_plan(uploads, session.entry())
            transfer.clear_uploads("plan-upload")
            open_saved(name)

"""The gas planner's controls: move alpha, see the fronts, and pick a plan from them."""

import hashlib

import streamlit as st

from scenarios.gas.plan import GasPlan
from scenarios.gas.schema import GasPlant
from scenarios.plan import Plan
from scenarios.scenario import Scenario
from ullage.studies import gas_tradeoffs as study
from ullage.ui import display
from ullage.views.gas import fronts, tables
from ullage.views.parts import Case, case_of, number

_SEARCHES = ("nsga2", "bbo")


@st.cache_resource(max_entries=60, show_spinner="Finding the front...")
def _search(key: str, _plant: GasPlant, method: str, alpha: float) -> study.Search:
    return study.search_front(_plant, method, alpha)


@st.cache_resource(max_entries=10, show_spinner="Planning and simulating at each alpha...")
def _vary_alpha(key: str, _scenario: Scenario) -> list[study.AlphaResult]:
    return study.vary_alpha(_scenario)


def show(scenario: Scenario, plan: Plan) -> Plan | None:
    """Returns a plan once, when its point is clicked."""
    key = hashlib.sha256(scenario.model_dump_json().encode()).hexdigest()[:16]
    case, picked = case_of(scenario, plan, "gas"), None
    with display.errors_shown():
        picked = _fronts(key, scenario, plan, case)
    with display.errors_shown():
        _alphas(key, scenario, case)
    return picked


def _fronts(key: str, scenario: Scenario, plan: Plan, case: Case[GasPlant, GasPlan]) -> Plan | None:
    display.heading("Pick a plan from the front")
    planned = case.system.alpha if case.plan.alpha is None else case.plan.alpha
    meaning = "The level of demand to plan for: 0 is the low end of what is expected, 1 the high."
    alpha = st.slider("Alpha", 0.0, 1.0, case.system.alpha, 0.05, key=f"alpha-{key}", help=meaning)
    wanted = st.toggle("Add the fronts of NSGA-II and BBO (a few seconds each)", key="gas-searches")
    methods = ("exact", *_SEARCHES) if wanted else ("exact",)
    found = {method: _search(key, case.system, method, alpha) for method in methods}
    points = {method: search.front.points.tolist() for method, search in found.items()}
    ring = (case.plan.objective or 0.0, case.plan.lost or 0.0) if planned == alpha else None
    chart_key = f"gas-front-{key}-{alpha}-{wanted}"
    event = st.altair_chart(
        fronts.front_chart(points, ring, case.volume, case.money),
        key=chart_key,
        on_select="rerun",
        selection_mode=fronts.PICK,
    )
    display.note(
        f"Click a point to make it the plan, then simulate it. The plan in use (the ring) is for "
        f"alpha {planned:g}: it loses {number(case.plan.lost or 0.0)} and costs "
        f"{number(case.plan.objective or 0.0)} before the shortage penalty."
    )
    scores = {method: (search.front.measures, search.seconds) for method, search in found.items()}
    display.table(tables.front_measures(scores))
    display.note(" ".join(found["exact"].front.notes))
    clicks = event["selection"].get(fronts.PICK)
    click = (chart_key, clicks[0]["method"], int(clicks[0]["point"])) if clicks else None
    is_new, st.session_state["gas-click"] = click != st.session_state.get("gas-click"), click
    if click is None or not is_new:
        return None
    with st.spinner("Making that plan..."):
        return study.plan_at(scenario, plan, found[click[1]], click[2])


def _alphas(key: str, scenario: Scenario, case: Case[GasPlant, GasPlan]) -> None:
    if st.toggle("Compare planned and simulated results as alpha varies", key="gas-alphas"):
        figures = fronts.alpha_figures(_vary_alpha(key, scenario), case.volume, case.money)
        display.figures(figures, across=2)

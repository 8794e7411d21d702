"""A game's rounds: the briefing and the opening plan, then a decision at each pause."""

from collections.abc import Mapping

import streamlit as st

from scenarios.plan import Plan
from scenarios.system import SystemPlan
from ullage.training import game as games
from ullage.training.game import Game
from ullage.training.shelf import Saved, Shelf
from ullage.ui import display, editors
from ullage.views import systems
from ullage.views.account import account
from ullage.views.facts import facts
from ullage.views.parts import number


def show(shelf: Shelf, saved: Saved) -> None:
    game, exercise = saved.game, saved.game.exercise
    display.heading(exercise.title)
    hour = f"hour {number(game.hour_of(game.round))} of {number(exercise.scenario.end_h)}"
    display.note(
        f"Round {game.round + 1} of {len(exercise.rounds) + 1} · {hour} · seed {game.seed}"
    )
    st.progress(game.hour_of(game.round) / exercise.scenario.end_h)
    if game.opening is None:
        display.box("info", exercise.briefing)
    with st.expander("The briefing and the figures"):
        display.text(exercise.briefing)
        display.tables(facts(exercise.scenario))
    if game.opening is None:
        _opening(shelf, saved)
    else:
        _pause(shelf, saved, game.opening)


def _key(saved: Saved, *parts: str) -> str:
    """With the round in every key, a click from a tab that is behind cannot play this round."""
    return "/".join([saved.name, str(saved.game.seed), str(saved.game.round), *parts])


def _hint(shelf: Shelf, saved: Saved) -> bool:
    game = saved.game
    if game.round in game.hints:
        display.box("warning", f"Hint: {game.hint}" if game.hint else "There is no written hint.")
        return True
    if st.button("Give me a hint", icon=":material/lightbulb:", key=_key(saved, "hint")):
        _save(shelf, saved, games.take_hint(game))
    return False


def _save(shelf: Shelf, saved: Saved, game: Game) -> None:
    shelf.save(saved, game)
    st.rerun()


def _edit(sections: Mapping[str, SystemPlan], key: str) -> dict[str, SystemPlan] | None:
    """The sections as edited; None while one has an error."""
    edited = {}
    tabs = st.tabs([systems.title(name) for name in sections]) if len(sections) > 1 else None
    for index, (name, section) in enumerate(sections.items()):
        with tabs[index] if tabs else st.container():
            edited[name] = editors.edit_decisions(section, f"{key}/{name}").record
    valid = {name: section for name, section in edited.items() if section is not None}
    return valid if len(valid) == len(edited) else None


def _opening(shelf: Shelf, saved: Saved) -> None:
    game, scenario = saved.game, saved.game.exercise.scenario
    _hint(shelf, saved)
    drafts = {"The rule of thumb's plan": game.rule, "The optimizer's plan": game.optimizer}
    choice = st.radio("Start from", list(drafts), horizontal=True, key=_key(saved, "draft"))
    left, right = st.columns([6, 5], gap="medium")
    with left:
        sections = _edit(drafts[choice].systems, _key(saved, choice))
    with right, display.errors_shown():
        if sections is None:
            return
        opened = games.open_with(game, Plan().but(**sections))
        plan = opened.opening or game.rule
        cost = f"{number(plan.cost)} {scenario.units.money or ''}".strip()
        display.box("success", f"This plan keeps every rule. On a calm day it costs {cost}.")
        if st.button("Play this plan", type="primary", key=_key(saved, "play")):
            _save(shelf, saved, opened)
        each = 2 if len(sections) == 1 else 1
        for name in sections:
            display.figures(systems.plan_figures(scenario, plan, name)[:each])


def _pause(shelf: Shelf, saved: Saved, opening: Plan) -> None:
    game, scenario = saved.game, saved.game.exercise.scenario
    now = games.position(game)
    news = account(scenario, now.trace, since_h=game.hour_of(game.round - 1))
    display.table(news)
    if not news.rows:
        display.box("success", "No trouble since you last looked.")
    in_force = {name: state.plan for name, state in now.states.items() if state.plan.REVISABLE}
    source = "in force"
    if _hint(shelf, saved):
        if advised := games.advice(game, opening, now.states):
            if st.toggle("Start from the replanner's advice", key=_key(saved, "advice")):
                in_force, source = in_force | advised, "advised"
        else:
            display.note("The replanner would keep the plan as it is.")
    left, right = st.columns([6, 5], gap="medium")
    with left:
        display.note(
            "Change what is still to come, or leave it. Rows for the past are ignored."
            if in_force
            else "Nothing here can be changed any more."
        )
        sections = _edit(in_force, _key(saved, source))
    with right:
        until = number(game.hour_of(game.round + 1))
        go = f"Go on to hour {until}"
        if st.button(go, type="primary", key=_key(saved, "go"), disabled=sections is None):
            with display.errors_shown():
                _save(shelf, saved, games.decide(game, sections or {}))
        for name, state in now.states.items():
            display.tables(systems.state_tables(scenario, opening, name, state))

"""The debrief of a finished game."""

import streamlit as st

from ullage.training.debrief import Debrief
from ullage.training.game import Game, position
from ullage.ui import display
from ullage.views import debrief as views
from ullage.views.account import account


def show(game: Game, found: Debrief) -> None:
    scenario = game.exercise.scenario
    money = scenario.units.money or ""
    display.heading(f"Debrief: {game.exercise.title}")
    display.box("verdict", views.headline(found, money))
    left, right = st.columns(2, gap="medium")
    with left:
        display.table(views.score_table(found, money))
    with right:
        display.heading("The lesson")
        display.text(game.exercise.lesson)
    display.figures([views.decisions_figure(found, money), views.luck_figure(found, money)], 2)
    display.table(account(scenario, position(game).trace))

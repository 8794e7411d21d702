"""Choosing an exercise, resuming a game, and the instructor's desk."""

import streamlit as st

from scenarios.files.sheets import csv_bytes
from ullage.training.exercise import Exercise, exercise_files, read_exercise
from ullage.training.shelf import Saved, Shelf
from ullage.ui import display, session
from ullage.views import systems
from ullage.views.debrief import class_scores
from ullage.views.parts import number

_LEVELS = {1: "First steps", 2: "Intermediate", 3: "Advanced"}
_ACROSS = 3


def show(shelf: Shelf) -> None:
    if games := shelf.games():
        st.subheader("Your games")
        for saved in games:
            _game(shelf, saved)
    st.subheader("Exercises")
    exercises = shelf.exercises()
    for first in range(0, len(exercises), _ACROSS):
        for index, column in zip(range(first, len(exercises)), st.columns(_ACROSS), strict=False):
            with column, st.container(border=True, height="stretch", key=f"exercise-{index}"):
                _exercise(shelf, exercises[index], index)
    st.number_input(
        "Seed",
        min_value=0,
        max_value=10**9,
        value=None,
        key="train-seed",
        placeholder="The exercise's own",
        help="Everyone who plays with the same seed meets the same trouble.",
        width=240,
    )
    if session.user().is_instructor:
        with st.expander("For instructors"):
            _desk(shelf)


def _open(name: str) -> None:
    st.query_params["game"] = name
    st.rerun()


def _exercise(shelf: Shelf, exercise: Exercise, index: int) -> None:
    names = [systems.title(name) for name in exercise.scenario.systems]
    display.heading(exercise.title)
    where = names[0] if len(names) == 1 else f"{len(names)} systems"
    display.note(f"{_LEVELS[exercise.level]} · {where} · {len(exercise.rounds) + 1} rounds")
    if st.button("Start", key=f"start-{index}"):
        with display.errors_shown():
            _open(shelf.start(exercise, st.session_state.get("train-seed")))


def _game(shelf: Shelf, saved: Saved) -> None:
    game, found = saved.game, saved.debrief
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            display.heading(saved.name)
            rounds = len(game.exercise.rounds) + 1
            state = f"Round {min(game.round + 1, rounds)} of {rounds}"
            display.note(
                f"Finished, at a cost of {number(found.scores[0].cost)}" if found else state
            )
        if st.button("Debrief" if game.is_over else "Resume", key=f"open-{saved.version}"):
            _open(saved.name)
        with st.popover("Delete"):
            if st.button("Delete it for good", key=f"delete-{saved.version}"):
                shelf.delete(saved)
                st.rerun()


def _desk(shelf: Shelf) -> None:
    scores = class_scores(shelf.finished_games_of_everyone())
    display.table(scores)
    content = csv_bytes([scores.columns, *scores.rows])
    st.download_button("Export the scores", content, "scores.csv", disabled=not scores.rows)
    sample = exercise_files()["no-slack"]
    st.download_button("Download a sample exercise", sample.read_bytes(), sample.name)
    upload = st.file_uploader("Your own exercise", type=["yaml", "yml"])
    if upload and st.button("Publish it to everyone", type="primary"):
        with display.errors_shown():
            shelf.publish(read_exercise(upload.name, upload.getvalue()))
            st.rerun()
    for exercise in shelf.published():
        with st.container(horizontal=True, vertical_alignment="center"):
            display.text(exercise.name)
            key = f"withdraw-{exercise.version}"
            st.button("Withdraw", key=key, on_click=shelf.withdraw, args=(exercise,))

"""An exercise: a data file that an instructor can write."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Annotated

from pydantic import Field

from optim.planner import choose_methods
from scenarios.errors import InputError
from scenarios.fields import Count, Id, Natural, Number, Problem, Record, Span, Text, unknown_id
from scenarios.files import load_scenario
from scenarios.files.content import decode, within_limit
from scenarios.files.yaml_reader import read_yaml
from scenarios.registry import SPECS
from scenarios.scenario import Scenario
from scenarios.sections import FORMAT, Format
from scenarios.shapes import shapes
from scenarios.validation import validate

MOST_ROUNDS = 30
_FOLDER = Path(__file__).parent / "exercises"


class Round(Record):
    """A pause at which the trainee sees the present and may revise the plan."""

    KEY = ("at_h",)

    at_h: Span
    """The hour of the pause."""
    hint: Text = ""
    """Shown on request."""


class Exercise(Record):
    """A briefing, a scenario whose disturbances stay hidden, and the rounds of decisions."""

    format: Format = FORMAT
    """The version of the file format."""
    title: Id
    """Its name."""
    level: Annotated[Natural, Field(le=3)] = 1
    """From 1, a first exercise, to 3."""
    briefing: Text
    """What the trainee is told at the start."""
    lesson: Text
    """What it teaches; shown in the debrief."""
    hint: Text = ""
    """Shown on request before the opening plan is chosen."""
    seed: Count = 1
    """All who play with the same seed meet the same future."""
    optimizer: Text = "default"
    """The method that makes the optimizer's plan."""
    at_most: dict[str, Number] = {}
    """Limits on figures of the opening plan, such as `harbor.land_m: 30`."""
    rounds: Annotated[tuple[Round, ...], Field(max_length=MOST_ROUNDS)] = ()
    """The pauses, in order of time."""
    scenario: Scenario
    """A whole scenario; its `base` can name a bundled example."""

    def problems(self) -> Iterator[Problem]:
        hours = [pause.at_h for pause in self.rounds]
        if hours != sorted(hours):
            yield ("rounds",), "must be in order of time"
        if hours and hours[-1] >= self.scenario.end_h:
            yield ("rounds",), f"must come before the horizon, {self.scenario.end_h:g} h"
        kinds: dict[str, type[Record]] = {name: SPECS[name].plan for name in self.scenario.systems}
        figures = [
            f"{name}.{key}"
            for name, kind in kinds.items()
            for key, shape in shapes(kind).items()
            if shape.kind == "value" and shape.item is float
        ]
        for figure in self.at_most.keys() - figures:
            yield ("at_most", figure), unknown_id("figure of a plan", figure, figures)
        try:
            choose_methods(self.scenario, [self.optimizer])
        except InputError as error:
            yield ("optimizer",), str(error).removeprefix("--method ")


def read_exercise(name: str, content: bytes) -> Exercise:
    """An exercise from a YAML file, which can name no other file."""
    data = read_yaml(decode(within_limit(content, name), name), name)
    if isinstance(data, dict) and isinstance(data.get("scenario"), dict):
        data["scenario"].setdefault("name", data.get("title"))
        try:
            data["scenario"] = load_scenario(data["scenario"], trusted=False)
        except InputError as error:
            raise InputError(*(f"{name}: {problem}" for problem in error.problems)) from error
    return validate(Exercise, data, name)


def exercise_files() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_FOLDER.glob("*.yaml"))}


@cache
def bundled_exercises() -> dict[str, Exercise]:
    """By name, the easiest first."""
    found = {n: read_exercise(path.name, path.read_bytes()) for n, path in exercise_files().items()}
    return dict(sorted(found.items(), key=lambda item: item[1].level))

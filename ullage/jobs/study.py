"""What a page asks for, as plain data: it can be stored, run elsewhere, and told as a command."""

import re
import shlex
from collections.abc import Iterator, Sequence
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict

from optim.planner import methods
from scenarios.files import to_data
from scenarios.plan import Plan
from scenarios.scenario import Scenario
from ullage.studies.trials import usual_rivals
from ullage.workspace.library import Entry, Library

Verb = Literal["plan", "compare", "stress", "harden"]

DEFAULTS: dict[str, Any] = {
    "seed": 1,
    "policy": "follow",
    "time_limit": 60.0,
    "risk": "mean",
    "measure": "fill_rate",
    "service": 0.95,
    "blame": True,
    "failures": True,
    "reoptimize": False,
    "tornado": False,
}
"""As in the API and on the command line; any other option is None by default."""


class Input(BaseModel):
    """A scenario or a plan as it was when the study began."""

    model_config = ConfigDict(frozen=True)

    key: str
    """A scenario's key in the library, or a saved plan's name."""
    data: dict[str, Any]
    source: str | None = None
    """What the command line calls it; None if it is only in the workspace."""

    @classmethod
    def of_scenario(cls, entry: Entry) -> Self:
        source = {"example": entry.name, "file": entry.source}.get(entry.origin)
        return cls(key=entry.key, data=to_data(entry.scenario), source=source)

    @classmethod
    def of_plan(cls, plan: Plan) -> Self:
        return cls(key=plan.name, data=to_data(plan))


class Study(BaseModel):
    model_config = ConfigDict(frozen=True)

    verb: Verb
    scenarios: list[Input]
    plans: list[Input] = []
    methods: list[str] = []
    options: dict[str, Any] = {}
    """Keywords of the API, but each `sweep` is text, as on the command line."""

    @property
    def title(self) -> str:
        what = ", ".join([*(plan.key for plan in self.plans), *self.methods])
        where = ", ".join(scenario.data["name"] for scenario in self.scenarios)
        return f"{self.verb.capitalize()} {what} in {where}"

    @property
    def settings(self) -> tuple[Any, ...]:
        """All that the user chose, less what the scenarios and plans hold."""
        keys = ([each.key for each in inputs] for inputs in (self.scenarios, self.plans))
        return *keys, self.methods, self.stated_options

    @property
    def stated_options(self) -> dict[str, Any]:
        return {k: v for k, v in self.options.items() if v not in (None, [], DEFAULTS.get(k))}

    def option(self, name: str) -> Any:
        return self.options.get(name, DEFAULTS.get(name))

    def with_options(self, **options: Any) -> Self:
        return self.model_copy(update={"options": self.options | options})

    def changed_inputs(self, library: Library) -> Iterator[str]:
        """A sentence for each scenario or plan that is no longer what was studied."""
        for used in self.scenarios:
            entry = library.entries.get(used.key)
            if entry is None or to_data(entry.scenario) != used.data:
                fate = "changed" if entry else "been deleted"
                yield f"the scenario {used.data['name']} has {fate}"
        for used in self.plans:
            if used.key not in library.plan_names():
                yield f"the plan {used.key} has been deleted"
            elif to_data(library.plan(used.key).plan) != used.data:
                yield f"the plan {used.key} has changed"

    def downloads(self) -> dict[str, Input]:
        """The files that the command needs from the workspace, by name."""
        named = zip(self._sources(), (*self.scenarios, *self.plans), strict=True)
        return {name: used for name, used in named if used.source is None}

    def command(self) -> str:
        sources = self._sources()
        words = ["ullage", self.verb, *sources[: len(self.scenarios)]]
        given = {"plan": sources[len(self.scenarios) :], "method": self.methods}
        for name, value in (given | self.stated_options).items():
            flag = name.replace("_", "-")
            if isinstance(value, bool):
                words.append(f"--{flag}" if value else f"--no-{flag}")
                continue
            for each in value if isinstance(value, list) else [value]:
                words += [f"--{flag}", f"{each:.12g}" if isinstance(each, float) else str(each)]
        return shlex.join(words)

    def _sources(self) -> list[str]:
        names: list[str] = []
        for used in (*self.scenarios, *self.plans):
            name = used.source or f"{file_stem(used.data['name'])}.json"
            names.append(f"{len(names) + 1}-{name}" if name in names else name)
        return names


def file_stem(name: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", name.lower())[:60].strip("-") or "ullage"


def method_labels(scenario: Scenario) -> dict[str, str]:
    """What `--method` can be in this scenario, each with its name on the page."""
    offered = {name: list(methods(name)) for name in scenario.systems}
    if len(offered) == 1:
        ((first, *others),) = offered.values()
        return {"default": f"{first} (default)"} | {method: method for method in others}
    own = (f"{name}:{method}" for name, known in offered.items() for method in known[1:])
    return {word: word for word in (*usual_rivals(scenario), *own)}


def method_help(scenario: Scenario) -> Sequence[str]:
    prefix = len(scenario.systems) > 1
    return [
        f"`{f'{name}:' * prefix}{method}`: {line}"
        for name in scenario.systems
        for method, line in methods(name).items()
    ]


def usual_study(verb: Verb, entry: Entry) -> Study:
    """The default methods; in a comparison, against their usual rival."""
    rivals = usual_rivals(entry.scenario) if verb == "compare" else ["default"]
    if len(entry.scenario.systems) == 1:
        rivals = [rival.rpartition(":")[2] for rival in rivals]
    return Study(verb=verb, scenarios=[Input.of_scenario(entry)], methods=rivals)

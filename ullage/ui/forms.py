"""The fields that studies share. Each begins with the value that it had in an earlier study."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from scenarios import limits
from ullage.jobs.study import Input, Study, method_help, method_labels
from ullage.ui import session
from ullage.workspace.library import Entry

_POLICIES = {"follow": "Follow the plan", "replan": "Replan", "both": "Both, side by side"}
_POLICY_HELP = (
    "After a disruption, operators either keep to the plan with only the obvious repair, or plan "
    "the rest of the horizon again."
)


@dataclass(frozen=True)
class Form:
    entry: Entry
    last: Study
    prefix: str
    """Sets this form's widgets apart from those of other scenarios and earlier studies."""

    def state(self, name: str) -> dict[str, Any]:
        return {"key": f"{self.prefix}/{name}", "persist_state": "session"}

    def number(self, label: str, name: str, low: Any, high: Any, **more: Any) -> dict[str, Any]:
        """Starting from None lets the field be cleared, which means the default."""
        # The first look settles its runs only at its end, so the value is part of the key.
        state = self.state(f"{name}/{self.last.option(name)}")
        st.session_state.setdefault(state["key"], self.last.option(name))
        return {name: st.number_input(label, low, high, None, **state, **more)}

    def choice(self, label: str, name: str, labels: dict[str, str], tip: str) -> dict[str, Any]:
        at = list(labels).index(self.last.option(name))
        return {
            name: st.selectbox(label, labels, at, labels.__getitem__, help=tip, **self.state(name))
        }

    def switch(self, label: str, name: str, tip: str, **more: Any) -> dict[str, Any]:
        return {
            name: st.checkbox(label, self.last.option(name), help=tip, **self.state(name), **more)
        }

    def runs(self, usual: int) -> dict[str, Any]:
        tip = "How many disturbed futures. More runs narrow the intervals."
        return self.number(
            "Runs", "runs", 1, limits.RUNS, step=100, placeholder=f"{usual:,}", help=tip
        )

    def policy(self, both: bool = True) -> dict[str, Any]:
        labels = {word: label for word, label in _POLICIES.items() if both or word != "both"}
        return self.choice("Operators", "policy", labels, _POLICY_HELP)

    def planning(self) -> dict[str, Any]:
        gap = "Stop planning once no plan can be better by more than this fraction."
        seed = "The same seed gives the same futures and the same result."
        return (
            self.number("Time limit (s)", "time_limit", 0.1, None, step=10.0, format="%g")
            | self.number("Gap", "gap", 0.0, 1.0, format="%g", placeholder="usual", help=gap)
            | self.number("Seed", "seed", 0, 2**53 - 1, help=seed)
        )

    def running(self) -> dict[str, Any]:
        precise = "Add runs until each mean cost is known to this fraction of it, such as 0.01."
        return self.number(
            "Precision", "precision", 0.0, 1.0, format="%g", placeholder="none", help=precise
        ) | self.number("Workers", "workers", 1, limits.WORKERS, placeholder="as needed")

    def methods(self) -> list[str]:
        labels = method_labels(self.entry.scenario)
        labels = {method: method for method in self.last.methods} | labels
        lines = [
            "One plan for each. Type `NAME,SYSTEM:NAME` to mix.",
            *method_help(self.entry.scenario),
        ]
        return st.multiselect(
            "Methods",
            labels,
            self.last.methods,
            lambda method: labels.get(method, method),
            help="\n- ".join(lines),
            accept_new_options=True,
            select_all=False,
            placeholder="None",
            **self.state("methods"),
        )

    def saved_plans(self) -> list[Input]:
        library = session.library()
        names = library.plan_names()
        chosen = st.multiselect(
            "Saved plans",
            names,
            [plan.key for plan in self.last.plans if plan.key in names],
            help="Plans that you made, edited or uploaded on the Plans page.",
            placeholder="None" if names else "None saved yet",
            **self.state("plans"),
        )
        return [Input.of_plan(library.plan(name).plan) for name in chosen]

    def one_plan(self) -> dict[str, Any]:
        """A method or a saved plan, as the `methods` and `plans` of a study."""
        library = session.library()
        labels = {f"method/{m}": label for m, label in method_labels(self.entry.scenario).items()}
        labels |= {f"plan/{name}": f"{name} (saved)" for name in library.plan_names()}
        before = [f"plan/{p.key}" for p in self.last.plans] + [
            f"method/{m}" for m in self.last.methods
        ]
        at = list(labels).index(before[0]) if before[0] in labels else 0
        chosen = st.selectbox("Plan", labels, at, labels.__getitem__, **self.state("plan"))
        kind, _, name = chosen.partition("/")
        if kind == "method":
            return {"methods": [name]}
        return {"plans": [Input.of_plan(library.plan(name).plan)]}

    def study(self, options: dict[str, Any], also: list[Entry] | None = None, **what: Any) -> Study:
        scenarios = [Input.of_scenario(entry) for entry in (self.entry, *(also or ()))]
        return Study(verb=self.last.verb, scenarios=scenarios, options=options, **what)

"""Plan a whole scenario: suppliers first, each handing what it will deliver to the next."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from importlib import import_module
from typing import Any

from optim.request import Outlook, Request
from scenarios.errors import InfeasibleError, InputError, NoPlanFoundError, suggestion
from scenarios.plan import Plan
from scenarios.registry import SPECS
from scenarios.review import supply_for
from scenarios.scenario import Scenario
from scenarios.schedule import Supply
from scenarios.system import State, System, SystemPlan

OnSystemBounds = Callable[[str, float | None, float | None], None]


def methods(system: str) -> dict[str, str]:
    """A system's methods, the default first, each with a line that says what it does."""
    return dict(import_module(f"optim.{system}").METHODS)


def choose_methods(scenario: Scenario, wanted: Iterable[str] = ()) -> dict[str, str]:
    """The method for each system. `NAME` goes to all that have it; `SYSTEM:NAME` to that one."""
    offered = {name: methods(name) for name in scenario.systems}
    chosen = {name: next(iter(names)) for name, names in offered.items()}
    words = [word.strip() for text in wanted for word in text.split(",")]
    for word in sorted((w for w in words if w != "default"), key=lambda w: ":" in w):
        system, _, method = word.rpartition(":")
        takers = [n for n in offered if method in offered[n] and system in ("", n)]
        if not takers:
            known = "; ".join(f"{name} has {', '.join(names)}" for name, names in offered.items())
            hint = suggestion(method, {m for names in offered.values() for m in names} - {method})
            raise InputError(f"--method {word}: no such method in this scenario ({known}){hint}")
        chosen.update(dict.fromkeys(takers, method))
    return chosen


def make_plan(
    scenario: Scenario,
    wanted: Iterable[str] = (),
    *,
    time_limit: float = 60.0,
    gap: float | None = None,
    seed: int = 1,
    on_bounds: OnSystemBounds = lambda system, objective, bound: None,
    given: Mapping[str, SystemPlan] | None = None,
) -> Plan:
    """A plan that has passed the checker. Time that one system leaves over goes to the next.

    Sections that are `given` are kept, and the others are planned around them.
    """
    words = list(wanted)
    chosen = choose_methods(scenario, words)
    whole = Request(time_limit)
    only = next(iter(chosen.values())) if len(chosen) == 1 else None
    plan = Plan(name=only or ",".join(words) or "default")
    for done, (name, method) in enumerate(chosen.items()):
        share = whole.remaining / (len(chosen) - done) if done else time_limit / len(chosen)
        supply = supply_for(scenario, plan, name)
        if given and name in given:
            plan = plan.but(**{name: _checked(name, scenario.systems[name], given[name], supply)})
            continue
        solve = import_module(f"optim.{name}.{method.replace('-', '_')}").solve
        request = Request(share, gap, seed, supply, partial(on_bounds, name))
        request.on_bounds(None, None)
        try:
            section = solve(scenario.systems[name], request).but(method=method)
        except (InfeasibleError, NoPlanFoundError, InputError) as error:
            raise type(error)(*(f"{name}: {cause}" for cause in error.problems)) from error
        section = _checked(name, scenario.systems[name], section, supply)
        plan = plan.but(**{name: section.but(seconds=round(request.elapsed, 3))})
    return plan


def _checked(name: str, system: System, section: SystemPlan, supply: Supply) -> SystemPlan:
    spec = SPECS[name]
    faults = [f.message for f in spec.check(system, section, supply) if f.kind != "warning"]
    if faults:
        raise NoPlanFoundError(
            f"{name}: {section.method} found no plan that passes the checker; try another method",
            *faults[:10],
        )
    completed: SystemPlan = spec.complete(system, section, supply)
    return completed


class Replanner:
    """The callback through which the simulator asks for a new plan from the present state."""

    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self._systems = scenario.systems
        self._supply = {name: supply_for(scenario, plan, name) for name in self._systems}

    def __call__(self, name: str, state: State[Any]) -> SystemPlan | None:
        replan = import_module(f"optim.{name}.replan").replan
        revised: SystemPlan | None = replan(self._systems[name], state, self._supply[name])
        return revised


def sturdier_sections(
    name: str, system: System, section: SystemPlan, outlook: Outlook
) -> Iterator[SystemPlan]:
    """The system's candidates for a plan that stands up better, the most promising first."""
    yield from import_module(f"optim.{name}.harden").candidates(system, section, outlook)

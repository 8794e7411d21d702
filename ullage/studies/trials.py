"""From what the user named (scenarios, plans, methods, policies) to the trials to run."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from optim.planner import Replanner, choose_methods, make_plan
from optim.planner import methods as methods_of
from scenarios.errors import InfeasibleError, InputError, NoPlanFoundError, UllageError
from scenarios.plan import Plan
from scenarios.review import review
from scenarios.scenario import Scenario
from sim.engine import Simulator
from sim.future import Future
from sim.outcome import Outcome
from ullage.results import Misfit, Trial
from ullage.studies.options import Options
from ullage.views.parts import number

Outcomes = dict[str, Outcome]


def simulator(trial: Trial) -> Simulator:
    replan = Replanner(trial.scenario, trial.plan) if trial.policy == "replan" else None
    return Simulator(trial.scenario, trial.plan, replan)


class Bench:
    """Trials whose simulators are built where they are first run, and never sent anywhere."""

    def __init__(self, trials: Sequence[Trial], seed: int, calm: bool = False) -> None:
        self.trials = trials
        self.seed = seed
        self.calm = calm
        self._simulators: dict[int, Simulator] = {}

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_simulators": {}}

    def simulator(self, index: int) -> Simulator:
        if index not in self._simulators:
            self._simulators[index] = simulator(self.trials[index])
        return self._simulators[index]

    def outcomes(self, run: int) -> list[Outcomes]:
        """Every trial in the same future."""
        future = Future(self.seed, run, self.calm)
        return [self.simulator(index).run(future) for index in range(len(self.trials))]


def total_cost(outcomes: Outcomes) -> float:
    return float(sum(outcome.cost for outcome in outcomes.values()))


def lowest_fill_rate(outcomes: Outcomes) -> float:
    return float(min(outcome.fill_rate for outcome in outcomes.values()))


def share_on_time(outcomes: Outcomes) -> float:
    kept = [share for outcome in outcomes.values() for share in outcome.on_time.values()]
    return float(sum(kept) / len(kept)) if kept else 1.0


def planned(scenario: Scenario, methods: Iterable[str], options: Options) -> Plan:
    def tell(system: str, objective: float | None, bound: float | None) -> None:
        figures = (("best", objective), ("bound", bound))
        detail = ", ".join(
            f"{word} {number(value)}" for word, value in figures if value is not None
        )
        options.tell(f"Planning {system}", detail=detail)

    limit, gap, seed = options.time_limit, options.gap, options.seed
    return make_plan(scenario, methods, time_limit=limit, gap=gap, seed=seed, on_bounds=tell)


def distinct(names: Iterable[str]) -> list[str]:
    """The names, with `(2)` after the second of two that are the same."""
    seen: Counter[str] = Counter()
    result: list[str] = []
    for name in names:
        label = name
        while label in result:
            seen[name] += 1
            label = f"{name} ({seen[name] + 1})"
        result.append(label)
    return result


def has_rule(scenario: Scenario) -> bool:
    return any("rule" in methods_of(name) for name in scenario.systems)


def usual_rivals(scenario: Scenario) -> list[str]:
    """What to compare when nobody says: the default against `rule`, or else the last method."""
    first = next(iter(scenario.systems))
    return ["default", "rule" if has_rule(scenario) else list(methods_of(first))[-1]]


def make_trials(
    scenarios: Sequence[Scenario],
    plans: Sequence[Plan],
    methods: Sequence[str],
    options: Options,
) -> tuple[list[Trial], list[Misfit]]:
    """Each plan, and each method's plan, in each scenario under each policy.

    With several scenarios, a plan that does not apply to one is set aside rather than refused.
    """
    entries: list[Plan | str] = [*plans, *methods]
    names = distinct(
        entry.name if isinstance(entry, Plan) else _method_name(entry, scenarios)
        for entry in entries
    )
    trials, misfits = [], []
    errors: list[UllageError] = []
    made: dict[Any, Plan] = {}
    for title, original in zip(distinct(s.name for s in scenarios), scenarios, strict=True):
        scenario = original.but(name=title)
        for name, entry in zip(names, entries, strict=True):
            labels = {
                policy: f"{name} ({policy})" if len(options.policies) > 1 else name
                for policy in options.policies
            }
            try:
                plan = _plan_for(scenario, entry, options, made).but(name=name)
            except UllageError as error:
                if len(scenarios) == 1:
                    raise
                errors.append(error)
                reason = error.problems[0]
                misfits += [Misfit(plan=n, scenario=title, reason=reason) for n in labels.values()]
            else:
                trials += [Trial(label, scenario, plan, policy) for policy, label in labels.items()]
    if not trials:
        raise errors[0]
    return trials, misfits


def _method_name(method: str, scenarios: Sequence[Scenario]) -> str:
    """`default` goes by its own name where all scenarios have the same single default."""
    usable: list[str] = []
    for scenario in scenarios:
        try:
            usable += choose_methods(scenario, [method]).values()
        except InputError:
            if scenario is scenarios[-1] and not usable:
                raise
    return usable[0] if len(set(usable)) == 1 else method


def _plan_for(
    scenario: Scenario, entry: Plan | str, options: Options, made: dict[Any, Plan]
) -> Plan:
    if isinstance(entry, Plan):
        return review(scenario, entry).plan_unless("broken")
    # No method looks at disturbances, so variants that differ only in those share their plan.
    chosen = tuple(choose_methods(scenario, [entry]).items())
    key = (chosen, scenario.model_dump_json(include={"links", *scenario.systems}))
    if key not in made:
        try:
            made[key] = planned(scenario, [entry], options)
        except (InfeasibleError, NoPlanFoundError) as error:
            raise type(error)(*(f"{scenario.name}: {p}" for p in error.problems)) from error
    return made[key]

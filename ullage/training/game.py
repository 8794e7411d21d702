"""A game is an exercise, a seed and the decisions so far; its present state is a replay of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from optim.planner import Replanner
from scenarios.errors import BrokenPlanError, InputError
from scenarios.fields import Count, Record
from scenarios.links import split
from scenarios.plan import Plan
from scenarios.registry import SPECS
from scenarios.review import review, supply_for
from scenarios.sections import FORMAT, Format
from scenarios.system import State, SystemPlan
from sim.engine import Run, Simulator
from sim.future import Future
from sim.trace import Trace
from ullage.studies.options import Options
from ullage.studies.trials import has_rule, planned
from ullage.training.exercise import Exercise


class Game(Record):
    """All that is saved. The rivals' plans are kept too, so that no solver's timing matters."""

    format: Format = FORMAT
    exercise: Exercise
    seed: Count
    rule: Plan
    optimizer: Plan
    opening: Plan | None = None
    revisions: tuple[Plan, ...] = ()
    """One for each round played, with a section for each system that was revised in it."""
    hints: tuple[int, ...] = ()
    """The rounds in which a hint was taken; the opening is round 0."""

    @property
    def round(self) -> int:
        """The round that waits for a decision."""
        return 0 if self.opening is None else len(self.revisions) + 1

    @property
    def is_over(self) -> bool:
        return self.round > len(self.exercise.rounds)

    @property
    def future(self) -> Future:
        return Future(self.seed)

    def hour_of(self, number: int) -> float:
        hours = [0.0, *(pause.at_h for pause in self.exercise.rounds), self.exercise.scenario.end_h]
        return hours[number]

    @property
    def hint(self) -> str:
        return self.exercise.rounds[self.round - 1].hint if self.round else self.exercise.hint


@dataclass(frozen=True)
class Position:
    """What the trainee may know as a round opens: nothing of what is still to come."""

    hour: float
    states: dict[str, State[Any]]
    trace: Trace


def new_game(exercise: Exercise, options: Options, seed: int | None = None) -> Game:
    scenario = exercise.scenario
    return Game(
        exercise=exercise,
        seed=exercise.seed if seed is None else seed,
        rule=planned(scenario, ["rule"] if has_rule(scenario) else [], options).but(name="rule"),
        optimizer=planned(scenario, [exercise.optimizer], options).but(name="optimizer"),
    )


def open_with(game: Game, plan: Plan) -> Game:
    """The opening plan must keep every rule; BrokenPlanError lists those that it breaks."""
    if game.opening is not None:
        raise InputError("this game has its opening plan already")
    opening = review(game.exercise.scenario, plan).plan_unless("broken", "conflict")
    for figure, most in game.exercise.at_most.items():
        name, key = split(figure)
        if (value := getattr(opening.systems[name], key) or 0) > most + 1e-9 * abs(most):
            raise BrokenPlanError(f"{name}: {key} is {value:g}; this exercise allows {most:g}")
    return game.but(opening=opening.but(name="yours"))


def decide(game: Game, sections: Mapping[str, SystemPlan]) -> Game:
    """Play the round. A system that is left out, or left as it is, keeps its plan."""
    if game.opening is None or game.is_over:
        raise InputError("this game has no round to play")
    revised = revision(game, game.opening, position(game).states, sections)
    return game.but(revisions=(*game.revisions, revised))


def take_hint(game: Game) -> Game:
    return game if game.round in game.hints else game.but(hints=(*game.hints, game.round))


def position(game: Game) -> Position:
    trace = Trace()
    run = play(game, game.opening or game.rule, game.revisions, trace)
    run.advance(game.hour_of(game.round))
    return Position(game.hour_of(game.round), run.states(), trace)


def advice(game: Game, opening: Plan, states: Mapping[str, State[Any]]) -> dict[str, SystemPlan]:
    """What the replanner would do now, for each system in which it sees something better."""
    replan = Replanner(game.exercise.scenario, opening)
    return {name: new for name, state in states.items() if (new := replan(name, state))}


def play(game: Game, opening: Plan, revisions: Sequence[Plan], trace: Trace | None = None) -> Run:
    """The run, paused just after the last of these revisions."""
    run = Run(Simulator(game.exercise.scenario, opening), game.future, trace)
    for number, revised in enumerate(revisions, 1):
        run.advance(game.hour_of(number))
        for name, section in revised.systems.items():
            run.adopt(name, section)
    return run


def revision(
    game: Game, opening: Plan, states: Mapping[str, State[Any]], sections: Mapping[str, SystemPlan]
) -> Plan:
    """The sections that differ from those in force, completed.

    In mid-run a plan's past is void, so only its ids are checked; physics does the rest.
    """
    scenario, changed = game.exercise.scenario, {}
    for name, section in sections.items():
        if name not in states or section.decisions() == states[name].plan.decisions():
            continue
        system, supply = scenario.systems[name], supply_for(scenario, opening, name)
        findings = SPECS[name].check(system, section, supply)
        if unknown := [f"{name}: {f.message}" for f in findings if f.kind == "unknown"]:
            raise InputError(*unknown)
        changed[name] = SPECS[name].complete(system, section, supply)
    return Plan(name="revision").but(**changed)

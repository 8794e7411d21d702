"""After a game: the score beside the rivals', the dearest decision, and luck against skill."""

from collections.abc import Sequence

import numpy as np

from scenarios.errors import InputError
from scenarios.plan import Plan
from ullage.results import Estimate, Figures, Trial
from ullage.studies import statistics
from ullage.studies.options import Options
from ullage.studies.pool import Pool
from ullage.studies.trials import Bench, lowest_fill_rate, simulator, total_cost
from ullage.training.game import Game, advice, play, revision

RUNS = 200
PLAYERS = ("You", "Rule of thumb", "Optimizer", "Replanner")


class Score(Figures):
    """A score is the cost on the game's future: the lower the better."""

    player: str
    cost: float
    fill_rate: float


class Decision(Figures):
    """What one round's choice cost against the adviser's, with the adviser playing on from there.

    The adviser opens with the optimizer's plan and takes the replanner's advice in every round.
    So these add up to the trainee's score less the adviser's.
    """

    round: int
    hour: float
    changed: tuple[str, ...]
    cost: float


class Debrief(Figures):
    """The trainee's score is `expected` + `luck` + `steering`."""

    format: int = 1
    scores: tuple[Score, ...]
    decisions: tuple[Decision, ...]
    expected: Estimate
    """The opening plan's mean cost over many futures."""
    luck: float
    """How much more than that it would have cost on this future, left alone."""
    steering: float
    """What the later rounds added to that."""
    skill: Estimate
    """The opening plan's cost above the optimizer's, paired over those futures."""
    kinder_futures: float
    """The share of futures in which the opening plan costs less than in this one."""
    costs: tuple[float, ...]


def debrief(game: Game, options: Options) -> Debrief:
    if game.opening is None or not game.is_over:
        raise InputError("a game is debriefed after its last round")
    scenario = game.exercise.scenario
    rivals = (
        Trial("rule", scenario, game.rule),
        Trial("optimizer", scenario, game.optimizer),
        Trial("replanner", scenario, game.optimizer, "replan"),
    )
    played = [play(game, game.opening, game.revisions).finish()]
    played += [simulator(trial).run(game.future) for trial in rivals]
    scores = tuple(
        Score(player=player, cost=total_cost(outcomes), fill_rate=lowest_fill_rate(outcomes))
        for player, outcomes in zip(PLAYERS, played, strict=True)
    )
    bench = Bench([Trial("yours", scenario, game.opening), rivals[1]], game.seed)
    with Pool(options) as pool:  # run 0 is the game's own future
        futures = pool.map(bench.outcomes, range((options.runs or RUNS) + 1), "Other futures")
        costs = np.array([[total_cost(outcomes) for outcomes in both] for both in futures])
    left_alone, yours, optimizers = costs[0, 0], costs[1:, 0], costs[1:, 1]
    expected = statistics.estimate(yours)
    return Debrief(
        scores=scores,
        decisions=_decisions(game, game.opening),
        expected=expected,
        luck=left_alone - expected.mean,
        steering=scores[0].cost - left_alone,
        skill=statistics.estimate(yours - optimizers),
        kinder_futures=float(np.mean(yours < left_alone - 1e-9 * abs(left_alone))),
        costs=tuple(yours),
    )


def _decisions(game: Game, opening: Plan) -> tuple[Decision, ...]:
    costs = [_advised(game, game.optimizer, ())]
    costs += [_advised(game, opening, game.revisions[:n]) for n in range(len(game.revisions) + 1)]
    return tuple(
        Decision(round=n, hour=game.hour_of(n), changed=tuple(plan.systems), cost=cost)
        for n, (plan, cost) in enumerate(
            zip((opening, *game.revisions), np.diff(costs), strict=True)
        )
    )


def _advised(game: Game, opening: Plan, revisions: Sequence[Plan]) -> float:
    """The cost if the adviser plays all the rounds after these."""
    run = play(game, opening, revisions)
    for number in range(len(revisions) + 1, len(game.exercise.rounds) + 1):
        run.advance(game.hour_of(number))
        states = run.states()
        revised = revision(game, opening, states, advice(game, opening, states))
        for name, section in revised.systems.items():
            run.adopt(name, section)
    return total_cost(run.finish())

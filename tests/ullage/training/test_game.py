import json
from functools import cache

import pytest

import ullage
from scenarios.registry import SYSTEMS
from scenarios.validation import validate
from ullage.studies.options import Options
from ullage.training import game as games
from ullage.training.debrief import debrief
from ullage.training.exercise import bundled_exercises, exercise_files, read_exercise

FEW = Options(runs=4, workers=1)


@cache
def fresh(name):
    return games.new_game(bundled_exercises()[name], options=Options(time_limit=10))


def played(game, opening, advised=False):
    game = games.open_with(game, opening)
    while not game.is_over:
        states = games.position(game).states
        kept = {name: state.plan for name, state in states.items()}
        game = games.decide(game, games.advice(game, game.opening, states) if advised else kept)
    return game


def test_there_is_an_exercise_for_each_system_and_for_the_chain():
    taught = {tuple(e.scenario.systems) for e in bundled_exercises().values()}
    assert taught == {(name,) for name in SYSTEMS} | {SYSTEMS}
    assert {e.level for e in bundled_exercises().values()} == {1, 2, 3}


@pytest.mark.parametrize("name", bundled_exercises())
def test_the_optimizers_decisions_earn_its_score_and_trouble_comes(name):
    game = fresh(name)
    found = debrief(played(game, game.optimizer), FEW)
    you, _, optimizer, _ = found.scores
    assert you.cost == pytest.approx(optimizer.cost, rel=1e-9)
    assert you.cost > game.optimizer.cost + 0.01 * abs(game.optimizer.cost)
    assert found.skill.mean == 0 and found.steering == pytest.approx(0, abs=1e-6)


def test_the_debrief_adds_up_and_finds_the_dearest_decision():
    game = fresh("one-dock")
    idle, advised = (debrief(played(game, game.optimizer, advised=a), FEW) for a in (False, True))
    assert [decision.cost for decision in advised.decisions] == [0] * 4
    lost = idle.scores[0].cost - advised.scores[0].cost
    assert sum(decision.cost for decision in idle.decisions) == pytest.approx(lost) and lost > 0
    assert idle.decisions[0].cost == 0 < max(decision.cost for decision in idle.decisions)
    assert advised.expected.mean + advised.luck + advised.steering == pytest.approx(
        advised.scores[0].cost
    )


def test_a_saved_game_resumes_where_it_was_and_hides_the_future():
    game = fresh("one-dock")
    game = games.take_hint(games.decide(games.open_with(game, game.rule), {}))
    back = validate(games.Game, json.loads(game.model_dump_json()), "saved game")
    now = games.position(back)
    assert (back, back.round, back.hints) == (game, 2, (2,))
    assert now.states == games.position(game).states
    assert max(event.time_h for event in now.trace.events) <= now.hour == 95


def test_an_opening_plan_must_keep_the_rules_and_the_exercises_limits():
    game = fresh("empty-berths")
    segments = [{"classes": ["Small", "Small"], "count": 9, "side": 1}]
    with pytest.raises(ullage.BrokenPlanError, match="this exercise allows"):
        games.open_with(game, ullage.load_plan({"harbor": {"segments": segments}}))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("base: supply-chain", "base: ../secret.yaml", "only a bundled example"),
        ("at_h: 119", "at_h: 200", "before the horizon"),
        ("level: 3", "levle: 3", r"mine\.yaml, line 4: levle: .* did you mean 'level'"),
    ],
)
def test_a_faulty_exercise_says_where(old, new, cause):
    text = exercise_files()["monday-to-thursday"].read_text().replace(old, new)
    with pytest.raises(ullage.InputError, match=cause):
        read_exercise("mine.yaml", text.encode())

"""A game's debrief in words and charts."""

from collections.abc import Iterable

import altair as alt
import numpy as np

from ullage.studies.verdict import interval, is_positive
from ullage.training.debrief import PLAYERS, Debrief, Decision
from ullage.training.game import Game
from ullage.views import style
from ullage.views.parts import Cell, Figure, Percent, Table, number, with_unit

_ROUNDING = 1e-9


def _more_or_less(amount: float) -> str:
    return f"{number(abs(amount))} {'more' if amount >= 0 else 'less'}"


def _when(decision: Decision) -> str:
    if decision.round == 0:
        return "Opening plan"
    what = "revised" if decision.changed else "kept the plan"
    return f"Round {decision.round}, hour {number(decision.hour)}: {what}"


def headline(found: Debrief, money: str) -> str:
    you, *rivals = found.scores
    best = min(rivals, key=lambda score: score.cost)
    cost, name = f"{number(you.cost)} {money}".strip(), best.player.lower()
    if abs(you.cost - best.cost) <= _ROUNDING * abs(best.cost):
        return f"Your score is a cost of {cost}, level with the best rival, the {name}."
    gap = _more_or_less(you.cost - best.cost)
    return f"Your score is a cost of {cost}: {gap} than the best rival, the {name}."


def score_table(found: Debrief, money: str) -> Table:
    return Table(
        "Scores on the same future",
        ("Player", with_unit("Cost", money), "Fill rate"),
        [(score.player, score.cost, Percent(score.fill_rate)) for score in found.scores],
        "The rule and the optimizer keep to their plans. The replanner starts from the "
        "optimizer's, and revises it whenever trouble comes.",
    )


def decisions_figure(found: Debrief, money: str) -> Figure:
    rows = [{"decision": _when(d), "cost": d.cost, "text": number(d.cost)} for d in found.decisions]
    title = with_unit("Cost above the adviser's choice", money or "money")
    # The axis spans a tenth of the score at least, so that nothing, or next to it, looks small.
    costs = [decision.cost for decision in found.decisions]
    ends = [min(0, *costs), 1.1 * max(0.1 * abs(found.scores[0].cost), *costs)]
    base = style.chart(rows).encode(
        alt.X("cost:Q", title=title, scale=alt.Scale(domain=ends)),
        alt.Y("decision:N", title=None, sort=None, axis=alt.Axis(labelLimit=300)),
    )
    labels = base.mark_text(align="left", dx=4, color=style.INK).encode(text="text:N")
    chart = base.mark_bar(color=style.BLUE) + labels
    worst = max(found.decisions, key=lambda decision: decision.cost)
    note = f"The dearest decision, at {number(worst.cost)}: {_when(worst).lower()}."
    if worst.cost <= _ROUNDING * abs(found.scores[0].cost):
        note = "None of your decisions cost more than the adviser's."
    note += " The adviser opens with the optimizer's plan, and replans in every round."
    return Figure("What each decision cost", chart.properties(height=34 * len(rows) + 60), note)


def luck_figure(found: Debrief, money: str) -> Figure:
    counts, edges = np.histogram(found.costs, 30)
    bars = [
        {"from": edges[i], "to": edges[i + 1], "share": counts[i] / len(found.costs), "floor": 0}
        for i in np.flatnonzero(counts)
    ]
    marks = {"On average": found.expected.mean, "On your future": found.expected.mean + found.luck}
    title = with_unit("Cost of your opening plan, left alone", money or "money")
    x = alt.X("from:Q", title=title, scale=alt.Scale(zero=False))
    y = alt.Y("share:Q", title="Share of futures (%)", axis=alt.Axis(format="%"))
    dashes = alt.StrokeDash("mark:N", title=None, scale=style.scale(list(marks), style.DASHES))
    chart = alt.layer(
        style.chart(bars).mark_rect(color=style.BLUE).encode(x, y, x2="to:Q", y2="floor:Q"),
        style.chart({"mark": name, "from": cost} for name, cost in marks.items())
        .mark_rule(color=style.RED, strokeWidth=2)
        .encode(x, dashes.legend(orient="top")),
    )
    return Figure("Luck and skill", chart.properties(height=260), _luck_and_skill(found))


def _luck_and_skill(found: Debrief) -> str:
    skill, size = found.skill, found.expected.mean
    clear = is_positive(skill, size) or skill.ci95[1] < -_ROUNDING * abs(size)
    against = f"{_more_or_less(skill.mean)} than the optimizer's ({interval(skill)})"
    against = against if clear else "about the same as the optimizer's"
    return (
        f"Skill: over {len(found.costs)} other futures your opening plan costs {number(size)} on "
        f"average, {against}. "
        f"Luck: on your future it costs {_more_or_less(found.luck)} than that; "
        f"{found.kinder_futures:.0%} of futures are kinder. "
        f"Steering: your later decisions {'added' if found.steering > 0 else 'saved'} "
        f"{number(abs(found.steering))}."
    )


def class_scores(games: Iterable[tuple[str, Game, Debrief]]) -> Table:
    """A row for each trainee's finished game."""
    rows: list[list[Cell]] = [
        [
            who,
            game.exercise.title,
            str(game.seed),
            *(s.cost for s in found.scores),
            found.luck,
            len(game.hints),
        ]
        for who, game, found in games
    ]
    return Table(
        "Scores", ("Trainee", "Exercise", "Seed", "Score", *PLAYERS[1:], "Luck", "Hints"), rows
    )

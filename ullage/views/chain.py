"""The chain as a diagram, colored by service level."""

from collections import Counter
from typing import Any

import altair as alt

from scenarios.links import split
from scenarios.scenario import Scenario
from ullage.results import PlanResult
from ullage.views import style, systems
from ullage.views.parts import Figure, number

_LEVELS = {"99% or more": "#BFE3F7", "95% to 99%": "#FCE3A8", "Under 95%": "#F4A47C"}
_HALF_WIDTH, _HALF_HEIGHT = 0.38, 0.36


def places(scenario: Scenario) -> dict[str, tuple[int, int]]:
    """Each system's column, which is its distance downstream, and its row."""
    columns: dict[str, int] = {}
    filled: Counter[int] = Counter()
    found = {}
    for name in scenario.systems:
        suppliers = [split(link.source)[0] for link in scenario.links if split(link.to)[0] == name]
        column = columns[name] = max((columns[s] + 1 for s in suppliers), default=0)
        found[name] = column, filled[column]
        filled[column] += 1
    return found


def chain_figure(plan: PlanResult) -> Figure | None:
    scenario = plan.trial.scenario
    if len(scenario.systems) < 2:
        return None
    at = places(scenario)
    boxes = [_box(plan, name, *at[name]) for name in scenario.systems]
    joined = dict.fromkeys((split(k.source)[0], split(k.to)[0]) for k in scenario.links)
    arrows = [
        {"x": at[a][0] + _HALF_WIDTH, "y": at[a][1], "x2": at[b][0] - _HALF_WIDTH, "y2": at[b][1]}
        for a, b in joined
    ]
    columns, rows = (max(place[i] for place in at.values()) + 1 for i in (0, 1))

    def x(field: str) -> alt.X:
        return alt.X(f"{field}:Q", axis=None).scale(domain=[-0.4, columns - 0.6], nice=False)

    def y(field: str) -> alt.Y:
        return alt.Y(f"{field}:Q", axis=None).scale(domain=[rows - 0.5, -0.5], nice=False)

    base = style.chart(boxes)
    levels = alt.Scale(domain=list(_LEVELS), range=list(_LEVELS.values()))
    color = alt.Color("level:N", title="Fill rate", scale=levels).legend(orient="bottom")
    layers = [
        base.mark_rect(cornerRadius=8, stroke=style.INK).encode(
            x("left"), y("top"), color, x2="right:Q", y2="bottom:Q"
        ),
        *(
            base.mark_text(color="#222", dy=dy, fontWeight=weight, fontSize=12).encode(
                x("x"), y("y"), text=f"{field}:N"
            )
            for field, dy, weight in (("title", -17, 700), ("fill", 1, 400), ("cost", 17, 400))
        ),
    ]
    if arrows:
        links = style.chart(arrows)
        layers += [
            links.mark_rule(color=style.INK, strokeWidth=2).encode(
                x("x"), y("y"), x2="x2:Q", y2="y2:Q"
            ),
            links.mark_point(
                shape="triangle-right", filled=True, size=130, opacity=1, xOffset=-5
            ).encode(x("x2"), y("y2"), color=alt.value(style.INK)),
        ]
    note = "Product flows along the arrows. Each box gives its fill rate and mean cost."
    return Figure("The chain", alt.layer(*layers).properties(height=100 * rows), note)


def _box(plan: PlanResult, name: str, column: int, row: int) -> dict[str, Any]:
    result = plan.systems[name]
    rate = result.fill_rate.mean
    return {
        "title": systems.title(name),
        "fill": f"{rate:.1%} filled",
        "cost": f"costs {number(result.cost.mean)}",
        "level": list(_LEVELS)[(rate < 0.99) + (rate < 0.95)],
        "x": column,
        "y": row,
        "left": column - _HALF_WIDTH,
        "right": column + _HALF_WIDTH,
        "top": row - _HALF_HEIGHT,
        "bottom": row + _HALF_HEIGHT,
    }

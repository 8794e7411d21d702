"""Charts of the trade-offs: cost against lost sales, and both against alpha."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt

from ullage.studies.gas_tradeoffs import AlphaResult
from ullage.views import style
from ullage.views.parts import Figure, with_unit

PICK = "pick"
"""The selection that a click makes: its fields are `method` and `point`."""
SHORT = alt.Axis(labelExpr="format(datum.value, abs(datum.value) < 1e4 ? ',.4~r' : '.4~s')")
"""For amounts that may run to trillions."""

_POINTS = 1500
_NAMES = ("Planned", "Simulated")

Point = tuple[float, float]
"""Cost and lost sales."""


def front_chart(
    fronts: Mapping[str, Sequence[Point]], plan: Point | None, volume: str, money: str
) -> Any:
    """Each method's points, which can be clicked, and a ring around the present plan."""
    rows = [
        {"method": method, "point": index, "cost": points[index][0], "lost": points[index][1]}
        for method, points in fronts.items()
        for index in range(0, len(points), 1 + len(points) // _POINTS)
    ]
    names, legend = list(fronts), alt.Legend(orient="top")
    x = alt.X("lost:Q", title=with_unit("Lost sales", volume), axis=SHORT)
    y = alt.Y("cost:Q", title=with_unit("Cost without the shortage penalty", money), axis=SHORT)
    pick = alt.selection_point(PICK, fields=["method", "point"], toggle=False, empty=False)
    amounts = [alt.Tooltip(f"{name}:Q", format=",.6~r") for name in ("cost", "lost")]
    dots = (
        style.chart(rows[::-1])  # the first method's points lie on top
        .mark_point(filled=True, opacity=0.85, cursor="pointer")
        .encode(
            x=x,
            y=y,
            color=alt.Color("method:N", title=None, scale=style.scale(names), legend=legend),
            shape=alt.Shape("method:N", title=None, scale=style.scale(names, style.SHAPES)),
            size=alt.condition(pick, alt.value(260), alt.value(70)),
            tooltip=["method:N", *amounts],
        )
        .add_params(pick)
    )
    first = style.chart(row for row in rows if row["method"] == names[0])
    layers = [first.mark_line(color=style.BLUE, strokeWidth=1).encode(x=x, y=y)]
    if plan is not None:
        ring = style.chart([{"cost": plan[0], "lost": plan[1]}]).encode(x=x, y=y)
        layers.append(ring.mark_point(size=450, color=style.RED, strokeWidth=2.5, opacity=1))
    return alt.layer(*layers, dots).properties(height=400)


def alpha_figures(results: Sequence[AlphaResult], volume: str, money: str) -> list[Figure]:
    costs = [(r.alpha, r.planned_cost, r.cost, *r.cost_ci95) for r in results]
    losses = [(r.alpha, r.planned_lost, r.lost, r.lost, r.lost) for r in results]
    return [
        Figure(
            "Cost as alpha varies",
            _against_alpha(costs, with_unit("Cost with the shortage penalty", money)),
            "Each alpha has its own plan, and all meet the same futures. Bars are 95% intervals.",
        ),
        Figure(
            "Lost sales as alpha varies",
            _against_alpha(losses, with_unit("Lost sales", volume)),
            "A plan for low demand promises few losses, and suffers more.",
        ),
    ]


def _against_alpha(results: Sequence[Sequence[float]], title: str) -> Any:
    rows = []
    for alpha, planned, mean, low, high in results:
        rows.append({"alpha": alpha, "kind": _NAMES[0], "value": planned})
        rows.append({"alpha": alpha, "kind": _NAMES[1], "value": mean, "low": low, "high": high})
    base = style.chart(rows).encode(
        x=alt.X("alpha:Q", title="Alpha (0 is low demand, 1 is high)"),
        y=alt.Y("value:Q", title=title, axis=SHORT, scale=alt.Scale(zero=False)),
        color=alt.Color("kind:N", title=None, scale=style.scale(_NAMES), legend={"orient": "top"}),
        tooltip=["kind:N", "alpha:Q", alt.Tooltip("value:Q", format=",.6~r")],
    )
    shape = alt.Shape("kind:N", title=None, scale=style.scale(_NAMES, style.SHAPES))
    return alt.layer(
        base.mark_line(),
        base.mark_rule().encode(y="low:Q", y2="high:Q"),
        base.mark_point(filled=True, size=70, opacity=1).encode(shape=shape),
    ).properties(height=280)

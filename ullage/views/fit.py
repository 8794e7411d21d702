"""A fitted history as tables and figures."""

from typing import Any

import numpy as np

from ullage.fitting import Fit, GroupFit
from ullage.views.parts import Figure, Percent, Table

MOST_FIGURES = 24
_CURVES = 3


def account(fit: Fit) -> list[str]:
    """Sentences on what was used, what was skipped and how it was read."""
    skipped = sum(s.count for s in fit.skipped)
    lines = [f"{fit.column}: {fit.rows:,} rows used, {skipped:,} skipped."]
    for s in fit.skipped:
        cells = ", ".join(s.cells) + (", ..." if s.count > len(s.cells) else "")
        lines.append(f"Skipped {s.count:,} ({s.reason}): {cells}")
    return [*lines, *fit.notes]


def group_title(fit: Fit, group: GroupFit) -> str:
    return f"{', '.join(fit.by)} = {group.name}" if fit.by else _quantity(fit)


def to_paste(group: GroupFit) -> list[str]:
    """Two lines of YAML. The quotes let the random value stand inside braces."""
    return [f'random value: "{group.random_value}"', f"fuzzy trapezoid: {{{group.fuzzy}}}"]


def fit_tables(fit: Fit) -> list[Table]:
    """The summary, then each group's ranking."""
    rankings = [ranking_table(fit, group) for group in fit.groups if group.candidates]
    return [summary_table(fit), *rankings]


def summary_table(fit: Fit) -> Table:
    first = 0 if fit.by else 1
    columns = [", ".join(fit.by), "Values", "Mean", "SD", "Least", "Most", "Use"]
    rows = [
        [g.name, len(g.values), g.mean, g.sd, *g.values[[0, -1]].tolist(), g.random_value.kind]
        for g in fit.groups
    ]
    return Table(_quantity(fit), columns[first:], [row[first:] for row in rows])


def ranking_table(fit: Fit, group: GroupFit) -> Table:
    best = group.candidates[0].bic
    return Table(
        f"Distributions for {group_title(fit, group)}",
        ["Rank", "Random value", "Score", "Largest gap"],
        [
            [rank, str(c.value), round(c.bic - best, 1), Percent(c.gap)]
            for rank, c in enumerate(group.candidates, 1)
        ],
        "The score is BIC above the best; under 2 is a tie. The gap is in cumulative share.",
    )


def fit_figures(fit: Fit) -> list[Figure]:
    """For each of the first groups, a histogram under the best distributions."""
    note = "Bars are the history. Each line is the share that a distribution puts in a bar."
    groups = [group for group in fit.groups if group.values[0] < group.values[-1]]
    return [
        Figure(group_title(fit, group), _histogram(group, _quantity(fit)), note)
        for group in groups[:MOST_FIGURES]
    ]


def _quantity(fit: Fit) -> str:
    return f"{fit.column} per {fit.per}" if fit.per else fit.column


def _histogram(group: GroupFit, quantity: str) -> Any:
    import altair as alt

    from ullage.fitting.densities import share_below
    from ullage.views import style

    values = group.values
    edges = np.linspace(values[0], values[-1], int(np.clip(np.sqrt(len(values)), 5, 40)) + 1)
    shares = np.histogram(values, edges)[0] / len(values)
    x = alt.X("x:Q", title=quantity, scale=alt.Scale(zero=False, nice=False))
    y = alt.Y("share:Q", title="Share of values", axis=alt.Axis(format="%"))
    columns = zip(edges.tolist(), edges[1:].tolist(), shares.tolist(), strict=False)
    bars = (
        style.chart({"x": low, "to": high, "share": share} for low, high, share in columns)
        .mark_rect(color=style.GREY, opacity=0.4, stroke=style.INK, strokeWidth=0.5)
        .encode(x=x, x2="to:Q", y=y, y2=alt.datum(0))
    )
    lows = np.linspace(edges[0], edges[-2], 120)
    width = edges[1] - edges[0]
    best = [candidate.value for candidate in group.candidates[:_CURVES]]
    points = []
    for value in best:
        # The bar at 0 also holds the negative draws.
        below = np.where(lows > 0, share_below(value.kind, value.parameters, lows), 0.0)
        within = share_below(value.kind, value.parameters, lows + width) - below
        curve = zip((lows + width / 2).tolist(), within.tolist(), strict=True)
        points += [{"x": at, "share": share, "fit": str(value)} for at, share in curve]
    if not points:
        return bars.properties(height=260)
    names = [str(value) for value in best]
    legend = alt.Legend(title=None, orient="top", direction="vertical", labelLimit=400)
    lines = (
        style.chart(points)
        .mark_line(strokeWidth=2)
        .encode(
            x=x,
            y=y,
            color=alt.Color("fit:N", scale=style.scale(names), legend=legend),
            strokeDash=alt.StrokeDash(
                "fit:N", scale=style.scale(names, style.DASHES), legend=legend
            ),
        )
    )
    return (bars + lines).properties(height=260)

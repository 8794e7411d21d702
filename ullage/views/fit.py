"""A fitted history as tables and figures."""

from typing import Any

import numpy as np

from scenarios.errors import InputError
from scenarios.random_values import RandomValue
from ullage.fitting import Fit, GroupFit
from ullage.views.parts import Cell, Figure, Percent, Table, number
from ullage.views.pictures import picture

MOST_FIGURES = 24
_CURVES = 3
_PLOT_ENDINGS = (".png", ".svg", ".pdf", ".html")
_PAGE = b'<!doctype html><meta charset="utf-8"><title>Ullage: fit</title>'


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
    """The random value, quoted so that it can stand inside braces, and the fuzzy trapezoid."""
    return [f'"{group.random_value}"', f"{{{group.fuzzy}}}"]


def advice(fit: Fit, group: GroupFit) -> list[str]:
    value, trapezoid = to_paste(group)
    heading = f"To paste for {group_title(fit, group)}. {group.remark}".strip()
    return [heading, f"  Random value:    {value}", f"  Fuzzy trapezoid: {trapezoid}"]


def group_tables(fit: Fit, group: GroupFit, bars: bool = False) -> list[Table]:
    """The ranking, and with `bars` a histogram in text, for where no figure can be shown."""
    if not group.candidates:
        return []
    return [ranking_table(fit, group), *([_bars_table(fit, group)] if bars else [])]


def summary_table(fit: Fit) -> Table:
    first = 0 if fit.by else 1
    columns = [", ".join(fit.by), "Values", "Mean", "SD", "Least", "Most", "Use"]
    rows: list[list[Cell]] = [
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


def _bars_table(fit: Fit, group: GroupFit) -> Table:
    best = group.candidates[0].value
    edges, shares = _bars(group, most=12)
    fitted = _shares(best, edges[:-1], edges[1:])
    rows: list[list[Cell]] = [
        [number(low), Percent(expected), Percent(share), "#" * round(40 * share / shares.max())]
        for low, expected, share in zip(edges.tolist(), fitted, shares, strict=False)
    ]
    return Table(f"Shape of {group_title(fit, group)}", ["From", best.kind, "History", ""], rows)


def fit_figures(fit: Fit) -> list[Figure]:
    """For each of the first groups, a histogram under the best distributions."""
    note = "Bars are the history. Each line is the share that a distribution puts in a bar."
    groups = [group for group in fit.groups if not group.random_value.is_constant]
    return [
        Figure(group_title(fit, group), _histogram(group, _quantity(fit)), note)
        for group in groups[:MOST_FIGURES]
    ]


def plot_bytes(fit: Fit, suffix: str) -> bytes:
    """All the figures as one .png, .svg or .pdf, or as a .html page that opens offline."""
    import altair as alt

    suffix = suffix.lower()
    if suffix not in _PLOT_ENDINGS:
        raise InputError(f"--plot: the file's name must end with one of {', '.join(_PLOT_ENDINGS)}")
    charts = [f.chart.properties(title=f.title, width=420) for f in fit_figures(fit)]
    if not charts:
        raise InputError("--plot: the values do not vary, so there is nothing to draw")
    page = alt.concat(*charts, columns=2).resolve_scale(
        color="independent", strokeDash="independent"
    )
    if suffix == ".html":
        return _PAGE + picture(page.to_dict(), "svg")
    return picture(page.to_dict(), suffix[1:], **({"scale": 1.5} if suffix == ".png" else {}))


def _bars(group: GroupFit, most: int) -> tuple[Any, Any]:
    """The edges of the bars, and the share of the history in each."""
    count = int(np.clip(np.sqrt(len(group.values)), 5, most))
    counts, edges = np.histogram(group.values, count)
    return edges, counts / len(group.values)


def _shares(value: RandomValue, lows: Any, highs: Any) -> Any:
    """The share of draws in each range. One that starts at 0 also holds the negative draws."""
    from ullage.fitting.densities import share_below

    below = np.where(lows > 0, share_below(value.kind, value.parameters, lows), 0.0)
    return share_below(value.kind, value.parameters, highs) - below


def _quantity(fit: Fit) -> str:
    return f"{fit.column} per {fit.per}" if fit.per else fit.column


def _histogram(group: GroupFit, quantity: str) -> Any:
    import altair as alt

    from ullage.views import style

    edges, shares = _bars(group, most=40)
    scale = alt.Scale(zero=False, nice=False)
    x = alt.X("x:Q", title=quantity, axis=alt.Axis(tickCount=6), scale=scale)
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
        within = _shares(value, lows, lows + width)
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

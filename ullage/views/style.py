"""The one visual language: colors that read on light and dark, and with color blindness."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import altair as alt

# Okabe and Ito's palette, less its black and yellow, which vanish on one of the two themes.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#8C8C8C", "#7A5CC6")
BLUE, ORANGE, GREEN, PINK, SKY, RED, GREY, VIOLET = PALETTE
INK = "#808495"
"""For labels and outlines: legible on white and on near-black."""
HEAT = ["#FDF0DC", "#F0954A"]
"""From low to high, for cells that carry dark text."""
SHAPES = ("circle", "square", "triangle-up", "diamond", "cross", "triangle-down")
DASHES = ((1, 0), (7, 3), (2, 2), (8, 3, 2, 3), (12, 3), (4, 4))
TIME = "Time (h)"


def chart(rows: Iterable[Mapping[str, Any]]) -> Any:
    """A chart of plain rows. Give each field its type (`level:Q`); aggregate to 5,000 or fewer."""
    return alt.Chart({"values": [dict(row) for row in rows]})


def scale(names: Sequence[str], marks: Sequence[Any] = PALETTE) -> alt.Scale:
    """A fixed color (or shape, or dash) for each name, by its position."""
    return alt.Scale(domain=list(names), range=[marks[i % len(marks)] for i in range(len(names))])


def rows_height(count: int) -> int:
    """The height of a chart with one band for each of that many things."""
    return min(max(28 * count, 60), 900)

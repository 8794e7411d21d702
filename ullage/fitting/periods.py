"""Amounts summed by day, week (from Monday) or calendar month."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from itertools import pairwise

from scenarios import limits
from scenarios.errors import InputError
from ullage.fitting.history import Entry

PERIODS: dict[str, Callable[[date], int]] = {
    "day": date.toordinal,
    "week": lambda day: (day.toordinal() - 1) // 7,
    "month": lambda day: 12 * day.year + day.month,
}
"""For each length of period, the serial number of the one that holds a date."""


def sum_by_period(
    groups: Mapping[str, Sequence[Entry]], per: str, skip_empty: bool, source: str
) -> tuple[dict[str, list[float]], list[str]]:
    """Each group's sums from its first period to its last, and notes on what was assumed."""
    period_of = PERIODS[per]
    days = sorted({day for rows in groups.values() for day, _ in rows if day})
    partial = _partly_covered(days, period_of)
    sums: dict[str, list[float]] = {}
    empty = unknown = 0
    for name, rows in groups.items():
        amounts: dict[int, list[float]] = defaultdict(list)
        for day, amount in rows:
            if day:
                amounts[period_of(day)] += [] if amount is None else [amount]
        gaps = max(amounts) - min(amounts) + 1 - len(amounts)
        empty += gaps
        if empty > limits.HISTORY_ROWS and not skip_empty:
            raise InputError(
                f"{source}: the dates run from {days[0]} to {days[-1]}, which gives more {per}s "
                f"than the limit of {limits.HISTORY_ROWS:,}"
            )
        whole = [terms for period, terms in amounts.items() if period not in partial]
        unknown += whole.count([])
        sums[name] = [sum(terms) for terms in whole if terms] + [0.0] * (0 if skip_empty else gaps)
    notes = [f"Summed by {per}, from {days[0]} to {days[-1]}."]
    if partial:
        notes.append(f"Left out: {len(partial)} {per}(s) at the ends, covered only in part.")
    if unknown:
        notes.append(f"Left out: {unknown:,} {per}(s) whose rows were all skipped.")
    if empty:
        fate = "were left out" if skip_empty else "count as 0 (--skip-empty leaves them out)"
        notes.append(f"{empty:,} {per}(s) with no rows {fate}.")
    return sums, notes


def _partly_covered(days: list[date], period_of: Callable[[date], int]) -> set[int]:
    """The first and last periods, if more of them is missing than lies between usual dates.

    So a history of weekdays keeps its last week, and one of month-ends its first month.
    """
    if period_of(days[-1]) - period_of(days[0]) < 2:
        return set()
    gaps = sorted((later - earlier).days for earlier, later in pairwise(days))
    usual = gaps[int(0.9 * len(gaps))]
    partial = set()
    for end, step in ((days[0], -usual), (days[-1], usual)):
        beyond = date.fromordinal(min(max(end.toordinal() + step, 1), date.max.toordinal()))
        if beyond != end and period_of(beyond) == period_of(end):
            partial.add(period_of(end))
    return partial

"""The whole of `fit`: read a history, sum it, and describe each group."""

import math
import re
from collections.abc import Collection, Sequence

import numpy as np

from scenarios import limits
from scenarios.errors import InputError
from scenarios.files.numbers import COMMA, POINT
from scenarios.random_values import RandomValue
from ullage.fitting.columns import HistorySource, find_columns, name_of
from ullage.fitting.dates import ORDERS
from ullage.fitting.history import read_history
from ullage.fitting.periods import PERIODS, sum_by_period
from ullage.fitting.result import Fit, GroupFit

_MARKS = {"point": POINT, "comma": COMMA}
_FEWEST = 5
_TOLERABLE_GAP = 0.05
_KOLMOGOROV_5_PERCENT = 1.36


def fit(
    source: HistorySource,
    column: str,
    by: str | Sequence[str] | None = None,
    date: str | None = None,
    per: str | None = None,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    skip_empty: bool = False,
) -> Fit:
    """Rank distributions for a column of a CSV file or a workbook.

    `by` names columns to group by. With `date`, amounts are summed `per` day (the default), week
    or month, and a period with no rows counts as 0 unless `skip_empty`. `decimal` (point or comma)
    and `date_order` (dmy or mdy) settle what the file leaves ambiguous.
    """
    _check_choice("--per", per, PERIODS)
    _check_choice("--decimal", decimal, _MARKS)
    _check_choice("--date-order", date_order, ORDERS)
    if per and not date:
        raise InputError(f"--per {per} needs --date, the column of dates")
    dates = [date] if date else []
    keys = [by] if isinstance(by, str) and by else list(by or ())
    columns = find_columns(source, [column, *dates, *keys], sheet)
    history = read_history(columns, bool(date), _MARKS.get(decimal or ""), date_order)
    place = f"{columns.sheet.place}: {columns.names[0]}"
    if not history.rows:
        reasons = [f"; {s.reason}: {s.count:,} row(s), from {s.cells[0]}" for s in history.skipped]
        raise InputError(f"{place}: has no row that can be used{''.join(reasons)}")
    if len(history.groups) > limits.HISTORY_GROUPS:
        raise InputError(
            f"{columns.sheet.place}: --by {', '.join(keys)} gives {len(history.groups):,} groups; "
            f"the limit is {limits.HISTORY_GROUPS}"
        )
    if date:
        per = per or "day"
        samples, notes = sum_by_period(history.groups, per, skip_empty, place)
    else:
        samples = {k: [v for _, v in rows if v is not None] for k, rows in history.groups.items()}
        notes = []
    if not any(samples.values()):
        raise InputError(f"{place}: has no whole {per} with an amount")
    if negative := sum(value < 0 for values in samples.values() for value in values):
        notes.append(f"{negative:,} negative value(s) count as 0, as negative draws do.")
    groups = [describe(samples[k], k) for k in sorted(samples, key=_natural) if samples[k]]
    return Fit(
        source=name_of(source),
        column=columns.names[0],
        by=tuple(columns.names[1 + len(dates) :]),
        per=per,
        rows=history.rows,
        skipped=history.skipped,
        notes=(*history.notes, *notes),
        groups=tuple(groups),
    )


def describe(sample: Sequence[float], name: str = "") -> GroupFit:
    """The ranking, the random value to use and the fuzzy trapezoid for some numbers."""
    # SciPy is slow to load, and a mistyped column should not wait for it.
    from ullage.fitting.densities import BOUNDED
    from ullage.fitting.estimate import empirical, fuzzy_trapezoid, rank

    values = np.sort(np.maximum(np.array(sample, dtype=float), 0.0))
    if values.std() <= 1e-9 * values[-1]:
        only = float(f"{values.mean():.12g}")
        remark = "All the values are the same." if len(values) > 1 else "There is only one value."
        return GroupFit(name, values, (), RandomValue("constant", (only,)), (only,) * 4, remark)
    candidates = tuple(rank(values)) if len(values) >= _FEWEST else ()
    tolerable = max(_TOLERABLE_GAP, _KOLMOGOROV_5_PERCENT / math.sqrt(len(values)))
    good = next((candidate for candidate in candidates if candidate.gap <= tolerable), None)
    if not candidates:
        remark = "There are too few values to rank distributions, so the history itself is used."
    elif good is None:
        remark = "No distribution fits well, so the history itself is used."
    elif good is not candidates[0]:
        remark = f"Those ranked above {good.value.kind} stray too far from the history."
    else:
        remark = "With so few values the ranking is uncertain." if len(values) < 30 else ""
    chosen = good.value if good else empirical(values)
    if good and values[0] == 0 and good.value.kind in ("normal", *BOUNDED):
        remark = f"{remark} Its negative draws count as 0, and so give the history's zeros.".strip()
    return GroupFit(name, values, candidates, chosen, fuzzy_trapezoid(values), remark)


def _check_choice(option: str, given: str | None, choices: Collection[str]) -> None:
    if given is not None and given not in choices:
        raise InputError(f"{option}: must be one of {', '.join(choices)}, not '{given}'")


def _natural(name: str) -> str:
    """Station 2 before station 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.casefold())

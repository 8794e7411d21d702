"""The usable rows of a history, and an account of those that were not."""

import datetime
import math
import re
from collections import defaultdict
from dataclasses import dataclass, field

from scenarios import limits
from scenarios.document import Unreadable
from scenarios.errors import InputError
from scenarios.files.cells import as_text
from scenarios.files.grid import TOTAL, Cell, cell_at, column_letters, filled
from scenarios.files.numbers import Notation, marks_shown, readings
from ullage.fitting.columns import Columns
from ullage.fitting.dates import ORDERS, date_readings, orders_shown
from ullage.fitting.result import Skipped

Entry = tuple[datetime.date | None, float | None]
"""A row's date, if dates were asked for, and its amount, if it has a usable one."""

_CLOCK = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?")
_CELLS_SHOWN = 5


@dataclass
class History:
    groups: dict[str, list[Entry]] = field(default_factory=lambda: defaultdict(list))
    notes: list[str] = field(default_factory=list)
    left_out: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    """For each reason, the cells."""

    @property
    def rows(self) -> int:
        return sum(amount is not None for rows in self.groups.values() for _, amount in rows)

    @property
    def skipped(self) -> tuple[Skipped, ...]:
        reasons = self.left_out.items()
        return tuple(
            Skipped(why, len(cells), tuple(cells[:_CELLS_SHOWN])) for why, cells in reasons
        )


def read_history(columns: Columns, dated: bool, mark: str | None, order: str | None) -> History:
    """`columns` holds the amounts, then the dates if `dated`, then what to group by."""
    history = History()
    amount_at, *others = columns.indexes
    date_at = others.pop(0) if dated else None
    amounts = _amounts(columns, mark, history.notes)
    dates = _dates(columns, date_at, order, history.notes) if date_at is not None else {}
    for (number, cells), amount in zip(columns.body, amounts, strict=True):
        day = None if date_at is None else dates[cell_at(cells, date_at)]
        keys = [cell_at(cells, index) for index in others]
        faults = [(amount_at, amount)] if isinstance(amount, str) else []
        if date_at is not None and day is None:
            faults.append((date_at, "no readable date"))
        faults += [
            (i, "no group") for i, key in zip(others, keys, strict=True) if not _is_name(key)
        ]
        if faults:
            history.left_out[faults[0][1]].append(f"{column_letters(faults[0][0])}{number}")
        if all(index == amount_at for index, _ in faults):
            entry = day, None if isinstance(amount, str) else amount
            history.groups[", ".join(map(as_text, keys))].append(entry)
    return history


def _is_name(cell: Cell) -> bool:
    return cell is not None and not isinstance(cell, Unreadable)


def _amounts(columns: Columns, mark: str | None, notes: list[str]) -> list[float | str]:
    """Each row's amount, or the reason why it has none."""
    sheet, index = columns.sheet, columns.indexes[0]
    cells = [cell_at(row, index) for _, row in columns.body]
    shown = {mark} if mark else marks_shown(cells)
    shown = shown or marks_shown(cell for _, row in columns.body[:2000] for cell in row)
    notation = Notation.settled_by(shown, delimiter=sheet.delimiter)
    amounts: list[float | str] = []
    for (number, row), cell in zip(columns.body, cells, strict=True):
        if sheet.delimiter and len(row) > columns.width and filled(row[columns.width :]):
            raise InputError(
                f"{sheet.place}, row {number}: has more cells than the header; "
                f"quote what holds '{sheet.delimiter}'"
            )
        try:
            amounts.append(_amount(cell, notation))
        except ValueError as fault:
            place = f"{sheet.at(number, index)}: {columns.names[0]}"
            raise InputError(f"{place}: {fault}, or give --decimal point or comma") from None
    if any(_hours(cell) is not None for cell in cells):
        notes.append("Times such as 2:30 were read as hours (2.5).")
    _drop_totals(columns, amounts)
    return amounts


def _amount(cell: Cell, notation: Notation) -> float | str:
    if cell is None:
        return "blank"
    if isinstance(cell, Unreadable):
        return f"the cell {cell.cause}"
    value = _hours(cell)
    if isinstance(cell, str) and value is None:
        found = readings(cell.strip())
        if found and all(map(math.isfinite, found.values())):
            value = notation.number(cell.strip())
    elif isinstance(cell, int | float) and not isinstance(cell, bool):
        value = cell
    if value is None:
        return "not a number"
    return float(value) if abs(value) <= limits.MAGNITUDE else f"beyond {limits.MAGNITUDE:g}"


def _hours(cell: Cell) -> float | None:
    if isinstance(cell, datetime.timedelta):
        return cell.total_seconds() / 3600
    if isinstance(cell, datetime.time):
        return cell.hour + cell.minute / 60 + cell.second / 3600
    if isinstance(cell, str) and (clock := _CLOCK.fullmatch(cell.strip())):
        return int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
    return None


def _drop_totals(columns: Columns, amounts: list[float | str]) -> None:
    """A row that sums those above it, and is labelled so or stands last, is no observation."""
    overall = since_total = 0.0
    terms = 0
    for at, ((_, cells), amount) in enumerate(zip(columns.body, amounts, strict=True)):
        if isinstance(amount, str):
            continue
        is_sum = any(math.isclose(amount, total, rel_tol=1e-4) for total in (overall, since_total))
        is_last = at == len(amounts) - 1 and terms >= 10
        if amount and is_sum and (is_last or (terms > 1 and TOTAL.search(str(cells)))):
            amounts[at], since_total = "a total of the rows above", 0.0
        else:
            overall, since_total, terms = (
                overall + amount,
                since_total + amount,
                terms + bool(amount),
            )


def _dates(
    columns: Columns, index: int, order: str | None, notes: list[str]
) -> dict[Cell, datetime.date | None]:
    """The date of each distinct cell."""
    first_row = {cell_at(cells, index): number for number, cells in reversed(columns.body)}
    found = {cell: date_readings(cell) for cell in reversed(first_row)}
    shown = {order} if order else orders_shown(found.values())
    if len(shown) == 1:
        (order,) = shown
        if any(len(days) == 1 or len(set(days.values())) > 1 for days in found.values()):
            notes.append(f"Dates were read as {ORDERS[order]}.")
        return {cell: days.get(order) for cell, days in found.items()}
    for cell, days in found.items():
        if len(set(days.values())) > 1:
            others = "other dates go both ways" if shown else "no other date settles it"
            raise InputError(
                f"{columns.sheet.at(first_row[cell], index)}: '{as_text(cell)}' is ambiguous: "
                f"it may be {' or '.join(map(str, days.values()))}, and {others}; "
                "give --date-order dmy or mdy"
            )
    return {cell: next(iter(days.values()), None) for cell, days in found.items()}

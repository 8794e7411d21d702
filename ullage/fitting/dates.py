"""Dates as people and spreadsheets write them. Day first or month first is never guessed."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta

from scenarios.files.cells import as_text
from scenarios.files.grid import Cell

DAY_FIRST, MONTH_FIRST = "dmy", "mdy"
ORDERS = {DAY_FIRST: "day/month/year", MONTH_FIRST: "month/day/year"}

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = re.compile(r"(?:T|,? +)\d{1,2}:\d\d.*")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?))?|(\d{4})(\d\d)(\d\d)(?:T\d+Z?)?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_SERIAL = re.compile(r"[1-7]\d{4}(?:[.,]\d+)?")
_EXCEL_EPOCH = date(1899, 12, 30)
_EVERY_ORDER = tuple(ORDERS)


def date_readings(cell: Cell) -> dict[str, date]:
    """The date that a cell means under each order that allows it."""
    if isinstance(cell, date):
        return dict.fromkeys(ORDERS, cell.date() if isinstance(cell, datetime) else cell)
    text = _TIME.sub("", as_text(cell)[:80]).removeprefix("'")
    if _SERIAL.fullmatch(text):
        return dict.fromkeys(ORDERS, _EXCEL_EPOCH + timedelta(days=int(text[:5])))
    found: dict[str, date] = {}
    for orders, year, month, day in _parts(text):
        full_year = int(year) if len(year) > 2 else int(year) + (2000 if int(year) < 69 else 1900)
        with suppress(ValueError):
            found |= dict.fromkeys(orders, date(full_year, int(month), int(day)))
    return found


def _parts(text: str) -> Iterable[tuple[tuple[str, ...], str, str, str]]:
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = (*filter(None, match.groups()), "1")[:3]
        yield _EVERY_ORDER, year, month, day
    elif match := _YEAR_LAST.fullmatch(text):
        first, _, second, year = match.groups()
        yield (DAY_FIRST,), year, second, first
        yield (MONTH_FIRST,), year, first, second
    else:
        words = [word[:3] for word in re.findall("[a-z]+", text.lower()) if word[:3] in _MONTHS]
        numbers = re.findall(r"(?<!\d)\d{1,4}(?!\d)", text)
        if len(words) == 1 and len(numbers) == 1 and len(numbers[0]) == 4:
            numbers.append("1")
        if len(words) == 1 and len(numbers) == 2:
            year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
            yield _EVERY_ORDER, year, str(_MONTHS.index(words[0]) + 1), day


def orders_shown(readings: Iterable[dict[str, date]]) -> set[str]:
    """The orders that these dates prove: 1/13/2017 proves that the month comes first."""
    return {order for found in readings if len(found) == 1 for order in found}

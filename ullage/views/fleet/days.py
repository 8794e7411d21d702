"""A menu that shows a week's chart one day at a time."""

from collections.abc import Iterable, Mapping
from typing import Any

import altair as alt

from ullage.views.fleet.tables import FleetCase


def one_day(chart: Any, rows: Iterable[Mapping[str, Any]]) -> Any:
    """The chart of those rows, each of which has a `day`."""
    days = sorted({row["day"] for row in rows})
    if len(days) < 2:
        return chart
    menu = alt.binding_select(options=days, name="Day ")
    day = alt.param(name="fleet_day", value=days[0], bind=menu)
    return chart.add_params(day).transform_filter("datum.day == fleet_day")


def days_note(case: FleetCase) -> str:
    days = {trip.day for trip in case.plan.trips if trip.orders}
    return f" One day is drawn at a time, at first day {min(days)}." if len(days) > 1 else ""

"""Printable loading and route sheets: one page a trip."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape

from scenarios.fleet.atlas import atlas_of
from scenarios.fleet.plan import Stop, Trip
from scenarios.fleet.schema import DAY_H, DEPOT
from scenarios.fleet.stowage import stow
from ullage.views.fleet.tables import FleetCase, fullness, made_trips
from ullage.views.parts import with_unit

_STYLE = """
body { font: 11pt system-ui, sans-serif; color: #000; background: #fff; margin: 0 auto;
  max-width: 190mm; padding: 0 8px }
section { padding-bottom: 12mm }
section + section { break-before: page }
h1 { font-size: 17pt; margin-bottom: 4px } h2 { font-size: 13pt; margin: 22px 0 6px }
table { border-collapse: collapse; width: 100% } tr { break-inside: avoid }
th, td { border: 1px solid #555; padding: 7px 8px; text-align: left; overflow-wrap: break-word }
td { max-width: 45mm } td:last-child { width: 18% }
"""


def sheets_html(case: FleetCase) -> str:
    stops = {stop.order: stop for stop in case.plan.stops}
    pages = [_page(case, trip, stops) for trip in made_trips(case)]
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        f"<title>Loading and route sheets</title><style>{_STYLE}</style></head><body>\n"
        f"{''.join(pages) or '<p>The plan has no trips.</p>'}</body></html>\n"
    )


def _page(case: FleetCase, trip: Trip, stops: Mapping[str, Stop]) -> str:
    quantity = with_unit("Quantity", case.volume)
    summary = (
        f"Load {_amount(trip.load)} {case.volume} ({fullness(case, trip):.0%} full). "
        f"Loading at {_clock(trip.loading_h, trip)}, departure at {_clock(trip.depart_h, trip)}. "
        f"{trip.km or 0:,.1f} km. Times count from the start of the day's shift."
    )
    loading = ("Compartment", "Order", "Product", "Station", quantity, "Loaded by")
    route = ("Stop", "Station", "Order", quantity, "km", "Arrive", "Done", "Due", "Received by")
    return (
        f"<section><h1>Truck {escape(trip.truck)}: day {trip.day}, trip {trip.trip}</h1>"
        f"<p>{escape(summary)}</p>"
        f"<h2>Loading sheet</h2>{_table(loading, _loading_rows(case, trip))}"
        f"<h2>Route sheet</h2>{_table(route, _route_rows(case, trip, stops))}</section>\n"
    )


def _loading_rows(case: FleetCase, trip: Trip) -> list[Sequence[str]]:
    atlas = atlas_of(case.system)
    sizes, orders = atlas.trucks[trip.truck].compartments, [atlas.orders[o] for o in trip.orders]
    places = stow(sizes, [order.quantity for order in orders]) if sizes else None
    if places is None:
        return [("-", o.id, o.product or "", o.station, _amount(o.quantity), "") for o in orders]
    contents = [("empty", "", "", "")] * len(sizes)
    for order, used in zip(orders, places, strict=True):
        left = order.quantity
        for at in sorted(used, key=lambda at: -sizes[at]):
            contents[at] = (
                order.id,
                order.product or "",
                order.station,
                _amount(min(left, sizes[at])),
            )
            left -= sizes[at]
    return [
        (f"{at + 1} (holds {_amount(size)})", *contents[at], "") for at, size in enumerate(sizes)
    ]


def _route_rows(case: FleetCase, trip: Trip, stops: Mapping[str, Stop]) -> list[Sequence[str]]:
    atlas = atlas_of(case.system)
    legs = atlas.legs(trip.orders)
    rows: list[Sequence[str]] = []
    for at, name in enumerate(trip.orders):
        order, stop = atlas.orders[name], stops.get(name)
        hours = (stop.arrive_h, stop.delivered_h) if stop else (None, None)
        times = [_clock(hour, trip) for hour in (*hours, order.due_h)]
        rows.append(
            (
                str(at + 1),
                order.station,
                name,
                _amount(order.quantity),
                f"{legs[at]:,.1f}",
                *times,
                "",
            )
        )
    return [*rows, ("", DEPOT, "", "", f"{legs[-1]:,.1f}", _clock(trip.back_h, trip), "", "", "")]


def _table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    body = "".join(line("td", row) for row in rows)
    return f"<table><thead>{line('th', columns)}</thead><tbody>{body}</tbody></table>"


def _amount(quantity: float | None) -> str:
    return f"{quantity or 0:,.9g}"


def _clock(hour: float | None, trip: Trip) -> str:
    if hour is None:
        return "-"
    day, minutes = divmod(round(hour * 60), round(DAY_H * 60))
    time = f"{minutes // 60}:{minutes % 60:02}"
    return time if day + 1 == trip.day else f"day {day + 1}, {time}"

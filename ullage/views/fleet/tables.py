"""The fleet's plan and present state as tables."""

import math

from scenarios.fleet.atlas import atlas_of
from scenarios.fleet.plan import FleetPlan, Trip
from scenarios.fleet.schema import DEPOT, Fleet
from scenarios.fleet.state import FleetState
from ullage.views.parts import Case, Cell, Measure, Percent, Table, with_unit

FleetCase = Case[Fleet, FleetPlan]

MEASURES = {
    "waiting_h": Measure("Waiting at the depot", "h"),
    "waiting_per_trip_h": Measure("Waiting at the depot, a trip", "h"),
    "station_waiting_h": Measure("Waiting for room at stations", "h"),
    "overtime_h": Measure("Overtime", "h"),
    "utilization": Measure("Share of the shift spent on trips", "%"),
    "km": Measure("Distance", "km"),
    "brought_back": Measure("Brought back for lack of room", "volume"),
    "lost_sales": Measure("Lost sales", "volume"),
    "dry_h": Measure("Time that stations are dry, in all", "h"),
}


def made_trips(case: FleetCase) -> list[Trip]:
    """The trips that carry something, by day, truck and number."""
    rank = {truck.id: at for at, truck in enumerate(case.system.trucks)}
    trips = (trip for trip in case.plan.trips if trip.orders)
    return sorted(trips, key=lambda trip: (trip.day, rank[trip.truck], trip.trip))


def fullness(case: FleetCase, trip: Trip) -> Percent:
    capacity = atlas_of(case.system).trucks[trip.truck].capacity
    return Percent((trip.load or 0.0) / capacity if capacity else 0.0)


def plan_tables(case: FleetCase) -> list[Table]:
    tables = [_trips(case), _deliveries(case), _unserved(case)]
    return [tables[0], *(table for table in tables[1:] if table.rows)]


def state_tables(case: FleetCase, state: FleetState) -> list[Table]:
    atlas, quantity = atlas_of(case.system), with_unit("Quantity", case.volume)
    trucks: list[list[Cell]] = [
        [name, truck.activity, ", ".join(truck.aboard), truck.free_h]
        for name, truck in state.trucks.items()
    ]
    planned = {name: trip.label for trip in state.plan.trips for name in trip.orders}
    orders: list[list[Cell]] = [
        [o.id, o.station, state.open_orders[o.id], o.release_h, o.due_h, planned.get(o.id)]
        for o in case.system.orders
        if o.id in state.open_orders
    ]
    tanks: list[list[Cell]] = []
    if state.depot_stock < math.inf:
        tanks.append([DEPOT, state.depot_stock, case.system.depot.capacity, None])
    for name, level in state.station_levels.items():
        station = atlas.stations[name]
        sales = station.sales_per_h * state.factors.get(f"station.{name}.sales", 1.0)
        tanks.append([name, level, station.capacity, level / sales if sales else None])
    tables = [
        Table(
            "Trucks",
            ("Truck", "Doing", "Orders aboard", "Free at (h)"),
            trucks,
            "The hour assumes that the truck is in service and that the present speed holds.",
        ),
        Table(
            "Orders not yet loaded",
            ("Order", "Station", quantity, "Release (h)", "Due (h)", "Planned on"),
            orders,
        ),
        Table("Tanks", ("Place", with_unit("Level", case.volume), "Capacity", "Dry in (h)"), tanks),
    ]
    return [table for table in tables if table.rows]


def _trips(case: FleetCase) -> Table:
    trips, trucks = made_trips(case), atlas_of(case.system).trucks
    load = sum(trip.load or 0.0 for trip in trips)
    capacity = sum(trucks[trip.truck].capacity for trip in trips)
    columns = ("Day", "Truck", "Trip", "Orders", with_unit("Load", case.volume), "Full", "km")
    rows = [
        (
            t.day,
            t.truck,
            t.trip,
            ", ".join(t.orders),
            t.load,
            fullness(case, t),
            t.km,
            t.loading_h,
            t.back_h,
        )
        for t in trips
    ]
    amount = f"{load:,.6g} {case.volume}".strip()
    note = f"{amount} loaded: {load / capacity:.2%} of these trips' capacity." if capacity else ""
    return Table("Trips", (*columns, "Loads at (h)", "Back at (h)"), rows, note)


def _deliveries(case: FleetCase) -> Table:
    orders = atlas_of(case.system).orders
    truck = {name: trip.truck for trip in case.plan.trips for name in trip.orders}
    rows = [
        (
            s.order,
            order.station,
            truck[s.order],
            s.delivered_h,
            order.due_h,
            order.due_h - s.delivered_h,
        )
        for s in sorted(case.plan.stops, key=lambda stop: stop.delivered_h)
        if (order := orders[s.order]).due_h is not None
    ]
    columns = ("Order", "Station", "Truck", "Delivered at (h)", "Due (h)", "Slack (h)")
    return Table("Orders with a due time", columns, rows)


def _unserved(case: FleetCase) -> Table:
    orders = atlas_of(case.system).orders
    rows = [
        (row.order, orders[row.order].station, orders[row.order].quantity, row.reason)
        for row in case.plan.reasons
    ]
    columns = ("Order", "Station", with_unit("Quantity", case.volume), "Reason")
    return Table("Unserved orders", columns, rows)

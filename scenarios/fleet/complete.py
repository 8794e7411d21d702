"""All that follows from a plan's trips: times, costs, and what is left unserved."""

import math
from collections import defaultdict
from collections.abc import Iterable

from scenarios.fleet.atlas import atlas_of
from scenarios.fleet.plan import FleetPlan, Reason, Stop, Trip
from scenarios.fleet.reasons import obstacles
from scenarios.fleet.schema import DAY_H, Fleet
from scenarios.fleet.stock import Stock, stock_of
from scenarios.fleet.timetable import Journey, Timetable
from scenarios.schedule import Schedule, Supply


def complete(fleet: Fleet, plan: FleetPlan, supply: Supply) -> FleetPlan:
    stock = stock_of(fleet, supply)
    timetable = Timetable(fleet, plan, stock)
    stops = tuple(
        Stop.model_construct(
            order=v.order,
            arrive_h=round(v.arrive_h, 9),
            unloading_h=round(v.unloading_h, 9),
            delivered_h=round(v.delivered_h, 9),
            quantity=v.amount,
        )
        for journey in timetable.journeys
        for v in journey.visits
        if v.delivered_h < math.inf
    )
    parts = _costs(fleet, timetable)
    carried = {name for trip in plan.trips for name in trip.orders}
    if plan.method == "vrp":
        objective = parts["trips"] + parts["distance"] + parts["shortage"]
    else:
        objective = float(sum(order.worth for order in fleet.orders if order.id in carried))
    left = stock.by(fleet.end_h) - sum(journey.load for journey in timetable.journeys)
    reasons = _reasons(fleet, stock, carried, left, plan.method)
    journeys = {id(journey.trip): journey for journey in timetable.journeys}
    return plan.but(
        trips=tuple(_timed(fleet, journeys.get(id(t)) or Journey(t)) for t in plan.trips),
        unserved=tuple(reason.order for reason in reasons),
        reasons=reasons,
        stops=stops,
        objective=objective,
        cost=sum(parts.values()),
        cost_parts=parts,
    )


def deliveries(fleet: Fleet, plan: FleetPlan, supply: Supply) -> dict[str, Schedule]:
    orders, parcels = atlas_of(fleet).orders, defaultdict(list)
    for stop in sorted(plan.stops, key=lambda stop: stop.delivered_h):
        station = orders[stop.order].station
        parcels[station].append((stop.delivered_h, stop.delivered_h, stop.quantity))
    return {f"station.{name}": Schedule(tuple(rows)) for name, rows in parcels.items()}


def overtime_h(fleet: Fleet, journeys: Iterable[Journey]) -> dict[str, float]:
    """By truck. Each day it runs from the end of the shift to the truck's last work that day."""
    last: dict[tuple[str, int], float] = {}
    for journey in journeys:
        if journey.loading_h < math.inf:
            end = min(journey.back_h, fleet.end_h)
            for day in range(math.floor(journey.loading_h / DAY_H), math.ceil(end / DAY_H)):
                last[journey.trip.truck, day] = min(end - day * DAY_H, DAY_H)
    hours: dict[str, float] = defaultdict(float)
    for (truck, _), hour in last.items():
        hours[truck] += max(hour - fleet.shift_h, 0.0)
    return hours


def _costs(fleet: Fleet, timetable: Timetable) -> dict[str, float]:
    atlas = atlas_of(fleet)
    made = [(atlas.trucks[j.trip.truck], j.km) for j in timetable.journeys if j.visits]
    overtime = overtime_h(fleet, timetable.journeys)
    visits = (visit for journey in timetable.journeys for visit in journey.visits)
    got = {v.order: (v.amount, v.delivered_h) for v in visits if v.delivered_h < math.inf}
    fates = [(order, *got.get(order.id, (0.0, fleet.end_h))) for order in fleet.orders]
    parts = {
        "trips": sum(truck.cost_per_trip for truck, _ in made),
        "distance": sum(truck.cost_per_km * km for truck, km in made),
        "overtime": sum((atlas.trucks[t].overtime_cost or 0.0) * h for t, h in overtime.items()),
        "shortage": sum((o.shortage_cost or 0.0) * (o.quantity - q) for o, q, _ in fates),
        "lateness": sum(o.late_cost * max(hour - fleet.due(o), 0.0) for o, _, hour in fates),
        "lost_sales": sum(
            (atlas.stations[name].lost_sale_cost or 0.0) * lost
            for name, lost in timetable.lost_sales.items()
        ),
    }
    return {name: float(cost) for name, cost in parts.items()}


def _timed(fleet: Fleet, journey: Journey) -> Trip:
    atlas, trip = atlas_of(fleet), journey.trip
    hours = {name: getattr(journey, name) for name in ("loading_h", "depart_h", "back_h")}
    return trip.but(
        load=float(sum(atlas.orders[name].quantity for name in trip.orders)),
        km=sum(atlas.legs(trip.orders)),
        **{name: round(hour, 9) if hour < math.inf else None for name, hour in hours.items()},
    )


def _reasons(
    fleet: Fleet, stock: Stock, carried: set[str], stock_left: float, method: str
) -> tuple[Reason, ...]:
    if len(carried) == len(fleet.orders):
        return ()
    causes = obstacles(fleet, stock)
    for order in fleet.orders:
        cause = "the trips have no room or time left for it"
        if order.quantity > stock_left + 1e-9 * order.quantity:
            cause = "the depot's stock goes to other orders"
        elif method == "vrp" and order.shortage_cost is not None:
            cause = f"serving it costs more than its shortage, or {cause}"
        elif method == "manual":
            cause = "the plan puts it on no trip"
        causes.setdefault(order.id, cause)
    left = (order.id for order in fleet.orders if order.id not in carried)
    return tuple(Reason.model_construct(order=name, reason=causes[name]) for name in left)

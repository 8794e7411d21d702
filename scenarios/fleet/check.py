"""The rules of a fleet's plan, checked on its rows and their calm timetable."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

from scenarios.fields import unknown_id
from scenarios.fleet.atlas import atlas_of
from scenarios.fleet.plan import FleetPlan
from scenarios.fleet.schema import DAY_H, DEPOT, SLACK_H, Fleet
from scenarios.fleet.stock import ENDLESS, Stock, stock_of
from scenarios.fleet.stowage import SNUG, holds
from scenarios.fleet.timetable import Journey, Timetable
from scenarios.schedule import Supply
from scenarios.system import Finding


def check(fleet: Fleet, plan: FleetPlan, supply: Supply) -> Iterator[Finding]:
    unknown = dict.fromkeys(_unknown(fleet, plan))
    yield from (Finding("unknown", message) for message in unknown)
    if unknown:
        return
    for rules in (_slots, _loads):
        yield from (Finding("broken", message) for message in rules(fleet, plan))
    stock = stock_of(fleet, supply)
    timetable = Timetable(fleet, plan, stock)
    faults = dict(_timing(fleet, timetable))
    own = faults
    if faults and stock is not ENDLESS:
        own = dict(_timing(fleet, Timetable(fleet, plan, ENDLESS)))
        yield from _shortages(fleet, timetable, stock)
    for key, fault in faults.items():
        yield own.get(key) or Finding("conflict", f"{fault.message}, for lack of depot stock")
    if DEPOT in supply:
        yield from _full_depot(fleet, timetable, stock)
    yield from (Finding("warning", message) for message in _oddities(fleet, plan))


def _unknown(fleet: Fleet, plan: FleetPlan) -> Iterator[str]:
    atlas = atlas_of(fleet)
    for trip in plan.trips:
        if trip.truck not in atlas.trucks:
            yield unknown_id("truck", trip.truck, atlas.trucks)
    for name in [*(name for trip in plan.trips for name in trip.orders), *plan.unserved]:
        if name not in atlas.orders:
            yield unknown_id("order", name, atlas.orders)


def _slots(fleet: Fleet, plan: FleetPlan) -> Iterator[str]:
    for truck, trips in plan.by_truck().items():
        for label, count in Counter(trip.label for trip in trips).items():
            if count > 1:
                yield f"{label} is listed {count} times"
        numbers = defaultdict(list)
        for trip in trips:
            numbers[trip.day].append(trip.trip)
        for day, made in numbers.items():
            if day > fleet.days:
                yield f"truck {truck} has a trip on day {day}, but days is {fleet.days}"
            if (most := max(len(made), *made)) > fleet.max_trips:
                yield f"truck {truck} has trip {most} on day {day}; max_trips is {fleet.max_trips}"


def _loads(fleet: Fleet, plan: FleetPlan) -> Iterator[str]:
    atlas, carriers = atlas_of(fleet), defaultdict(list)
    for trip in plan.trips:
        truck = atlas.trucks[trip.truck]
        quantities = [atlas.orders[name].quantity for name in trip.orders]
        load = f"{trip.label} carries {sum(quantities):.10g} (orders {', '.join(trip.orders)})"
        if sum(quantities) > truck.capacity * SNUG:
            yield f"{load}, over its capacity of {truck.capacity:.10g}"
        elif not holds(truck, quantities):
            sizes = ", ".join(f"{size:g}" for size in truck.compartments)
            yield f"{load}, which do not fit its compartments of {sizes}: each holds one order"
        for name in trip.orders:
            carriers[name].append(trip.label)
    for name, labels in carriers.items():
        if len(labels) > 1:
            yield f"order {name} is loaded more than once: on {' and on '.join(labels)}"


def _timing(fleet: Fleet, timetable: Timetable) -> Iterator[tuple[tuple[str, str], Finding]]:
    """Each fault with a key that is the same in another timetable of the plan."""
    atlas = atlas_of(fleet)
    for journey in timetable.journeys:
        trip, end = journey.trip, fleet.shift(journey.trip.day)[1]
        if journey.loading_h == math.inf:
            never = f"{trip.label} (orders {', '.join(trip.orders)}) never loads"
            yield ("loads", trip.label), Finding("broken", f"{never} within the horizon")
            continue
        if atlas.trucks[trip.truck].overtime_cost is None and journey.back_h > end + SLACK_H:
            back = f"{trip.label} is back {_when(journey.back_h)}"
            rule = f"its shift ends at {end:g} h (shift_h), and it has no overtime_cost"
            yield ("shift", trip.label), Finding("broken", f"{back}; {rule}")
        elif trip.day < fleet.days and journey.loading_h >= trip.day * DAY_H:
            late = f"{trip.label} loads at {journey.loading_h:g} h, when its day is over"
            yield ("day", trip.label), Finding("broken", late)
        yield from _deliveries(fleet, journey)


def _deliveries(fleet: Fleet, journey: Journey) -> Iterator[tuple[tuple[str, str], Finding]]:
    """What a run can price is a `conflict`: it breaks a rule, but may still be simulated."""
    atlas = atlas_of(fleet)
    orders = [atlas.orders[visit.order] for visit in journey.visits]
    fits = holds(atlas.trucks[journey.trip.truck], [order.quantity for order in orders])
    for order, visit in zip(orders, journey.visits, strict=True):
        what = f"order {order.id} on {journey.trip.label}"
        waits = visit.unloading_h > visit.arrive_h + SLACK_H
        if visit.delivered_h > fleet.due(order) + SLACK_H:
            late = f"{what} is delivered {_when(visit.delivered_h)}"
            late += f", after a wait for room at {order.station}" if waits else ""
            late += f", but is due at {fleet.due(order):g} h"
            priced = order.late_cost > 0 or waits
            yield ("late", order.id), Finding("conflict" if priced else "broken", late)
        if fits and visit.amount < order.quantity:
            room = f"station {order.station} has room for {visit.amount:g} of {order.quantity:g}"
            yield ("room", order.id), Finding("conflict", f"{what}: {room}")


def _when(hour: float) -> str:
    return f"at {hour:.6g} h" if hour < math.inf else "after the horizon"


def _shortages(fleet: Fleet, timetable: Timetable, stock: Stock) -> Iterator[Finding]:
    taken = sum(journey.load for journey in timetable.journeys)
    for journey in timetable.journeys:
        if journey.queued_h < math.inf and journey.loading_h == math.inf:
            load = sum(atlas_of(fleet).orders[name].quantity for name in journey.trip.orders)
            left = min(max(stock.by(fleet.end_h) - taken, 0.0), stock.capacity)
            if load > left:
                waits = f"{journey.trip.label} waits at the depot from {journey.queued_h:g} h"
                yield Finding("conflict", f"{waits} for {load:g}, but only {left:g} is ever left")


def _full_depot(fleet: Fleet, timetable: Timetable, stock: Stock) -> Iterator[Finding]:
    draws = sorted((j.loading_h, j.load) for j in timetable.journeys if j.visits)
    taken = 0.0
    for hour, load in [*draws, (fleet.end_h, 0.0)]:
        if stock.by(hour) - taken > stock.capacity * (1 + 1e-6):
            full_h = stock.time_of(taken + stock.capacity)
            yield Finding(
                "warning",
                f"the depot is full ({stock.capacity:g}) at {full_h:.4g} h and holds back its "
                "supplier, so even a calm run departs from the plans; raise depot.capacity, or "
                "move supply and orders closer together",
            )
            return
        taken += load


def _oddities(fleet: Fleet, plan: FleetPlan) -> Iterator[str]:
    unserved = set(plan.unserved)
    for trip in plan.trips:
        opens = fleet.shift(trip.day)[0]
        if trip.start_h and trip.start_h < opens:
            yield (
                f"{trip.label} has start_h {trip.start_h:g}, before its day begins at {opens:g} h; "
                "hours count from the start of day 1"
            )
        for name in trip.orders:
            if name in unserved:
                yield f"order {name} is listed as unserved, but goes on {trip.label}"

"""Why an order is unserved."""

import math

from scenarios.fleet.atlas import atlas_of
from scenarios.fleet.schema import DAY_H, SLACK_H, Fleet, Order
from scenarios.fleet.stock import Stock
from scenarios.fleet.stowage import SNUG


def obstacles(fleet: Fleet, stock: Stock) -> dict[str, str]:
    """The orders that no plan can serve, even with the fleet to themselves, each with the cause."""
    largest = max(truck.room for truck in fleet.trucks)
    rooms = [truck.room for truck in fleet.trucks if truck.overtime_cost is not None]
    largest_on_overtime = max(rooms, default=-1.0)
    found = {}
    for order in fleet.orders:
        if order.quantity > largest * SNUG:
            found[order.id] = f"no truck can carry it: the largest capacity is {largest:g}"
        elif cause := _obstacle(fleet, stock, order, order.quantity <= largest_on_overtime * SNUG):
            found[order.id] = cause
    return found


def _obstacle(fleet: Fleet, stock: Stock, order: Order, overtime: bool) -> str | None:
    atlas = atlas_of(fleet)
    station, due = atlas.stations[order.station], fleet.due(order) + SLACK_H
    in_stock_h = stock.time_for(order.quantity, 0.0)
    if in_stock_h > fleet.end_h:
        empty = stock.by(fleet.end_h) <= 0
        return "the depot is empty" if empty else "the depot never has that much stock"
    if station.capacity is not None:
        least = max((station.initial or 0.0) - station.sales_per_h * due, 0.0)
        if least + order.quantity > station.capacity * SNUG:
            return "its station's tank has no room for it in time"
    out, back = (km / fleet.speed_kmh for km in atlas.least_km(order.station))
    lead = fleet.loading_h(order.quantity) + out + fleet.unloading_h(order.quantity)
    if order.release_h + lead > due:
        return "no truck can reach it in time, by its due time or the horizon"
    start = max(order.release_h, in_stock_h)
    if not overtime:
        if lead + back > fleet.shift_h + SLACK_H:
            return "no truck can reach it and be back in time, within a shift"
        day = max(math.ceil(start / DAY_H), 1)
        if start + lead + back > fleet.shift(day)[1] + SLACK_H:
            start = day * DAY_H if day < fleet.days else math.inf
    if start + lead <= due:
        return None
    if in_stock_h > order.release_h:
        return "the depot's stock comes too late to reach it in time"
    return "no truck can reach it in time within a shift"

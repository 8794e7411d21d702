"""What a truck's remaining trips will cost, as far as a dispatcher can tell in mid-run.

Whatever is disturbed now is taken to stay so until midnight, and a truck that has been out for a
whole day to stay out. Queues at the bays are left out.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from scenarios.fleet.atlas import atlas_of
from scenarios.fleet.schema import DAY_H, DEPOT, Fleet, Order, Truck
from scenarios.fleet.state import FleetState
from scenarios.fleet.stock import stock_of
from scenarios.fleet.stowage import amounts_aboard
from scenarios.schedule import Supply

_UNPRICED_ORDER = 20
"""An order with no shortage cost is worth this many round trips of the dearest truck."""
_UNPRICED_HOUR = 1e-3
_SLOWEST = 0.2


class Job(NamedTuple):
    """A trip that is not yet loaded."""

    day: int
    orders: tuple[str, ...]
    start_h: float | None = None


class Prospect(NamedTuple):
    cost: float
    unpaid_h: float
    """Hours past the shift for a truck that has no overtime cost: a revision may not add any."""
    harm: dict[str, float]
    """The part of the cost that each order causes by being late or short."""
    back_h: list[float]


class Forecast:
    def __init__(
        self, fleet: Fleet, state: FleetState, supply: Supply, turn: Sequence[str]
    ) -> None:
        """`turn` lists the open orders in the order in which they are to draw on the depot."""
        self.fleet, self.state, self.atlas = fleet, state, atlas_of(fleet)
        self.today = int(state.now_h // DAY_H) + 1
        self.work = 0
        self._midnight = self.today * DAY_H
        self._speed = fleet.speed_kmh * max(state.factors.get("speed", 1.0), _SLOWEST)
        self._loading = max(state.factors.get("loading_rate", 1.0), _SLOWEST)
        self._per_km = max(truck.cost_per_km for truck in fleet.trucks)
        self._per_trip = max(truck.cost_per_trip for truck in fleet.trucks)
        self._ready_h = self._stock_hours(supply, turn)
        self._room_h: dict[str, float] = {}
        self._dry_h: dict[str, tuple[float, float, float]] = {}
        self._watch_tanks(turn)

    def loss(self, name: str) -> float:
        """The cost of never delivering an order."""
        return self._harm(self.atlas.orders[name], 0.0, self.fleet.end_h)

    def least_harm(self, name: str) -> float:
        """The harm that is left even if a truck takes the order by itself as soon as it can go."""
        fleet, order, quantity = self.fleet, self.atlas.orders[name], self.state.open_orders[name]
        leaves = max(self.state.now_h, self._ready_h[name]) + fleet.loading_h(quantity)
        arrives = leaves + self.atlas.km(DEPOT, order.station) / fleet.speed_kmh
        hour = max(arrives, self._room_h.get(name, 0.0)) + fleet.unloading_h(quantity)
        return self._harm(order, quantity, hour) if hour <= fleet.end_h else self.loss(name)

    def never_stocked(self, name: str) -> bool:
        return self._ready_h[name] == math.inf

    def of(self, truck: Truck, jobs: Sequence[Job]) -> Prospect:
        fleet, orders, quantities = self.fleet, self.atlas.orders, self.state.open_orders
        self.work += 1 + len(jobs)
        hour = self.state.trucks[truck.id].free_h
        if self.state.trucks[truck.id].out_h >= DAY_H:
            hour = math.inf
        elif self.state.factors.get(f"truck.{truck.id}.available") == 0:
            hour += self._midnight - self.state.now_h
        cost, harm, backs, over = 0.0, {}, [], dict[int, float]()
        for job in jobs:
            opens = (job.day - 1) * DAY_H
            hour = max(hour, opens, job.start_h or 0.0, *[self._ready_h[o] for o in job.orders])
            if hour >= fleet.end_h:
                harm.update({name: self.loss(name) for name in job.orders})
                backs.append(fleet.end_h)
                continue
            day, disturbed = int(hour // DAY_H), hour < self._midnight
            speed = self._speed if disturbed else fleet.speed_kmh
            wanted = [quantities[name] for name in job.orders]
            amounts = amounts_aboard(truck, wanted, [orders[o].quantity for o in job.orders])
            hour += fleet.loading_h(sum(amounts)) / (self._loading if disturbed else 1.0)
            legs = self.atlas.legs(job.orders)
            for name, amount, km in zip(job.orders, amounts, legs, strict=False):
                hour = max(hour + km / speed, self._room_h.get(name, 0.0))
                hour += fleet.unloading_h(amount)
                late = hour > fleet.end_h
                harm[name] = self.loss(name) if late else self._harm(orders[name], amount, hour)
                harm[name] += _UNPRICED_HOUR * max(day + 1 - job.day, 0)
            hour += legs[-1] / speed
            backs.append(hour)
            over[day] = max(min(hour, (day + 1) * DAY_H) - day * DAY_H - fleet.shift_h, 0.0)
            cost += truck.cost_per_trip + truck.cost_per_km * sum(legs)
        overtime_h = sum(over.values())
        cost += sum(harm.values()) + (truck.overtime_cost or 0.0) * overtime_h
        return Prospect(cost, overtime_h if truck.overtime_cost is None else 0.0, harm, backs)

    def _harm(self, order: Order, amount: float, hour: float) -> float:
        quantity = self.state.open_orders[order.id]
        harm = (order.late_cost or _UNPRICED_HOUR) * max(hour - self.fleet.due(order) - 1e-6, 0.0)
        if amount < quantity:
            harm += self._shortage_price(order, quantity) * (quantity - amount)
        if order.id in self._dry_h:
            dry_h, lasts_h, price = self._dry_h[order.id]
            harm += price * min(max(hour - dry_h, 0.0), lasts_h)
        return harm

    def _shortage_price(self, order: Order, quantity: float) -> float:
        if order.shortage_cost is not None:
            return order.shortage_cost
        round_trip = self._per_trip + self._per_km * sum(self.atlas.legs([order.id]))
        return _UNPRICED_ORDER * (round_trip or 1.0) / quantity

    def _stock_hours(self, supply: Supply, turn: Sequence[str]) -> dict[str, float]:
        """The rest of the supply comes as planned; what is overdue, only while some is flowing."""
        state, stock = self.state, stock_of(self.fleet, supply)
        overall = supply[DEPOT].total if DEPOT in supply else 0.0
        hours, lacking = {}, -state.depot_stock
        for name in turn:
            need, hour = lacking + state.open_orders[name], 0.0
            if need > 1e-9 * state.open_orders[name]:
                hour = stock.time_of(stock.by(state.now_h) + need, 1e-9 * need)
                if state.depot_inflow > 0 and need <= (overall - state.depot_received) * (1 + 1e-9):
                    hour = hour if hour < math.inf else state.now_h + need / state.depot_inflow
            lacking = need if hour < math.inf else lacking
            hours[name] = max(hour, self.atlas.orders[name].release_h)
        return hours

    def _watch_tanks(self, turn: Sequence[str]) -> None:
        """When each order's station runs dry without it, and when it has room for it."""
        state, atlas = self.state, self.atlas
        coming: dict[str, float] = defaultdict(float)
        for truck in state.trucks.values():
            for name in truck.aboard[truck.activity == "unloading" :]:
                coming[atlas.orders[name].station] += atlas.orders[name].quantity
        for name in turn:
            station, quantity = atlas.stations[atlas.orders[name].station], state.open_orders[name]
            if sales := station.sales_per_h:
                level = state.station_levels[station.id] + coming[station.id]
                coming[station.id] += quantity
                price = (station.lost_sale_cost or 0.0) * sales
                self._dry_h[name] = state.now_h + level / sales, quantity / sales, price
                if station.capacity is not None:
                    excess = level + quantity - station.capacity
                    self._room_h[name] = state.now_h + excess / sales

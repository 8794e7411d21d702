"""One truck's working life."""

import math
from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import simpy

from scenarios.fleet.atlas import Atlas
from scenarios.fleet.plan import Trip
from scenarios.fleet.schema import DAY_H, DEPOT, SLACK_H, Truck
from scenarios.fleet.state import ACTIVITIES, OUT_OF_SERVICE, TruckState
from sim.fleet.depot import LoadingRack
from sim.fleet.ledger import Drop, Ledger, Load
from sim.fleet.queues import Ticket
from sim.fleet.stations import Quay, StationTank
from sim.fleet.task import Task
from sim.site import Factor, Process, Site

_BEHIND_H = 0.25
"""A truck that is back this much later than planned is a reason to plan again."""


@dataclass(frozen=True)
class World:
    """What all the trucks share."""

    site: Site
    atlas: Atlas
    ledger: Ledger
    rack: LoadingRack
    tanks: Mapping[str, StationTank]
    quays: Mapping[str, Quay]


class Driver:
    def __init__(self, world: World, truck: Truck, rank: int) -> None:
        self.truck = truck
        self.begun: list[Trip] = []
        self.km = self.busy_h = self.overtime_h = 0.0
        self.aboard = self.brought_back = self.handed_over = 0.0
        self.available = world.site.factor(f"truck.{truck.id}.available", self._availability)
        self.trips: deque[Trip] = deque()
        self._world, self._site, self._clock = world, world.site, world.site.clock
        self._fleet, self._rank = world.atlas.fleet, rank
        self._speed = world.site.factor("speed", self._repace)
        world.rack.pace.listeners.append(self._repace)
        self._activity = "idle"
        self._call: simpy.Event | None = None
        self._ticket: Ticket | None = None
        self._load: Load | None = None
        self._changed_h = self._loaded_h = self._paid_until_h = 0.0
        self._road = (DEPOT, DEPOT)
        self._task = Task(self._clock)

    def follow(self, trips: Iterable[Trip]) -> None:
        """Take these as the trips to come. The truck keeps its place in the queue if it can."""
        self.trips = deque(trip for trip in trips if self._world.ledger.to_load(trip))
        ticket = self._ticket
        if ticket is not None and not ticket.turn.triggered and self.trips:
            assert isinstance(ticket.errand, Load)
            if self._ready_h(self.trips[0]) <= self._clock.now:
                ticket.errand.trip = self.trips[0]
                self._world.rack.stir()
                return
        self._rouse()

    def work(self) -> Process:
        self._mark_position()
        while not self._site.closed:
            ready_h = self._ready_h(self.trips[0]) if self.trips else math.inf
            if ready_h > self._clock.now or self.available.value == 0:
                yield self._rest(ready_h)
                continue
            load = Load(self.truck, self.trips[0])
            self._do("queuing")
            self._ticket = self._world.rack.join(self._rank, load)
            served = yield self._ticket.turn
            self._ticket = None
            if served:
                if self.trips and self.trips[0] is load.trip:
                    self.trips.popleft()
                yield from self._make_trip(load)

    def state(self) -> TruckState:
        activity = self._activity if self.available.value > 0 else OUT_OF_SERVICE
        drops = [d for d in self._load.drops if d.delivered_h is None] if self._load else []
        names = tuple(drop.order.id for drop in drops)
        now = self._clock.now
        out_h = now - self._changed_h if activity == OUT_OF_SERVICE else 0.0
        return TruckState(activity, names, now + self._hours_to_go(drops), out_h)

    def clock_off(self) -> None:
        """Book the trip's hours. A day's overtime runs from its shift's end to the last work."""
        if self._load is None:
            return
        start, end = self._loaded_h, min(self._clock.now, self._site.end_h)
        self.busy_h += end - start
        for day in range(math.floor(start / DAY_H), math.ceil(end / DAY_H)):
            since = max(self._paid_until_h, day * DAY_H + self._fleet.shift_h)
            self._paid_until_h = min(end, (day + 1) * DAY_H)
            self.overtime_h += max(self._paid_until_h - since, 0.0)
        self._load = None

    def draw(self) -> None:
        """Close the trace's curves at the horizon."""
        self._do(self._activity)
        self._mark_position()

    def _make_trip(self, load: Load) -> Process:
        site, rack, name = self._site, self._world.rack, self.truck.id
        if not load.drops:
            rack.free_bay()
            return
        orders = tuple(drop.order.id for drop in load.drops)
        legs = self._world.atlas.legs(orders)
        self.begun.append(load.trip if orders == load.trip.orders else load.trip.but(orders=orders))
        self.km += sum(legs)  # a round that has begun will be driven, and is paid in full
        self._load, self._loaded_h, self.aboard = load, self._clock.now, load.amount
        if site.tracing:
            self._log_load(load)
        yield self._spend("loading", self._fleet.loading_h(load.amount), rack.pace)
        rack.free_bay()
        for drop, km in zip(load.drops, legs, strict=False):
            yield from self._drive(drop.order.station, km)
            yield from self._unload(drop)
        yield from self._drive(DEPOT, legs[-1])
        self.brought_back, self.aboard = self.brought_back + self.aboard, 0.0
        self.clock_off()
        self._do("idle")
        site.log("return", f"truck.{name}", f"Truck {name} is back at the depot.")
        if not site.calm and self.trips and self._clock.now > (load.trip.back_h or 0) + _BEHIND_H:
            site.disrupted()

    def _drive(self, place: str, km: float) -> Process:
        self._mark_position()
        self._road = (self._road[1], place)
        yield self._spend("driving", km / self._fleet.speed_kmh, self._speed)
        self._road = (place, place)
        self._mark_position()

    def _unload(self, drop: Drop) -> Process:
        station = drop.order.station
        if tank := self._world.tanks.get(station):
            self._do("waiting for room")
            yield tank.join(self._rank, drop).turn
        else:
            drop.unloaded = drop.aboard
            self.handed_over += drop.unloaded
        self.aboard -= drop.unloaded
        yield self._spend("unloading", self._fleet.unloading_h(drop.unloaded))
        drop.delivered_h = self._clock.now
        if quay := self._world.quays.get(station):
            quay.receive(drop.unloaded)
        if self._site.tracing:
            self._log_delivery(drop)

    def _spend(self, activity: str, hours: float, *paces: Factor) -> simpy.Event:
        """A truck that has broken down does nothing, not even what takes no time."""
        self._do(activity)
        return self._task.begin(hours, (self.available, *paces) if hours else (self.available,))

    def _ready_h(self, trip: Trip) -> float:
        releases = (self._world.ledger[name].order.release_h for name in trip.orders)
        return max(self._fleet.shift(trip.day)[0], trip.start_h or 0.0, *releases)

    def _rest(self, until_h: float) -> simpy.Event:
        self._do("idle")
        self._call = self._clock.event()
        if self._clock.now < until_h < math.inf:
            self._clock.at(until_h, self._wake)
        return self._call

    def _wake(self) -> None:
        if self._call is not None and not self._call.triggered:
            self._call.succeed()

    def _rouse(self) -> None:
        """Have a truck that is at the depot, idle or queuing, think again."""
        self._wake()
        if self._ticket is not None and not self._ticket.turn.triggered:
            self._world.rack.leave(self._ticket)

    def _availability(self) -> None:
        self._changed_h = self._clock.now
        self._repace()
        self._do(self._activity)
        if self.available.value > 0:
            self._wake()
        else:
            self._rouse()
        self._site.disrupted()

    def _repace(self) -> None:
        self._task.repace()
        self._mark_position()

    def _mark_position(self) -> None:
        points, task = self._world.atlas.points, self._task
        if self._site.tracing and all(place in points for place in self._road):
            to_go = task.left_h / task.hours if task.hours else 0.0
            for axis, start, end in zip("xy", *(points[p] for p in self._road), strict=True):
                self._site.gauge(axis, self.truck.id, end + (start - end) * to_go)

    def _hours_to_go(self, drops: list[Drop]) -> float:
        """At the present speed, as if the truck were in service."""
        if self._load is None:
            return 0.0
        drops = drops[1:] if self._activity == "unloading" else drops
        places = [self._road[1], *(drop.order.station for drop in drops), DEPOT]
        driving = sum(map(self._world.atlas.km, places, places[1:])) / self._fleet.speed_kmh
        standing = self._fleet.unloading_h(sum(drop.aboard for drop in drops))
        left, speed = self._task.left_h, self._speed.value or 1.0
        if self._activity == "driving":
            return standing + (driving + left) / speed
        return standing + left + driving / speed

    def _do(self, activity: str) -> None:
        self._activity = activity
        if self._site.tracing:
            now = activity if self.available.value > 0 else OUT_OF_SERVICE
            self._site.gauge("activity", self.truck.id, ACTIVITIES.index(now), step=True)
            self._site.gauge("load", self.truck.id, max(self.aboard, 0.0), step=True)

    def _log_load(self, load: Load) -> None:
        name, orders = self.truck.id, ", ".join(drop.order.id for drop in load.drops)
        short = sum(drop.quantity - drop.aboard for drop in load.drops)
        text = f"Truck {name} loads {load.amount:.4g} for {orders}"
        text += f"; {short:.4g} does not fit." if short > 0 else "."
        self._site.log("load", f"truck.{name}", text, trouble=short > 0)

    def _log_delivery(self, drop: Drop) -> None:
        order, late_h = drop.order, self._clock.now - drop.due_h
        text = f"Truck {self.truck.id} delivers order {order.id} to {order.station}"
        if late_h > SLACK_H:
            text += f", {late_h:.3g} h late"
        if not drop.is_whole:
            text += f", but only {drop.unloaded:.4g} of {drop.quantity:.4g}"
        self._site.log("delivery", f"order.{order.id}", f"{text}.", trouble=not drop.on_time)

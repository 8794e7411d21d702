"""When everything happens on a calm day, worked out from a plan's rows alone.

At each hour trucks move first; then every queue is served, first come first, and among those that
came together in the order of `trucks`. One that cannot be served lets the next one pass.
"""

import heapq
import math
from bisect import insort
from collections.abc import Iterator
from dataclasses import dataclass, field

from scenarios.fleet.atlas import atlas_of
from scenarios.fleet.plan import FleetPlan, Trip
from scenarios.fleet.schema import DEPOT, Fleet, Station, Truck, just_after
from scenarios.fleet.stock import Stock
from scenarios.fleet.stowage import amounts_aboard

_NEVER = math.inf


@dataclass
class Visit:
    """Like a journey's, its hours are infinite for what does not happen by the horizon."""

    order: str
    amount: float
    arrive_h: float = _NEVER
    unloading_h: float = _NEVER
    delivered_h: float = _NEVER


@dataclass
class Journey:
    trip: Trip
    visits: list[Visit] = field(default_factory=list)
    load: float = 0.0
    km: float = 0.0
    queued_h: float = _NEVER
    loading_h: float = _NEVER
    depart_h: float = _NEVER
    back_h: float = _NEVER


class _Tank:
    def __init__(self, station: Station) -> None:
        self.capacity = math.inf if station.capacity is None else station.capacity
        self.sales = station.sales_per_h
        self.level, self.since, self.lost = station.initial or 0.0, 0.0, 0.0

    def sell_until(self, hour: float) -> None:
        wanted = self.sales * (hour - self.since)
        self.lost += max(wanted - self.level, 0.0)
        self.level, self.since = max(self.level - wanted, 0.0), hour

    def time_for(self, amount: float) -> float:
        """When there is room. Nobody waits at a station that sells nothing."""
        amount = min(amount, self.capacity)
        excess = self.level + amount - self.capacity
        return self.since + excess / self.sales if self.sales and excess > 1e-9 * amount else 0.0

    def put(self, amount: float, hour: float) -> float:
        self.sell_until(hour)
        room = self.capacity - self.level
        self.level = min(self.level + amount, self.capacity)
        return amount if room >= amount * (1 - 1e-8) else room


class Timetable:
    """`journeys` are by truck and in its order; `lost_sales` are by station."""

    def __init__(self, fleet: Fleet, plan: FleetPlan, stock: Stock) -> None:
        self._fleet, self._atlas, self._stock = fleet, atlas_of(fleet), stock
        self._tanks = {s.id: _Tank(s) for s in fleet.stations if s.has_tank}
        self._now, self._taken, self._loading = 0.0, 0.0, 0
        self._loaded: set[str] = set()
        self._queues: dict[str, list[tuple[float, int, Journey | Visit]]] = {}
        self._stirred: set[str] = set()
        self._looks: set[tuple[float, str]] = set()
        trips = plan.by_truck()
        rounds = [[Journey(trip) for trip in trips.get(truck.id, ())] for truck in fleet.trucks]
        self.journeys = [journey for journeys in rounds for journey in journeys]
        self._drivers = [self._drive(rank, journeys) for rank, journeys in enumerate(rounds)]
        self._agenda = [(0.0, rank, "") for rank in range(len(rounds))]
        self._play()
        for tank in self._tanks.values():
            tank.sell_until(max(fleet.end_h, tank.since))
        self.lost_sales = {name: tank.lost for name, tank in self._tanks.items()}

    def _play(self) -> None:
        """The agenda holds the trucks' next moves, and hours at which to look at a queue again."""
        agenda = self._agenda
        while agenda and agenda[0][0] <= self._fleet.end_h * (1 + 1e-10):
            self._now = agenda[0][0]
            while agenda and agenda[0][0] <= self._now:
                _, rank, place = heapq.heappop(agenda)
                if place:
                    self._stirred.add(place)
                elif (hour := next(self._drivers[rank], _NEVER)) < _NEVER:
                    heapq.heappush(agenda, (hour, rank, ""))
            while self._stirred:
                self._serve(self._stirred.pop())

    def _drive(self, rank: int, journeys: list[Journey]) -> Iterator[float]:
        """Yields the hour of the truck's next move, or never while it waits to be served."""
        fleet, orders = self._fleet, self._atlas.orders
        for journey in journeys:
            trip = journey.trip
            releases = (orders[name].release_h for name in trip.orders)
            yield max(self._now, fleet.shift(trip.day)[0], trip.start_h or 0.0, *releases)
            journey.queued_h = self._now
            yield self._join(DEPOT, rank, journey)
            yield self._now + fleet.loading_h(journey.load)
            journey.depart_h = self._now
            self._loading -= 1
            self._stirred.add(DEPOT)
            legs = self._atlas.legs(visit.order for visit in journey.visits)
            for visit, km in zip(journey.visits, legs, strict=False):
                yield self._now + km / fleet.speed_kmh
                visit.arrive_h = self._now
                if orders[visit.order].station in self._tanks:
                    yield self._join(orders[visit.order].station, rank, visit)
                visit.unloading_h = self._now
                yield self._now + fleet.unloading_h(visit.amount)
                visit.delivered_h = self._now
            yield self._now + legs[-1] / fleet.speed_kmh
            journey.back_h = self._now

    def _join(self, place: str, rank: int, errand: Journey | Visit) -> float:
        insort(self._queues.setdefault(place, []), (self._now, rank, errand))
        self._stirred.add(place)
        return _NEVER

    def _serve(self, place: str) -> None:
        queue, at, soonest = self._queues.get(place, []), 0, _NEVER
        bays = self._fleet.depot.bays or math.inf
        while at < len(queue) and (place != DEPOT or self._loading < bays):
            _, rank, errand = queue[at]
            if isinstance(errand, Journey):
                ready = self._load(self._fleet.trucks[rank], errand)
            elif self._has_come(ready := self._tanks[place].time_for(errand.amount)):
                errand.amount = self._tanks[place].put(errand.amount, self._now)
            if self._has_come(ready):
                heapq.heappush(self._agenda, (self._now, queue.pop(at)[1], ""))
            else:
                soonest, at = min(soonest, ready), at + 1
        if soonest < _NEVER and (soonest, place) not in self._looks:
            self._looks.add((soonest, place))
            heapq.heappush(self._agenda, (just_after(soonest), -1, place))

    def _has_come(self, hour: float) -> bool:
        return hour <= self._now + 1e-12

    def _load(self, truck: Truck, journey: Journey) -> float:
        """Start loading if the depot has the whole load; returns when it has."""
        names = [name for name in dict.fromkeys(journey.trip.orders) if name not in self._loaded]
        quantities = [self._atlas.orders[name].quantity for name in names]
        amounts = amounts_aboard(truck, quantities, quantities)
        ready = self._stock.time_for(sum(amounts), self._taken)
        if self._has_come(ready):
            journey.visits = list(map(Visit, names, amounts))
            journey.load, journey.km = sum(amounts), sum(self._atlas.legs(names))
            journey.loading_h = self._now
            self._loaded.update(names)
            self._taken += journey.load
            self._loading += 1
        return ready

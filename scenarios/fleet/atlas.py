"""A fleet's rows by id, and the distance between any two places."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from scenarios.fleet.schema import DEPOT, Fleet

_EARTH_KM = 6371.0088


class Atlas:
    """Get one from `atlas_of`. Distances are worked out as they are asked for."""

    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        self.trucks = {truck.id: truck for truck in fleet.trucks}
        self.stations = {station.id: station for station in fleet.stations}
        self.orders = {order.id: order for order in fleet.orders}
        self.points = fleet.points()
        self.has_roads = bool(self.points or fleet.distances)
        self._line = _great_circle if fleet.on_globe else math.dist
        self._listed = {(road.to, road.source): road.km for road in fleet.distances}
        self._listed |= {(road.source, road.to): road.km for road in fleet.distances}
        self._ways: dict[tuple[str, bool], dict[str, float]] = {}
        self._graph: NDArray[np.float64] | None = None

    def km(self, source: str, to: str) -> float:
        if source == to or not self.has_roads:
            return 0.0
        km = self._direct(source, to)
        return self.shortest(source)[to] if km is None else km

    def legs(self, orders: Iterable[str]) -> list[float]:
        """The kilometers to each of those orders in turn, and then back to the depot."""
        places = [DEPOT, *(self.orders[name].station for name in orders), DEPOT]
        return [self.km(a, b) for a, b in pairwise(places)]

    def least_km(self, station: str) -> tuple[float, float]:
        """No trip reaches that station, or returns from it, in fewer kilometers than these."""
        if not self._listed:
            return self.km(DEPOT, station), self.km(station, DEPOT)
        return self.shortest(DEPOT)[station], self.shortest(DEPOT, backward=True)[station]

    def shortest(self, place: str, backward: bool = False) -> dict[str, float]:
        """Dijkstra's shortest ways from a place, or to it. SciPy's would slow `check` down."""
        if (place, backward) not in self._ways:
            names = [DEPOT, *self.stations]
            if self._graph is None:
                self._graph = np.array([[self._direct(a, b) for b in names] for a in names], float)
            graph = self._graph.T if backward else self._graph
            km, done = np.full(len(names), math.inf), np.zeros(len(names), bool)
            km[names.index(place)] = 0.0
            for _ in names:
                nearest = np.where(done, math.inf, km).argmin()
                done[nearest] = True
                km = np.fmin(km, km[nearest] + graph[nearest])
            self._ways[place, backward] = dict(zip(names, km.tolist(), strict=True))
        return self._ways[place, backward]

    def _direct(self, source: str, to: str) -> float | None:
        km = self._listed.get((source, to))
        if km is None and source in self.points and to in self.points:
            return self._line(self.points[source], self.points[to])
        return km


_recent: list[Atlas] = []


def atlas_of(fleet: Fleet) -> Atlas:
    """Kept by identity: hashing a fleet would take as long as building its atlas."""
    for atlas in _recent[:]:
        if atlas.fleet is fleet:
            return atlas
    atlas = Atlas(fleet)
    _recent[:] = [atlas, *_recent[:3]]
    return atlas


def _great_circle(a: Iterable[float], b: Iterable[float]) -> float:
    (lon_a, lat_a), (lon_b, lat_b) = map(math.radians, a), map(math.radians, b)
    across = math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    haversine = math.sin((lat_b - lat_a) / 2) ** 2 + across
    return 2 * _EARTH_KM * math.asin(math.sqrt(min(haversine, 1.0)))

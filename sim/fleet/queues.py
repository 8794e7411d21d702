"""Queues at the depot and at stations' tanks."""

import math
from abc import ABC, abstractmethod
from bisect import insort
from typing import NamedTuple

import simpy

from scenarios.fleet.schema import just_after
from sim.clock import LAST
from sim.fleet.ledger import Drop, Load
from sim.site import Site


class Ticket(NamedTuple):
    """A place in a queue: by hour of arrival, then by the truck's place in the fleet's list."""

    since_h: float
    rank: int
    errand: Load | Drop
    turn: simpy.Event


class Marshal:
    """Serves the queues once every truck that comes at this hour has come."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self._stirred: dict[Queue, None] = {}

    def stir(self, queue: "Queue") -> None:
        if not self._stirred:
            self.site.clock.at(self.site.clock.now, self._serve, LAST)
        self._stirred[queue] = None

    def _serve(self) -> None:
        queues, self._stirred = self._stirred, {}
        for queue in () if self.site.closed else queues:
            queue.serve()


class Queue(ABC):
    """First come, first served; a truck that cannot be served lets the next one pass."""

    def __init__(self, marshal: Marshal) -> None:
        self.site = marshal.site
        self.tickets: list[Ticket] = []
        self._marshal = marshal
        self._waited_h = 0.0
        self._watched: set[float] = set()

    @property
    def waited_h(self) -> float:
        return self._waited_h + sum(self.site.clock.now - t.since_h for t in self.tickets)

    def join(self, rank: int, errand: Load | Drop) -> Ticket:
        ticket = Ticket(self.site.clock.now, rank, errand, self.site.clock.event())
        insort(self.tickets, ticket)
        self.stir()
        return ticket

    def leave(self, ticket: Ticket, served: bool = False) -> None:
        self.tickets.remove(ticket)
        self._waited_h += self.site.clock.now - ticket.since_h
        ticket.turn.succeed(served)

    def stir(self) -> None:
        if self.tickets:
            self._marshal.stir(self)

    def serve(self) -> None:
        at, least = 0, math.inf
        while at < len(self.tickets) and self.is_open():
            needed = self.admit(self.tickets[at])
            if needed is None:
                self.leave(self.tickets[at], served=True)
            else:
                at, least = at + 1, min(least, needed)
        if least < math.inf and least not in self._watched:
            self._watched.add(least)
            self.when_possible(least).callbacks.append(lambda _: self._look_again(least))

    def _look_again(self, amount: float) -> None:
        self._watched.discard(amount)
        self.site.clock.at(just_after(self.site.clock.now), self.stir)

    def is_open(self) -> bool:
        return True

    @abstractmethod
    def admit(self, ticket: Ticket) -> float | None:
        """Serve the truck; or return the stock or the room that it has to wait for."""

    @abstractmethod
    def when_possible(self, amount: float) -> simpy.Event:
        """Fires once there is that much stock, or room."""

"""The one interface through which systems meet: a supplier's outlet feeds a receiver's inlet."""

import simpy

from sim.clock import Clock
from sim.store import Flow, Listener, Store


class Inlet:
    """The receiving end, in the receiver's units. A full `store` holds the suppliers back."""

    def __init__(self, clock: Clock, store: Store, on_change: Listener | None) -> None:
        self.store = store
        self._clock = clock
        self._on_change = on_change
        self._flows: list[Flow] = []
        self._shares: dict[Outlet, float] = {}
        self._dropped = 0.0

    @property
    def rate(self) -> float:
        """What comes in now, an hour."""
        return sum(flow.rate for flow in self._flows)

    @property
    def share(self) -> float:
        """How much of its due the worst of the suppliers is delivering now, from 0 to 1."""
        return min(self._shares.values(), default=1.0)

    @property
    def received(self) -> float:
        return self._dropped + sum(flow.moved for flow in self._flows)

    def close(self) -> None:
        """The receiver's horizon has passed: it no longer holds anyone back."""
        self._on_change = None
        self.store.lift_capacity()

    def _changed(self) -> None:
        if self._on_change:
            self._clock.at(self._clock.now, self._on_change)


class Outlet:
    """The supplying end, in the supplier's units, shared equally among its links.

    `on_change` is called when a receiver starts or stops holding the supplier back.
    """

    def __init__(self, links: list[tuple[Inlet, float]], on_change: Listener | None) -> None:
        self._links = [
            (inlet, scale / len(links), inlet.store.inflow(on_change)) for inlet, scale in links
        ]
        for inlet, _, flow in self._links:
            inlet._flows.append(flow)
        self._offer = (0.0, 1.0)
        self._dropped = 0.0
        self._closed = False

    def send(self, rate: float, share: float = 1.0) -> float:
        """Offer a rate, an hour, which is that share of what is due; returns the rate taken."""
        if (rate, share) != self._offer and not self._closed:
            self._offer = rate, share
            for inlet, scale, flow in self._links:
                flow.set(rate * scale)
                inlet._shares[self] = share
                inlet._changed()
        return self.rate

    @property
    def rate(self) -> float:
        """What the receivers take now, an hour: exactly the offer, unless one is full."""
        if all(flow.rate == flow.wanted for _, _, flow in self._links):
            return self._offer[0]
        return sum(flow.rate / scale for _, scale, flow in self._links) / len(self._links)

    @property
    def sent(self) -> float:
        flowed = sum(flow.moved / scale for _, scale, flow in self._links)
        return self._dropped + flowed / len(self._links)

    def put(self, amount: float) -> float:
        """Hand over up to that much at once; returns what was taken."""
        taken = 0.0
        for inlet, scale, _ in () if self._closed else self._links:
            fitted = inlet.store.put(amount * scale)
            inlet._dropped += fitted
            inlet._changed()
            taken += fitted / scale / len(self._links)
        self._dropped += taken
        return taken

    def has_room(self, amount: float) -> bool:
        return all(inlet.store.has_room(amount * scale) for inlet, scale, _ in self._links)

    def when_room(self, amount: float) -> simpy.Event:
        events = [inlet.store.when_room(amount * scale) for inlet, scale, _ in self._links]
        return events[0].env.all_of(events)

    def close(self) -> None:
        """The supplier's horizon has passed: nothing more comes."""
        self.send(0.0, share=0.0)
        self._closed = True

"""A fleet's plan: which orders go on which trip."""

from scenarios.fields import Amount, Hours, Id, Natural, Record, Rows, Text
from scenarios.system import SystemPlan


class Trip(Record):
    """One loading, a round of stations, and the way back."""

    KEY = ()

    truck: Id
    """The tanker."""
    day: Natural = 1
    """From 1."""
    trip: Natural = 1
    """From 1, for each truck and day."""
    start_h: Hours | None = None
    """The earliest loading, counted from the start of day 1."""
    orders: Rows[Id] = ()
    """In visiting order."""
    load: Amount | None = None
    """Recomputed: the quantity aboard."""
    km: Amount | None = None
    """Recomputed: the length of the round."""
    loading_h: Amount | None = None
    """Recomputed: when loading starts; null if it never does."""
    depart_h: Amount | None = None
    """Recomputed: when the truck leaves."""
    back_h: Amount | None = None
    """Recomputed: when it is back; null if not by the horizon."""

    @property
    def label(self) -> str:
        return f"truck {self.truck}, day {self.day}, trip {self.trip}"


class Stop(Record):
    """One order's delivery in a calm run."""

    KEY = ()

    order: Id
    """The order."""
    arrive_h: Amount
    """When the truck reaches the station."""
    unloading_h: Amount
    """When unloading starts: later, if the tank lacks room."""
    delivered_h: Amount
    """When unloading ends."""
    quantity: Amount
    """What is unloaded."""


class Reason(Record):
    """Why an order is on no trip."""

    KEY = ()

    order: Id
    """The order."""
    reason: Text
    """The cause, in words."""


class FleetPlan(SystemPlan):
    """The trips of every truck."""

    DECISIONS = ("trips",)

    trips: Rows[Trip] = ()
    """A truck makes its trips in order of day and number."""
    unserved: Rows[Id] = ()
    """Recomputed: the orders that are on no trip."""
    reasons: Rows[Reason] = ()
    """Recomputed: why each of them is unserved."""
    stops: Rows[Stop] = ()
    """Recomputed: when each order is delivered."""

    def by_truck(self) -> dict[str, list[Trip]]:
        """Each truck's trips in the order that it makes them. One with no orders is not made."""
        trips: dict[str, list[Trip]] = {}
        for trip in sorted(self.trips, key=lambda t: (t.day, t.trip)):
            if trip.orders:
                trips.setdefault(trip.truck, []).append(trip)
        return trips

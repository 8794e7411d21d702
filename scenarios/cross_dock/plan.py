"""A cross-dock plan: which docks are open, who serves whom, and which plants feed them."""

from scenarios.fields import Amount, Count, Id, Record, Rows, Text
from scenarios.system import SystemPlan


class Assignment(Record):
    """The dock that serves a center."""

    KEY = ()

    center: Id
    """The center."""
    dock: Id
    """Its dock."""


class Feed(Record):
    """What a plant sends to a dock."""

    KEY = ()

    plant: Id
    """The plant."""
    dock: Id
    """The dock."""
    volume: Amount
    """In each period."""


class Round(Record):
    """Where the search stood after one of its rounds."""

    KEY = ()

    round: Count
    """From 1."""
    stage: Text = ""
    """What the search was doing."""
    objective: float | None = None
    """The best plan so far."""
    bound: float | None = None
    """No plan is cheaper than this."""


class CrossDockPlan(SystemPlan):
    """The same network in every period. `objective` is for one period, and `cost` for all."""

    DECISIONS = ("open", "assignments", "inbound")

    open: Rows[Id] = ()
    """The docks that are open. One that serves nobody is a spare."""
    assignments: Rows[Assignment]
    """One row a center."""
    inbound: Rows[Feed] = ()
    """One row for each lane in use."""
    rounds: Rows[Round] = ()
    """How the bounds converged."""

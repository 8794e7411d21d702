"""What the package `sim.<system>` offers, as `MODEL`."""

from abc import ABC, abstractmethod
from typing import Any, Generic

from scenarios.system import P, S, State
from sim.outcome import Outcome
from sim.site import Site


class Model(ABC, Generic[S, P]):
    """One system in one run.

    The constructor only wires things up: it asks the site for its factors, inlets and outlets.
    A model runs any completed plan whose ids exist, even one that breaks a rule, doing what
    physics allows.
    """

    def __init__(self, site: Site, system: S, plan: P, prepared: Any) -> None:
        self.site = site
        self.clock = site.clock
        self.system = system
        self.plan = plan

    @classmethod
    def prepare(cls, system: S, plan: P) -> Any:
        """Work that is the same for every run of a plan. Runs must not change what it returns."""
        return None

    @abstractmethod
    def start(self) -> None:
        """Begin at hour 0. Suppliers start before those they supply."""

    @abstractmethod
    def state(self) -> State[P]:
        """What operators know now. Looking changes nothing."""

    @abstractmethod
    def adopt(self, plan: P) -> None:
        """Follow this plan from now on, ignoring what it says about things already done.

        Its hours, steps and periods count from the start of the run. Adopting the plan in
        force changes nothing.
        """

    @abstractmethod
    def finish(self) -> Outcome:
        """Close the books at the horizon."""

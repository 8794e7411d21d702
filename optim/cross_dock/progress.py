"""The best design and the best bound so far, and how they got there."""

import math

from optim.cross_dock.network import Design, Network
from optim.request import Request
from scenarios.cross_dock.costs import complete
from scenarios.cross_dock.plan import CrossDockPlan, Round
from scenarios.errors import NoPlanFoundError

DEFAULT_GAP = 0.0015
_FINEST_GAP = 1e-7
_MOST_ROUNDS = 200


class Progress:
    """Costs and bounds are in the network's own units."""

    def __init__(self, network: Network, request: Request) -> None:
        self.network = network
        self.request = request
        self.gap = max(DEFAULT_GAP if request.gap is None else request.gap, _FINEST_GAP)
        self.designs: list[Design] = []
        """Each better than the one before."""
        self.cost = math.inf
        self.bound = 0.0
        self._rounds: list[Round] = []

    @property
    def cutoff(self) -> float:
        """What costs at least this much is of no interest: the best design is within the gap."""
        return self.cost / (1 + 0.999 * self.gap)

    @property
    def is_over(self) -> bool:
        return self.bound >= self.cutoff or not self.request.remaining

    def offer(self, design: Design, cost: float) -> None:
        if cost < self.cost:
            self.designs.append(design)
            self.cost = cost

    def report(self, stage: str, bound: float | None, cost: float | None = None) -> None:
        """End a round. `cost` is that of a design that the solver has not handed over yet."""
        cost = min(self.cost, math.inf if cost is None else cost)
        self.bound = min(max(self.bound, bound or 0.0), cost)
        shown = [v * self.network.money if v < math.inf else None for v in (cost, self.bound)]
        last = self._rounds[-1] if self._rounds else None
        if last is None or shown != [last.objective, last.bound]:
            number = len(self._rounds) + 1
            self._rounds.append(
                Round(round=number, stage=stage, objective=shown[0], bound=shown[1])
            )
            self.request.on_bounds(*shown)

    def section(self) -> CrossDockPlan:
        if not self.designs:
            raise NoPlanFoundError(
                f"no plan was found in {self.request.time_limit:g} s; raise --time-limit"
            )
        plan = complete(self.network.system, self.network.section(self.designs[-1]), {})
        objective = plan.objective or 0.0
        bound = min(self.bound * self.network.money, objective)
        proven = objective - bound <= (self.gap + 1e-6) * objective
        step = math.ceil(len(self._rounds) / _MOST_ROUNDS)
        rounds = (*self._rounds[:-1:step], *self._rounds[-1:])
        return plan.but(status="optimal" if proven else "feasible", bound=bound, rounds=rounds)

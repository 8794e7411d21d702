"""The exact trade-off between cost and lost sales."""

import heapq
import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from optim.gas.data import Data
from optim.gas.decisions import Decisions, cost_of, sell
from optim.gas.front import efficient
from optim.gas.program import Program
from optim.gas.scaled import Term
from optim.request import Request
from optim.solver import Floats, Solution
from scenarios.errors import InfeasibleError, NoPlanFoundError
from scenarios.gas.plan import DUST

Point = tuple[float, ...]
"""Cost and lost sales."""

_FLAT = 1e-10
"""A point closer than this to its neighbors' chord, as a share of the costs, is no corner."""
_WHOLE_LEVELS = 20
_WHOLE_GAP = 1e-4


@dataclass(frozen=True)
class Optimum:
    decisions: Decisions
    cost: float
    lost: float
    proven: bool


class TradeOff:
    """One warm program that answers each question about the front. InfeasibleError if none is."""

    def __init__(self, data: Data, request: Request) -> None:
        self.data = data
        self._request = request
        self._program = program = Program(data)
        _refuse_overflow(data)
        if data.plant.serve_last_period:
            self._refuse_unserved_end()
            program.serve_last_period()
        # Workers cost nothing here and their caps are whole, so this holds for whole ones too.
        self.least_lost = max(0.0, self._minimize([(1.0, program.lost)]).objective)
        limit = data.plant.max_lost
        if limit is not None and limit < self.least_lost - 1e-9 * data.unit.max():
            raise InfeasibleError(
                f"max_lost is {limit:.12g}, but the least that any plan can lose is "
                f"{self.least_lost:.12g}"
            )

    def cheapest(
        self, within: float = math.inf, price: Floats | float = 0.0, request: Request | None = None
    ) -> Optimum:
        """The plan of least cost plus `price` for each unit lost, losing at most `within`."""
        program, data, request = self._program, self.data, request or self._request
        program.limit(program.total_lost, max(within, self.least_lost))
        terms = [*program.cost, (price, program.lost), program.tie_break]
        found, proven = self._minimize(terms), True
        if data.plant.whole_workers:
            program.model.set_integer(program.workers)
            whole = program.minimize(terms, request.remaining, request.gap or 0.0)
            program.model.set_integer(program.workers, False)
            # If time runs out first, the fractional plan serves, with its workers rounded up.
            found, proven = whole if whole.found else found, whole.status == "optimal"
        decisions = program.decisions(found)
        stock, lost = sell(data, decisions)
        cost = cost_of(data, decisions, np.where(stock > DUST * data.unit, stock, 0.0))
        return Optimum(decisions, float(cost), float(lost[lost > DUST * data.unit].sum()), proven)

    def _point(self, within: float = math.inf, price: float = 0.0) -> Point:
        """As `cheapest`, but only the cost and the loss, and with fractional workers."""
        program = self._program
        program.limit(program.total_lost, within)
        values = self._minimize([*program.cost, (price, program.lost)]).values
        cost, lost = values @ program.weights(program.cost), values[program.lost].sum()
        return max(0.0, float(cost)), max(0.0, float(lost))

    def front(self, request: Request) -> tuple[Floats, bool]:
        """Rows of cost and lost, the least loss first, and whether there was time for them all."""
        if not self.data.plant.whole_workers:
            return self.corners(request)
        corners, finished = self.corners(request.part(0.3))[0], True
        picks = np.linspace(0, len(corners) - 1, _WHOLE_LEVELS).round().astype(int)
        even = np.linspace(corners[0, 1], corners[-1, 1], _WHOLE_LEVELS)
        levels = dict.fromkeys([corners[0, 1], math.inf, *corners[picks, 1], *even[1:-1]])
        points: list[Point] = []
        for level in levels:
            if len(points) > 1 and not request.remaining:  # the two ends come first
                finished = False
                break
            best = self.cheapest(level, request=replace(request.part(0.25), gap=_WHOLE_GAP))
            finished &= best.proven
            points.append((best.cost, best.lost))
        found = np.array(points)
        return found[efficient(found)], finished

    def corners(self, request: Request) -> tuple[Floats, bool]:
        """The front with fractional workers, by Aneja and Nair's dichotomy, widest gap first."""
        first, last = self._point(self.least_lost), self._point()
        points, gaps = [first, last], [(0.0, first, last)]
        no_loss = _FLAT * self.data.demand.sum()
        while gaps and request.remaining:
            _, dear, cheap = heapq.heappop(gaps)
            if cheap[1] - dear[1] <= no_loss:
                continue
            slope = max(0.0, dear[0] - cheap[0]) / (cheap[1] - dear[1])
            new = self._point(price=slope)
            if dear[1] < new[1] < cheap[1] and _is_corner(dear, new, cheap):
                points.append(new)
                for a, b in pairwise((dear, new, cheap)):
                    heapq.heappush(gaps, ((b[0] - a[0]) * (b[1] - a[1]), a, b))
        found = np.array(points)
        return _without_flats(found[efficient(found)]), not gaps

    def _minimize(self, terms: list[Term]) -> Solution:
        # A solve that has begun gets a moment past the limit, rather than leave no plan at all.
        found = self._program.minimize(terms, max(self._request.remaining, 1.0))
        if not found.found:
            raise NoPlanFoundError(
                f"the solver found no production plan in {self._request.time_limit:g} s "
                f"(its status is {found.status}); allow more time, or try the method rule"
            )
        return found

    def _refuse_unserved_end(self) -> None:
        data, last = self.data, self._program.lost[:, -1]
        short = self._minimize([(1 / data.unit[:, 0], last)]).values[last]
        causes = [
            f"serve_last_period cannot be met: product {product.id} falls {amount:.9g} short in "
            f"period {data.plant.periods[-1].id}, with all that capacity, labor, imports and "
            "storage allow"
            for product, amount, unit in zip(data.plant.products, short, data.unit, strict=True)
            if amount > 1e-9 * unit[0]
        ]
        if causes:
            raise InfeasibleError(*causes)


def refuse_impossible(data: Data, request: Request) -> None:
    """Say why, if no plan exists. Only a promise of service takes a solver to decide."""
    if data.plant.serve_last_period or data.plant.max_lost is not None:
        TradeOff(data, request)
    else:
        _refuse_overflow(data)


def _refuse_overflow(data: Data) -> None:
    unsold = data.unsold
    for t in np.flatnonzero(unsold.sum(axis=0) > data.storage + 1e-10 * data.unit.max()):
        names = ", ".join(data.plant.products[p].id for p in np.flatnonzero(unsold[:, t]))
        raise InfeasibleError(
            f"the initial stock of {names} leaves {unsold[:, t].sum():.9g} unsold at the end of "
            f"period {data.plant.periods[t].id}, above its storage of {data.storage[t]:.9g}"
        )


def _is_corner(dear: Point, point: Point, cheap: Point) -> bool:
    chord = dear[0] + (cheap[0] - dear[0]) * (point[1] - dear[1]) / (cheap[1] - dear[1])
    return chord - point[0] > _FLAT * dear[0]


def _without_flats(points: Floats) -> Floats:
    """A slope that matches an edge of the front can return a point in the middle of that edge."""
    kept: list[Point] = []
    for point in map(tuple, points):
        while len(kept) > 1 and not _is_corner(kept[-2], kept[-1], point):
            kept.pop()
        kept.append(point)
    return np.array(kept)

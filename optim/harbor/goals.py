"""Goal programming: settle one aim after another, and then take the highest income.

A layout meets the goals through two numbers only: its shortfall of income, and the excess of its
length over the sea target and the land limit together. Every aim is a blend of those two.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from optim.harbor import rule
from optim.harbor.layout import faces_of, plan_from
from optim.harbor.program import Program
from optim.request import Request
from scenarios.harbor.plan import HarborPlan, needed_m, side_lengths
from scenarios.harbor.schema import Harbor

_TIE = 1e-7
_MOST_LOPSIDED = 1e7


@dataclass(frozen=True)
class Aim:
    """The price of a unit of income short, and of a meter of excess."""

    shortfall: float
    excess: float

    def of(self, harbor: Harbor, plan: HarborPlan) -> float:
        shortfall = max(harbor.income_target - (plan.income or 0.0), 0.0)
        excess = max(needed_m(harbor, plan) - harbor.room_m, 0.0)
        return self.shortfall * shortfall + self.excess * excess


INCOME, LENGTH = Aim(1.0, 0.0), Aim(0.0, 1.0)


def pursue(harbor: Harbor, aims: Sequence[Aim], request: Request) -> HarborPlan:
    """The best layout for these aims in order. Its `bound` is that of the first."""
    search = _Search(harbor, request)
    bounds = [search.settle(aim) for aim in aims]
    status = "optimal" if search.proven else "feasible"
    search.raise_income()
    notes = () if search.proven else ("The time ran out: a layout with more income may exist.",)
    plan = balanced(harbor, search.best, request)
    return plan.but(status=status, bound=bounds[0], notes=notes)


class _Search:
    """It starts from the rule's layout, so there is a plan whenever the time runs out."""

    def __init__(self, harbor: Harbor, request: Request) -> None:
        self.best = rule.solve(harbor, request.part(0.2))
        self.proven = True
        self._harbor = harbor
        self._request = request
        self._settled: list[Aim] = []
        self._program = program = Program(harbor, 1 if harbor.pooled else harbor.sides)
        self._excess = program.problem.add_variable("excess", 0)
        self._credit = program.problem.add_variable(
            "credit", 0, harbor.income_target / program.money
        )
        program.problem += self._credit <= program.income
        pooled_sides = harbor.sides if harbor.pooled else 1
        program.problem += program.lengths[0] <= pooled_sides * (harbor.room_m + self._excess)

    def settle(self, aim: Aim) -> float | None:
        """Do the best for this aim, and hold later ones to it. Returns the bound on it."""
        harbor, program = self._harbor, self._program
        prices = aim.shortfall * program.money, aim.excess
        # The solver's tolerances are absolute, so the smaller price is scaled to about 1.
        unit = max(min(filter(None, prices), default=1.0), max(prices) / _MOST_LOPSIDED)
        blend = prices[1] / unit * self._excess - prices[0] / unit * self._credit
        offset = aim.shortfall * harbor.income_target / unit
        self._settled.append(aim)
        bound = self._improve(blend + offset, self._request.gap or 0.0)
        reached = aim.of(harbor, self.best)
        if any(prices):
            slack = _TIE + 1e-14 * offset
            program.problem += blend <= reached / unit - offset + slack
        return None if bound is None else min(max(bound * unit, 0.0), reached)

    def raise_income(self) -> None:
        self._improve(-self._program.income, 0.0)

    def _improve(self, objective: Any, gap: float) -> float | None:
        solution = self._program.minimize(objective, self._request.remaining * 0.7, gap)
        self.proven &= solution.status == "optimal"
        if solution.found:
            plan = plan_from(self._harbor, self._program.layout(solution))
            if self._beats_best(plan):
                self.best = plan
        return solution.bound

    def _beats_best(self, plan: HarborPlan) -> bool:
        """Judged on exact figures, which the solver's tolerances cannot blur."""
        for aim in self._settled:
            new, old = aim.of(self._harbor, plan), aim.of(self._harbor, self.best)
            rounding = 1e-12 * aim.shortfall * self._harbor.income_target + 1e-9 * aim.excess
            if not math.isclose(new, old, rel_tol=1e-12, abs_tol=rounding):
                return new < old
        return (plan.income or 0.0) >= (self.best.income or 0.0)


def balanced(harbor: Harbor, plan: HarborPlan, request: Request) -> HarborPlan:
    """The same berths in the same pooled basin, shared between the sides as evenly as can be."""
    if not harbor.pooled or harbor.sides == 1:
        return plan
    program = Program(harbor, 2)
    (faces,) = faces_of(plan, 1)
    for name, total in program.faces.items():
        program.problem += total == faces[name]
    room = max(sum(side_lengths(harbor, plan).values()), 2 * harbor.room_m)
    program.problem += program.lengths[0] + program.lengths[1] <= room
    solution = program.minimize(program.lengths[0], request.remaining)
    return plan_from(harbor, program.layout(solution)) if solution.found else plan

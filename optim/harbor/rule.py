"""A planner's rule: meet the minimums, then share the rest of the basin in the same proportions."""

import math
from collections import Counter

from optim.harbor.layout import Faces, length_m, pairs, plan_from, require_reachable_minimums
from optim.request import Request
from scenarios.harbor.plan import HarborPlan
from scenarios.harbor.schema import BoatClass, Harbor, segment_m

Share = tuple[list[BoatClass], int]
"""Some classes, and the berths that they are due."""


def solve(harbor: Harbor, request: Request) -> HarborPlan:
    require_reachable_minimums(harbor)
    usable = [boat for boat in harbor.by_size() if harbor.per_face(boat)]
    minimums = [
        ([boat for boat in usable if boat.id in minimum.classes], minimum.berths)
        for minimum in harbor.minimums
        if minimum.berths
    ]
    basin = _Basin(harbor)
    basin.meet(minimums)
    basin.fill(minimums or [([boat], 1) for boat in usable], request)
    return plan_from(harbor, basin.sides)


class _Basin:
    """A layout that grows a segment at a time, always on its shorter side."""

    def __init__(self, harbor: Harbor) -> None:
        self.harbor = harbor
        self.boats = harbor.by_size()
        self.sides: list[Faces] = [Counter() for _ in range(harbor.sides)]
        self.lengths = [0.0] * harbor.sides
        self.faces: Faces = Counter()

    def meet(self, minimums: list[Share]) -> None:
        # A minimum for one class also counts towards those for its groups, so it goes first.
        for boats, due in sorted(minimums, key=lambda share: len(share[0])):
            boat = self._densest(boats)
            missing = max(due - self._berths(boats), 0)
            self.faces[boat.id] += math.ceil(missing / self.harbor.per_face(boat))
        if self.faces.total() % 2:
            self.faces[next(boat.id for boat in self.boats if self.faces[boat.id])] += 1
        for one, other, count in reversed(list(pairs(self.boats, self.faces))):
            for _ in range(count):
                self._place(one, other)

    def fill(self, shares: list[Share], request: Request) -> None:
        """The share that lags most gets the next segment, until none fits within the targets."""
        open_shares = [(self._densest(boats), boats, due) for boats, due in shares]
        while open_shares and (request.remaining > 0 or not self.faces):
            share = min(open_shares, key=lambda s: self._berths(s[1]) / s[2])
            boat = share[0]
            if segment_m(boat, boat) > self._free_m() + 1e-9:
                open_shares.remove(share)
            else:
                self.faces[boat.id] += 2
                self._place(boat, boat)

    def _free_m(self) -> float:
        if self.harbor.pooled:
            return self.harbor.sides * self.harbor.room_m - sum(self.lengths)
        return max(self.harbor.room_m, *self.lengths) - min(self.lengths)

    def _place(self, one: BoatClass, other: BoatClass) -> None:
        side = self.lengths.index(min(self.lengths))
        self.sides[side].update((one.id, other.id))
        self.lengths[side] = length_m(self.boats, self.sides[side])

    def _berths(self, boats: list[BoatClass]) -> int:
        return sum(self.faces[boat.id] * self.harbor.per_face(boat) for boat in boats)

    def _densest(self, boats: list[BoatClass]) -> BoatClass:
        return max(boats, key=lambda boat: self.harbor.per_face(boat) / segment_m(boat, boat))

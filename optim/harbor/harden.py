"""Sturdier layouts: the berth mix that the traffic will really fill, in no worse a basin."""

import math
import random
from collections import Counter
from collections.abc import Iterator

import numpy as np

from optim.harbor.erlang import ExpectedRent
from optim.harbor.goals import balanced
from optim.harbor.layout import Faces, faces_of, length_m, plan_from
from optim.request import Outlook
from scenarios.harbor.plan import HarborPlan, complete, needed_m, reach
from scenarios.harbor.schema import Harbor
from scenarios.history import FactorHistory

_CANDIDATES = 12
_FUTURES = 8
_MOVES = 20_000
_HOT, _COLD = 0.3, 0.01
"""The annealing's temperatures, as shares of the mean rent of a face."""


def candidates(harbor: Harbor, plan: HarborPlan, outlook: Outlook) -> Iterator[HarborPlan]:
    sea, land = reach(harbor, plan)
    most_sea, most_land = max(sea, harbor.sea_target_m), max(land, harbor.land_limit_m)
    search = _Annealing(harbor, outlook, most_sea + most_land)
    for sides in search.better_than(plan)[:_CANDIDATES]:
        found = balanced(harbor, plan_from(harbor, sides), outlook.request)
        needed = needed_m(harbor, found)
        land = min(max(needed - harbor.sea_target_m, 0.0), most_land)
        yield complete(harbor, found.but(sea_m=needed - land, land_m=land), outlook.request.supply)


class _Annealing:
    """Walks over the layouts that fit the basin and keep the minimums."""

    def __init__(self, harbor: Harbor, outlook: Outlook, basin_m: float) -> None:
        self._harbor = harbor
        self._outlook = outlook
        self._boats = harbor.by_size()
        self._per_face = {boat.id: harbor.per_face(boat) for boat in self._boats}
        self._names = list(self._per_face)
        self._strip_m = basin_m * (harbor.sides if harbor.pooled else 1) + 1e-9
        self._rent = ExpectedRent(harbor, list(outlook.futures)[:_FUTURES] or [FactorHistory({})])
        self._rng = random.Random(outlook.request.seed)
        self._seen: dict[tuple[int, ...], tuple[float, list[Faces]]] = {}

    def better_than(self, plan: HarborPlan) -> list[list[Faces]]:
        """One layout for each mix found that promises more than the plan's, the best first."""
        sides = faces_of(plan, 1 if self._harbor.pooled else self._harbor.sides)
        start = worth = self._worth(sides, self._berths(sides))
        request = self._outlook.request.part(0.5)
        for move in range(_MOVES):
            if request.remaining <= 0:
                break
            trial = [self._moved(faces) for faces in sides]
            if any(length_m(self._boats, faces) > self._strip_m for faces in trial):
                continue
            berths = self._berths(trial)
            if any(
                sum(berths[n] for n in set(m.classes)) < m.berths for m in self._harbor.minimums
            ):
                continue
            face = worth / max(sum(faces.total() for faces in sides), 1)
            heat = face * _HOT * (_COLD / _HOT) ** (move / _MOVES)
            trial_worth = self._worth(trial, berths)
            if trial_worth >= worth + heat * math.log(1 - self._rng.random()):
                sides, worth = trial, trial_worth
        ranked = sorted(self._seen.values(), key=lambda found: -found[0])
        return [layout for worth, layout in ranked if worth > start * (1 + 1e-9)]

    def _moved(self, faces: Faces) -> Faces:
        """Take out up to three faces and put in others, keeping their number even."""
        rng, moved = self._rng, Counter(faces)
        if rng.random() < 0.3:
            return faces
        taken = min(rng.randrange(4), moved.total())
        for _ in range(taken):
            moved[rng.choices(list(moved), list(moved.values()))[0]] -= 1
        given = taken + rng.choice((-2, 0, 0, 2))
        moved.update(rng.choices(self._names, k=given if given >= 0 else taken))
        return moved

    def _berths(self, sides: list[Faces]) -> dict[str, int]:
        return {n: sum(faces[n] for faces in sides) * each for n, each in self._per_face.items()}

    def _worth(self, sides: list[Faces], berths: dict[str, int]) -> float:
        mix = tuple(berths.values())
        if mix not in self._seen:
            rents = np.sort(self._rent(berths))
            if self._outlook.risk == "cvar95":
                rents = rents[: math.ceil(len(rents) / 4)]
            self._seen[mix] = float(rents.mean()), sides
        return self._seen[mix][0]

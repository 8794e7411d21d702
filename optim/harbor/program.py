"""The layout as a MILP over jetty faces.

The paper has a variable for each pair of classes. Here a side has two for each class: its faces,
and the segments whose longer boat is of that class or above. The layouts are the same, and the
model grows with the number of classes and not with its square.
"""

from collections import Counter
from typing import Any

import pulp

from optim.harbor.layout import Faces
from optim.solver import Floats, Model, Solution
from scenarios.harbor.schema import Harbor


class Program:
    """Its money is in units of the best face's rent, so that the currency does not matter."""

    def __init__(self, harbor: Harbor, sides: int) -> None:
        self.problem = problem = pulp.LpProblem("harbor")
        self._start: Floats | None = None
        self._boats = harbor.by_size()[::-1]
        self._faces = [
            {b.id: self._whole(f"faces_{side}_{i}") for i, b in enumerate(self._boats)}
            for side in range(sides)
        ]
        self.lengths = [self._length(side) for side in range(sides)]
        if sides == 2:
            problem += self.lengths[0] >= self.lengths[1]  # the mirror image is the same layout
        # Branching on a class's total settles both sides at once.
        self.faces = {b.id: self._whole(f"total_{i}") for i, b in enumerate(self._boats)}
        for name, total in self.faces.items():
            problem += total == pulp.lpSum(side[name] for side in self._faces)
        per_face = {boat.id: harbor.per_face(boat) for boat in self._boats}
        for minimum in harbor.minimums:
            if minimum.berths:
                names = dict.fromkeys(minimum.classes)
                berths = (min(per_face[n], minimum.berths) * self.faces[n] for n in names)
                problem += pulp.lpSum(berths) >= minimum.berths
        rents = {boat.id: boat.rent * per_face[boat.id] for boat in self._boats}
        self.money = max(rents.values()) or 1.0
        self.income = pulp.lpSum(rent / self.money * self.faces[n] for n, rent in rents.items())

    def minimize(self, objective: Any, seconds: float, gap: float = 0.0) -> Solution:
        """Each solve starts from the layout of the one before."""
        self.problem.setObjective(objective)
        model = Model.from_pulp(self.problem, mip_feasibility_tolerance=1e-8, mip_abs_gap=1e-8)
        solution = model.solve(seconds, gap, start=self._start)
        if solution.found:
            self._start = solution.values
        return solution

    def layout(self, solution: Solution) -> list[Faces]:
        return [Counter({n: round(solution[v]) for n, v in side.items()}) for side in self._faces]

    def _whole(self, name: str) -> Any:
        return self.problem.add_variable(name, 0, cat="Integer")

    def _length(self, side: int) -> Any:
        """Every face takes its boats' length, and a segment 1.5 times the longer of two, and 2 m.

        The longer one's length is summed in layers, from each class down to the next.
        """
        length, so_far = pulp.LpAffineExpression(), pulp.LpAffineExpression()
        below = [boat.length_m for boat in self._boats[1:]] + [0.0]
        for i, (boat, next_m) in enumerate(zip(self._boats, below, strict=True)):
            faces, segments = self._faces[side][boat.id], self._whole(f"segments_{side}_{i}")
            so_far += faces
            self.problem += 2 * segments >= so_far
            length += boat.length_m * faces + 1.5 * (boat.length_m - next_m) * segments
        self.problem += 2 * segments == so_far
        return length + 2 * segments

"""A front of cost against lost sales, and the measures by which the paper compares fronts.

Points are rows of cost and lost sales, the least loss first.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from optim.solver import Floats
from scenarios.gas.plan import FrontPoint, GasPlan

CUT_SHORT = "Time ran out before the front was finished, so it may lack points."


@dataclass(frozen=True)
class Front:
    """What a method found. `plan_at` gives the plan behind a point, by its position."""

    points: Floats
    measures: dict[str, float]
    plan_at: Callable[[int], GasPlan]
    notes: tuple[str, ...] = ()

    def beside(self, plan: GasPlan) -> GasPlan:
        """The plan, with this front recorded in it."""
        rows = tuple(FrontPoint(cost=cost, lost=lost) for cost, lost in self.points.tolist())
        return plan.but(front=rows, front_measures=self.measures, notes=self.notes + plan.notes)


def efficient(points: Floats) -> list[int]:
    """The positions of the points that no other beats by more than rounding, in order."""
    cost_slack, loss_slack = 1e-11 * np.abs(points).max(axis=0)
    kept: list[int] = []
    for index in np.lexsort(points.T).tolist():
        if kept and points[index, 0] >= points[kept[-1], 0] - cost_slack:
            continue
        if kept and points[index, 1] <= points[kept[-1], 1] + loss_slack:
            kept.pop()
        kept.append(index)
    return kept


def regrets(points: Floats) -> Floats:
    """Each cost and loss from 0, the best on this front, to 1, the worst: 1 less its membership."""
    spans = np.ptp(points, axis=0)
    scaled: Floats = (points - points.min(axis=0)) / np.where(spans > 0, spans, 1.0)
    return scaled


def hypervolume(points: Floats, reference: Floats, joined: bool = False) -> float:
    """The area that a front dominates up to `reference`. If `joined`, its edges are plans too."""
    cost, lost = np.minimum(points, reference).T
    saving = reference[0] - cost
    if joined:
        return float(np.trapezoid(np.append(saving, saving[-1]), np.append(lost, reference[1])))
    return float(saving @ np.diff(lost, append=reference[1]))


def measures(points: Floats, exact: Floats | None, joined: bool = False) -> dict[str, float]:
    """The paper's measures; with the `exact` corners, also the share of their hypervolume."""
    steps = np.hypot(*np.diff(regrets(points), axis=0).T)
    nearest = np.minimum(np.append(steps, np.inf), np.append(np.inf, steps))
    farthest = np.maximum(*(np.hypot(*(points - end).T) for end in (points[0], points[-1])))
    reference = (points if exact is None else exact).max(axis=0)
    covered = hypervolume(points, reference, joined)
    found = {
        "points": float(len(points)),
        "spacing": float(nearest.std(ddof=1)) if len(points) > 1 else 0.0,  # equation 26
        "diversity": float(np.sqrt(farthest.sum())),  # equation 27
        "space_covered": covered,
    }
    if exact is not None:
        whole = hypervolume(exact, reference, joined=True)
        # A front of one point covers nothing: it is either reached or missed.
        reached = (points <= reference * (1 + 1e-6) + 1e-9).all(axis=1).any()
        found["hypervolume_share"] = covered / whole if whole > 0 else float(reached)
    return found

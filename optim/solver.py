"""The one adapter to HiGHS.

Write a model with PuLP, or add columns and rows as arrays; either way it stays alive in HiGHS, so
a loop can change it and solve again warm. Status, bound and gap are HiGHS's own, because PuLP 3
says "Optimal" after a time limit.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from optim.request import OnBounds

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
Status = Literal["optimal", "feasible", "infeasible", "unbounded", "unknown"]

_STATUS: dict[Any, Status] = {
    highspy.HighsModelStatus.kOptimal: "optimal",
    highspy.HighsModelStatus.kModelEmpty: "optimal",
    highspy.HighsModelStatus.kInfeasible: "infeasible",
    highspy.HighsModelStatus.kUnboundedOrInfeasible: "infeasible",
    highspy.HighsModelStatus.kUnbounded: "unbounded",
}


@dataclass(frozen=True)
class Solution:
    """`feasible`: stopped with a solution but no proof. `unknown`: stopped with neither."""

    status: Status
    objective: float
    bound: float | None
    values: Floats
    _raw: Any = field(repr=False)
    _columns: Mapping[str, int] = field(repr=False)

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")

    @property
    def gap(self) -> float:
        if self.bound is None or not self.found:
            return math.inf
        return abs(self.objective - self.bound) / max(abs(self.objective), 1e-12)

    @property
    def row_duals(self) -> Floats:
        return np.array(self._raw.row_dual)

    @property
    def reduced_costs(self) -> Floats:
        return np.array(self._raw.col_dual)

    def __getitem__(self, variable: Any) -> float:
        """The value of a PuLP variable; 0 if it stands in no row and has no cost."""
        column = self._columns.get(variable.name)
        return 0.0 if column is None else float(self.values[column])


def _floats(values: ArrayLike, size: int) -> Floats:
    return np.array(np.broadcast_to(np.asarray(values, dtype=float), size))


def _indices(values: ArrayLike) -> Indices:
    return np.asarray(values, dtype=np.int32).ravel()


class Model:
    """A linear or mixed-integer model, minimized unless told otherwise. `options` are HiGHS's."""

    def __init__(self, maximize: bool = False, **options: Any) -> None:
        self._highs: Any = highspy.Highs()
        self._columns: dict[str, int] = {}
        self._integer: set[int] = set()
        self.set_options(**{"output_flag": False, "threads": 1, **options})
        if maximize:
            self._highs.changeObjectiveSense(highspy.ObjSense.kMaximize)

    @classmethod
    def from_pulp(cls, problem: Any, **options: Any) -> "Model":
        """Load a `pulp.LpProblem`. Rows keep the order in which they were added."""
        model = cls(maximize=problem.sense == -1, **options)
        variables = problem.variables()
        objective = problem.objective if problem.objective is not None else {}
        model._columns = {variable.name: i for i, variable in enumerate(variables)}
        model.add_columns(
            [objective.get(v, 0.0) for v in variables],
            [-math.inf if v.lowBound is None else v.lowBound for v in variables],
            [math.inf if v.upBound is None else v.upBound for v in variables],
        )
        model.set_integer([i for i, v in enumerate(variables) if v.cat == "Integer"])
        model._highs.changeObjectiveOffset(getattr(objective, "constant", 0.0))
        rows, columns, values, lower, upper = [], [], [], [], []
        for row, constraint in enumerate(problem.constraints()):
            for variable, coefficient in constraint.items():
                rows.append(row)
                columns.append(model._columns[variable.name])
                values.append(coefficient)
            lower.append(-constraint.constant if constraint.sense >= 0 else -math.inf)
            upper.append(-constraint.constant if constraint.sense <= 0 else math.inf)
        model.add_rows(len(lower), rows, columns, values, lower, upper)
        return model

    def column(self, variable: Any) -> int:
        """The column of a PuLP variable."""
        return self._columns[variable.name]

    def set_options(self, **options: Any) -> None:
        for name, value in options.items():
            if self._highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise ValueError(f"HiGHS refuses the option {name}={value!r}")

    def add_columns(
        self,
        cost: ArrayLike,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = math.inf,
        integer: bool = False,
    ) -> Indices:
        """One column for each cost. The indices come back in the shape of `cost`."""
        costs = np.asarray(cost, dtype=float)
        first, size = self._highs.getNumCol(), costs.size
        low, high = (_floats(np.broadcast_to(b, costs.shape).ravel(), size) for b in (lower, upper))
        self._highs.addVars(size, low, high)
        columns = np.arange(first, first + size, dtype=np.int32)
        self.set_costs(columns, costs.ravel())
        if integer:
            self.set_integer(columns)
        return columns.reshape(costs.shape)

    def add_columns_to_rows(
        self, cost: ArrayLike, columns: ArrayLike, rows: ArrayLike, values: ArrayLike
    ) -> Indices:
        """Columns from 0 up that stand in existing rows; `columns` counts from 0 in this call."""
        count, column, first = np.size(cost), _indices(columns), self._highs.getNumCol()
        order = np.argsort(column, kind="stable")
        starts = _indices(np.searchsorted(column[order], np.arange(count)))
        heads = (_floats(head, count) for head in (cost, 0.0, math.inf))
        entries = _indices(rows)[order], _floats(values, len(column))[order]
        self._highs.addCols(count, *heads, len(column), starts, *entries)
        return np.arange(first, first + count, dtype=np.int32)

    def add_rows(
        self,
        count: int,
        rows: ArrayLike,
        columns: ArrayLike,
        values: ArrayLike,
        lower: ArrayLike = -math.inf,
        upper: ArrayLike = math.inf,
    ) -> Indices:
        """`count` rows from (row, column, value) triplets; `rows` counts from 0 in this call."""
        row, column = _indices(rows), _indices(columns)
        order = np.argsort(row, kind="stable")
        starts = _indices(np.searchsorted(row[order], np.arange(count)))
        first = self._highs.getNumRow()
        bounds = _floats(lower, count), _floats(upper, count)
        entries = column[order], _floats(np.ravel(values), len(row))[order]
        if self._highs.addRows(count, *bounds, len(row), starts, *entries).name == "kError":
            raise ValueError("HiGHS refuses the rows: a column is repeated or a value is too large")
        return np.arange(first, first + count, dtype=np.int32)

    def add_row(
        self,
        columns: ArrayLike,
        values: ArrayLike,
        lower: float = -math.inf,
        upper: float = math.inf,
    ) -> int:
        return int(self.add_rows(1, np.zeros(np.size(columns)), columns, values, lower, upper)[0])

    def delete_rows(self, rows: ArrayLike) -> None:
        """Later rows move up. The basis stays warm if these rows were slack."""
        at = _indices(rows)
        self._highs.deleteRows(len(at), at)

    def set_costs(self, columns: ArrayLike, costs: ArrayLike) -> None:
        at = _indices(columns)
        self._highs.changeColsCost(len(at), at, _floats(costs, len(at)))

    def set_bounds(self, columns: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> None:
        at = _indices(columns)
        self._highs.changeColsBounds(len(at), at, _floats(lower, len(at)), _floats(upper, len(at)))

    def set_row_bounds(self, rows: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> None:
        at = _indices(rows)
        self._highs.changeRowsBounds(len(at), at, _floats(lower, len(at)), _floats(upper, len(at)))

    def set_integer(self, columns: ArrayLike, integer: bool = True) -> None:
        at = _indices(columns)
        self._highs.changeColsIntegrality(len(at), at, np.full(len(at), integer, dtype=np.uint8))
        (self._integer.update if integer else self._integer.difference_update)(at.tolist())

    def solve(
        self,
        time_limit: float = math.inf,
        gap: float = 0.0,
        *,
        start: Mapping[int, float] | Sequence[float] | Floats | None = None,
        node_limit: int | None = None,
        on_bounds: OnBounds | None = None,
        cutoff: float = math.inf,
    ) -> Solution:
        """`start` gives all columns or some. Unlike the clock, `node_limit` repeats exactly.

        A search for a minimum stops once its bound reaches `cutoff`.
        """
        highs = self._highs
        # The LP solver's clock runs on over all solves of a model; the MIP solver's starts anew.
        used = 0.0 if self._integer else highs.getRunTime()
        self.set_options(time_limit=used + max(float(time_limit), 0.0))
        if self._integer:
            nodes = highspy.kHighsIInf if node_limit is None else node_limit
            self.set_options(mip_rel_gap=float(gap), mip_max_nodes=nodes)
        if start is not None:
            known = dict(start) if isinstance(start, Mapping) else dict(enumerate(start))
            values = np.array(list(known.values()), dtype=float)
            highs.setSolution(len(known), _indices(list(known)), values)
        if (on_bounds is not None or cutoff < math.inf) and self._integer:
            self._run_reporting(on_bounds, cutoff)
        else:
            highs.run()
        return self._solution()

    def _run_reporting(self, on_bounds: OnBounds | None, cutoff: float) -> None:
        last: list[float | None] = [None, None]

        def report(event: Any) -> None:
            bounds = event.data_out.mip_primal_bound, event.data_out.mip_dual_bound
            now = [value if math.isfinite(value) else None for value in bounds]
            event.interrupt(now[1] is not None and now[1] >= cutoff)
            if on_bounds is not None and now != last:
                last[:] = now
                on_bounds(*now)

        self._highs.cbMipInterrupt.subscribe(report)
        try:
            self._highs.run()
        finally:
            self._highs.cbMipInterrupt.unsubscribe(report)

    def _solution(self) -> Solution:
        info, raw = self._highs.getInfo(), self._highs.getSolution()
        stopped: Status = "feasible" if info.primal_solution_status == 2 else "unknown"
        status = _STATUS.get(self._highs.getModelStatus(), stopped)
        objective = info.objective_function_value if status in ("optimal", "feasible") else math.nan
        bound = objective if status == "optimal" else math.nan
        if self._integer and status != "infeasible":
            bound = info.mip_dual_bound
        return Solution(
            status,
            objective,
            bound if math.isfinite(bound) else None,
            np.array(raw.col_value),
            raw,
            self._columns,
        )

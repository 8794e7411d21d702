"""Plan the remaining periods again, from the present stock and workforce.

A disturbance is taken to last to the end of the present period. The program is built anew each
time: a basis kept from another run would make ties, and so results, depend on the order of runs.
"""

from dataclasses import fields, replace

import numpy as np

from optim.gas.data import Data, data_of
from optim.gas.decisions import Decisions, decisions_of, plan_of
from optim.gas.program import Program
from optim.gas.scaled import Term
from optim.solver import Floats
from scenarios.gas.plan import TOLERANCE, GasPlan, staffing
from scenarios.gas.schema import GasPlant
from scenarios.gas.state import GasState
from scenarios.random_values import trapezoid_quantile
from scenarios.schedule import Supply

_EDGES = np.array([0.0, 0.25, 0.5, 0.75, 0.9, 0.97, 0.995, 1.0])
"""Demand is cut into slices at these quantiles, finest where safety stock is decided."""


def replan(plant: GasPlant, state: GasState, supply: Supply) -> GasPlan | None:
    if state.share_left < TOLERANCE:
        return None
    present = Decisions(*(a[..., state.period :] for a in decisions_of(plant, state.plan).arrays))
    data = _rest(plant, state, present)
    by_price = not plant.unpriced() and plant.max_lost is None
    slices = _demand_slices(plant, state, data) if by_price else None
    expected = data if slices is None else replace(data, demand=_mean(slices))
    program = Program(expected, throttling=True)
    objective = [*program.cost, (data.shortage_cost, program.lost), program.tie_break]
    objective.append((data.throttling_cost, program.throttled))
    if slices is None:
        objective += _keep_service(program, state.loss_accepted)
    else:
        _expect_shortfalls(program, slices)
    if plant.serve_last_period:
        objective.append((_prohibitive(data), program.lost[:, -1]))
    if state.share_left < 1:  # nobody is hired or let go in mid-period
        program.bound(program.workers[:1], state.workers, state.workers)
    elif state.factors:  # it may end at any hour, and those let go could not then be called back
        cap = float(data.max_workers[0])
        program.bound(program.workers[:1], min(present.workers[0], cap), cap)
    found = program.minimize(objective)
    if not found.found:
        return None
    pace = _as_pace(plant, state, program.decisions(found))
    pairs = zip(pace.arrays, present.arrays, strict=True)
    if all(np.allclose(new, old, rtol=TOLERANCE, atol=1e-9 * old.max()) for new, old in pairs):
        return None
    return _whole_plan(data, state, pace)


def _factors(plant: GasPlant, state: GasState, aspect: str) -> Floats:
    return np.array([state.factors.get(f"product.{p.id}.{aspect}", 1.0) for p in plant.products])


def _rest(plant: GasPlant, state: GasState, present: Decisions) -> Data:
    """The remaining periods, the first cut to what is left of it and disturbed as it is now."""
    whole, share = data_of(plant, state.plan.alpha), state.share_left
    periods = len(plant.periods)
    tables = {field.name: getattr(whole, field.name) for field in fields(whole)}
    ahead = {
        name: table[..., state.period :].copy()
        for name, table in tables.items()
        if np.shape(table)[-1:] == (periods,)
    }
    stock = np.array([[state.stock[product.id]] for product in plant.products])
    data = replace(whole, **{**ahead, "initial": stock, "initial_workers": state.workers})
    if state.demand_seen:
        data.demand[:, 0] = [state.demand_seen[product.id] for product in plant.products]
    data.demand[:, 0] *= share * _factors(plant, state, "demand")
    made = present.regular + present.overtime
    for limit, planned, aspect in (
        (data.capacity, made, "capacity"),
        (data.import_max, present.imports, "imports"),
    ):
        # Where there is no limit, a factor below 1 cuts what is planned, and no more is counted on.
        factor, unlimited = _factors(plant, state, aspect), np.isinf(limit[:, 0])
        cut = np.where(factor < 1, planned[:, 0] * factor, np.inf)
        limit[:, 0] = share * np.where(unlimited, cut, np.where(unlimited, 0, limit[:, 0]) * factor)
    data.worker_hours[0] *= share
    data.max_overtime_h[0] *= share
    data.attendance[0] = state.factors.get("workforce", 1.0)
    if share < 1:
        data.max_workers[0] = state.workers
    return data


def _mean(slices: Floats) -> Floats:
    return np.tensordot(np.diff(_EDGES), slices, axes=1)


def _demand_slices(plant: GasPlant, state: GasState, data: Data) -> Floats:
    """Each slice's middle, by product and period. Demand that is known has all slices alike."""
    corners = np.moveaxis(np.array(plant.trapezoids())[:, state.period :], -1, 0)
    middles = (_EDGES[:-1] + _EDGES[1:])[:, None, None] / 2
    slices: Floats = trapezoid_quantile(middles, *corners)
    slices[..., 0] *= state.share_left * _factors(plant, state, "demand")
    if state.demand_seen:
        slices[..., 0] = data.demand[:, 0]
    if plant.serve_last_period:
        slices[..., -1] = data.demand[:, -1]
    return slices


def _expect_shortfalls(program: Program, slices: Floats) -> None:
    """Lost sales are at least their expectation, given what is at hand: so safety stock pays.

    Planning for mean demand alone would sell off the surplus that shields the plan in force.
    """
    chances = np.diff(_EDGES)[:, None, None]
    above = chances[::-1].cumsum(axis=0)[::-1][1:]
    demand_above = (chances * slices)[::-1].cumsum(axis=0)[::-1][1:]
    # lost >= demand_above - above * at_hand, where at_hand = mean demand - lost + left over
    least = demand_above - above * program.data.demand
    left_over = [(above, program.stock), (above, program.throttled)]
    program.rows(least.shape, [(1 - above, program.lost), *left_over], lower=least)


def _keep_service(program: Program, accepted: float) -> list[Term]:
    """Where prices do not decide the service, lose no more than the first plan meant to."""
    data = program.data
    excess = program.columns([data.unit.max()])
    program.rows((), [(1.0, program.lost), (-1.0, excess)], upper=accepted)
    return [(_prohibitive(data), excess)]


def _prohibitive(data: Data) -> float:
    """A price for a lost unit that is above the cost of any way to supply it."""
    worker = (data.wage * data.worker_hours + data.hiring_cost + data.firing_cost).max()
    labor = data.regular_hours * worker / data.plant.hours_per_worker
    labor += data.overtime_hours * data.overtime_wage.max()
    goods = data.regular_cost + data.overtime_cost + data.import_cost + data.shortage_cost
    return 10 * float((goods + labor + data.holding_cost * len(data.wage)).max()) or 1.0


def _as_pace(plant: GasPlant, state: GasState, amounts: Decisions) -> Decisions:
    """The present period's amounts as they would be over a whole period."""
    pace = Decisions(*(array.copy() for array in amounts.arrays))
    pace.overtime_h[0] /= state.share_left
    for aspect, limits, tables in (
        ("capacity", [p.capacity for p in plant.products], (pace.regular, pace.overtime)),
        ("imports", [p.import_max for p in plant.products], (pace.imports,)),
    ):
        # A factor on a source with no limit cuts whatever is planned, so allow for that cut.
        factor = _factors(plant, state, aspect)
        is_cut = np.array([limit is None for limit in limits]) & (factor > 0) & (factor < 1)
        for table in tables:
            table[:, 0] /= state.share_left * np.where(is_cut, factor, 1.0)
    return pace


def _whole_plan(data: Data, state: GasState, pace: Decisions) -> GasPlan:
    """The past rows of the plan in force, and then the new ones."""
    plant = data.plant
    demand = data.demand.copy()
    demand[:, 0] /= state.share_left
    # The stock that the period would have had to open with, had it always run at this pace.
    net = (pace.regular + pace.overtime + pace.imports - demand)[:, :1]
    opening = np.maximum(data.initial - net * (1 - state.share_left), 0.0)
    rest = plan_of(replace(data, demand=demand, initial=opening), pace)
    past = {period.id for period in plant.periods[: state.period]}
    return rest.but(
        method="replan",
        alpha=state.plan.alpha,
        production=(*(r for r in state.plan.production if r.period in past), *rest.production),
        workforce=(*staffing(plant, state.plan)[: state.period], *rest.workforce),
    )

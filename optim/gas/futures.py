"""Sampled futures as tables, for the two-stage program."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from optim.gas.data import Data
from optim.gas.decisions import Decisions
from optim.request import Outlook
from optim.solver import Floats
from scenarios.gas.schema import GasPlant
from scenarios.history import FactorHistory
from scenarios.random_values import trapezoid_quantile

_CELLS = 8_000
"""Futures times products times periods: the size of the second stage."""
_FEWEST, _MOST = 10, 1_000


@dataclass(frozen=True)
class Futures:
    """Tables by future, product and period."""

    demand: Floats
    yields: tuple[Floats, Floats, Floats]
    """The share of planned regular, overtime and imported amounts that outages let through."""


def sample_sizes(data: Data) -> list[int]:
    """Rising numbers of futures, up to the most that is worth solving."""
    most = min(_CELLS // data.demand.size, _MOST)
    return sorted({max(most // part, _FEWEST) for part in (16, 4, 1)})


def sample_futures(data: Data, nominal: Decisions, outlook: Outlook, count: int) -> Futures:
    plant = data.plant
    rng = np.random.default_rng(outlook.request.seed)
    # A Latin hypercube: each demand meets each of `count` equal slices of its trapezoid once.
    middles = (np.arange(count)[:, None, None] + 0.5) / count + np.zeros(data.demand.shape)
    corners = np.moveaxis(np.array(plant.trapezoids()), -1, 0)
    demand = trapezoid_quantile(rng.permuted(middles, axis=0), *corners)
    histories = outlook.futures[:count] or [FactorHistory({})]
    effects = np.array([_effects(data, nominal, history) for history in histories])
    surge, regular, overtime, imports = effects[np.arange(count) % len(effects)].swapaxes(0, 1)
    return Futures(demand * surge, (regular, overtime, imports))


def _effects(data: Data, nominal: Decisions, history: FactorHistory) -> list[Floats]:
    """The factors on demand and on each source, by product and period."""
    plant = data.plant
    means = partial(_period_means, plant, history)

    def let_through(aspect: str, planned: Floats, limit: Floats) -> Floats:
        # A cut in a limit bites only once it is below the planned pace.
        known = (planned > 0) & (limit > 0) & np.isfinite(limit)
        loads = np.divide(planned, limit, out=np.ones(limit.shape), where=known)
        pairs = zip(plant.products, loads, strict=True)
        return np.array([means(f"product.{p.id}.{aspect}", load) / load for p, load in pairs])

    unlimited = np.full(len(plant.periods), np.inf)
    made = let_through("capacity", nominal.regular + nominal.overtime, data.capacity)
    present = means("workforce", np.ones(len(plant.periods)))
    return [
        np.array([means(f"product.{p.id}.demand", unlimited) for p in plant.products]),
        made * np.where(data.regular_hours > 0, present, 1.0),
        made * np.where(data.overtime_hours > 0, present, 1.0),
        let_through("imports", nominal.imports, data.import_max),
    ]


def _period_means(plant: GasPlant, history: FactorHistory, target: str, caps: Floats) -> Floats:
    """The target's mean factor in each period, counting nothing above that period's cap."""
    if target not in history.changes:
        return np.minimum(caps, 1.0)
    hours, values = np.array([(0.0, 1.0), *history.changes[target]]).T
    edges = np.arange(len(caps) + 1) * plant.period_h
    cuts = np.union1d(edges, hours[hours < edges[-1]])
    period = np.searchsorted(edges, cuts[:-1], side="right") - 1
    factor = values[np.searchsorted(hours, cuts[:-1], side="right") - 1]
    shares = np.minimum(factor, caps[period]) * np.diff(cuts) / plant.period_h
    return np.bincount(period, shares, len(caps)).astype(float)

"""Re-serve the centers from the docks and plants as they are now, opening docks if that pays."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optim.cross_dock.greedy import pack
from optim.cross_dock.network import Arcs, Design, Mask, Network, ranks
from optim.cross_dock.rows import add_sums
from optim.cross_dock.situation import Situation, shortage_prices
from optim.solver import Floats, Model
from scenarios.cross_dock.costs import complete
from scenarios.cross_dock.dispatch import Conditions, Dispatcher, Lanes
from scenarios.cross_dock.plan import CrossDockPlan
from scenarios.cross_dock.schema import CrossDock
from scenarios.cross_dock.state import CrossDockState
from scenarios.schedule import Supply

_NEAREST_CLOSED = 5


@dataclass(frozen=True)
class _Prepared:
    network: Network
    lanes: Lanes
    prices: Floats


_last: list[_Prepared] = []


def _prepared(system: CrossDock) -> _Prepared:
    """The arrays of the system last seen: a study asks about the same one thousands of times."""
    prepared = next((p for p in _last if p.network.system is system), None)
    if prepared is None:
        network = Network(system, {plant.id: plant.limit for plant in system.plants})
        prepared = _Prepared(network, Lanes(system), shortage_prices(network))
        _last[:] = [prepared]
    return prepared


def replan(system: CrossDock, state: CrossDockState, supply: Supply) -> CrossDockPlan | None:
    """The cheapest of a few plans for the coming period, if it beats the one in force."""
    if state.period >= system.periods:
        return None
    prepared = _prepared(system)
    network, lanes = prepared.network, prepared.lanes
    conditions = Conditions.of(system, state.factors).supplied(state.expected)
    leased = np.array([dock.id in state.leased for dock in system.docks])
    charge = network.fixed * ~leased * _patience(system, state, conditions)

    def cost(plan: CrossDockPlan) -> float:
        loads = Dispatcher(lanes, plan).loads(conditions)
        parts = lanes.costs(loads)
        short = sum(prepared.prices[network.center_at[c]] * v for c, v in loads.short.items())
        opening = sum(charge[network.dock_at[dock]] for dock in set(plan.open))
        return (
            (parts["inbound"] + parts["outbound"]) / network.money + short / network.unit + opening
        )

    in_force = Dispatcher(lanes, state.plan).loads(conditions)
    options = [state.original.but(open=state.leased)]
    if in_force.short or in_force.diverted:
        may_open = ~leased if in_force.short else np.zeros_like(leased)
        flows = _Flows(prepared, Situation.of(network, conditions), leased, may_open, charge)
        for revised in flows.plans():
            options += [state.original.but(open=revised.open), revised]
    least, at = min((cost(option), at) for at, option in enumerate(options))
    if least >= cost(state.plan) * (1 - 1e-6):
        return None
    decisions = {name: getattr(options[at], name) for name in CrossDockPlan.DECISIONS}
    return complete(system, CrossDockPlan(method="replan", **decisions), {})


def _patience(system: CrossDock, state: CrossDockState, conditions: Conditions) -> float:
    """How many periods' fixed cost a new dock must save in the coming one.

    It is paid for until the horizon. A dock or plant that is out is taken to stay out; any other
    trouble to last as long again as it has so far.
    """
    left = system.periods - state.period
    docks_out = any(not conditions.docks[dock] for dock in state.plan.open)
    plants_out = any(not conditions.plants[feed.plant] for feed in state.plan.inbound)
    return 1.0 if docks_out or plants_out else max(1.0, left / (1 + state.short_periods))


class _Flows:
    """One period as a linear program, in which centers may be split and docks partly opened."""

    def __init__(
        self, prepared: _Prepared, now: Situation, leased: Mask, may_open: Mask, charge: Floats
    ) -> None:
        self._network = network = prepared.network
        self._now, self._leased = now, leased
        self._lanes = lanes = self._lanes_worth_a_look(may_open)
        self._model = model = Model(presolve="off")
        inbound, orders = network.inbound, now.orders[lanes.place]
        self._opens = opens = model.add_columns(charge, lower=leased, upper=leased | may_open)
        self._sent = sent = model.add_columns(lanes.cost, upper=orders)
        self._feeds = feeds = model.add_columns(inbound.cost)
        short = model.add_columns(prepared.prices)
        add_sums(model, network.centers, (lanes.place, sent, 1), (None, short, 1), lower=now.orders)
        add_sums(model, network.docks, (lanes.dock, sent, 1), (None, opens, -now.docks), upper=0)
        balance = (lanes.dock, sent, 1), (inbound.dock, feeds, -1)
        add_sums(model, network.docks, *balance, lower=0, upper=0)
        add_sums(model, len(now.plants), (inbound.place, feeds, 1), upper=now.plants)

    def _lanes_worth_a_look(self, may_open: Mask) -> Arcs:
        """Those of the leased docks, and each center's nearest from closed ones."""
        network, out = self._network, self._network.outbound
        fed = np.bincount(
            network.inbound.dock, self._now.plants[network.inbound.place], network.docks
        )
        out = out.where(((self._leased | may_open) & (self._now.docks * fed > 0))[out.dock])
        closed, cost = ~self._leased[out.dock], out.cost + network.cheapest_feed[out.dock]
        return out.where(~closed | (ranks(2 * out.place + closed, cost) < _NEAREST_CLOSED))

    def plans(self) -> Iterator[CrossDockPlan]:
        """A plan on the leased docks, then one more for each dock that the program would open."""
        model, opened, docks = self._model, self._leased.copy(), self._network.docks
        relaxed = model.solve()
        while relaxed.status == "optimal":
            if opened.any():
                yield from self._plan(opened)
            if (wish := relaxed.values[self._opens] * ~opened).max() < 1e-6:
                return
            opened = opened | (np.arange(docks) == wish.argmax())
            model.set_bounds(self._opens, opened, 1)
            relaxed = model.solve()

    def _plan(self, opened: Mask) -> Iterator[CrossDockPlan]:
        """Give each center the dock that takes most of its order, and feed the docks for that."""
        network, model, lanes, now = self._network, self._model, self._lanes, self._now
        model.set_bounds(self._opens, opened, opened)
        split = model.solve()
        cost = lanes.cost + network.cheapest_feed[lanes.dock]
        order = np.lexsort((cost, -split.values[self._sent].round(9)))
        dock_of, _ = pack(lanes.where(order[opened[lanes.dock[order]]]), now.orders, now.docks)
        orders = now.orders[lanes.place]
        model.set_bounds(self._sent, 0, orders * (dock_of[lanes.place] == lanes.dock))
        whole = model.solve()
        model.set_bounds(self._sent, 0, orders)
        # A center that is cut off keeps a dock, so that it is served again as soon as it can be.
        dock_of[dock_of < 0] = opened.argmax()
        if whole.status == "optimal":
            yield network.section(Design(opened, dock_of, whole.values[self._feeds]))

"""Sturdier plans: earlier starts, slack before due times, spare trucks, smaller trips."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, zip_longest

import numpy as np

from optim.fleet import rch, vrp
from optim.fleet.board import Board, Draft, Rules, drafts_of
from optim.fleet.mend import add_leftovers, book_all
from optim.fleet.rounds import WORTH, deal
from optim.request import Outlook
from scenarios import limits
from scenarios.fleet.atlas import atlas_of
from scenarios.fleet.check import check
from scenarios.fleet.complete import complete
from scenarios.fleet.plan import FleetPlan
from scenarios.fleet.schema import Fleet

_ITERATIONS = 1_500
_FUTURES = 40

Caution = tuple[Fleet, Rules]
"""The fleet to plan for, which may be slower than the real one, and the rules to plan by."""


def candidates(fleet: Fleet, plan: FleetPlan, outlook: Outlook) -> Iterator[FleetPlan]:
    request = outlook.request
    seen = {_decisions(plan)}
    rebooked = (_booked(fleet, plan, drafts, outlook) for drafts in _redealt(fleet, plan, outlook))
    for section in chain([plan], rebooked):
        eager = section.but(trips=tuple(trip.but(start_h=None) for trip in section.trips))
        faults = (f for f in check(fleet, eager, request.supply) if f.kind != "warning")
        chosen = section if any(faults) else eager
        if _decisions(chosen) not in seen:
            seen.add(_decisions(chosen))
            chosen = chosen.but(method=plan.method, status="feasible", bound=None, unserved=())
            yield complete(fleet, chosen, request.supply)
        if not request.remaining:
            return


def _decisions(plan: FleetPlan) -> frozenset[object]:
    return frozenset((t.truck, t.day, t.trip, t.start_h, t.orders) for t in plan.trips)


def _booked(fleet: Fleet, plan: FleetPlan, drafts: list[Draft], outlook: Outlook) -> FleetPlan:
    """Caution must not cost an order: what the plan served and they leave out goes in without."""
    board = book_all(Board(fleet, outlook.request.supply, Rules()), drafts, WORTH, keep_order=True)
    served = [order for draft in drafts_of(fleet, plan) for order in draft.orders]
    return add_leftovers(board, served, WORTH, outlook.request).plan()


def _redealt(fleet: Fleet, plan: FleetPlan, outlook: Outlook) -> Iterator[list[Draft]]:
    request = replace(outlook.request, on_bounds=lambda objective, bound: None)
    drafts = drafts_of(fleet, plan)
    yield [draft._replace(orders=sorted(draft.orders, key=fleet.due)) for draft in drafts]
    for cautious, rules in _cautions(fleet, plan, outlook):
        board = Board(cautious, request.supply, rules)
        routes = atlas_of(fleet).has_roads and len(fleet.orders) <= limits.ROUTED_ORDERS
        if routes and rules.most_stops == Rules().most_stops:
            yield drafts_of(fleet, vrp.route(board, request.part(0.25), _ITERATIONS))
        else:
            deal(board, rch.pack, request, urgent_first=True, by_due=True)
            yield board.drafts()


def _cautions(fleet: Fleet, plan: FleetPlan, outlook: Outlook) -> Iterator[Caution]:
    """One of each kind in turn, mild ones first. Their sizes come from the plan and the futures."""
    spans = [t.back_h - t.loading_h for t in plan.trips if t.back_h and t.loading_h is not None]
    trip_h = float(np.mean(spans)) if spans else 0.0
    has_dues = trip_h > 0 and any(order.due_h is not None for order in fleet.orders)
    slacks = [trip_h * share for share in (0.5, 1.0, 0.25, 1.5)] if has_dues else []
    growth = _factors(fleet, outlook, [f"order.{o.id}.quantity" for o in fleet.orders[:50]])
    fills = [1 / g for g in dict.fromkeys(np.quantile(growth, [0.8, 0.98]).tolist()) if g > 1]
    paces = [0.8, 0.65, 0.5] if _factors(fleet, outlook, ["speed"]).min() < 1 else []
    slower = [fleet.but(speed_kmh=fleet.speed_kmh * pace) for pace in paces]
    longest = max((len(trip.orders) for trip in plan.trips), default=1)
    stops = [most for most in dict.fromkeys((longest - 1, longest // 2, 1)) if 0 < most < longest]
    both = [Rules(slack_h=s, fill=f) for s in slacks[:2] or [0.0] for f in fills[:1] or [1.0]]
    kinds: list[list[Caution]] = [
        [(fleet, Rules(slack_h=slack)) for slack in slacks],
        [(fleet, Rules(spares=spares)) for spares in _spares(fleet, outlook)],
        [(fleet, Rules(fill=fill)) for fill in fills],
        [(slow, Rules()) for slow in slower],
        [(fleet, Rules(most_stops=most)) for most in stops],
        [(slow, rules) for slow in slower[:1] or [fleet] for rules in both],
    ]
    yield fleet, Rules()
    yield from filter(None, chain.from_iterable(zip_longest(*kinds)))


def _spares(fleet: Fleet, outlook: Outlook) -> list[frozenset[str]]:
    """The trucks that fail most are kept in reserve: the worst, the worst two, and all that do."""
    uptime = {
        t.id: _factors(fleet, outlook, [f"truck.{t.id}.available"]).mean() for t in fleet.trucks
    }
    failing = sorted((name for name in uptime if uptime[name] < 1), key=uptime.__getitem__)
    counts = dict.fromkeys((1, 2, len(failing)))
    return [frozenset(failing[:n]) for n in counts if 0 < n <= len(failing) and n < len(uptime)]


def _factors(fleet: Fleet, outlook: Outlook, targets: list[str]) -> np.typing.NDArray[np.float64]:
    """Each target's mean factor in each of some futures."""
    futures = outlook.futures[:_FUTURES]
    return np.array([f.mean(t, 0.0, fleet.end_h) for f in futures for t in targets] or [1.0])

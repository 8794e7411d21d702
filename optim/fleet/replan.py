"""Trucks on the road go on; orders that are not yet loaded and are in trouble are dealt again."""

from collections import Counter
from collections.abc import Iterator

from optim.fleet.forecast import Forecast, Job, Prospect
from scenarios.fleet.plan import FleetPlan, Trip
from scenarios.fleet.schema import DAY_H, Fleet, Truck
from scenarios.fleet.state import FleetState
from scenarios.fleet.stowage import holds
from scenarios.schedule import Supply

_WORK = 2_500
"""How many trips may be forecast in one revision."""
_LEAST_GAIN = 0.1
"""A move must save this share of the harm that it is meant to undo, for forecasts are rough."""

Change = dict[str, list[Job]]
"""New lists of jobs for one or two trucks."""


def replan(fleet: Fleet, state: FleetState, supply: Supply) -> FleetPlan | None:
    desk = _Desk(fleet, state, supply)
    tried: set[str] = set()
    changed = False
    while desk.has_time and (name := desk.worst(tried)):
        tried.add(name)
        changed = desk.rescue(name) or changed
    return desk.plan() if changed else None


class _Desk:
    def __init__(self, fleet: Fleet, state: FleetState, supply: Supply) -> None:
        self._fleet, self._state = fleet, state
        self._jobs: Change = {truck.id: [] for truck in fleet.trucks}
        left, turn = dict(state.open_orders), []
        for truck, trips in state.plan.by_truck().items():
            for trip in trips:
                if orders := tuple(o for o in trip.orders if left.pop(o, None) is not None):
                    self._jobs[truck].append(Job(trip.day, orders, trip.start_h))
                    turn += [(trip.day, trip.loading_h or trip.back_h or 0.0, o) for o in orders]
        self._dropped = [name for name in left if name in state.promised]
        names = [name for *_, name in sorted(turn, key=lambda row: row[:2])] + self._dropped
        self._forecast = forecast = Forecast(fleet, state, supply, names)
        self._trucks, self._orders = forecast.atlas.trucks, forecast.atlas.orders
        self._prospects = {t: forecast.of(self._trucks[t], jobs) for t, jobs in self._jobs.items()}
        self._begun = Counter((trip.truck, trip.day) for trip in state.begun)
        self._work_limit = forecast.work + _WORK

    @property
    def has_time(self) -> bool:
        return self._forecast.work < self._work_limit

    def worst(self, tried: set[str]) -> str | None:
        """The order that does most harm, of those that are to be loaded by tomorrow."""
        harm = {name: self._forecast.loss(name) for name in self._dropped}
        for truck, jobs in self._jobs.items():
            soon = (o for job in jobs if job.day <= self._forecast.today + 1 for o in job.orders)
            harm.update({name: self._prospects[truck].harm[name] for name in soon})
        troubled = [name for name, cost in harm.items() if cost > 1e-9 and name not in tried]
        return max(troubled, key=harm.__getitem__, default=None)

    def rescue(self, name: str) -> bool:
        """Make the best move of that order or its trip, if it is clearly worth making."""
        loss = self._forecast.loss(name)
        dropped = name in self._dropped
        harm = loss if dropped else max(p.harm.get(name, 0.0) for p in self._prospects.values())
        best: tuple[Change, dict[str, Prospect], bool] | None = None
        blocks = not dropped and self._forecast.never_stocked(name)
        if not blocks and harm - self._forecast.least_harm(name) <= _LEAST_GAIN * harm:
            return False
        least, known = _LEAST_GAIN * harm, dict[int, tuple[list[Job], Prospect]]()
        for change, drops in self._moves(name):
            if not self.has_time:
                break
            for truck, jobs in change.items():
                if id(jobs) not in known:
                    known[id(jobs)] = jobs, self._forecast.of(self._trucks[truck], jobs)
            after = {truck: known[id(jobs)][1] for truck, jobs in change.items()}
            pairs = [(self._prospects[truck], new) for truck, new in after.items()]
            gain = sum(old.cost - new.cost for old, new in pairs) + loss * (dropped - drops)
            if gain > least and all(new.unpaid_h <= old.unpaid_h + 1e-9 for old, new in pairs):
                best, least = (change, after, drops), gain
        if best is not None:
            self._jobs.update(best[0])
            self._prospects.update(best[1])
            self._dropped = [other for other in self._dropped if other != name] + [name] * best[2]
        return best is not None

    def plan(self) -> FleetPlan:
        trips, numbers = [], Counter[tuple[str, int]]()
        for trip in self._state.begun:
            numbers[trip.truck, trip.day] += 1
            trips.append(trip.but(trip=numbers[trip.truck, trip.day]))
        for truck, jobs in self._jobs.items():
            for job, back_h in zip(jobs, self._prospects[truck].back_h, strict=True):
                numbers[truck, job.day] += 1
                row = {"truck": truck, "trip": numbers[truck, job.day], "back_h": back_h}
                trips.append(Trip.model_construct(None, **row, **job._asdict()))
        carried = {name for trip in trips for name in trip.orders}
        unserved = tuple(name for name in self._orders if name not in carried)
        return FleetPlan.model_construct(method="replan", trips=tuple(trips), unserved=unserved)

    def _moves(self, name: str) -> Iterator[tuple[Change, bool]]:
        """Each change, and whether it leaves the order on no trip."""
        without: Change = {}
        for truck, jobs in self._jobs.items():
            for at, job in enumerate(jobs):
                if name in job.orders:
                    others = {truck: jobs[:at] + jobs[at + 1 :]}
                    yield from ((change, False) for change in self._as_trip(others, job.orders))
                    rest = job._replace(orders=tuple(o for o in job.orders if o != name))
                    without = (
                        {truck: [*jobs[:at], rest, *jobs[at + 1 :]]} if rest.orders else others
                    )
                    if self._forecast.never_stocked(name):
                        yield without, True
        yield from ((change, False) for change in self._as_trip(without, (name,)))
        yield from ((change, False) for change in self._as_stop(without, name))

    def _days(self, name: str) -> range:
        first = max(self._forecast.today, int(self._orders[name].release_h // DAY_H) + 1)
        return range(first, min(first + 1, self._fleet.days) + 1)

    def _holds(self, truck: Truck, orders: tuple[str, ...]) -> bool:
        """An order that has outgrown every truck may still go, in part, where it was meant to."""
        sizes = [min(self._state.open_orders[o], self._orders[o].quantity) for o in orders]
        return holds(truck, sizes)

    def _as_trip(self, base: Change, orders: tuple[str, ...]) -> Iterator[Change]:
        for day in self._days(orders[0]):
            for name, truck in self._trucks.items():
                jobs = base.get(name, self._jobs[name])
                first = sum(job.day < day for job in jobs)
                count = sum(job.day == day for job in jobs)
                has_slot = self._begun[name, day] + count < self._fleet.max_trips
                if has_slot and self._holds(truck, orders):
                    for at in range(first, first + count + 1):
                        yield {**base, name: [*jobs[:at], Job(day, orders), *jobs[at:]]}

    def _as_stop(self, base: Change, order: str) -> Iterator[Change]:
        for name, truck in self._trucks.items():
            jobs = base.get(name, self._jobs[name])
            for at, job in enumerate(jobs):
                if job.day < self._days(order).stop and self._holds(truck, (*job.orders, order)):
                    for stop in range(len(job.orders) + 1):
                        orders = (*job.orders[:stop], order, *job.orders[stop:])
                        yield {
                            **base,
                            name: [*jobs[:at], job._replace(orders=orders), *jobs[at + 1 :]],
                        }

"""Closing the fleet's books at the horizon."""

from collections.abc import Iterator, Sequence

from scenarios.fleet.plan import FleetPlan
from scenarios.fleet.schema import DEPOT
from sim.fleet.driver import Driver, World
from sim.fleet.ledger import Drop, Load
from sim.outcome import Outcome, imbalance


def close_books(world: World, drivers: Sequence[Driver], plan: FleetPlan) -> Outcome:
    site, drops, tanks = world.site, world.ledger.values(), world.tanks.values()
    for driver in drivers:
        driver.clock_off()
    for tank in tanks:
        tank.count_losses()
    for drop in drops:
        if not drop.on_time:
            made_good = drop.delivered_h if drop.is_whole else None
            site.fell_short(drop.due_h, site.end_h if made_good is None else made_good)
    if site.tracing:
        _close_trace(world, drivers)
    parts = {
        "trips": sum(d.truck.cost_per_trip * len(d.begun) for d in drivers),
        "distance": sum(d.truck.cost_per_km * d.km for d in drivers),
        "overtime": sum((d.truck.overtime_cost or 0.0) * d.overtime_h for d in drivers),
        "shortage": sum((d.order.shortage_cost or 0.0) * (d.quantity - d.delivered) for d in drops),
        "lateness": sum(d.order.late_cost * _late_h(d, site.end_h) for d in drops),
        "lost_sales": sum((t.station.lost_sale_cost or 0.0) * t.lost for t in tanks),
    }
    return Outcome(
        cost_parts={name: float(cost) for name, cost in parts.items()},
        delivered=float(sum(drop.delivered for drop in drops)),
        demanded=float(sum(drop.quantity for drop in drops)),
        balance_error=_balance_error(world, drivers),
        on_time={f"order.{drop.order.id}": float(drop.on_time) for drop in drops},
        measures=_measures(world, drivers),
        notes=list(dict.fromkeys(_stalls(world, drivers, plan))),
    )


def _late_h(drop: Drop, end_h: float) -> float:
    if drop.is_cancelled:
        return 0.0
    return max((end_h if drop.delivered_h is None else drop.delivered_h) - drop.due_h, 0.0)


def _balance_error(world: World, drivers: Sequence[Driver]) -> float:
    tanks = world.tanks.values()
    came = world.rack.came + sum(tank.station.initial or 0.0 for tank in tanks)
    with_trucks = sum(d.aboard + d.brought_back + d.handed_over for d in drivers)
    at_stations = sum(tank.store.level + tank.sales.moved for tank in tanks)
    errors = [imbalance(came, world.rack.store.level + with_trucks + at_stations)]
    for name, quay in world.quays.items():
        got = sum(d.delivered for d in world.ledger.values() if d.order.station == name)
        errors.append(imbalance(got, quay.outlet.sent + quay.held))
    return max(errors)


def _measures(world: World, drivers: Sequence[Driver]) -> dict[str, float | tuple[float, float]]:
    fleet, tanks = world.atlas.fleet, world.tanks.values()
    shifts_h, trips = fleet.shift_h * fleet.days, sum(len(d.begun) for d in drivers)
    return {
        "waiting_h": world.rack.waited_h,
        "waiting_per_trip_h": (world.rack.waited_h, trips),
        "station_waiting_h": sum(tank.waited_h for tank in tanks),
        "overtime_h": sum(driver.overtime_h for driver in drivers),
        "utilization": (sum(driver.busy_h for driver in drivers), shifts_h * len(drivers)),
        "km": sum(driver.km for driver in drivers),
        "brought_back": sum(driver.brought_back for driver in drivers),
        "lost_sales": sum(tank.lost for tank in tanks),
        "dry_h": sum(tank.dry_h for tank in tanks),
        **{f"utilization.{d.truck.id}": (d.busy_h, shifts_h) for d in drivers},
        **{f"lost_sales.{t.station.id}": t.lost for t in tanks if t.station.sales_per_h},
    }


def _stalls(world: World, drivers: Sequence[Driver], plan: FleetPlan) -> Iterator[str]:
    if not any(driver.begun for driver in drivers):
        for row in plan.reasons:
            yield f"No truck moved, and orders are unserved: {row.reason}."
    rack = world.rack
    if any(isinstance(t.errand, Load) and t.errand.lacked_stock for t in rack.tickets):
        yield "Trucks still wait at the depot: it is empty, or has too little stock for a load."
    if rack.tickets and rack.pace.value == 0:
        yield "Trucks still wait at the depot: loading has stopped."
    for driver in drivers:
        if driver.available.value == 0 and (driver.trips or driver.aboard > 1e-9):
            yield f"Truck {driver.truck.id} is out of service, with work left."
    if world.site.factor("speed").value == 0 and any(d.aboard > 1e-9 for d in drivers):
        yield "Loaded trucks stand on the road: the speed is 0."
    for name, tank in world.tanks.items():
        if tank.tickets:
            yield f"A truck still waits for room in the tank of station {name}."


def _close_trace(world: World, drivers: Sequence[Driver]) -> None:
    site = world.site
    for driver in drivers:
        driver.draw()
    for name, tank in world.tanks.items():
        site.gauge("level", name, tank.store.level)
    if world.rack.stock < float("inf"):
        site.gauge("level", DEPOT, world.rack.stock)
    for name, drop in world.ledger.items():
        if drop.delivered_h is None and drop.quantity > 0:
            text = f"Order {name} for {drop.order.station} is not delivered."
            site.log("undelivered", f"order.{name}", text, trouble=True)

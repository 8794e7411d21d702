"""What a run of the tank farm comes to at the horizon."""

from collections.abc import Sequence

from scenarios.tank_farm.schema import TankFarm
from sim.outcome import Outcome, imbalance
from sim.site import Site
from sim.tank_farm.intake import Intake
from sim.tank_farm.lot import Lot
from sim.tank_farm.tank import Vessel


def close_books(
    site: Site, farm: TankFarm, intake: Intake, tanks: Sequence[Vessel], lots: Sequence[Lot]
) -> Outcome:
    end_h = farm.horizon_h
    short = {lot: 0.0 if lot.complete else lot.size - lot.pumped for lot in lots}
    late_h = {lot: lot.late_h(end_h) for lot in lots}
    for lot in lots:
        if short[lot] or late_h[lot]:
            site.fell_short(min(lot.due_h, end_h), end_h if lot.done_h is None else lot.done_h)
        if short[lot] and site.tracing:
            site.gauge("pumped", lot.id, lot.pumped)
            text = f"Lot {lot.id} is {short[lot]:.4g} short at the horizon."
            site.log("short", f"customer.{lot.id}", text, trouble=True)
    pumped = sum(lot.pumped for lot in lots)
    came = sum(tank.tank.initial for tank in tanks) + intake.produced
    return Outcome(
        cost_parts={
            "pumping": sum(lot.customer.pumping_cost * lot.pumped for lot in lots),
            "storage": sum(tank.tank.storage_cost * tank.unit_hours for tank in tanks),
            "switches": intake.switch_cost,
            "late": sum(lot.customer.late_cost * late_h[lot] for lot in lots),
            "shortage": sum((lot.customer.shortage_cost or 0.0) * short[lot] for lot in lots),
            "lost_production": (farm.inflow_loss_cost or 0.0) * intake.lost,
        },
        delivered=pumped,
        demanded=pumped + sum(short.values()),
        balance_error=imbalance(came, pumped + intake.lost + sum(tank.level for tank in tanks)),
        on_time={f"customer.{lot.id}": float(not short[lot] and not late_h[lot]) for lot in lots},
        measures={
            "switches": intake.switches,
            "produced": intake.produced,
            "lost_production": intake.lost,
            "undelivered": sum(short.values()),
            "late_h": sum(late_h.values()),
        },
    )

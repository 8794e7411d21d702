"""The tank farm's plan and present state as tables."""

from dataclasses import dataclass, replace

from scenarios.tank_farm.plan import TankFarmPlan, levels
from scenarios.tank_farm.schema import TankFarm
from scenarios.tank_farm.state import TankFarmState
from ullage.views.parts import Case, Cell, Measure, Table, with_unit

FarmCase = Case[TankFarm, TankFarmPlan]

MEASURES = {
    "switches": Measure("Tank switches"),
    "produced": Measure("Production", "volume"),
    "lost_production": Measure("Production lost", "volume"),
    "undelivered": Measure("Undelivered at the horizon", "volume"),
    "late_h": Measure("Lateness of all lots", "h"),
}


@dataclass(frozen=True)
class Task:
    """A tank's unbroken work on one thing: a lot, or receiving if `lot` is None."""

    tank: str
    lot: str | None
    start_h: float
    end_h: float
    volume: float


def tasks_of(case: FarmCase) -> list[Task]:
    plan, step_h = case.plan, case.system.step_h
    rows: list[tuple[int, str, str | None, float]]
    rows = [(r.step, r.tank, None, r.volume) for r in plan.receipts]
    rows += [(s.step, s.tank, s.customer, s.volume) for s in plan.shipments]
    tasks: list[Task] = []
    latest: dict[tuple[str, str | None, int], int] = {}
    for step, tank, lot, volume in sorted(rows, key=lambda row: row[0]):
        at = latest[tank, lot, step] = latest.get((tank, lot, step - 1), len(tasks))
        if at == len(tasks):
            tasks.append(Task(tank, lot, step * step_h, step * step_h, 0.0))
        tasks[at] = replace(tasks[at], end_h=(step + 1) * step_h, volume=tasks[at].volume + volume)
    return tasks


def plan_tables(case: FarmCase) -> list[Table]:
    farm, tasks, volume = case.system, tasks_of(case), with_unit("Volume", case.volume)
    receipts = [(t.tank, t.start_h, t.end_h, t.volume) for t in tasks if t.lot is None]
    level = levels(farm, case.plan)
    tanks = [
        (t.id, t.initial, min(level[t.id]), max(level[t.id]), level[t.id][-1], t.max)
        for t in farm.tanks
    ]
    tables = [
        Table("Receipts", ("Tank", "From (h)", "To (h)", volume), receipts),
        Table(
            "Lots",
            ("Lot", "From tanks", "Start (h)", "End (h)", "Due (h)", "Slack (h)", volume),
            _lots(farm, tasks),
        ),
        Table(
            with_unit("Tank levels", case.volume),
            ("Tank", "Opening", "Lowest", "Highest", "Closing", "Max"),
            tanks,
        ),
    ]
    return [table for table in tables if table.rows]


def _lots(farm: TankFarm, tasks: list[Task]) -> list[list[Cell]]:
    by_lot: dict[str | None, list[Task]] = {}
    for task in tasks:
        by_lot.setdefault(task.lot, []).append(task)
    rows: list[list[Cell]] = []
    for lot in farm.customers:
        own, due = by_lot.get(lot.id), farm.due(lot)
        if own:
            tanks, end = ", ".join(dict.fromkeys(t.tank for t in own)), max(t.end_h for t in own)
            total = sum(t.volume for t in own)
            rows.append([lot.id, tanks, own[0].start_h, end, due, due - end, total])
        else:
            rows.append([lot.id, None, None, None, due, None, 0.0])
    return rows


def state_tables(case: FarmCase, state: TankFarmState) -> list[Table]:
    farm = case.system
    tanks = [
        (t.id, state.levels[t.id], t.max - state.levels[t.id], _tank_doing(t.id, state))
        for t in farm.tanks
    ]
    lots = [
        (c.id, state.pumped[c.id], state.left[c.id], farm.due(c), _lot_doing(c.id, state))
        for c in farm.customers
    ]
    level, room, pumped, left = (
        with_unit(label, case.volume) for label in ("Level", "Room", "Pumped", "Left")
    )
    tables = [
        Table("Tanks", ("Tank", level, room, "Now"), tanks),
        Table("Lots", ("Lot", pumped, left, "Due (h)", "Now"), lots),
    ]
    return [table for table in tables if table.rows]


def _tank_doing(tank: str, state: TankFarmState) -> str:
    if tank in state.out_since_h:
        return "out of service"
    for lot, source in state.sources.items():
        if source == tank:
            return f"sending to {lot}"
    if tank == state.receiver:
        return "receiving"
    settled_h = state.settled_h[tank]
    return f"settling until {settled_h:.4g} h" if settled_h > state.now_h else "idle"


def _lot_doing(lot: str, state: TankFarmState) -> str:
    if not state.left[lot]:
        return "complete"
    if lot in state.sources:
        return f"pumping from {state.sources[lot]}"
    if state.factors.get(f"customer.{lot}.rate") == 0:
        return "pump out"
    return "interrupted" if state.pumped[lot] else "not started"

"""The harbor's goals, layout and berths as tables."""

from scenarios.harbor.plan import HarborPlan, segment_lengths
from scenarios.harbor.schema import Goal, Harbor
from scenarios.harbor.state import HarborState
from ullage.views.parts import Case, Cell, Measure, Table, number, with_unit

HarborCase = Case[Harbor, HarborPlan]

MEASURES = {
    "rent_earned": Measure("Rent earned", "money"),
    "rent_planned": Measure("Rent planned", "money"),
    "occupancy": Measure("Occupancy", "%"),
    "arrivals": Measure("Boats that came"),
    "turned_away": Measure("Boats turned away", "%"),
    "fuel_sold": Measure("Fuel sold", "volume"),
    "fuel_unsold": Measure("Fuel wanted and not sold", "volume"),
    "fuel_ran_dry": Measure("Runs in which the fuel dock ran dry", "%"),
    "fuel_wait_h": Measure("Wait for a pump", "h"),
}


def goal_label(case: HarborCase, goal: Goal) -> str:
    return with_unit("Yearly income", case.money) if goal == "income" else f"Into the {goal} (m)"


def plan_tables(case: HarborCase) -> list[Table]:
    harbor, plan = case.system, case.plan
    goals: list[list[Cell]] = [
        [goal_label(case, g.goal), g.target, g.value, g.deviation, price * g.deviation]
        for g in plan.goals
        for price in [harbor.goal_price(g.goal)]
    ]
    segments: list[list[Cell]] = [
        [segment.side, " + ".join(segment.classes), segment.count, length, segment.count * length]
        for segment, length in zip(
            plan.segments, segment_lengths(harbor, plan.segments), strict=True
        )
    ]
    berths: list[list[Cell]] = [
        [boat.id, harbor.per_face(boat), plan.berths[boat.id], boat.rent * plan.berths[boat.id]]
        for boat in harbor.classes
    ]
    return [
        Table(
            "Goals",
            ["Goal", "Target", "Value", "Deviation", "Weighted"],
            goals,
            "A deviation is income below its target, or meters beyond theirs.",
        ),
        Table("Segments", ["Side", "Classes", "Count", "Each (m)", "In all (m)"], segments),
        Table(
            "Berths",
            ["Class", "Along a jetty", "Berths", with_unit("Yearly rent", case.money)],
            berths,
            f"A jetty is {number(harbor.jetty_m)} m long.",
        ),
    ]


def state_tables(case: HarborCase, state: HarborState) -> list[Table]:
    rows: list[list[Cell]] = [
        [name, built, state.open[name], state.occupied[name], state.turned_away.get(name)]
        for name, built in state.plan.berths.items()
    ]
    columns = ["Class", "Built", "Open", "Occupied", "Boats turned away"]
    tables = [Table("Berths", columns, rows, "The layout can be changed only at hour 0.")]
    if case.system.fuel_dock is not None:
        stock: Cell = "unlimited" if state.fuel is None else state.fuel
        columns = [with_unit("Stock", case.volume), "Boats waiting"]
        tables.append(Table("Fuel dock", columns, [[stock, state.queue]]))
    return tables

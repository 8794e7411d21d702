"""A result as tables that a planner can read."""

from collections.abc import Iterator

from ullage.results import Interval, PlanResult, Result
from ullage.views import systems
from ullage.views.parts import Cell, Measure, Percent, Table, number, with_unit

GLOSSARY = {
    "Planned": "The cost on a calm day, when nothing goes wrong.",
    "Mean": "The average cost over all runs.",
    "95% interval": "Where the true figure probably lies; more runs narrow it.",
    "p95": "Only one run in twenty costs more than this.",
    "CVaR": "The cost of a bad day: the average of the worst 5% of runs.",
    "Fill rate": "The share of demand that was delivered; for a chain, its weakest system's.",
    "Regret": "How much more a plan costs than the best plan for that scenario.",
}


def money_unit(result: Result) -> str:
    units = {plan.trial.scenario.units.money or "" for plan in result.plans}
    return units.pop() if len(units) == 1 else ""


def span(interval: Interval, share: bool = False) -> str:
    return " to ".join(number(Percent(end) if share else end) for end in interval)


def result_tables(result: Result) -> list[Table]:
    """The tables that every result has, less those with nothing in them."""
    tables = [
        costs(result),
        tails(result),
        differences(result),
        regrets(result),
        by_system(result),
        cost_parts(result),
        promises(result),
        *system_measures(result),
    ]
    return [table for table in tables if table.rows]


def notes(result: Result) -> list[str]:
    """What must be read beside the figures. A note that all plans share stands once."""
    shared = [n for n in result.plans[0].notes if all(n in plan.notes for plan in result.plans)]
    own = [f"{result.label(p)}: {n}" for p in result.plans for n in p.notes if n not in shared]
    misfits = [
        f"{misfit.plan} does not apply to {misfit.scenario}: {misfit.reason}"
        for misfit in result.not_applicable or ()
    ]
    return [*result.notes, *misfits, *shared, *own]


def costs(result: Result) -> Table:
    over = "in a calm run" if result.calm else f"over {result.runs:,} runs, seed {result.seed}"
    return Table(
        f"{with_unit('Cost', money_unit(result))} {over}",
        ("Plan", "Planned", "Mean", "95% interval", "p95", "CVaR", "Fill rate"),
        [
            (
                result.label(p),
                p.planned_cost,
                p.cost.mean,
                span(p.cost.ci95),
                p.cost.p95,
                p.cost.cvar95,
                Percent(p.fill_rate.mean),
            )
            for p in result.plans
        ],
        f"CVaR: {GLOSSARY['CVaR']}",
    )


def tails(result: Result) -> Table:
    return Table(
        "How sure the other figures are (95% intervals)",
        ("Plan", "p95", "CVaR", "Fill rate"),
        [
            (
                result.label(p),
                span(p.cost.p95_ci95),
                span(p.cost.cvar95_ci95),
                span(p.fill_rate.ci95, share=True),
            )
            for p in result.plans
            if not result.calm
        ],
    )


def differences(result: Result) -> Table:
    first, *others = result.plans
    return Table(
        f"Cost above {result.label(first)}, on the same futures",
        ("Plan", with_unit("Difference", money_unit(result)), "95% interval"),
        [
            (result.label(plan), difference.mean, span(difference.ci95))
            for plan, difference in zip(others, result.differences, strict=True)
        ],
    )


def regrets(result: Result) -> Table:
    rows = result.regrets or ()
    return Table(
        with_unit("Mean cost by scenario", money_unit(result)),
        ("Plan", *(rows[0].cost if rows else ()), "Worst regret"),
        [
            (
                row.plan,
                *("does not apply" if cost is None else cost for cost in row.cost.values()),
                row.worst_regret,
            )
            for row in rows
        ],
        f"Regret: {GLOSSARY['Regret']}",
    )


def by_system(result: Result) -> Table:
    return Table(
        with_unit("Cost by system", money_unit(result)),
        ("Plan", "System", "Planned", "Mean", "CVaR", "Fill rate"),
        [
            (
                result.label(plan),
                systems.title(name),
                part.planned_cost,
                part.cost.mean,
                part.cost.cvar95,
                Percent(part.fill_rate.mean),
            )
            for plan in result.plans
            for name, part in plan.systems.items()
            if len(plan.systems) > 1
        ],
    )


def parts_of(plan: PlanResult) -> dict[str, float]:
    """A plan's mean cost parts, named with their systems if it has several."""
    return {
        (f"{systems.title(name)}: " * (len(plan.systems) > 1)) + part.replace("_", " "): cost
        for name, system in plan.systems.items()
        for part, cost in system.cost_parts.items()
    }


def _side_by_side(
    result: Result, title: str, first: str, columns: list[dict[str, Cell]], note: str = ""
) -> Table:
    names = dict.fromkeys(name for column in columns for name in column)
    rows = [(name, *(column.get(name) for column in columns)) for name in names]
    return Table(title, (first, *(result.label(plan) for plan in result.plans)), rows, note)


def cost_parts(result: Result) -> Table:
    parts = [parts_of(plan) for plan in result.plans]
    used = {name for column in parts for name, cost in column.items() if cost}
    columns: list[dict[str, Cell]] = [{n: c for n, c in p.items() if n in used} for p in parts]
    return _side_by_side(
        result, with_unit("Mean cost by part", money_unit(result)), "Part", columns
    )


def promises_at_risk(result: Result) -> list[str]:
    """The ids of all commitments, the least sure first."""
    worst: dict[str, float] = {}
    for commitment in (c for plan in result.plans for c in plan.commitments):
        worst[commitment.id] = min(commitment.on_time, worst.get(commitment.id, 1.0))
    return sorted(worst, key=worst.__getitem__)


def promises(result: Result) -> Table:
    order, columns = promises_at_risk(result), []
    for plan in result.plans:
        cells = {
            c.id: f"{c.on_time:.1%}" + f" ({span(c.ci95, share=True)})" * (not result.calm)
            for c in plan.commitments
        }
        columns.append(dict[str, Cell]({name: cells.get(name) for name in order}))
    return _side_by_side(
        result, "Chance of being on time, the least sure first", "Promise", columns
    )


def system_measures(result: Result) -> Iterator[Table]:
    for name in dict.fromkeys(name for plan in result.plans for name in plan.systems):
        columns = [dict(_measure_cells(plan, name)) for plan in result.plans]
        yield _side_by_side(result, f"{systems.title(name)}: mean of a run", "Measure", columns)


def _measure_cells(plan: PlanResult, name: str) -> Iterator[tuple[str, Cell]]:
    if name not in plan.systems:
        return
    known, units = systems.measures(name), plan.trial.scenario.units
    for key, value in plan.systems[name].measures.items():
        kind, _, subject = key.partition(".")
        measure = known.get(kind, Measure(kind))
        unit = {"%": "", "volume": units.volume, "money": units.money}.get(
            measure.unit, measure.unit
        )
        label = with_unit(f"{measure.label}, {subject}" if subject else measure.label, unit or "")
        yield label, Percent(value) if measure.unit == "%" and value is not None else value

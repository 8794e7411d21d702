"""What `stress` and `harden` found, as tables."""

from collections.abc import Iterator

from ullage.results import BreakingPoint, Failure, PlanResult, Result, Sweep
from ullage.views.parts import Cell, Percent, Table, number, with_unit
from ullage.views.result_tables import money_unit, span


def stress_tables(result: Result) -> list[Table]:
    tables = list(_hardening(result))
    for plan in result.plans:
        tables += _of_plan(plan, f" ({plan.name})" * (len(result.plans) > 1), money_unit(result))
    return [table for table in tables if table.rows]


def equipment(failure: Failure) -> str:
    return failure.target.rpartition(".")[0]


def _hardening(result: Result) -> Iterator[Table]:
    if (found := result.hardening) and found.changed:
        yield Table(
            f"The best of {found.candidates} candidates against the original, on fresh futures",
            ("", with_unit("Amount", money_unit(result)), "95% interval"),
            [
                ("Premium on a calm day", found.premium, None),
                ("Saving on average", found.mean_saving.mean, span(found.mean_saving.ci95)),
                ("Saving on a bad day", found.cvar95_saving.mean, span(found.cvar95_saving.ci95)),
            ],
            f"Chosen on {found.training_runs:,} other futures; new: {', '.join(found.changed)}.",
        )


def _of_plan(plan: PlanResult, whose: str, money: str) -> Iterator[Table]:
    if plan.causes and plan.excess:
        rows: list[tuple[Cell, ...]] = [(c.id, c.mean, span(c.ci95)) for c in plan.causes]
        yield Table(
            f"The cost that each cause adds{whose}",
            ("Cause", with_unit("Adds", money), "95% interval"),
            [*rows, ("All together", plan.excess.mean, span(plan.excess.ci95))],
        )
    yield Table(
        f"Single failures, the most harmful first{whose}",
        ("Out", with_unit("Adds", money), "Fill rate", "On time", "Survives", "Recovers"),
        [_failure_row(failure) for failure in plan.failures or ()],
        "Each is out for the whole of a calm run; recovery is timed after a shorter outage.",
    )
    yield Table(
        f"Breaking points{whose}",
        ("Target", "Service level", "By size", "By length"),
        [_breaking_row(point) for point in plan.breaking_points or ()],
    )
    if plan.sweep:
        yield _sweep(plan.sweep, whose, money)
    if plan.tornado:
        change = f"{plan.tornado[0].change:.0%}"
        yield Table(
            with_unit(f"Change in mean cost as each value moves{whose}", money),
            ("Value", f"{change} lower", f"{change} higher"),
            [(s.name, *(x.mean if x else None for x in (s.low, s.high))) for s in plan.tornado],
            "A dash marks a change that the scenario does not allow.",
        )


def _failure_row(failure: Failure) -> tuple[Cell, ...]:
    survives = "throughout" if failure.survived_h is None else f"{number(failure.survived_h)} h"
    recovery = "not by the end" if failure.recovery_h is None else f"{number(failure.recovery_h)} h"
    return (
        equipment(failure),
        failure.extra_cost,
        Percent(failure.fill_rate),
        Percent(failure.on_time),
        survives,
        f"{recovery}, after {number(failure.outage_h)} h out",
    )


def _breaking_row(point: BreakingPoint) -> tuple[Cell, ...]:
    level = f"{point.measure.replace('_', ' ')} of {point.level:.1%}"
    if point.factor == 1:
        return point.target, level, f"missed with no shock, at {point.calm:.1%}", None
    size = "none breaks it" if point.factor is None else f"a factor of {number(point.factor)}"
    length = "none breaks it"
    if point.duration_h is not None:
        length = (
            f"{number(point.duration_h)} h at a factor of {number(point.outage_factor or 0)}, "
            f"from hour {number(point.start_h or 0)}"
        )
    return point.target, level, size, length


def _sweep(sweep: Sweep, whose: str, money: str) -> Table:
    return Table(
        f"Sweep{whose}",
        (*sweep.names, with_unit("Mean cost", money), "95% interval", "CVaR", "Fill rate"),
        [
            (*p.values, p.cost.mean, span(p.cost.ci95), p.cvar95, Percent(p.fill_rate or 0))
            if p.cost
            else (*p.values, None, p.problem, None, None)
            for p in sweep.points
        ],
    )

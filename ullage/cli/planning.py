"""The commands that make and check plans."""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import ullage
from ullage.cli import console, flags

if TYPE_CHECKING:
    from ullage import Plan, Scenario


def examples(as_json: flags.Json = False) -> None:
    """List the bundled examples."""
    from scenarios.examples import examples as bundled

    found = {name: ullage.load(path) for name, path in bundled().items()}
    if as_json:
        rows = [
            {"id": name, "name": s.name, "description": s.description, "systems": list(s.systems)}
            for name, s in found.items()
        ]
        console.print_json(json.dumps(rows, indent=1) + "\n")
        return
    width = max(map(len, found))
    console.say(*(f"{name:{width}}  {scenario.name}" for name, scenario in found.items()))


def check(
    scenario: flags.ScenarioName, plan: flags.PlanFile = None, as_json: flags.Json = False
) -> None:
    """Check a scenario, and list every rule that a plan breaks."""
    from ullage.views.parts import number

    found = ullage.check(scenario, plan)
    cost = found.plan.cost if found.plan else None
    if as_json:
        data = {"ok": found.ok, "violations": found.violations, "warnings": found.warnings}
        console.print_json(json.dumps({"format": 1, **data, "cost": cost}, indent=1) + "\n")
    console.complain(found.warnings, "warning")
    if not found.ok:
        raise ullage.BrokenPlanError(*(f"{plan}: {rule}" for rule in found.violations))
    if not as_json:
        valid = f"{plan} is a valid plan for {scenario}; it costs {number(cost or 0)}."
        console.say(valid if plan else f"{scenario} is a valid scenario.")


def plan(
    scenario: flags.ScenarioName,
    method: flags.Methods = None,
    time_limit: flags.TimeLimit = 60.0,
    gap: flags.Gap = None,
    seed: flags.Seed = 1,
    out: flags.Out = None,
    sheets: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write printable work sheets (.html).")
    ] = None,
    as_json: flags.Json = False,
) -> None:
    """Make a plan."""
    from scenarios.files.atomic import write_bytes
    from ullage.views import systems

    case = ullage.load(scenario)
    check_outputs(out, sheets)
    with console.progress() as progress:
        made = ullage.plan(
            case, method, time_limit=time_limit, gap=gap, seed=seed, progress=progress
        )
    deliver_plan(case, made, out, as_json)
    if sheets:
        write_bytes(sheets, systems.work_sheets(case, made).encode())
    if not as_json:
        for name in made.systems:
            console.show(table for table in systems.plan_tables(case, made, name) if table.rows)
        console.show([systems.plan_summary(case, made)])
        console.say(*(f"{name}: {note}" for name, p in made.systems.items() for note in p.notes))


def deliver_plan(scenario: Scenario, made: Plan, out: str | None, as_json: bool) -> None:
    from scenarios.files import to_bytes

    if as_json:
        console.print_json(to_bytes(made, ".json").decode())
    if out:
        ullage.save(made, out)
    console.complain(ullage.check(scenario, made).warnings, "warning")


def check_outputs(plan_path: str | None, *paths: str | Path | None) -> None:
    """Find out before the long work, not after it, that its result has nowhere to go."""
    from scenarios.files import check_form

    if plan_path:
        check_form(plan_path)
    for path in filter(None, (plan_path, *paths)):
        if not Path(path).parent.is_dir():
            raise ullage.InputError(f"{path}: cannot be written: its folder does not exist")

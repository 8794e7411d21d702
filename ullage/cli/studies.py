"""The commands that run plans through disturbed futures."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer
from typer import Option

import ullage
from ullage.cli import console, flags
from ullage.cli.planning import check_outputs, deliver_plan

if TYPE_CHECKING:
    from ullage import Result

INTERRUPTED = 130
_STUDY_OPTIONS = ("runs", "precision", "seed", "workers", "cluster", "time_limit", "gap")


@contextlib.contextmanager
def _study(context: typer.Context) -> Iterator[dict[str, Any]]:
    """The flags that all studies share, as keywords of the API, with a progress bar."""
    from ullage.reports import check_ending

    given = context.params
    reports = [Path(path) for path in given["report"] or ()]
    check_outputs(given.get("out"), *reports, given["runs_csv"], given.get("trace"))
    for path in reports:
        check_ending(path)
    with console.progress() as progress:
        shared = {name: given[name] for name in _STUDY_OPTIONS}
        yield {**shared, "policy": given["policy"] or "follow", "progress": progress}


def _deliver(context: typer.Context, result: Result, print_result: bool = True) -> None:
    from ullage.reports import write_runs
    from ullage.views.result_tables import notes, result_tables
    from ullage.views.stress_tables import stress_tables

    given = context.params
    if not given["as_json"]:
        tables, findings = result_tables(result), stress_tables(result)
        console.show([tables[0], *findings] if findings else tables)
        console.say(*notes(result), *[""] * bool(notes(result)), result.verdict)
    elif print_result:
        console.print_json(result.to_json())
    else:
        console.complain([result.verdict], "verdict")
    if given["runs_csv"]:
        write_runs(result, Path(given["runs_csv"]))
    for path in given["report"] or ():
        ullage.report(result, path)
    if result.interrupted:
        raise typer.Exit(INTERRUPTED)


def simulate(
    context: typer.Context,
    scenario: flags.ScenarioName,
    plan: flags.PlanFile = None,
    method: flags.Methods = None,
    calm: Annotated[bool, Option("--calm", help="One run in which nothing is drawn.")] = False,
    trace: Annotated[
        Path | None, Option(metavar="FILE", help="Write one run's events: .csv, .json or .jsonl.")
    ] = None,
    trace_run: Annotated[str, Option(metavar="N|median|worst", help="Which run to trace.")] = "0",
    runs: flags.Runs = None,
    precision: flags.Precision = None,
    seed: flags.Seed = 1,
    policy: flags.Policies = None,
    workers: flags.Workers = None,
    cluster: flags.Cluster = None,
    time_limit: flags.TimeLimit = 60.0,
    gap: flags.Gap = None,
    runs_csv: flags.RunsCsv = None,
    report: flags.Report = None,
    as_json: flags.Json = False,
) -> None:
    """Run one plan through many disturbed futures."""
    with _study(context) as options:
        result = ullage.simulate(scenario, plan, method=method, calm=calm, **options)
    _deliver(context, result)
    if trace:
        from ullage.studies.replay import replay, write_trace

        write_trace(replay(result, result.plans[0], trace_run), trace)


def compare(
    context: typer.Context,
    scenarios: Annotated[
        list[str], typer.Argument(metavar="SCENARIO...", help="Files or examples' names.")
    ],
    plan: Annotated[
        list[Path] | None, Option(metavar="PLAN", help="A plan's file; repeat it for more.")
    ] = None,
    method: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="One plan for each; `default`, or `milp,fleet:vrp` to mix."),
    ] = None,
    runs: flags.Runs = None,
    precision: flags.Precision = None,
    seed: flags.Seed = 1,
    policy: flags.Policies = None,
    workers: flags.Workers = None,
    cluster: flags.Cluster = None,
    time_limit: flags.TimeLimit = 60.0,
    gap: flags.Gap = None,
    runs_csv: flags.RunsCsv = None,
    report: flags.Report = None,
    as_json: flags.Json = False,
) -> None:
    """Compare plans, policies and scenarios on the same futures."""
    with _study(context) as options:
        result = ullage.compare(scenarios, plan, methods=method, **options)
    _deliver(context, result)


def stress(
    context: typer.Context,
    scenario: flags.ScenarioName,
    plan: flags.PlanFile = None,
    method: flags.Methods = None,
    blame: Annotated[bool, Option(help="Find the cost that each cause adds.")] = True,
    failures: Annotated[bool, Option(help="Take out each piece of equipment in turn.")] = True,
    outage_h: Annotated[
        float | None,
        Option(metavar="H", help="The outage after which recovery is timed [default: horizon/4]."),
    ] = None,
    target: Annotated[
        list[str] | None, Option(metavar="TARGET", help="Find this target's breaking point.")
    ] = None,
    measure: Annotated[
        Literal["fill_rate", "on_time"], Option(help="The service that must not break.")
    ] = "fill_rate",
    service: Annotated[float, Option(metavar="LEVEL", help="The level that it must keep.")] = 0.95,
    sweep: Annotated[
        list[str] | None,
        Option(metavar="NAME=LOW:HIGH:COUNT", help="Vary a value; twice for a heat map."),
    ] = None,
    reoptimize: Annotated[
        bool, Option("--reoptimize", help="Plan anew at each point of a sweep.")
    ] = False,
    tornado: Annotated[bool, Option("--tornado", help="Move every value by 20% each way.")] = False,
    runs: flags.Runs = None,
    precision: flags.Precision = None,
    seed: flags.Seed = 1,
    policy: flags.Policies = None,
    workers: flags.Workers = None,
    cluster: flags.Cluster = None,
    time_limit: flags.TimeLimit = 60.0,
    gap: flags.Gap = None,
    runs_csv: flags.RunsCsv = None,
    report: flags.Report = None,
    as_json: flags.Json = False,
) -> None:
    """Find what breaks a plan."""
    from ullage.studies.sweep import parse_range

    with _study(context) as options:
        result = ullage.stress(
            scenario,
            plan,
            method=method,
            blame=blame,
            failures=failures,
            outage_h=outage_h,
            target=target,
            measure=measure,
            service=service,
            sweep=dict(parse_range(text) for text in sweep or ()),
            reoptimize=reoptimize,
            tornado=tornado,
            **options,
        )
    _deliver(context, result)


def harden(
    context: typer.Context,
    scenario: flags.ScenarioName,
    plan: flags.PlanFile = None,
    method: flags.Methods = None,
    risk: Annotated[
        Literal["mean", "cvar95"], Option(help="Cut the mean cost, or a bad day's.")
    ] = "mean",
    out: flags.Out = None,
    runs: flags.Runs = None,
    precision: flags.Precision = None,
    seed: flags.Seed = 1,
    policy: flags.Policies = None,
    workers: flags.Workers = None,
    cluster: flags.Cluster = None,
    time_limit: flags.TimeLimit = 60.0,
    gap: flags.Gap = None,
    runs_csv: flags.RunsCsv = None,
    report: flags.Report = None,
    as_json: flags.Json = False,
) -> None:
    """Search for a sturdier plan, and prove it on fresh futures. --json prints the plan."""
    case = ullage.load(scenario)
    with _study(context) as options:
        found = ullage.harden(case, plan, method=method, risk=risk, **options)
    deliver_plan(case, found.plan, out, as_json)
    _deliver(context, found.result, print_result=False)

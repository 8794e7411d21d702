"""The arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

ScenarioName = Annotated[
    str, Argument(metavar="SCENARIO", help="A file, a folder of CSV files or an example's name.")
]
PlanFile = Annotated[Path | None, Option("--plan", metavar="PLAN", help="A plan's file.")]
Methods = Annotated[
    list[str] | None,
    Option("--method", metavar="[SYSTEM:]NAME", help="How to plan; repeat it for other systems."),
]
TimeLimit = Annotated[float, Option(metavar="S", help="Seconds for planning.")]
Gap = Annotated[
    float | None,
    Option(metavar="G", help="Stop at this proven gap [default: 0.0015 for cross-docks, else 0]."),
]
Seed = Annotated[int, Option(metavar="N", help="The same seed gives the same result.")]
Out = Annotated[
    str | None, Option(metavar="PLAN", help="Write the plan: .json, .yaml, .xlsx or folder/.")
]
Json = Annotated[bool, Option("--json", help="Print JSON, and nothing else, on standard output.")]
Runs = Annotated[
    int | None, Option(metavar="N", help="How many futures [default: 1000; for stress, 400].")
]
Precision = Annotated[
    float | None,
    Option(metavar="P", help="Add runs until each mean cost is known to ± this fraction of it."),
]
Policies = Annotated[
    list[str] | None,
    Option("--policy", metavar="follow|replan|both", help="What operators do [default: follow]."),
]
Workers = Annotated[
    int | None, Option(metavar="N", help="Processes [default: all cores, if the study is long].")
]
Cluster = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler.")]
RunsCsv = Annotated[
    Path | None, Option(metavar="FILE", help="Write each run's cost and fill rate.")
]
Report = Annotated[
    list[Path] | None, Option(metavar="FILE", help="Write a report: .html, .xlsx or .json.")
]

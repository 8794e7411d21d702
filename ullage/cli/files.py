"""The commands that start, convert and fill in scenario files."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ullage.cli import console, flags

_FORMS = ".yaml, .json, .xlsx, .zip, or folder/ for CSV files."


def new(
    example: Annotated[str, Argument(metavar="EXAMPLE", help="A name from `ullage examples`.")],
    path: Annotated[str, Argument(metavar="PATH", help=_FORMS)],
    force: Annotated[bool, Option("--force", help="Replace what is at PATH.")] = False,
) -> None:
    """Copy an example to edit. A workbook gets notes on its columns."""
    from scenarios.files.starter import copy_example

    copy_example(example, path, force)
    console.complain([path], "wrote")


def convert(
    source: Annotated[
        str, Argument(metavar="IN", help="A scenario or plan in any form, a .vrp or an example.")
    ],
    target: Annotated[str, Argument(metavar="OUT", help=_FORMS)],
) -> None:
    """Write a scenario or a plan in another form. A `base` is merged in."""
    from scenarios.files import check_form, load_either, save

    check_form(target, strict=True)
    save(load_either(source), target)
    console.complain([target], "wrote")


def fit(
    history: Annotated[str, Argument(metavar="HISTORY", help="A CSV file or a workbook.")],
    column: Annotated[str, Option(metavar="NAME", help="The column of amounts or durations.")],
    by: Annotated[
        list[str] | None, Option(metavar="NAME", help="Fit each value of this column apart.")
    ] = None,
    date: Annotated[str | None, Option(metavar="NAME", help="Sum by this column of dates.")] = None,
    per: Annotated[
        str | None, Option(metavar="day|week|month", help="The period to sum by [default: day].")
    ] = None,
    skip_empty: Annotated[
        bool, Option("--skip-empty", help="Leave out periods with no rows; else they count as 0.")
    ] = False,
    sheet: Annotated[
        str | None, Option(metavar="NAME", help="[default: the first that has the column]")
    ] = None,
    decimal: Annotated[
        str | None, Option(metavar="point|comma", help="The decimal mark, if it is ambiguous.")
    ] = None,
    date_order: Annotated[
        str | None, Option(metavar="dmy|mdy", help="Day or month first, if it is ambiguous.")
    ] = None,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="Draw the fits: .png, .svg, .pdf or .html.")
    ] = None,
    as_json: flags.Json = False,
) -> None:
    """Fit a random value and a fuzzy trapezoid to past demands, delays or repair times."""
    from scenarios.files.atomic import write_bytes
    from ullage import fitting
    from ullage.views import fit as views

    found = fitting.fit(
        history,
        column,
        by,
        date,
        per,
        sheet=sheet,
        decimal=decimal,
        date_order=date_order,
        skip_empty=skip_empty,
    )
    if plot:
        write_bytes(plot, views.plot_bytes(found, plot.suffix))
    if as_json:
        console.print_json(json.dumps(found.to_data(), indent=1) + "\n")
        return
    console.say(*views.account(found), "")
    console.show([views.summary_table(found)], most_rows=len(found.groups))
    for group in found.groups:
        console.show(views.group_tables(found, group, bars=len(found.groups) == 1))
        console.say(*views.advice(found, group), "")

"""The command line. Commands hold no logic, and import heavy packages only when they run."""

import errno
import os
import sys

import typer

from ullage import InputError, UllageError, __version__
from ullage.cli import console, files, planning, serve, studies

app = typer.Typer(
    name="ullage",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

for command in (
    planning.examples,
    files.new,
    planning.check,
    planning.plan,
    studies.simulate,
    studies.compare,
    studies.stress,
    studies.harden,
    serve.app,
    files.convert,
    files.fit,
):
    app.command()(command)


@app.callback(invoke_without_command=True)
def _ullage(version: bool = typer.Option(False, "--version", help="Print the version.")) -> None:
    """Plan fuel supply, run the plans through disturbed futures, and compare them.

    Exit status: 0 done; 1 the plan breaks a rule; 2 bad input; 3 no plan exists; 4 no plan was
    found in the time given; 130 interrupted.
    """
    if version:
        print(f"ullage {__version__}")
        raise typer.Exit


def main() -> None:
    # The matrices here are small: BLAS threads only cost time to start, and fight the workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        app(prog_name="ullage")
    except UllageError as error:
        console.complain(error.problems)
        sys.exit(error.exit_status)
    except OSError as error:
        if error.errno != errno.ENOSPC:
            raise
        console.complain([f"standard output: cannot be written: {error.strerror}"])
        os._exit(InputError.exit_status)  # an ordinary exit would try to flush it again

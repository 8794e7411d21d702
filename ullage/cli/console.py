"""Printing. Users' text is never read as markup, and never carries control codes."""

from __future__ import annotations

import contextlib
import io
import sys
import time
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, TextIO

if TYPE_CHECKING:
    from ullage.studies.options import OnProgress, Progress
    from ullage.views.parts import Table

MOST_ROWS = 30
_WIDTH_IN_A_PIPE = 160
_SECONDS_BETWEEN_LINES = 2.0
_CONTROL = {code: f"\\x{code:02x}" for code in (*range(32), *range(127, 160))}


def plain(text: str) -> str:
    return text.translate(_CONTROL)


def say(*lines: str, file: TextIO | None = None) -> None:
    stream = file or sys.stdout
    encoding = stream.encoding or "utf-8"
    for line in lines:
        print(plain(line).encode(encoding, "backslashreplace").decode(encoding), file=stream)
    stream.flush()


def complain(problems: Iterable[str], word: str = "error") -> None:
    say(*(f"{word}: {problem}" for problem in problems), file=sys.stderr)


def print_json(text: str) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # JSON is UTF-8 whatever the terminal's code page
    print(text, end="", flush=True)


def show(tables: Iterable[Table], most_rows: int = MOST_ROWS) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table as RichTable
    from rich.text import Text

    from ullage.views.parts import cell_text

    console = Console(width=None if sys.stdout.isatty() else _WIDTH_IN_A_PIPE)
    for table in tables:
        grid = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        rows = table.rows[:most_rows]
        for i, column in enumerate(table.columns):
            numeric = any(isinstance(row[i], int | float) for row in rows)
            grid.add_column(
                Text(plain(column)), justify="right" if numeric else "left", overflow="fold"
            )
        for row in rows:
            grid.add_row(*(Text(plain(cell_text(cell))) for cell in row))
        console.print(Text(plain(table.title), style="bold"), grid, sep="\n")
        if len(table.rows) > most_rows:
            say(f"... and {len(table.rows) - most_rows:,} more rows; --json has them all.")
        if table.note:
            console.print(Text(plain(table.note), style="dim"))
        console.print()


@contextlib.contextmanager
def progress() -> Iterator[OnProgress]:
    """On standard error: a bar in a terminal; elsewhere a line now and then."""
    if not sys.stderr.isatty():
        yield _lines()
        return
    from rich import progress as bars
    from rich.console import Console

    with bars.Progress(
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
    ) as bar:
        task = bar.add_task("Starting", total=None)

        def update(now: Progress) -> None:
            bar.tasks[0].total = now.total
            bar.update(task, description=plain(f"{now.stage} {now.detail}"), completed=now.done)
            bar.tasks[0].finished_time = None

        yield update


def _lines() -> OnProgress:
    printed, had_detail = time.monotonic(), False

    def update(now: Progress) -> None:
        nonlocal printed, had_detail
        first_bounds = bool(now.detail) and not had_detail
        if first_bounds or time.monotonic() - printed >= _SECONDS_BETWEEN_LINES:
            printed, had_detail = time.monotonic(), had_detail or first_bounds
            count = f"{now.done:,} of {now.total:,}" if now.total else now.detail
            say(f"{now.stage}: {count}" if count else now.stage, file=sys.stderr)

    return update

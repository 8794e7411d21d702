"""CSV files in, whatever their delimiter and encoding: one, a folder, or a zipped folder."""

import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath

from scenarios import limits
from scenarios.errors import InputError
from scenarios.files.content import decode, read_bytes, reason, too_many_cells, too_many_rows
from scenarios.files.grid import HEADER_WITHIN, Book, Cell, Known, Row, Sheet, filled
from scenarios.files.sheets import unguarded

SUFFIXES = (".csv", ".tsv")
_DELIMITERS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE = 200_000


def read_csv(content: bytes, source: str, known: Known, most_rows: int = limits.ROWS) -> Sheet:
    text = decode(content, source)
    if (declared := _DECLARED.match(text)) and declared[1] in _DELIMITERS:
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda mark: _fit(text[:_SAMPLE], mark, known))
    if text.count(delimiter) + text.count("\n") > limits.CELLS:
        raise too_many_cells(source)
    rows = list(islice(_rows(text, delimiter, source), most_rows + HEADER_WITHIN + 1))
    if len(rows) > most_rows + HEADER_WITHIN:
        raise too_many_rows(source, most_rows)
    if any(len(cells) > limits.COLUMNS for _, cells in rows):
        raise InputError(f"{source}: has more columns than the limit of {limits.COLUMNS:,}")
    return Sheet(source, rows, delimiter)


def _rows(text: str, delimiter: str, source: str) -> Iterator[Row]:
    csv.field_size_limit(limits.FILE_BYTES)
    lines = io.StringIO(text, newline="")
    number = 0
    try:
        records = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        for number, record in enumerate(records, 1):
            if "".join(record).strip():
                cells: list[Cell] = [unguarded(cell) for cell in record]
                yield number, cells
    except csv.Error as error:
        raise InputError(
            f"{source}, row {number + 1}: a quotation mark is not closed, "
            f"or text follows the closing one ({error})"
        ) from error


def _fit(sample: str, delimiter: str, known: Known) -> tuple[int, int, int]:
    """The right delimiter gives the most known names, a wide header, and no row wider than it."""
    rows: list[Row] = []
    with suppress(InputError):
        rows.extend(islice(_rows(sample, delimiter, ""), 10 * HEADER_WITHIN))
    at = Sheet("", rows).header(known)
    if at is None:
        return 0, min((len(cells) for _, cells in rows[len(rows) // 2 :]), default=0), 0
    header = rows[at][1]
    names = sum(known(str(cell)) for cell in header)
    return names, filled(header), -sum(len(cells) > len(header) for _, cells in rows[at:])


def table_files(folder: Path) -> list[Path]:
    try:
        return sorted(path for path in folder.iterdir() if _is_table(path.name) and path.is_file())
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {reason(error)}") from error


def read_folder(folder: Path) -> Book:
    return _book((path.name, str(path), partial(read_bytes, path)) for path in table_files(folder))


def read_zipped(archive: zipfile.ZipFile, source: str, most_rows: int = limits.ROWS) -> Book:
    def unpack(member: str) -> bytes:
        try:
            return archive.read(member)
        except Exception as error:  # each kind of compression has errors of its own
            raise InputError(f"{source}: {member} cannot be unpacked: {reason(error)}") from error

    names = {member: PurePosixPath(member.replace("\\", "/")).name for member in archive.namelist()}
    files = [(name, f"{source}, {m}", partial(unpack, m)) for m, name in names.items()]
    return _book((file for file in files if _is_table(file[0])), most_rows)


def _is_table(name: str) -> bool:
    return name.lower().endswith(SUFFIXES) and not name.startswith((".", "~"))


def _book(
    files: Iterable[tuple[str, str, Callable[[], bytes]]], most_rows: int = limits.ROWS
) -> Book:
    def read(place: str, content: Callable[[], bytes], known: Known) -> Sheet:
        return read_csv(content(), place, known, most_rows)

    book = {}
    for name, place, content in files:
        stem = name.rpartition(".")[0]
        if stem in book:
            raise InputError(f"{place}: is a second file for the table {stem}; keep one")
        book[stem] = partial(read, place, content)
    return book

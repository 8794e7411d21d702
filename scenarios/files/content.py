"""The bytes of a file, within the limits on size, and the text that they spell."""

import codecs
import io
import re
import zipfile
from contextlib import suppress
from pathlib import Path

from scenarios import limits
from scenarios.errors import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY = re.compile(r"[\udc80-\udcff]+")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return within_limit(file.read(limits.FILE_BYTES + 1), str(path))
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {reason(error)}") from error


def reason(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error) or type(error).__name__


def within_limit(content: bytes, source: str) -> bytes:
    if len(content) > limits.FILE_BYTES:
        raise InputError(f"{source}: is over the limit on file size, {limits.FILE_BYTES:,} bytes")
    return content


def decode(content: bytes, source: str) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; failing those, Windows-1252."""
    if content.startswith(_OLD_OFFICE):
        raise InputError(f"{source}: is an .xls workbook, or has a password; save a plain .xlsx")
    try:
        encoding = _wide_encoding(content)
        text = content.decode(encoding) if encoding else _utf8_or_windows(content)
    except UnicodeDecodeError:
        text = None
    if text is None or "\0" in (text := text.lstrip("\ufeff").rstrip("\x1a\0")):
        raise InputError(
            f"{source}: is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8"
        )
    if text.startswith("```"):  # pasted with its code fence; the line numbers stay as they are
        return re.sub(r"\A```\w*", "", text).rstrip().removesuffix("```")
    return text


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:400]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    return None


def _utf8_or_windows(content: bytes) -> str:
    """A file that two programs have written to may be UTF-8 with a few Windows-1252 bytes."""
    with suppress(UnicodeDecodeError):
        return content.decode("utf-8")
    sound = content.decode("utf-8", "ignore")
    wide = len(sound) - len(sound.encode("ascii", "ignore"))
    if wide < len(content) - len(sound.encode()):
        return content.removeprefix(codecs.BOM_UTF8).decode("cp1252")
    escaped = content.decode("utf-8", "surrogateescape")
    return _STRAY.sub(lambda m: m[0].encode("utf-8", "surrogateescape").decode("cp1252"), escaped)


def is_archive(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def open_archive(content: bytes, source: str) -> zipfile.ZipFile:
    """A workbook or a zipped folder. zipfile never unpacks more than the sizes checked here."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise InputError(f"{source}: is damaged, or is not a workbook: {error}") from error
    size = sum(member.file_size for member in archive.infolist())
    if size > limits.UNPACKED_BYTES:
        raise InputError(
            f"{source}: unpacks to {size:,} bytes; "
            f"the limit on unpacked size is {limits.UNPACKED_BYTES:,}"
        )
    return archive


def too_deep(place: str) -> InputError:
    return InputError(f"{place}: is nested deeper than the limit of {limits.NESTING} levels")


def too_many_rows(place: str, limit: int) -> InputError:
    return InputError(f"{place}: has more rows than the limit of {limit:,}")


def too_many_values(place: str) -> InputError:
    return InputError(f"{place}: holds more values than the limit of {limits.VALUES:,}")


def too_many_cells(place: str) -> InputError:
    return InputError(f"{place}: has more cells, filled or not, than the limit of {limits.CELLS:,}")

"""Writing so that a full disk or an interruption leaves the old files whole."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from scenarios.errors import InputError
from scenarios.files.content import reason


def write_bytes(path: str | Path, content: bytes) -> None:
    """A file is replaced in one step, and keeps its mode. A device or pipe is written to."""
    with _writing(path):
        if _is_stream(Path(path)):
            with open(path, "ab") as stream:
                stream.write(content)
        else:
            _replace({Path(path): content}, ())


def write_folder(folder: Path, files: Mapping[str, bytes], stale: Sequence[Path] = ()) -> None:
    """Nothing is replaced or removed until every new file is safely on the disk."""
    with _writing(folder):
        is_new = not folder.is_dir()
        folder.mkdir(exist_ok=True)
        try:
            _replace({folder / name: content for name, content in files.items()}, stale)
        except BaseException:
            if is_new:
                with suppress(OSError):
                    folder.rmdir()
            raise


@contextmanager
def _writing(path: str | Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        cause = "its folder does not exist" if isinstance(error, FileNotFoundError) else None
        raise InputError(f"{path}: cannot be written: {cause or reason(error)}") from error


def _is_stream(path: Path) -> bool:
    # /dev/stdout may lead to an ordinary file, which the shell holds open.
    is_descriptor = str(path).startswith(("/dev/std", "/dev/fd/", "/proc/self/fd/"))
    return is_descriptor or (path.exists() and not path.is_file())


def _replace(files: Mapping[Path, bytes], stale: Sequence[Path]) -> None:
    drafts: dict[Path, Path] = {}
    try:
        for path, content in files.items():
            target = Path(os.path.realpath(path))  # through a link, not over it
            drafts[target] = target.with_name(f".ullage-{secrets.token_hex(6)}.tmp")
            _draft(drafts[target], target, content)
        # First, since Links.csv and links.csv are one file on some systems.
        for path in stale:
            path.unlink()
        for target, draft in drafts.items():
            draft.replace(target)
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _draft(draft: Path, target: Path, content: bytes) -> None:
    if target.is_dir():
        raise OSError(errno.EISDIR, f"{target.name} is a folder")
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, f"{target.name} is read-only")
    with draft.open("xb") as file:
        with suppress(OSError):  # there may be no old file, or no modes on this disk
            shutil.copymode(target, draft)
        file.write(content)
        file.flush()
        os.fsync(file.fileno())

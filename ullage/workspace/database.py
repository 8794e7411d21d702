"""The workspace's SQLite file. A transaction is all or nothing, even if its process is killed."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import platformdirs

from scenarios.errors import InputError

SCHEMA_VERSION = 1
_BUSY_SECONDS = 60
_SCHEMA = (
    # AUTOINCREMENT never reuses a version, not even for a name that was deleted and taken again.
    """CREATE TABLE documents (
        version INTEGER PRIMARY KEY AUTOINCREMENT,
        owner TEXT NOT NULL, kind TEXT NOT NULL, name TEXT NOT NULL,
        saved REAL NOT NULL, body TEXT NOT NULL,
        UNIQUE (kind, owner, name))""",
    """CREATE TABLE jobs (
        id TEXT PRIMARY KEY, owner TEXT NOT NULL,
        topic TEXT NOT NULL, subject TEXT NOT NULL, title TEXT NOT NULL,
        started REAL NOT NULL, pid INTEGER, state TEXT NOT NULL DEFAULT 'running',
        progress TEXT NOT NULL DEFAULT '["Starting"]', problems TEXT NOT NULL DEFAULT '[]')""",
    # Apart from `jobs`, so that telling of progress does not rewrite a large input.
    """CREATE TABLE job_data (
        id TEXT PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
        function TEXT NOT NULL, arguments TEXT NOT NULL, output TEXT)""",
)


def default_folder() -> Path:
    return platformdirs.user_data_path("ullage", appauthor=False)


class Workspace:
    """A folder with one database, which many threads and processes may use at once."""

    def __init__(self, folder: str | Path) -> None:
        self.folder = Path(folder).expanduser().resolve()
        self.path = self.folder / "workspace.sqlite"
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{self.folder}: cannot be a workspace: {error.strerror}") from error
        with self.reading() as db:
            version = _version(db)
        if version > SCHEMA_VERSION:
            raise InputError(
                f"{self.path}: has schema version {version}, and this release reads "
                f"{SCHEMA_VERSION}; upgrade Ullage, or choose another --workspace"
            )
        if version == 0:
            self._create()

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        try:
            with closing(sqlite3.connect(self.path, _BUSY_SECONDS, isolation_level=None)) as db:
                db.row_factory = sqlite3.Row
                yield db
        except (sqlite3.Error, UnicodeEncodeError) as error:
            raise InputError(f"{self.path}: the workspace cannot be used: {error}") from error

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """One transaction, during which nobody else writes."""
        with self.reading() as db, db:
            db.execute("PRAGMA foreign_keys = ON")
            db.execute("BEGIN IMMEDIATE")
            yield db

    def _create(self) -> None:
        with self.writing() as db:
            if _version(db) == 0:  # another process may have come first
                for statement in _SCHEMA:
                    db.execute(statement)
                db.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")


def _version(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])

"""JSON documents by owner, kind and name. A write names the version that it replaces."""

import json
import sqlite3
import time
from dataclasses import dataclass
from typing import Any

from scenarios import limits
from scenarios.errors import InputError
from ullage.workspace.access import User
from ullage.workspace.database import Workspace

_OPEN_TO_ALL = ("exercise",)
_PRIVATE = ("scenario", "plan")


class ConflictError(InputError):
    """The document is not at the version that the writer last saw."""


@dataclass(frozen=True)
class Document:
    owner: str
    kind: str
    name: str
    version: int
    saved: float
    """Seconds since the epoch."""
    body: Any


class Documents:
    """One user's documents."""

    def __init__(self, workspace: Workspace, user: User) -> None:
        self._workspace = workspace
        self._user = user

    def get(self, kind: str, name: str) -> Document | None:
        found = self._select(kind=kind, owner=self._user.name, name=name)
        return found[0] if found else None

    def of_kind(self, kind: str) -> list[Document]:
        return self._select(kind=kind, owner=self._user.name)

    def names(self, kind: str) -> list[str]:
        with self._workspace.reading() as db:
            query = "SELECT name FROM documents WHERE kind = ? AND owner = ? ORDER BY name"
            return [row["name"] for row in db.execute(query, (kind, self._user.name))]

    def of_everyone(self, kind: str) -> list[Document]:
        """Exercises for anyone; other kinds for instructors; scenarios and plans for nobody."""
        if kind not in _OPEN_TO_ALL and (kind in _PRIVATE or not self._user.is_instructor):
            raise InputError(f"{self._user.name} may not see other users' {kind}s")
        return self._select(kind=kind)

    def put(self, kind: str, name: str, body: Any, version: int | None = None) -> Document:
        """Replace that version, or with None make a new document; otherwise ConflictError."""
        if not name.strip() or len(name) > limits.ID_CHARACTERS:
            raise InputError(f"a {kind}'s name needs from 1 to {limits.ID_CHARACTERS} characters")
        key, now = (self._user.name, kind, name), time.time()
        with self._workspace.writing() as db:
            self._remove(db, kind, name, version)
            added = db.execute(
                "INSERT INTO documents (owner, kind, name, saved, body) VALUES (?, ?, ?, ?, ?)",
                (*key, now, json.dumps(body)),
            )
        return Document(*key, added.lastrowid or 0, now, body)

    def delete(self, kind: str, name: str, version: int) -> None:
        with self._workspace.writing() as db:
            self._remove(db, kind, name, version)

    def _remove(self, db: sqlite3.Connection, kind: str, name: str, version: int | None) -> None:
        row = db.execute(
            "SELECT version FROM documents WHERE owner = ? AND kind = ? AND name = ?",
            (self._user.name, kind, name),
        ).fetchone()
        if version is None and row:
            raise ConflictError(f"there is already a {kind} named '{name}'; choose another name")
        if version != (row and row["version"]):
            raise ConflictError(
                f"the {kind} '{name}' was {'changed' if row else 'deleted'} in another tab since "
                "this one read it, so nothing was overwritten"
            )
        db.execute("DELETE FROM documents WHERE version = ?", (version,))

    def _select(self, **equal: str) -> list[Document]:
        where = " AND ".join(f"{column} = :{column}" for column in equal)
        with self._workspace.reading() as db:
            rows = db.execute(f"SELECT * FROM documents WHERE {where} ORDER BY owner, name", equal)
            return [Document(**{**row, "body": json.loads(row["body"])}) for row in rows]

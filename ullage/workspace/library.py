"""The scenarios and plans that one user can open: examples, the file opened, and their own."""

import io
import json
import os
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path, PurePath
from typing import Literal

from scenarios import files
from scenarios.errors import InputError
from scenarios.examples import examples
from scenarios.files.csv_reader import SUFFIXES
from scenarios.files.loading import locate
from scenarios.plan import Plan
from scenarios.scenario import Scenario
from ullage.workspace.documents import Document, Documents

Upload = tuple[str, bytes]
"""A file's name and content."""


@dataclass(frozen=True)
class Entry:
    """A scenario in the library. `source` is its path, or for a saved one its JSON."""

    origin: Literal["example", "file", "saved"]
    name: str
    source: str
    version: float
    base: str | None = None
    """The key of the scenario that it is a variant of."""

    @property
    def key(self) -> str:
        return f"{self.origin}/{self.name}"

    @property
    def label(self) -> str:
        return self.scenario.name if self.origin == "example" else f"{self.name} ({self.origin})"

    @property
    def scenario(self) -> Scenario:
        return _loaded(self)


@dataclass(frozen=True)
class SavedPlan:
    plan: Plan
    version: int
    made_for: str
    """A scenario's key. The plan can be tried in any other."""


@lru_cache(maxsize=128)
def _loaded(entry: Entry) -> Scenario:
    if entry.origin == "saved":
        return files.load_scenario(json.loads(entry.source), trusted=False)
    return files.load_scenario(entry.source)


class Library:
    def __init__(self, documents: Documents, opening: str) -> None:
        """`opening` is the path or the example's name that the server was started with."""
        self._documents = documents
        bundled = [Entry("example", name, str(path), 0) for name, path in examples().items()]
        self.opening = _opened(opening, bundled)
        saved = map(_saved, documents.of_kind("scenario"))
        self.entries = {entry.key: entry for entry in (*saved, self.opening, *bundled)}

    def save(self, scenario: Scenario, made_from: Entry | None = None) -> Entry:
        """Under its own name: in place of `made_from` if that is a saved scenario of this name."""
        base, version = made_from and made_from.key, None
        if made_from and made_from.key == f"saved/{scenario.name}":
            base, version = made_from.base, int(made_from.version)
        body = {"scenario": files.to_data(scenario), "base": base}
        return _saved(self._documents.put("scenario", scenario.name, body, version))

    def upload(self, uploads: Sequence[Upload]) -> Entry:
        scenario = files.load_upload(*_as_one(uploads))
        return self.save(scenario.but(name=self.free_name("scenario", scenario.name)))

    def delete(self, entry: Entry) -> None:
        self._documents.delete("scenario", entry.name, int(entry.version))

    def plan_names(self) -> list[str]:
        return self._documents.names("plan")

    def plan(self, name: str) -> SavedPlan:
        found = self._documents.get("plan", name)
        if found is None:
            raise InputError(f"the plan '{name}' has been deleted")
        return SavedPlan(files.load_plan(found.body["plan"]), found.version, found.body["for"])

    def save_plan(self, plan: Plan, made_for: Entry, made_from: SavedPlan | None = None) -> None:
        """Under its own name: in place of `made_from` if that has this name."""
        version = made_from.version if made_from and made_from.plan.name == plan.name else None
        body = {"plan": files.to_data(plan), "for": made_for.key}
        self._documents.put("plan", plan.name, body, version)

    def upload_plan(self, uploads: Sequence[Upload], made_for: Entry) -> str:
        """The name that it is saved under."""
        plan = files.load_plan_upload(*_as_one(uploads))
        name = self.free_name("plan", plan.name)
        self.save_plan(plan.but(name=name), made_for)
        return name

    def delete_plan(self, saved: SavedPlan) -> None:
        self._documents.delete("plan", saved.plan.name, saved.version)

    def free_name(self, kind: str, wanted: str) -> str:
        taken, stem = set(self._documents.names(kind)), wanted[:190]
        names = (f"{stem} ({count})" if count > 1 else stem for count in range(1, len(taken) + 2))
        return next(name for name in names if name not in taken)


def _saved(document: Document) -> Entry:
    source = json.dumps(document.body["scenario"])
    return Entry("saved", document.name, source, document.version, document.body["base"])


def _opened(name: str, bundled: Sequence[Entry]) -> Entry:
    """A file is read again whenever it changes, so it can be edited beside the app."""
    try:
        path = locate(name, Path()).resolve()
        changed = max(map(os.path.getmtime, (path, *path.glob("*"))))
    except (InputError, OSError):
        path, changed = Path(name), 0.0
    example = next((entry for entry in bundled if Path(entry.source).resolve() == path), None)
    return example or Entry("file", path.name, str(path), changed)


def _as_one(uploads: Sequence[Upload]) -> Upload:
    """Several CSV files are a folder of tables."""
    if not all(PurePath(name).suffix.lower() in SUFFIXES for name, _ in uploads):
        if len(uploads) > 1:
            raise InputError("upload one file, or all the CSV files of one folder together")
        return uploads[0]
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in dict(uploads).items():
            archive.writestr(PurePath(name).name, content)
    return "upload.zip", packed.getvalue()

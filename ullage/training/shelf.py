"""Games and instructors' exercises in the workspace. Planning and debriefing run as jobs."""

import itertools
from dataclasses import dataclass
from typing import Any

from scenarios.errors import InputError
from scenarios.validation import validate
from ullage.jobs.board import Job, Jobs
from ullage.studies.options import OnProgress, Options
from ullage.training.debrief import Debrief, debrief
from ullage.training.exercise import Exercise, bundled_exercises
from ullage.training.game import Game, new_game
from ullage.workspace.documents import ConflictError, Document, Documents

_TOPIC = "game"
_PLANNING_SECONDS = 20.0


@dataclass(frozen=True)
class Saved:
    """A game at the version that was read, with its debrief once that is ready."""

    name: str
    owner: str
    version: int
    game: Game
    debrief: Debrief | None


def _saved(document: Document) -> Saved:
    game = validate(Game, document.body["game"], f"game {document.name}")
    found = document.body.get("debrief")
    report = Debrief.model_validate(found) if found else None
    return Saved(document.name, document.owner, document.version, game, report)


def _begin(arguments: dict[str, Any], progress: OnProgress) -> dict[str, Any]:
    exercise = validate(Exercise, arguments["exercise"], "exercise")
    options = Options(time_limit=_PLANNING_SECONDS, progress=progress)
    return {"game": new_game(exercise, options, arguments["seed"]).model_dump(mode="json")}


def _conclude(body: dict[str, Any], progress: OnProgress) -> dict[str, Any]:
    found = debrief(validate(Game, body["game"], "game"), Options(progress=progress))
    return {**body, "debrief": found.model_dump(mode="json")}


class Shelf:
    def __init__(self, documents: Documents, jobs: Jobs) -> None:
        self._documents = documents
        self._jobs = jobs
        self._file_finished_jobs()

    def exercises(self) -> list[Exercise]:
        """The bundled ones and those that instructors have published, the easiest first."""
        published = self._documents.of_everyone("exercise")
        own = [validate(Exercise, d.body, f"exercise {d.name}") for d in published]
        return sorted([*own, *bundled_exercises().values()], key=lambda exercise: exercise.level)

    def publish(self, exercise: Exercise) -> None:
        """An exercise of the same title by the same instructor is replaced; games keep theirs."""
        old = self._documents.get("exercise", exercise.title)
        body = exercise.model_dump(mode="json")
        self._documents.put("exercise", exercise.title, body, old.version if old else None)

    def published(self) -> list[Document]:
        return self._documents.of_kind("exercise")

    def withdraw(self, exercise: Document) -> None:
        self._documents.delete("exercise", exercise.name, exercise.version)

    def games(self) -> list[Saved]:
        return [_saved(document) for document in self._documents.of_kind("game")]

    def finished_games_of_everyone(self) -> list[tuple[str, Game, Debrief]]:
        games = map(_saved, self._documents.of_everyone("game"))
        return [(saved.owner, saved.game, saved.debrief) for saved in games if saved.debrief]

    def get(self, name: str) -> Saved | None:
        document = self._documents.get("game", name)
        return _saved(document) if document else None

    def job(self, name: str) -> Job | None:
        return next(iter(self._jobs.find(topic=_TOPIC, subject=name)), None)

    def start(self, exercise: Exercise, seed: int | None = None) -> str:
        """The name under which the game will appear."""
        names = (f"{exercise.title[:150]}, game {n}" for n in itertools.count(1))
        name = next(n for n in names if not self._documents.get("game", n) and not self.job(n))
        arguments = {"exercise": exercise.model_dump(mode="json"), "seed": seed}
        self._jobs.start(_begin, arguments, title=f"Setting up {name}", topic=_TOPIC, subject=name)
        return name

    def save(self, saved: Saved, game: Game) -> None:
        body = {"game": game.model_dump(mode="json")}
        self._documents.put("game", saved.name, body, saved.version)
        if game.is_over:
            self.conclude(saved.name)

    def conclude(self, name: str) -> None:
        document = self._documents.get("game", name)
        if document is None:
            raise InputError(f"{name}: has been deleted")
        title = f"Debriefing {name}"
        self._jobs.start(_conclude, document.body, title=title, topic=_TOPIC, subject=name)

    def delete(self, saved: Saved) -> None:
        for job in self._jobs.find(topic=_TOPIC, subject=saved.name):
            self._jobs.delete(job)
        self._documents.delete("game", saved.name, saved.version)

    def _file_finished_jobs(self) -> None:
        for job in self._jobs.find(topic=_TOPIC, state="done"):
            try:
                body, old = self._jobs.output(job), self._documents.get("game", job.subject)
                if old is None or "debrief" in body:
                    self._documents.put("game", job.subject, body, old.version if old else None)
            except ConflictError:
                continue  # another tab is filing it
            self._jobs.delete(job)

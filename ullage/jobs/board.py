"""One user's jobs. The workspace holds their state, so any tab, or a new server, finds them."""

import json
import secrets
import sqlite3
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from scenarios.errors import InputError
from ullage.jobs import processes
from ullage.studies.options import OnProgress, Progress
from ullage.workspace.access import User
from ullage.workspace.database import Workspace

MOST_AT_ONCE = 4

State = Literal["running", "done", "failed", "cancelled"]
Work = Callable[[Any, OnProgress], Any]
"""A function at the top level of a module: JSON data in, JSON data out."""


@dataclass(frozen=True)
class Job:
    id: str
    owner: str
    topic: str
    """What kind of work it is, such as `compare`."""
    subject: str
    """What it is about, such as a scenario's key."""
    title: str
    started: float
    pid: int
    state: State
    progress: Progress
    problems: tuple[str, ...]
    """Why it failed."""

    @property
    def when(self) -> str:
        return time.strftime("%Y-%m-%d %H:%M:%S", time.localtime(self.started))


class Jobs:
    def __init__(self, workspace: Workspace, user: User) -> None:
        self._workspace = workspace
        self._owner = user.name

    def start(
        self, work: Work, arguments: Any, *, title: str, topic: str = "", subject: str = ""
    ) -> Job:
        """Run `work(arguments, progress)` in a new process."""
        if len(self.find(state="running")) >= MOST_AT_ONCE:
            raise InputError(f"the limit is {MOST_AT_ONCE} jobs at once; wait, or cancel one")
        job_id = secrets.token_hex(8)
        with self._workspace.writing() as db:
            db.execute(
                "INSERT INTO jobs (id, owner, topic, subject, title, started) "
                "VALUES (?, ?, ?, ?, ?, ?)",
                (job_id, self._owner, topic, subject, title, time.time()),
            )
            db.execute(
                "INSERT INTO job_data (id, function, arguments) VALUES (?, ?, ?)",
                (job_id, f"{work.__module__}:{work.__name__}", json.dumps(arguments)),
            )
            pid = processes.launch(self._workspace.folder, job_id)
            db.execute("UPDATE jobs SET pid = ? WHERE id = ?", (pid, job_id))
        return self.find(id=job_id)[0]

    def get(self, job_id: str) -> Job | None:
        return next(iter(self.find(id=job_id)), None)

    def find(self, **equal: str) -> list[Job]:
        """The jobs with that `topic`, `subject` or `state`, the newest first."""
        jobs = self._select(equal)
        dead = [j for j in jobs if j.state == "running" and not processes.is_alive(j.pid, j.id)]
        for job in dead:
            why = "the job's process died before it finished, perhaps for lack of memory"
            finish(self._workspace, job.id, "failed", problems=[why])
        return self._select(equal) if dead else jobs

    def arguments(self, job: Job) -> Any:
        return self._data(job, "arguments")

    def output(self, job: Job) -> Any:
        """What the work returned; None until it is done."""
        return self._data(job, "output")

    def cancel(self, job: Job) -> None:
        if self.get(job.id):
            finish(self._workspace, job.id, "cancelled")
            processes.kill(job.pid, job.id)

    def delete(self, job: Job) -> None:
        self.cancel(job)
        with self._workspace.writing() as db:
            db.execute("DELETE FROM jobs WHERE id = ? AND owner = ?", (job.id, self._owner))

    def _select(self, equal: dict[str, str]) -> list[Job]:
        equal = {**equal, "owner": self._owner}
        where = " AND ".join(f"{column} = :{column}" for column in equal)
        with self._workspace.reading() as db:
            rows = db.execute(f"SELECT * FROM jobs WHERE {where} ORDER BY rowid DESC", equal)
            return [_job(row) for row in rows]

    def _data(self, job: Job, column: str) -> Any:
        with self._workspace.reading() as db:
            row = db.execute(
                f"SELECT {column} FROM job_data JOIN jobs USING (id) WHERE id = ? AND owner = ?",
                (job.id, self._owner),
            ).fetchone()
        if row is None:
            raise InputError(f"{job.title}: has been deleted")
        return json.loads(row[column] or "null")


def finish(
    workspace: Workspace,
    job_id: str,
    state: State,
    output: Any = None,
    problems: list[str] | None = None,
) -> None:
    """Only the first ending counts: a cancelled job stays cancelled, and a done one done."""
    text = json.dumps(output)
    with workspace.writing() as db:
        ended = db.execute(
            "UPDATE jobs SET state = ?, problems = ? WHERE id = ? AND state = 'running'",
            (state, json.dumps(problems or []), job_id),
        )
        if ended.rowcount:
            db.execute("UPDATE job_data SET output = ? WHERE id = ?", (text, job_id))


def _job(row: sqlite3.Row) -> Job:
    progress, problems = (json.loads(row[column]) for column in ("progress", "problems"))
    return Job(**{**row, "progress": Progress(*progress), "problems": tuple(problems)})

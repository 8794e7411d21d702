"""Short ways to fill a workspace in a test."""

import json
import os
import time
from unittest.mock import patch

import psutil

from ullage.jobs import processes, work
from ullage.jobs.board import Jobs
from ullage.jobs.study import usual_study
from ullage.workspace.access import LOCAL
from ullage.workspace.database import Workspace
from ullage.workspace.documents import Documents
from ullage.workspace.library import Library

PATIENCE_S = int(os.environ.get("ULLAGE_PATIENCE_S", 240))


def until(condition):
    """The condition's first true value."""
    deadline = time.monotonic() + PATIENCE_S
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.05)
    return value


def ended(jobs, job):
    until(lambda: jobs.get(job.id).state != "running")
    return jobs.get(job.id)


def example(documents, name):
    return Library(documents, name).opening


def study_of(entry, verb="compare", methods=("rule",), **options):
    study = usual_study(verb, entry).with_options(**options)
    return study.model_copy(update={"methods": list(methods)})


def studied(jobs, study):
    """The findings of a study, kept as a job's but worked out in this process, which is quicker."""
    with patch.multiple(processes, launch=lambda *_: 0, is_alive=lambda *_: True):
        job = work.start(jobs, study)
    output = work.run(study.model_dump(), lambda progress: None)
    with jobs._workspace.writing() as db:
        db.execute("UPDATE jobs SET state = 'done' WHERE id = ?", (job.id,))
        db.execute("UPDATE job_data SET output = ? WHERE id = ?", (json.dumps(output), job.id))
    return work.findings(output)


def documents_in(folder, user=LOCAL):
    return Documents(Workspace(folder), user)


def jobs_in(folder, user=LOCAL):
    return Jobs(Workspace(folder), user)


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True

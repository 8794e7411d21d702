"""A job's own process: `python -m ullage.jobs WORKSPACE ID`."""

import contextlib
import json
import pkgutil
import sys
import time
from dataclasses import astuple

from scenarios.errors import InputError, UllageError
from ullage.jobs.board import finish
from ullage.studies.options import Progress
from ullage.workspace.database import Workspace

_SECONDS_BETWEEN_REPORTS = 0.4


def run(workspace: Workspace, job_id: str) -> None:
    told = -_SECONDS_BETWEEN_REPORTS

    def tell(progress: Progress) -> None:
        nonlocal told
        is_milestone = progress.total is None and not progress.detail
        if is_milestone or time.monotonic() - told >= _SECONDS_BETWEEN_REPORTS:
            told = time.monotonic()
            with contextlib.suppress(InputError), workspace.writing() as db:
                text = json.dumps(astuple(progress))
                db.execute("UPDATE jobs SET progress = ? WHERE id = ?", (text, job_id))

    with workspace.writing() as db:  # waits for the transaction that started this process
        job = db.execute("SELECT * FROM job_data WHERE id = ?", (job_id,)).fetchone()
    try:
        output = pkgutil.resolve_name(job["function"])(json.loads(job["arguments"]), tell)
        finish(workspace, job_id, "done", output)
    except UllageError as error:
        finish(workspace, job_id, "failed", problems=list(error.problems))
    except Exception as error:
        why = f"a fault in Ullage ({error!r:.300}); jobs.log in the workspace has the details"
        finish(workspace, job_id, "failed", problems=[why])
        raise


if __name__ == "__main__":
    run(Workspace(sys.argv[1]), sys.argv[2])

"""Starting, finding and killing a job's process together with its workers."""

import contextlib
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import psutil

import ullage


def launch(workspace: Path, job_id: str) -> int:
    """The new process's id. It has a session of its own, so it outlives the server."""
    with (workspace / "jobs.log").open("ab") as log:
        process = subprocess.Popen(
            [sys.executable, "-m", "ullage.jobs", str(workspace), job_id],
            cwd=Path(ullage.__file__).parents[1],  # so that it runs this very copy of Ullage
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
    threading.Thread(target=_clear_up_after, args=(process,), daemon=True).start()
    return process.pid


def is_alive(pid: int, job_id: str) -> bool:
    """Process ids are reused, so the command line has to name the job."""
    try:
        process = psutil.Process(pid)
        return process.status() != psutil.STATUS_ZOMBIE and job_id in _command(process, job_id)
    except psutil.Error:
        return False


def kill(pid: int, job_id: str) -> None:
    """Not a polite signal: a solver deep in native code would not hear one."""
    if not is_alive(pid, job_id):
        return
    with contextlib.suppress(psutil.Error):
        leader = psutil.Process(pid)
        leader.suspend()  # so that it starts no more workers
        for process in (*leader.children(recursive=True), leader):
            with contextlib.suppress(psutil.Error):
                process.kill()


def _command(process: psutil.Process, job_id: str) -> list[str]:
    # For an instant after its start, a process has no command line yet.
    is_new = process.ppid() == os.getpid()
    return process.cmdline() or [job_id] * is_new


def _clear_up_after(process: subprocess.Popen[bytes]) -> None:
    """A job that is killed from outside would leave its workers waiting for ever."""
    if process.wait() != 0 and sys.platform != "win32":
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)

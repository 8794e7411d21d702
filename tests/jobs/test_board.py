import psutil
import pytest

from scenarios.errors import InputError
from tests.workbench import documents_in, ended, example, is_gone, jobs_in, study_of, until
from ullage.jobs import board, processes, work
from ullage.workspace.access import User


@pytest.fixture
def jobs(tmp_path):
    own = jobs_in(tmp_path)
    yield own
    for job in own.find():
        own.cancel(job)


@pytest.fixture
def endless(tmp_path):
    return study_of(example(documents_in(tmp_path), "tank-farm"), runs=1_000_000, workers=2)


@pytest.mark.parametrize("ending", ["cancelled", "failed"])
def test_no_worker_outlives_a_job_that_is_cancelled_or_dies(jobs, endless, ending):
    job = work.start(jobs, endless)
    until(lambda: jobs.get(job.id).progress.done)
    leader = psutil.Process(job.pid)
    workers = leader.children(recursive=True)
    assert len(workers) >= 2
    jobs.cancel(job) if ending == "cancelled" else leader.kill()
    assert ended(jobs, job).state == ending
    until(lambda: all(map(is_gone, (leader, *workers))))
    assert jobs.output(job) is None


def test_a_users_error_is_told_as_it_is_and_a_fault_is_logged(jobs, endless, tmp_path):
    refused = work.start(jobs, endless.with_options(runs=0))
    crashed = jobs.start(work.run, {"not": "a study"}, title="Faulty")
    assert ended(jobs, refused).problems[0].startswith("--runs: must be a whole number")
    assert "a fault in Ullage" in ended(jobs, crashed).problems[0]
    until(lambda: "Traceback" in (tmp_path / "jobs.log").read_text())


def test_another_user_can_neither_see_read_nor_stop_a_job(jobs, endless, tmp_path):
    job, other = work.start(jobs, endless), jobs_in(tmp_path, User("bob"))
    assert (other.find(), other.get(job.id)) == ([], None)
    with pytest.raises(InputError):
        other.arguments(job)
    other.delete(job)
    assert jobs.get(job.id).state == "running"


def test_jobs_at_once_are_limited(jobs, endless, monkeypatch):
    monkeypatch.setattr(board, "MOST_AT_ONCE", 1)
    work.start(jobs, endless)
    with pytest.raises(InputError, match="jobs at once"):
        work.start(jobs, endless)


def test_a_process_that_only_has_a_jobs_old_id_is_not_that_job():
    assert not processes.is_alive(psutil.Process().pid, "0123456789abcdef")

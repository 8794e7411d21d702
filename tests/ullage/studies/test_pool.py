import subprocess
import sys

import pytest

import ullage


def study(**options):
    return ullage.simulate("tank-farm", method="rule", runs=1500, seed=5, **options).to_json()


@pytest.fixture(scope="module")
def in_one_process():
    return study(workers=1)


def test_two_workers_give_the_same_bytes(in_one_process):
    assert study(workers=2) == in_one_process


def test_a_dask_cluster_gives_the_same_bytes_even_if_a_worker_is_killed(in_one_process):
    distributed = pytest.importorskip("distributed", reason="install the `cluster` extra")
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", scheduler_port=0, dashboard_address="127.0.0.1:0"
    ) as cluster:
        address = cluster.scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--nthreads=1"]
        flags = ["--no-nanny", "--no-dashboard", "--host=127.0.0.1"]
        workers = [
            subprocess.Popen([*command, *flags], stderr=subprocess.DEVNULL) for _ in range(2)
        ]
        killed_at = []

        def kill_one(progress):
            if progress.stage == "Simulating" and progress.done > 10 and not killed_at:
                workers[0].kill()
                killed_at.append(progress.done)

        try:
            cluster.wait_for_workers(2, timeout=120)
            assert study(cluster=address, progress=kill_one) == in_one_process
            assert killed_at[0] < 1500
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_an_address_that_is_none_is_refused():
    pytest.importorskip("distributed")
    with pytest.raises(ullage.InputError, match="--cluster"):
        study(cluster="nonsense://127.0.0.1")

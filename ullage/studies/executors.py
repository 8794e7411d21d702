"""Where batches run: on worker processes or a Dask cluster, behind `concurrent.futures`."""

import contextlib
import signal
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass

from scenarios.errors import InputError

_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}
_CONNECT_SECONDS = 10


@dataclass(frozen=True)
class Backend:
    executor: Executor
    slots: Callable[[], int]
    """How many batches it can work on at once, now."""
    stop: Callable[[], object]
    """Ends the work under way and frees the processors."""


def _leave_ctrl_c_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def processes(count: int) -> Backend:
    """loky, unlike the standard pool, can kill its workers and never reruns the user's script."""
    import loky

    executor = loky.ProcessPoolExecutor(
        count, initializer=_leave_ctrl_c_to_the_parent, env=_ONE_THREAD
    )
    return Backend(executor, lambda: count, lambda: executor.shutdown(kill_workers=True))


def cluster(address: str) -> Backend:
    """Dask runs a lost worker's batches again elsewhere."""
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            "--cluster: Dask is not installed; install Ullage with its `cluster` extra"
        ) from error
    with contextlib.ExitStack() as stack:
        try:
            client = stack.enter_context(
                Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
            )
            client.wait_for_workers(1, timeout=6 * _CONNECT_SECONDS)
        except (OSError, ValueError) as error:
            raise InputError(
                f"--cluster {address}: no Dask scheduler with a worker answers there: {error}"
            ) from error
        return Backend(
            client.get_executor(pure=False),
            lambda: max(1, sum(client.nthreads().values())),
            stack.pop_all().close,
        )

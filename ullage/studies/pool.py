"""Do numbered pieces of work in batches, anywhere, and hand the results back in order.

Results are always added up one at a time in that order, so neither the size of the batches nor
the number of workers changes a bit of the answer.
"""

import os
import pickle
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future
from functools import lru_cache
from typing import Any, Self, TypeVar

from scenarios.errors import InputError
from ullage.studies import executors
from ullage.studies.options import Options

T = TypeVar("T")

_BATCH_SECONDS = 0.3
_LARGEST_BATCH = 2000
_WORTH_WORKERS_SECONDS = 4.0


@lru_cache(maxsize=2)
def _unpacked(packed: bytes) -> Callable[[int], Any]:
    work: Callable[[int], Any] = pickle.loads(packed)
    return work


def _run_batch(packed: bytes, numbers: range) -> tuple[list[Any], float]:
    work = _unpacked(packed)
    started = time.perf_counter()
    return [work(number) for number in numbers], time.perf_counter() - started


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """With `workers` left open, work starts here and moves to all cores if it proves long."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self._backend: executors.Backend | None = None
        self._spent = 0.0

    def __enter__(self) -> Self:
        if self.options.cluster:
            self._backend = executors.cluster(self.options.cluster)
        elif self.options.workers and self.options.workers > 1:
            self._backend = executors.processes(self.options.workers)
        return self

    def __exit__(self, *_: object) -> None:
        if self._backend is not None:
            self._backend.stop()

    def map(self, work: Callable[[int], T], numbers: range, stage: str) -> Iterator[T]:
        """`work(n)` for each number. The work must pickle, and depend on nothing but `n`."""
        told = -1.0
        for done, value in enumerate(self._results(work, numbers), 1):
            yield value
            if time.monotonic() - told > 0.1 or done == len(numbers):
                told = time.monotonic()
                self.options.tell(stage, done, len(numbers))

    def _results(self, work: Callable[[int], T], numbers: range) -> Iterator[T]:
        done, seconds = 0, 0.0
        while done < len(numbers) and self._backend is None:
            started = time.perf_counter()
            value = work(numbers[done])
            done, seconds = done + 1, seconds + time.perf_counter() - started
            yield value
            ahead = seconds / done * (len(numbers) - done)
            long = seconds > _BATCH_SECONDS and self._spent + ahead > _WORTH_WORKERS_SECONDS
            if long and self.options.workers is None and _cores() > 1:
                self._backend = executors.processes(_cores())
        self._spent += seconds
        if self._backend is not None and done < len(numbers):
            try:
                yield from _in_batches(self._backend, pickle.dumps(work), numbers[done:])
            except BrokenExecutor as error:
                raise InputError(
                    "--workers: a worker process died, perhaps for lack of memory; try fewer"
                ) from error


def _in_batches(backend: executors.Backend, packed: bytes, numbers: range) -> Iterator[Any]:
    pending: deque[Future[tuple[list[Any], float]]] = deque()
    size = 1
    while numbers or pending:
        slots = backend.slots()
        while numbers and len(pending) < 3 * slots:
            take = max(1, min(size, len(numbers) // (2 * slots)))
            pending.append(backend.executor.submit(_run_batch, packed, numbers[:take]))
            numbers = numbers[take:]
        values, seconds = pending.popleft().result()
        fitting = int(_BATCH_SECONDS * len(values) / max(seconds, 1e-6))
        size = max(1, min(fitting, 8 * len(values), _LARGEST_BATCH))
        yield from values

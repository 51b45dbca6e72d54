"""Do one job on each item of a stream in several processes, in order and in bounded memory."""

import multiprocessing
import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from multiprocessing.process import BaseProcess
from typing import Any, Generic, TypeVar

from slovoform.errors import Error
from slovoform.io import forking

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_WORKERS_ON_WINDOWS = 61
"""Windows cannot wait for more processes at once."""
_ITEMS_AHEAD_PER_WORKER = 2
"""One item to work on and one that waits, so no worker idles while the input is read."""
_job: list[Callable[[Any], Any]] = []
"""In a worker, this holds the job. It is sent once, and not with every item."""


def mapped(
    job: Callable[[Item], Result], items: Iterable[Item], jobs: int
) -> Generator[Result, None, None]:
    """Yield `job(item)` for each item, in order. Closing the generator ends the workers.

    Args:
        job: It must pickle, as must the items and the results.
        jobs: How many processes to use. With 1, the work is done in this one.

    Raises:
        Error: A worker was killed or died. The message says how.
    """
    if jobs == 1:
        yield from map(job, items)
        return
    if sys.platform == "win32":
        jobs = min(jobs, _MOST_WORKERS_ON_WINDOWS)
    workers = _WorkerPool(job, jobs)
    pending: deque[Future[Result]] = deque()
    try:
        workers.start()
        for item in items:
            pending.append(workers.submit(item))
            while pending and (len(pending) > _ITEMS_AHEAD_PER_WORKER * jobs or pending[0].done()):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenExecutor:
        workers.stop()
        raise Error(f"a worker process {forking.describe_exit(workers.exit_code())}") from None
    finally:
        workers.stop()


class _WorkerPool(Generic[Item, Result]):
    """The worker processes. They are forked where that is safe, and otherwise spawned afresh."""

    def __init__(self, job: Callable[[Item], Result], size: int) -> None:
        self._job = job
        self._size = size
        self._executor: ProcessPoolExecutor | None = None
        self._other_children = set(multiprocessing.active_children())
        self._processes: set[BaseProcess] = set()

    def start(self) -> None:
        """Start the workers."""
        with forking.single_threaded() as may_fork:
            context = multiprocessing.get_context("fork" if may_fork else "spawn")
            self._executor = ProcessPoolExecutor(
                self._size, context, initializer=_start_worker, initargs=(self._job,)
            )
            # The executor forks all its workers at its first task, which must fall in this block.
            self._executor.submit(_do_nothing)
        self._note_processes()

    def submit(self, item: Item) -> Future[Result]:
        """Hand an item to the next free worker."""
        assert self._executor
        future = self._executor.submit(_run_job, item)
        self._note_processes()
        return future

    def stop(self) -> None:
        """Drop the items that wait, and let the workers end."""
        if self._executor:
            self._executor.shutdown(cancel_futures=True)

    def exit_code(self) -> int | None:
        """Find the exit code of the worker that broke the pool, once the pool has stopped."""
        codes = {process.exitcode for process in self._processes}
        # The executor ends the other workers with SIGTERM, so any other code is the cause.
        for code in codes:
            if code not in (None, -signal.SIGTERM):
                return code
        if codes == {-signal.SIGTERM}:
            return -signal.SIGTERM
        return None

    def _note_processes(self) -> None:
        """Remember the workers, since the executor does not tell how one ended."""
        if len(self._processes) < self._size:
            self._processes |= set(multiprocessing.active_children()) - self._other_children


def _start_worker(job: Callable[[Any], Any]) -> None:
    """Keep the job in a new worker, and leave Ctrl-C for the parent to answer."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _job.append(job)


def _run_job(item: Any) -> Any:
    return _job[0](item)


def _do_nothing() -> None:
    pass

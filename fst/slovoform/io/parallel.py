"""Do one job on each item of a stream in several processes, in order and in bounded memory."""

import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from typing import Any, TypeVar

from slovoform.errors import Error

Item = TypeVar("Item")
Result = TypeVar("Result")
_MOST_ON_WINDOWS = 61
"""It cannot wait for more processes at once."""
_job: list[Callable[[Any], Any]] = []


def _adopt(job: Callable[[Any], Any]) -> None:
    """The job is sent once to each worker. Ctrl-C is for the parent to answer."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _job.append(job)


def _work(item: Any) -> Any:
    return _job[0](item)


def mapped(
    job: Callable[[Item], Result], items: Iterable[Item], jobs: int
) -> Generator[Result, None, None]:
    if jobs == 1:
        yield from map(job, items)
        return
    if sys.platform == "win32":
        jobs = min(jobs, _MOST_ON_WINDOWS)
    pool, pending = (
        ProcessPoolExecutor(jobs, initializer=_adopt, initargs=(job,)),
        deque[Future[Result]](),
    )
    try:
        for item in items:
            pending.append(pool.submit(_work, item))
            while pending and (len(pending) > 2 * jobs or pending[0].done()):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenExecutor:
        raise Error("a worker process was killed, perhaps for lack of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)

"""Do a job on another core, in a forked copy of this process.

Unlike multiprocessing, a fork needs no `__main__` guard, works in a daemonic worker, and takes
along whatever the job refers to. Only the result is pickled.
"""

import contextlib
import os
import pickle
import signal
import tempfile
import threading
import warnings
from collections.abc import Callable, Iterator
from typing import IO, Generic, NoReturn, TypeVar

Result = TypeVar("Result")


@contextlib.contextmanager
def started(job: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
    """Start the job, and give a function, to be called once, that waits for its result.

    Where there can be no second process, or it fails in any way, that function does the job
    itself, and so raises the job's own errors. Hence the job and the caller must not change what
    the other reads.
    """
    with contextlib.ExitStack() as stack:
        child = None
        if _may_fork():
            with contextlib.suppress(OSError):
                child = _Child(job, stack.enter_context(tempfile.TemporaryFile()))
                stack.callback(child.stop)
        yield child.result if child else job


def _may_fork() -> bool:
    """Another thread might hold a lock that the copy needs. That of a progress bar holds none."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    threads = [t for t in threading.enumerate() if not type(t).__module__.startswith("rich.")]
    return hasattr(os, "fork") and (cores or 1) > 1 and len(threads) == 1


class _Child(Generic[Result]):
    """Its result goes to a file, so that it need not wait with its memory until that is read."""

    def __init__(self, job: Callable[[], Result], file: IO[bytes]) -> None:
        self._job, self._file = job, file
        with warnings.catch_warnings():
            # Python counts the idle threads of numpy's linear algebra too.
            warnings.simplefilter("ignore", DeprecationWarning)
            self._pid = os.fork()
            if not self._pid:
                self._work()

    def _work(self) -> NoReturn:
        try:
            pickle.dump(self._job(), self._file, pickle.HIGHEST_PROTOCOL)
            self._file.flush()
        finally:
            os._exit(0)

    def result(self) -> Result:
        self._wait()
        self._file.seek(0)
        with contextlib.suppress(EOFError, pickle.UnpicklingError):
            result: Result = pickle.load(self._file)
            return result
        return self._job()

    def stop(self) -> None:
        if self._pid:
            with contextlib.suppress(ProcessLookupError):
                os.kill(self._pid, signal.SIGKILL)
            self._wait()

    def _wait(self) -> None:
        with contextlib.suppress(ChildProcessError):  # The program reaps its children itself.
            os.waitpid(self._pid, 0)
        self._pid = 0

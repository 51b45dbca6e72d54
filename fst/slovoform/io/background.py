"""Do a job on another core, in a forked copy of this process.

Unlike multiprocessing, a fork needs no `__main__` guard, works in a daemonic worker, and takes
along whatever the job refers to. Only the result is pickled. `forking` decides when it is safe.

    with background.started(count_words, "counting words") as wait_for_counts:
        rules = compile_rules()
        counts = wait_for_counts()
"""

import contextlib
import os
import pickle
import signal
import tempfile
import warnings
from collections.abc import Callable, Iterator
from typing import IO, Generic, NamedTuple, NoReturn, TypeVar

from slovoform.errors import Error
from slovoform.io import forking

Result = TypeVar("Result")


@contextlib.contextmanager
def started(job: Callable[[], Result], name: str) -> Iterator[Callable[[], Result]]:
    """Start a job, and yield a function, to be called once, that waits for its result.

    With one core, or where a fork is not safe, that function does the job in this process. It also
    redoes the job of a child that gave no result, and so raises the job's own errors. Hence neither
    the job nor the caller may change what the other reads. Leaving the block ends the child.

    Args:
        name: What a warning calls the job.

    Warns:
        RuntimeWarning: The child was killed or failed, and the job is being redone.
    """
    with contextlib.ExitStack() as stack:
        wait_for_result = job
        # With no room for a scratch file or a process, the job is done in place.
        with contextlib.suppress(OSError):
            if _core_count() > 1:
                file = stack.enter_context(tempfile.TemporaryFile())
                child = _ForkedJob(job, name, file)
                stack.callback(child.stop)
                if child.start():
                    wait_for_result = child.result
        yield wait_for_result


def _core_count() -> int:
    """Count the cores that this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _JobFailure(NamedTuple):
    """What a child writes in place of a result when its job raises an exception."""

    exception_name: str
    is_own_error: bool
    """Whether it is a `slovoform.Error`, which tells of the input and not of the child."""


class _ForkedJob(Generic[Result]):
    """A job that runs in a child process.

    Its result goes to a file and not a pipe, so the child can exit and free its memory at once.
    """

    def __init__(self, job: Callable[[], Result], name: str, file: IO[bytes]) -> None:
        self._job = job
        self._name = name
        self._file = file
        self._pid: int | None = None

    def start(self) -> bool:
        """Fork the child if that is safe, and tell whether it was."""
        with forking.single_threaded() as is_safe:
            if is_safe:
                pid = os.fork()
                if pid == 0:
                    self._run_in_child()
                self._pid = pid
        return is_safe

    def result(self) -> Result:
        """Wait for the child's result. If it gave none, say why and do the job here."""
        exit_code = self._wait()
        self._file.seek(0)
        try:
            outcome: Result | _JobFailure = pickle.load(self._file)
        except (EOFError, pickle.UnpicklingError):
            self._warn_of_redoing(forking.describe_exit(exit_code))
            return self._job()
        if not isinstance(outcome, _JobFailure):
            return outcome
        # A mistake in the input needs no warning: redoing the job raises it to the caller.
        if not outcome.is_own_error:
            self._warn_of_redoing(f"failed with {outcome.exception_name}")
        return self._job()

    def stop(self) -> None:
        """Kill the child, unless it has been waited for."""
        if self._pid is not None:
            with contextlib.suppress(ProcessLookupError):
                os.kill(self._pid, signal.SIGKILL)
            self._wait()

    def _run_in_child(self) -> NoReturn:
        """Write the job's outcome and exit. The child must never return to the parent's code."""
        exit_code = 1
        try:
            self._write(self._job())
            exit_code = 0
        except BaseException as error:
            self._write(_JobFailure(type(error).__name__, isinstance(error, Error)))
        finally:
            os._exit(exit_code)

    def _write(self, outcome: Result | _JobFailure) -> None:
        """Pickle an outcome, in place of any half-written one."""
        self._file.seek(0)
        self._file.truncate()
        pickle.dump(outcome, self._file, pickle.HIGHEST_PROTOCOL)
        self._file.flush()

    def _wait(self) -> int | None:
        """Wait for the child to end, and return its exit code if that can be known."""
        exit_code = None
        if self._pid is not None:
            with contextlib.suppress(ChildProcessError):  # The program reaps its children itself.
                _, status = os.waitpid(self._pid, 0)
                exit_code = os.waitstatus_to_exitcode(status)
        self._pid = None
        return exit_code

    def _warn_of_redoing(self, what_happened: str) -> None:
        message = (
            f"The process of the background job {self._name!r} {what_happened}. "
            "The job is being redone in the main process."
        )
        # The warning points at the line that asked for the result.
        warnings.warn(message, RuntimeWarning, stacklevel=3)

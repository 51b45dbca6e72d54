"""Decide whether this process may fork, and describe how a child process ended.

A fork copies only the thread that calls it. A lock that another thread holds at that moment stays
locked in the child for ever. So we fork only while the operating system counts exactly one thread.
Two kinds of thread can be stopped for that moment: the one that redraws our progress bar, and the
idle workers that OpenBLAS starts when numpy is imported. Any other thread rules the fork out.
"""

import contextlib
import os
import signal
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from slovoform.io import progress

if TYPE_CHECKING:
    import ctypes

_THREADS_FOLDER = Path("/proc/self/task")
"""Linux lists every thread here, native ones too. Where it is missing, we never fork."""
_MEMORY_MAP = Path("/proc/self/maps")
_OPENBLAS_SYMBOLS = ("blas_server_avail", "blas_num_threads", "blas_thread_shutdown_")

# The kernel lists a thread for a moment after it was joined, so we wait up to 0.1 s for it to go.
_EXIT_POLLS = 50
_SECONDS_BETWEEN_POLLS = 0.002


@contextlib.contextmanager
def single_threaded() -> Iterator[bool]:
    """Stop the threads that can be stopped, and yield whether the caller's is now the only one.

    Fork inside the block, and leave it soon: the progress bar stands still meanwhile.
    """
    with progress.paused():
        yield _become_single_threaded()


def thread_count() -> int | None:
    """Count this process's threads, native ones included. None means that the system cannot."""
    try:
        return len(list(_THREADS_FOLDER.iterdir()))
    except OSError:
        return None


def describe_exit(exit_code: int | None) -> str:
    """Say how a process ended, such as "was killed by SIGKILL".

    Args:
        exit_code: Its exit status, or minus the number of the signal that killed it, or None if
            that is not known.
    """
    if exit_code is None:
        return "ended unexpectedly"
    if exit_code >= 0:
        return f"exited with status {exit_code}"
    try:
        name = signal.Signals(-exit_code).name
    except ValueError:  # Most real-time signals have no name.
        name = f"signal {-exit_code}"
    if name == "SIGKILL":
        return "was killed by SIGKILL, perhaps for lack of memory"
    return f"was killed by {name}"


def _become_single_threaded() -> bool:
    """Stop OpenBLAS's workers if they are the only other threads, and tell whether none is left."""
    if not hasattr(os, "fork") or threading.active_count() > 1:
        return False
    count = thread_count()
    if count is None:
        return False
    if count == 1:
        return True
    libraries = _openblas_libraries()
    workers = sum(map(_openblas_worker_count, libraries))
    # A thread that we do not know may be using those workers, so then they are left alone.
    if not _thread_count_falls_to(1 + workers):
        return False
    for library in libraries:
        # OpenBLAS calls this itself before a fork, and starts new workers when it next needs them.
        library.blas_thread_shutdown_()
    return _thread_count_falls_to(1)


def _thread_count_falls_to(expected: int) -> bool:
    """Wait briefly for stopped threads to go, and tell whether `expected` threads remain."""
    for _ in range(_EXIT_POLLS):
        if thread_count() == expected:
            return True
        time.sleep(_SECONDS_BETWEEN_POLLS)
    return False


def _openblas_libraries() -> "list[ctypes.CDLL]":
    """Find the loaded copies of OpenBLAS that can be stopped. numpy and scipy each bring one."""
    try:
        import ctypes

        mappings = os.fsdecode(_MEMORY_MAP.read_bytes()).splitlines()
    except (ImportError, OSError):
        return []
    # A line ends in the path of the mapped file, and has no slash before that.
    paths = {line[line.find("/") :] for line in mappings if "openblas" in line.rpartition("/")[-1]}
    libraries = []
    for path in sorted(paths):
        with contextlib.suppress(OSError):
            library = ctypes.CDLL(path, mode=os.RTLD_NOLOAD)
            if all(hasattr(library, symbol) for symbol in _OPENBLAS_SYMBOLS):
                libraries.append(library)
    return libraries


def _openblas_worker_count(library: "ctypes.CDLL") -> int:
    """Count the threads that one copy of OpenBLAS is running."""
    import ctypes

    if not ctypes.c_int.in_dll(library, "blas_server_avail").value:
        return 0
    # Its own count includes the thread that calls it.
    return ctypes.c_int.in_dll(library, "blas_num_threads").value - 1

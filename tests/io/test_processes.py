"""Work goes to other processes only where a fork is safe, and a process that dies is reported.

The test runner has threads of its own, so each test here runs in a fresh interpreter.
"""

import ctypes
import io
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
import warnings
from pathlib import Path

import pytest

import slovoform
from slovoform.io import background, forking, parallel, progress

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux counts native threads")

threads_at_each_fork = []


def in_fresh_process(test):
    """Make a test run this file as a script, which then runs the test's own body."""
    if __name__ == "__main__":
        return test

    def run():
        environment = os.environ | {
            "OPENBLAS_NUM_THREADS": "2",
            "PYTHONPATH": str(Path(__file__).parents[1]),
        }
        command = [sys.executable, __file__, test.__name__]
        result = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr

    return run


def run_as_script(name):
    """Run a test as if on two cores. Any warning, or any fork beside a thread, fails it."""
    warnings.simplefilter("error")
    os.sched_getaffinity = lambda _: {0, 1}
    os.register_at_fork(before=lambda: threads_at_each_fork.append(forking.thread_count()))
    globals()[name]()
    assert set(threads_at_each_fork) <= {1}


def runs_elsewhere():
    with background.started(os.getpid, "getting the pid") as wait_for_pid:
        return wait_for_pid() != os.getpid()


def start_native_thread():
    """Start a thread that sleeps for ever, and that Python knows nothing of."""
    libc = ctypes.CDLL(None)
    assert libc.pthread_create(ctypes.byref(ctypes.c_ulong()), None, libc.pause, None) == 0
    assert threading.active_count() == 1


def warning_when_child(misbehave):
    """Run a job that goes wrong only in the child. Check that it is redone, and return why."""
    parent = os.getpid()

    def job():
        if os.getpid() != parent:
            misbehave()
        return "done"

    with pytest.warns(RuntimeWarning) as caught, background.started(job, "counting") as wait:
        assert wait() == "done"
    (warning,) = caught
    assert "job 'counting'" in str(warning.message)
    assert "being redone" in str(warning.message)
    return str(warning.message)


class Terminal(io.StringIO):
    def isatty(self):
        return True


# When a background job forks


@in_fresh_process
def test_a_job_runs_in_another_process():
    assert runs_elsewhere()


@in_fresh_process
def test_one_core_does_the_job_itself():
    os.sched_getaffinity = lambda _: {0}
    assert not runs_elsewhere()


@in_fresh_process
def test_a_python_thread_rules_a_fork_out():
    threading.Thread(target=time.sleep, args=[600], daemon=True).start()
    assert not runs_elsewhere()


@in_fresh_process
def test_a_native_thread_rules_a_fork_out():
    start_native_thread()
    assert not runs_elsewhere()


@in_fresh_process
def test_a_system_that_cannot_count_threads_is_not_forked():
    forking.thread_count = lambda: None
    assert not runs_elsewhere()


@in_fresh_process
def test_the_threads_of_numpy_are_stopped_and_come_back():
    import numpy as np

    matrix = np.ones((500, 500))
    threads_before = forking.thread_count()
    for _ in range(2):
        assert runs_elsewhere()
        assert (matrix @ matrix == 500).all()
        assert forking.thread_count() == threads_before


@in_fresh_process
def test_the_threads_of_numpy_are_left_alone_beside_an_unknown_thread():
    import numpy  # noqa: F401

    start_native_thread()
    threads_before = forking.thread_count()
    assert not runs_elsewhere()
    assert forking.thread_count() == threads_before


@in_fresh_process
def test_a_progress_bar_pauses_for_a_fork():
    sys.stderr = Terminal()
    try:
        with progress.shown("Working"):
            assert threading.active_count() == 2
            assert runs_elsewhere()
            assert threading.active_count() == 2
        assert threading.active_count() == 1
    finally:
        sys.stderr = sys.__stderr__


@in_fresh_process
def test_a_compile_uses_the_second_core_though_it_imports_numpy():
    from support import NOUN_ROWS, NOUNS, table

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "grammar.slovo").write_text(NOUNS, encoding="utf-8")
        Path(folder, "words.tsv").write_text(table(*NOUN_ROWS), encoding="utf-8")
        slovoform.compile(folder, Path(folder, "nouns.far"))
    assert "numpy" in sys.modules
    assert threads_at_each_fork


@in_fresh_process
def test_a_warning_about_the_fork_is_not_hidden():
    real_fork = os.fork

    def fork():
        warnings.warn("this process is multi-threaded", DeprecationWarning, stacklevel=1)
        return real_fork()

    os.fork = fork
    with pytest.warns(DeprecationWarning, match="multi-threaded"):
        assert runs_elsewhere()


@in_fresh_process
def test_a_fork_that_fails_leaves_the_job_in_place():
    def fork():
        raise BlockingIOError

    os.fork = fork
    assert not runs_elsewhere()


@in_fresh_process
def test_a_daemonic_worker_can_start_a_job():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(runs_elsewhere)


# How a background job ends


@in_fresh_process
def test_a_mistake_in_the_input_reaches_the_caller_with_no_warning():
    def job():
        raise slovoform.InputError("no such table")

    with (
        background.started(job, "testing") as wait,
        pytest.raises(slovoform.InputError, match="no such"),
    ):
        wait()


@in_fresh_process
def test_a_killed_child_is_reported_with_its_signal():
    assert "killed by SIGKILL" in warning_when_child(lambda: signal.raise_signal(signal.SIGKILL))
    assert "killed by SIGTERM" in warning_when_child(lambda: signal.raise_signal(signal.SIGTERM))


@in_fresh_process
def test_a_child_that_exits_is_reported_with_its_status():
    assert "exited with status 3" in warning_when_child(lambda: os._exit(3))


@in_fresh_process
def test_a_child_that_fails_is_reported_with_its_exception():
    def run_out_of_memory():
        raise MemoryError

    assert "failed with MemoryError" in warning_when_child(run_out_of_memory)


@in_fresh_process
def test_a_result_that_cannot_be_pickled_is_reported():
    with (
        pytest.warns(RuntimeWarning, match="'allocate_lock' failed with TypeError"),
        background.started(threading.Lock, "allocate_lock") as wait,
    ):
        assert not wait().locked()


@in_fresh_process
def test_a_program_that_reaps_its_own_children():
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    assert runs_elsewhere()
    assert "ended unexpectedly" in warning_when_child(lambda: signal.raise_signal(signal.SIGKILL))


@in_fresh_process
def test_leaving_early_ends_the_child():
    read_end, write_end = os.pipe()

    def job():
        os.write(write_end, str(os.getpid()).encode())
        time.sleep(600)

    with background.started(job, "testing"):
        child = int(os.read(read_end, 20))
    with pytest.raises(ProcessLookupError):
        os.kill(child, 0)


# The workers of --jobs


@in_fresh_process
def test_workers_are_forked_from_a_single_thread():
    import numpy  # noqa: F401

    assert list(parallel.mapped(abs, range(0, -20, -1), 2)) == list(range(20))
    assert len(threads_at_each_fork) == 2


@in_fresh_process
def test_workers_are_spawned_beside_another_thread():
    start_native_thread()
    assert list(parallel.mapped(abs, [-1, -2, -3], 2)) == [1, 2, 3]
    assert not threads_at_each_fork


@in_fresh_process
def test_a_worker_that_dies_is_reported():
    for job, item, message in [
        (signal.raise_signal, signal.SIGKILL, "killed by SIGKILL"),
        (signal.raise_signal, signal.SIGTERM, "killed by SIGTERM"),
        (os._exit, 3, "exited with status 3"),
    ]:
        with pytest.raises(slovoform.Error, match=message):
            list(parallel.mapped(job, [item], 2))


if __name__ == "__main__":
    run_as_script(sys.argv[1])

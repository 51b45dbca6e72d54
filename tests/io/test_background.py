import multiprocessing
import os
import signal
import threading
import time

import pytest

from slovoform.errors import InputError
from slovoform.io import background


@pytest.fixture
def alone(monkeypatch):
    """Two cores and one thread, whatever runs the tests."""
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1})
    monkeypatch.setattr(threading, "enumerate", lambda: [threading.current_thread()])


def runs_elsewhere():
    with background.started(os.getpid) as result:
        return result() != os.getpid()


def test_a_job_runs_in_another_process(alone):
    assert runs_elsewhere()


def test_one_core_does_the_job_itself(alone, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0})
    assert not runs_elsewhere()


def test_a_program_with_threads_is_not_forked(alone, monkeypatch):
    monkeypatch.setattr(threading, "enumerate", lambda: [threading.Thread(), threading.Thread()])
    assert not runs_elsewhere()


def test_a_daemonic_worker_can_start_a_job(alone):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(runs_elsewhere)


def test_the_error_of_a_job_reaches_the_caller(alone):
    def job():
        raise InputError("no such table")

    with background.started(job) as result, pytest.raises(InputError, match="no such table"):
        result()


def test_the_job_of_a_killed_process_is_done_again(alone):
    parent = os.getpid()

    def job():
        if os.getpid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)
        return "done"

    with background.started(job) as result:
        assert result() == "done"


def test_leaving_early_ends_the_process(alone):
    reading, writing = os.pipe()

    def job():
        os.write(writing, str(os.getpid()).encode())
        time.sleep(600)

    with background.started(job):
        child = int(os.read(reading, 20))
    os.close(reading), os.close(writing)
    with pytest.raises(ProcessLookupError):
        os.kill(child, 0)

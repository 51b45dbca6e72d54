"""Show the progress of long jobs on standard error."""

import contextlib
import contextvars
import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

Report = Callable[[str, float], None]
"""Takes what is being done now, and the share of the job that is finished."""
Counter = Callable[[Iterable[str]], Iterator[str]]
"""Passes blocks of text on, and reports how much has gone by."""

BYTES_PER_MB = 1e6
_SECONDS_BETWEEN_REDRAWS = 0.1


def silent(doing: str, share: float) -> None:
    """Take a report and show nothing."""


def part(report: Report, start: float, end: float) -> Report:
    """Make the report of a step that takes up this span of a larger job."""
    return lambda doing, share: report(doing, start + share * (end - start))


@contextlib.contextmanager
def shown(title: str) -> Iterator[Report]:
    """Show a job's progress: as a bar on a terminal, and as one line anywhere else."""
    if sys.stderr is None or not sys.stderr.isatty():
        print(f"{title}…", file=sys.stderr, flush=True)
        yield silent
        return
    from rich import console, progress

    bar = progress.Progress(
        progress.TextColumn(title, markup=False),
        progress.BarColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
        console=console.Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        auto_refresh=False,  # rich's own thread could not be paused for a fork.
    )
    with bar, _redrawing(bar.refresh):
        task = bar.add_task("", total=1.0)
        owner_pid = os.getpid()

        def report(doing: str, share: float) -> None:
            if os.getpid() != owner_pid:  # A job in a forked process leaves the terminal alone.
                return
            share = max(share, bar.tasks[0].completed)  # The bar never goes back.
            bar.update(task, description=doing, completed=share, refresh=True)

        yield report


@contextlib.contextmanager
def counting(title: str, paths: Sequence[str], to_file: bool) -> Iterator[Counter]:
    """Show how much of these files has been read, unless the results go to the same terminal.

    Args:
        to_file: Whether the results go to a file, and not to standard output.
    """
    total_bytes = sum(Path(path).stat().st_size for path in paths if Path(path).is_file())
    is_shown = sys.stderr.isatty() and (to_file or not sys.stdout.isatty())
    bytes_read = 0
    with shown(title) if is_shown else contextlib.nullcontext(silent) as report:

        def counted(blocks: Iterable[str]) -> Iterator[str]:
            nonlocal bytes_read
            for block in blocks:
                bytes_read += len(block.encode())
                share = min(bytes_read / total_bytes, 1.0) if total_bytes else 0.0
                report(f"{bytes_read / BYTES_PER_MB:.1f} MB", share)
                yield block

        yield counted


@contextlib.contextmanager
def paused() -> Iterator[None]:
    """End the threads that redraw the caller's bars, and start new ones after the block."""
    running = [redrawer for redrawer in _redrawers.get() if redrawer.is_running]
    for redrawer in running:
        redrawer.stop()
    try:
        yield
    finally:
        for redrawer in running:
            redrawer.start()


class _Redrawer:
    """A thread that redraws a bar, so that its clock runs between reports."""

    def __init__(self, redraw: Callable[[], None]) -> None:
        self._redraw = redraw
        self._should_stop = threading.Event()
        self._thread: threading.Thread | None = None

    @property
    def is_running(self) -> bool:
        return self._thread is not None

    def start(self) -> None:
        self._should_stop.clear()
        self._thread = threading.Thread(target=self._run, name="progress bar", daemon=True)
        self._thread.start()

    def stop(self) -> None:
        """End the thread, and wait until it has ended."""
        if self._thread:
            self._should_stop.set()
            self._thread.join()
            self._thread = None

    def _run(self) -> None:
        while not self._should_stop.wait(_SECONDS_BETWEEN_REDRAWS):
            self._redraw()


_redrawers = contextvars.ContextVar[tuple[_Redrawer, ...]]("redrawers", default=())
"""Those of the bars that the current thread is showing."""


@contextlib.contextmanager
def _redrawing(redraw: Callable[[], None]) -> Iterator[None]:
    """Call `redraw` at intervals during the block, in a thread that `paused` can stop."""
    redrawer = _Redrawer(redraw)
    redrawer.start()
    token = _redrawers.set((*_redrawers.get(), redrawer))
    try:
        yield
    finally:
        redrawer.stop()
        _redrawers.reset(token)

"""Progress of long jobs, shown on standard error."""

import contextlib
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

Report = Callable[[str, float], None]
"""Takes what is being done now, and the share of the job that is behind."""
Counter = Callable[[Iterable[str]], Iterator[str]]
"""Passes blocks of text on, and reports on them."""


def silent(doing: str, share: float) -> None:
    pass


def part(report: Report, start: float, end: float) -> Report:
    """The report of a step that takes up this span of a larger job."""
    return lambda doing, share: report(doing, start + share * (end - start))


@contextlib.contextmanager
def shown(title: str) -> Iterator[Report]:
    """A bar on a terminal, and one line anywhere else."""
    if sys.stderr is None or not sys.stderr.isatty():
        print(f"{title}…", file=sys.stderr, flush=True)
        yield silent
        return
    from rich import console, progress

    with progress.Progress(
        progress.TextColumn(title, markup=False),
        progress.BarColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
        console=console.Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task, owner = bar.add_task("", total=1.0), os.getpid()

        def report(doing: str, share: float) -> None:
            # A job in a forked process leaves the terminal alone, and the bar never goes back.
            if os.getpid() == owner:
                share = max(share, bar.tasks[0].completed)
                bar.update(task, description=doing, completed=share, refresh=True)

        yield report


@contextlib.contextmanager
def counting(title: str, paths: Sequence[str], to_file: bool) -> Iterator[Counter]:
    """Follows the reading of these files, unless the results go to the same terminal."""
    total = sum(Path(path).stat().st_size for path in paths if Path(path).is_file())
    is_shown = sys.stderr.isatty() and (to_file or not sys.stdout.isatty())
    done = 0
    with shown(title) if is_shown else contextlib.nullcontext(silent) as report:

        def counted(blocks: Iterable[str]) -> Iterator[str]:
            nonlocal done
            for block in blocks:
                done += len(block.encode())
                report(f"{done / 1e6:.1f} MB", min(done / total, 1.0) if total else 0.0)
                yield block

        yield counted

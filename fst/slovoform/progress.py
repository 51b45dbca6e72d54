"""Progress of long jobs, shown on standard error."""

import contextlib
import sys
from collections.abc import Callable, Iterator

Report = Callable[[str, float], None]
"""Takes what is being done now, and the share of the job that is behind."""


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
        task = bar.add_task("", total=1.0)
        yield lambda doing, share: bar.update(
            task, description=doing, completed=share, refresh=True
        )

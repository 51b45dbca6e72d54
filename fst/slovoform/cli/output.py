"""Results as tables, TSV or JSON Lines."""

import contextlib
import io
import json
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, TextIO

import click

from slovoform.errors import LimitError
from slovoform.io import files
from slovoform.io.tables import table_lines, write_table
from slovoform.lookup.walker import results
from slovoform.readings import Reading

_BAR = re.compile(r"\|(?=[\w\[\]]+=)")  # A table wraps features best at spaces.
Answer = tuple[str, Sequence[Reading]]
ASKED = "asked_layout"
"""Where the context notes --format, for a command that does not take it as a parameter."""


def choose(layout: str | None) -> str:
    return layout or asked() or ("table" if sys.stdout.isatty() else "tsv")


def asked() -> str | None:
    context = click.get_current_context(silent=True)
    return context.meta.get(ASKED) if context else None


def print_if_asked(column: str, values: Iterable[object]) -> None:
    """For a command that is silent unless it is given --format."""
    if asked():
        print_table([column], [[str(value)] for value in values], None)


@contextlib.contextmanager
def printing_to(target: str | None) -> Iterator[None]:
    """What is printed goes to the file, if one is named. An error leaves the old file."""
    if not target:
        yield
        return
    if target.lower().endswith((".xlsx", ".csv")):
        raise click.UsageError(f"only a list is copied to {target}; other results are TSV or JSON")
    verdict = None
    with files.replacing(target) as stream:
        text = io.TextIOWrapper(stream, encoding="utf-8", errors="replace", newline="")
        try:
            with contextlib.redirect_stdout(text):
                yield
        except click.exceptions.Exit as status:  # The report of a failed test is a result too.
            verdict = status
        finally:
            text.detach()
    if verdict:
        raise verdict


@contextlib.contextmanager
def lines_as_json() -> Iterator[None]:
    """Each line that is printed becomes an object with its `text`."""
    stream = _JsonLines(sys.stdout)
    text = io.TextIOWrapper(io.BufferedWriter(stream), encoding="utf-8", errors="replace")
    with text, contextlib.redirect_stdout(text):
        yield


class _JsonLines(io.RawIOBase):
    def __init__(self, target: TextIO) -> None:
        self._target, self._unfinished = target, b""

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        *lines, self._unfinished = (self._unfinished + bytes(data)).split(b"\n")
        for line in lines:
            record = {"text": line.decode(errors="replace").removesuffix("\r")}
            print(json.dumps(record, ensure_ascii=False), file=self._target, flush=True)
        return len(data)

    def close(self) -> None:
        if self._unfinished:
            self.write(b"\n")
        super().close()


def print_answers(answers: Iterable[Answer], layout: str, hidden: Sequence[str] = ()) -> None:
    if layout == "json":
        for word, readings in answers:
            print_json({"input": word, "results": [reading.as_json() for reading in readings]})
    else:
        lines = b"".join(results.tsv_rows(*answer) for answer in answers).decode().split("\n")
        rows = [["" if cell == "_" else cell for cell in line.split("\t")] for line in lines[:-1]]
        print_rows(results.COLUMNS, rows, layout, hidden)
    sys.stdout.flush()


def write_in_background(pieces: Iterable[bytes]) -> None:
    """Write each piece to standard output while the next is being made."""
    from concurrent.futures import ThreadPoolExecutor

    def write(piece: bytes) -> None:
        sys.stdout.buffer.write(piece)
        sys.stdout.buffer.flush()

    # A wider pipe spares most of the switching between us and its reader.
    with contextlib.suppress(ImportError, AttributeError, OSError):
        import fcntl

        fcntl.fcntl(sys.stdout.fileno(), fcntl.F_SETPIPE_SZ, 1 << 20)
    with ThreadPoolExecutor(1) as writer:
        writing = writer.submit(write, b"")
        for piece in pieces:
            writing.result()
            writing = writer.submit(write, piece)
        writing.result()


def print_json(value: object) -> None:
    print(json.dumps(value, ensure_ascii=False))


@contextlib.contextmanager
def skipping(word: str) -> Iterator[None]:
    """One word that is past a limit must not end the stream."""
    try:
        yield
    except LimitError as error:
        report_skipped(word, error)


def report_skipped(word: str, error: LimitError) -> None:
    print(f"Skipped {word[:40]!r}: {error}", file=sys.stderr)


def report_written(target: str) -> None:
    print(f"Wrote {target} ({Path(target).stat().st_size / 1e6:.1f} MB)", file=sys.stderr)


def print_table(
    columns: Sequence[str],
    rows: Sequence[Sequence[str]],
    layout: str | None,
    target: str | None = None,
) -> None:
    """As TSV it has a header and its empty cells stay empty, so that it can be read back."""
    if target and (layout or asked()) in ("json", "table"):
        with printing_to(target):
            print_rows(columns, rows, choose(layout))
    elif target:
        write_table(target, columns, rows)
    elif choose(layout) == "tsv":
        sys.stdout.writelines(table_lines([columns, *rows]))
    else:
        print_rows(columns, rows, choose(layout))


def print_rows(
    columns: Sequence[str], rows: Sequence[Sequence[str]], layout: str, hidden: Sequence[str] = ()
) -> None:
    """A table leaves out the columns that are hidden or empty; TSV keeps all, with _ for none."""
    if layout == "json":
        for row in rows:
            print_json(dict(zip(columns, row, strict=True)))
    elif layout == "tsv":
        sys.stdout.writelines("\t".join(cell or "_" for cell in row) + "\n" for row in rows)
    elif rows:
        from rich import box, console, table, text

        shown = [
            index
            for index, column in enumerate(columns)
            if column not in hidden and any(row[index] for row in rows)
        ]
        grid = table.Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for index in shown:
            wraps = max(len(row[index]) for row in rows) > 24
            grid.add_column(columns[index], overflow="fold", no_wrap=not wraps)
        for row in rows:
            grid.add_row(*(text.Text(_BAR.sub(" ", row[index])) for index in shown))
        console.Console().print(grid)

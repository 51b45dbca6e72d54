"""Print a command's results as a table, TSV or JSON Lines, and its notes to standard error."""

import contextlib
import io
import json
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, TextIO

import click

from slovoform.errors import LimitError
from slovoform.io import files
from slovoform.io.progress import BYTES_PER_MB
from slovoform.io.tables import table_lines, write_table
from slovoform.lookup.walker import results
from slovoform.readings import Reading

LAYOUTS = ["table", "tsv", "json"]
SHARED_LAYOUT = "shared_layout"
"""The key under which click's context keeps --format, if the command does not take it itself."""

_EMPTY_CELL = "_"
_BAR_BETWEEN_FEATURES = re.compile(r"\|(?=[\w\[\]]+=)")
_WIDEST_UNWRAPPED_CELL = 24
"""On a terminal a column of words never wraps, and one of longer cells may."""
_QUOTED_CHARACTERS = 40
"""A message quotes this much of a word that is past a limit, and so may be huge."""
_PIPE_BYTES = 1 << 20
"""The largest pipe that Linux grants an ordinary user by default."""


class Answer(NamedTuple):
    """One item of a command's input, with its results."""

    item: str
    readings: Sequence[Reading]


# The layout


def choose_layout(layout: str | None) -> str:
    """Return the layout that --format named: by default a table on a terminal, and else TSV."""
    if named := layout or shared_layout():
        return named
    return "table" if sys.stdout.isatty() else "tsv"


def shared_layout() -> str | None:
    """Return the value of the --format that `shared_options` added, if it was given."""
    context = click.get_current_context(silent=True)
    return context.meta.get(SHARED_LAYOUT) if context else None


# Where the results go


@contextlib.contextmanager
def printing_to(target: str | None) -> Iterator[None]:
    """Send what the block prints to a file, if one is named. An error leaves the old file."""
    if not target:
        yield
        return
    if target.lower().endswith((".xlsx", ".csv")):
        raise click.UsageError(f"only a list is copied to {target}; other results are TSV or JSON")
    requested_exit = None
    with files.replacing(target) as stream:
        text = io.TextIOWrapper(stream, encoding="utf-8", errors="replace", newline="")
        try:
            with contextlib.redirect_stdout(text):
                yield
        except click.exceptions.Exit as error:
            # The report of a failed test is a result too, so the exit waits until it is in place.
            requested_exit = error
        finally:
            text.detach()
    if requested_exit:
        raise requested_exit


def byte_stream(target: str | None) -> contextlib.AbstractContextManager[BinaryIO]:
    """Open a file to be replaced atomically, or else standard output."""
    if target:
        return files.replacing(target)
    return contextlib.nullcontext(sys.stdout.buffer)


@contextlib.contextmanager
def lines_as_json() -> Iterator[None]:
    """Turn each line that the block prints into a JSON object with its `text`."""
    stream = _JsonLineWriter(sys.stdout)
    text = io.TextIOWrapper(io.BufferedWriter(stream), encoding="utf-8", errors="replace")
    with text, contextlib.redirect_stdout(text):
        yield


class _JsonLineWriter(io.RawIOBase):
    """A stream that takes UTF-8, and prints each whole line of it as a JSON object."""

    def __init__(self, target: TextIO) -> None:
        self._target = target
        self._unfinished_line = b""

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        lines = (self._unfinished_line + bytes(data)).split(b"\n")
        self._unfinished_line = lines.pop()
        for line in lines:
            record = {"text": line.decode(errors="replace").removesuffix("\r")}
            print(json.dumps(record, ensure_ascii=False), file=self._target, flush=True)
        return len(data)

    def close(self) -> None:
        if self._unfinished_line:
            self.write(b"\n")
        super().close()


def write_in_background(pieces: Iterable[bytes]) -> None:
    """Write each piece to standard output while the next is being made."""
    from concurrent.futures import ThreadPoolExecutor

    def write(piece: bytes) -> None:
        sys.stdout.buffer.write(piece)
        sys.stdout.buffer.flush()

    _enlarge_output_pipe()
    with ThreadPoolExecutor(1) as writer:
        last_write = writer.submit(write, b"")
        for piece in pieces:
            last_write.result()
            last_write = writer.submit(write, piece)
        last_write.result()


def _enlarge_output_pipe() -> None:
    """Enlarge the pipe if the system can, which spares most switching between us and its reader."""
    with contextlib.suppress(ImportError, AttributeError, OSError):
        import fcntl

        fcntl.fcntl(sys.stdout.fileno(), fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


# Results


def print_json(value: object) -> None:
    """Print a value as one line of JSON."""
    print(json.dumps(value, ensure_ascii=False))


def print_answers(answers: Iterable[Answer], layout: str, hidden: Sequence[str] = ()) -> None:
    """Print a row for each reading, or in JSON an object for each item.

    Args:
        hidden: The columns that a table on a terminal leaves out.
    """
    if layout == "json":
        for item, readings in answers:
            print_json({"input": item, "results": [reading.as_json() for reading in readings]})
    else:
        print_rows(results.COLUMNS, _rows_of(answers), layout, hidden)
    sys.stdout.flush()


def print_doubted_answers(
    answers: Iterable[tuple[Answer, str | None]], layout: str, hidden: Sequence[str] = ()
) -> None:
    """Do as `print_answers` does, with each item's doubt in a last column or in a field."""
    rows = []
    for answer, reason in answers:
        if layout == "json":
            found = [reading.as_json() for reading in answer.readings]
            print_json({"input": answer.item, "results": found, "doubt": reason})
        else:
            rows += [[*row, reason or ""] for row in _rows_of([answer])]
    print_rows([*results.COLUMNS, "doubt"], rows, layout, hidden)
    sys.stdout.flush()


def _rows_of(answers: Iterable[Answer]) -> list[list[str]]:
    """Make the cells of readings from the walker's own TSV, so that all commands agree."""
    tsv = b"".join(results.tsv_rows(item, readings) for item, readings in answers).decode()
    lines = tsv.split("\n")[:-1]
    return [["" if cell == _EMPTY_CELL else cell for cell in line.split("\t")] for line in lines]


def print_table(
    columns: Sequence[str],
    rows: Sequence[Sequence[str]],
    layout: str | None,
    target: str | None = None,
) -> None:
    """Print a whole table, or write it to `target`, where the default layout is TSV.

    As TSV it has a header and its empty cells stay empty, so that it can be read back.
    """
    if target and (layout or shared_layout()) not in ("json", "table"):
        write_table(target, columns, rows)
        return
    layout = choose_layout(layout)
    with printing_to(target):
        if layout == "tsv":
            sys.stdout.writelines(table_lines([columns, *rows]))
        else:
            print_rows(columns, rows, layout)


def print_if_asked(column: str, values: Iterable[object]) -> None:
    """Print a table of one column, for a command that is silent unless it is given --format."""
    if shared_layout():
        print_table([column], [[str(value)] for value in values], None)


def print_rows(
    columns: Sequence[str], rows: Sequence[Sequence[str]], layout: str, hidden: Sequence[str] = ()
) -> None:
    """Print some rows of a stream. As TSV they have no header, and `_` in each empty cell.

    Args:
        hidden: The columns that a table on a terminal leaves out, besides the empty ones.
    """
    if layout == "json":
        for row in rows:
            print_json(dict(zip(columns, row, strict=True)))
    elif layout == "tsv":
        lines = ("\t".join(cell or _EMPTY_CELL for cell in row) + "\n" for row in rows)
        sys.stdout.writelines(lines)
    elif rows:
        _print_for_terminal(columns, rows, hidden)


def _print_for_terminal(
    columns: Sequence[str], rows: Sequence[Sequence[str]], hidden: Sequence[str]
) -> None:
    """Print aligned columns under their titles."""
    from rich import box, console, table, text

    grid = table.Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    shown_indexes = []
    for index, column in enumerate(columns):
        width = max(len(row[index]) for row in rows)
        if width and column not in hidden:
            shown_indexes.append(index)
            grid.add_column(column, overflow="fold", no_wrap=width <= _WIDEST_UNWRAPPED_CELL)
    for row in rows:
        # Features wrap best with spaces between them.
        cells = [_BAR_BETWEEN_FEATURES.sub(" ", row[index]) for index in shown_indexes]
        grid.add_row(*map(text.Text, cells))
    console.Console().print(grid)


# Notes


@contextlib.contextmanager
def skipping(word: str) -> Iterator[None]:
    """Report a word that is past a limit and go on, since one word must not end a stream."""
    try:
        yield
    except LimitError as error:
        report_skipped(word, error)


def report_skipped(word: str, error: LimitError) -> None:
    """Say that a word was past a limit."""
    print(f"Skipped {word[:_QUOTED_CHARACTERS]!r}: {error}", file=sys.stderr)


def report_written(target: str) -> None:
    """Say that a file was written, and how large it is."""
    print(f"Wrote {target} ({megabytes(target)} MB)", file=sys.stderr)


def megabytes(path: files.StrPath) -> str:
    """Return the size of a file in megabytes, such as "29.7"."""
    return f"{Path(path).stat().st_size / BYTES_PER_MB:.1f}"

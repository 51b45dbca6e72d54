"""The one way in for users' text files, and the one way out for what we write."""

import contextlib
import csv
import itertools
import os
import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import BinaryIO, NamedTuple

from slovoform.errors import Error, GrammarError, InputError, Place, Problem, suggest
from slovoform.io.decoding import read_blocks

StrPath = str | os.PathLike[str]

_GUARDED = re.compile("'*[-=+@#]")


def read_file_blocks(
    path: StrPath, encoding: str | None = None, verbatim: bool = False
) -> Iterator[str]:
    """Blocks of whole lines. A workbook gives the rows of the sheet that it opens at, as TSV."""
    try:
        with Path(path).open("rb") as stream:
            if stream.peek(2).startswith(b"PK\3\4") and _is_workbook(path):
                from slovoform.io import workbooks

                yield "".join(map(_sheet_line, workbooks.read_rows(path)))
            else:
                yield from read_blocks(stream, os.fspath(path), encoding, verbatim)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def _is_workbook(path: StrPath) -> bool:
    import zipfile

    if Path(path).is_file():
        with contextlib.suppress(zipfile.BadZipFile), zipfile.ZipFile(path) as package:
            return "xl/workbook.xml" in package.namelist()
    return Path(path).suffix.lower() in (".xlsx", ".xlsm")


def _sheet_line(row: Sequence[str]) -> str:
    return "\t".join(_quoted(" ".join(cell.split())) for cell in row) + "\n"


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if '"' in cell or "\t" in cell else cell


def read_bytes(path: StrPath) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def read_lines(path: StrPath, encoding: str | None = None) -> list[str]:
    text = "".join(read_file_blocks(path, encoding))
    return unicodedata.normalize("NFC", text).split("\n")[:-1]


class Row(NamedTuple):
    """A row of a table. Every known column has a cell, which may be empty."""

    place: Place
    cells: dict[str, str]


def read_table(path: StrPath, required: Sequence[str], optional: Sequence[str] = ()) -> list[Row]:
    """Read a table with a header row. Lines above the header and `#` lines are skipped."""
    return table_in(read_lines(path), os.fspath(path), required, optional)


def table_in(
    text: Iterable[str], name: str, required: Sequence[str], optional: Sequence[str] = ()
) -> list[Row]:
    """The same, from the lines of a file of this name."""
    known, lines = [*required, *optional, "note"], _filled_lines(text, name)
    for index, (place, line) in enumerate(lines):
        for delimiter in "\t;,":
            header = [cell.lower() for cell in _cells(line, delimiter)]
            if set(required) <= set(header):
                return _rows(lines[index + 1 :], delimiter, header, place, known)
    hint = f"Start the table with a row that names its columns: {', '.join(required)}."
    raise GrammarError([Problem(Place(name, 1), "the table has no header", hint)])


def read_rows(
    path: StrPath, encoding: str | None = None, delimiters: str = "\t;,"
) -> Iterator[tuple[Place, list[str]]]:
    """Read a table that has no header. Its delimiter is the first that the most lines hold."""
    lines = _filled_lines(read_lines(path, encoding), os.fspath(path))
    delimiter = max(delimiters, key=lambda delimiter: sum(delimiter in line for _, line in lines))
    return ((place, _cells(line, delimiter)) for place, line in lines)


def read_word_list(path: StrPath, header: str) -> list[tuple[Place, str]]:
    """The words of a file with one in each line, or nothing if it has more columns.

    Numbering and counts are no columns.
    """
    from slovoform.io import word_lists

    words = []
    for place, cells in read_rows(path):
        filled = [word_lists.unframed(cell) for cell in cells if cell]
        if len(filled) > 1:
            filled = [cell for cell in filled if not cell.rstrip(".)").isdecimal()]
        if len(filled) > 1:
            return []
        words += [(place, word) for word in filled]
    start = next((n + 1 for n, (_, word) in enumerate(words[:3]) if word.lower() == header), 0)
    return words[start:]


def _filled_lines(lines: Iterable[str], name: str) -> list[tuple[Place, str]]:
    return [
        (Place(name, number), line)
        for number, line in enumerate(lines, 1)
        if line.strip("\t;, ") and not line.lstrip('" ').startswith("#")
    ]


def _cells(line: str, delimiter: str) -> list[str]:
    cells = line.split(delimiter)
    if '"' in line:
        with contextlib.suppress(csv.Error):
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    cells = [cell.strip() for cell in cells]
    return [cell[1:] if cell[:1] == "'" and _GUARDED.match(cell) else cell for cell in cells]


def _rows(
    lines: Iterable[tuple[Place, str]],
    delimiter: str,
    header: list[str],
    header_place: Place,
    known: list[str],
) -> list[Row]:
    problems = []
    for column in filter(None, header):
        if header.count(column) > 1 and column in known:
            problems.append(Problem(header_place, f"two columns are {column!r}", "Remove one."))
        elif column not in known:
            if hint := suggest(column, known, otherwise=" ").strip():
                problems.append(Problem(header_place, f"unknown column {column!r}", hint))
            else:
                message = f"the column {column!r} is passed over. Known ones: {', '.join(known)}"
                warnings.warn(f"{header_place}: {message}", stacklevel=1)
    rows = []
    for place, line in lines:
        cells = _cells(line, delimiter)
        if any(cells[len(header) :]):
            message = f"the row has {len(cells)} cells under {len(header)} columns"
            problems.append(Problem(place, message, "Remove the extra ones."))
        if any(cells):
            rows.append(
                Row(place, dict.fromkeys(known, "") | dict(zip(header, cells, strict=False)))
            )
    if problems:
        raise GrammarError(problems)
    return rows


def table_lines(rows: Iterable[Sequence[str]]) -> Iterator[str]:
    """TSV in which no cell reads as a spreadsheet's formula. Our readers undo the guard."""
    for row in rows:
        cells = (f"'{cell}" if _GUARDED.match(cell) else cell for cell in row)
        yield "\t".join(map(_quoted, cells)) + "\n"


def write_table(path: StrPath, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    with replacing(path) as stream:
        stream.writelines(line.encode() for line in table_lines(itertools.chain([columns], rows)))


def write_text(path: StrPath, text: str) -> None:
    with replacing(path) as stream:
        stream.write(text.encode())


@contextlib.contextmanager
def replacing(path: StrPath) -> Iterator[BinaryIO]:
    """Write a file beside `path`, and put it in place only once it is whole."""
    target = Path(path)
    scratch = target.parent / f".{target.name}.{os.urandom(6).hex()}.part"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with scratch.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        scratch.replace(target)
    except OSError as error:
        raise Error(f"cannot write {target}: {error.strerror}") from None
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()

"""Read users' text files in any encoding, and write files atomically."""

import contextlib
import os
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

from slovoform.errors import Error, InputError
from slovoform.io.decoding import ZIP_SIGNATURE, read_blocks

StrPath = str | os.PathLike[str]

_RANDOM_NAME_BYTES = 6
"""Enough that two writers of one file never pick the same scratch name."""


def read_file_blocks(
    path: StrPath, encoding: str | None = None, verbatim: bool = False
) -> Iterator[str]:
    """Read a file in blocks of whole lines. `decoding.read_blocks` describes the arguments.

    A workbook gives the rows of the sheet that it opens at, as TSV.

    Raises:
        InputError: The file cannot be read, or is not text.
    """
    try:
        with Path(path).open("rb") as stream:
            is_zip = stream.peek(len(ZIP_SIGNATURE)).startswith(ZIP_SIGNATURE)
            if is_zip and _is_workbook(path):
                from slovoform.io import workbooks

                yield "".join(map(_tsv_line, workbooks.read_rows(path)))
            else:
                yield from read_blocks(stream, os.fspath(path), encoding, verbatim)
    except OSError as error:
        raise _unreadable(path, error) from None


def read_lines(path: StrPath, encoding: str | None = None) -> list[str]:
    """Read a text file's lines, in Unicode's composed form (NFC) and without their line ends."""
    text = "".join(read_file_blocks(path, encoding))
    # The last line ends in a newline too, so nothing follows it.
    return unicodedata.normalize("NFC", text).split("\n")[:-1]


def read_bytes(path: StrPath) -> bytes:
    """Read a whole file, or raise an InputError that says why it cannot be read."""
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise _unreadable(path, error) from None


def write_text(path: StrPath, text: str) -> None:
    """Write a file in UTF-8, atomically."""
    with replacing(path) as stream:
        stream.write(text.encode())


@contextlib.contextmanager
def replacing(path: StrPath) -> Iterator[BinaryIO]:
    """Yield a stream to a scratch file, which replaces `path` only if the block succeeds.

    Raises:
        Error: The file or its folder cannot be written.
    """
    target = Path(path)
    scratch = target.parent / f".{target.name}.{os.urandom(_RANDOM_NAME_BYTES).hex()}.part"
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


def quoted(cell: str) -> str:
    """Write a cell for TSV: in quotes if it holds a quotation mark or a tab."""
    if '"' in cell or "\t" in cell:
        return '"' + cell.replace('"', '""') + '"'
    return cell


def _unreadable(path: StrPath, error: OSError) -> InputError:
    return InputError(f"cannot read {path}: {error.strerror}")


def _is_workbook(path: StrPath) -> bool:
    """Tell whether a zip file is a workbook. A pipe or a damaged file is judged by its name."""
    import zipfile

    if Path(path).is_file():
        with contextlib.suppress(zipfile.BadZipFile), zipfile.ZipFile(path) as package:
            return "xl/workbook.xml" in package.namelist()
    return Path(path).suffix.lower() in (".xlsx", ".xlsm")


def _tsv_line(row: Sequence[str]) -> str:
    """Write a sheet's row as one line. A line break within a cell becomes a space."""
    cells = [" ".join(cell.split()) for cell in row]
    return "\t".join(map(quoted, cells)) + "\n"

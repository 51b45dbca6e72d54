"""The one way in for users' text files, and the one way out for what we write."""

import contextlib
import os
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

from slovoform.errors import Error, InputError
from slovoform.io.decoding import read_blocks

StrPath = str | os.PathLike[str]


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
    return "\t".join(quoted(" ".join(cell.split())) for cell in row) + "\n"


def quoted(cell: str) -> str:
    """A cell as TSV writes it."""
    return '"' + cell.replace('"', '""') + '"' if '"' in cell or "\t" in cell else cell


def read_bytes(path: StrPath) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def read_lines(path: StrPath, encoding: str | None = None) -> list[str]:
    text = "".join(read_file_blocks(path, encoding))
    return unicodedata.normalize("NFC", text).split("\n")[:-1]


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

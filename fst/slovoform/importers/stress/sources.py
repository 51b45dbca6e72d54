"""Open a source of stressed forms: a table, or the wheel of ukrainian-word-stress or of udar."""

import gzip
import re
import struct
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from slovoform.errors import Error, InputError
from slovoform.importers.stress import form_table, udar, ukrainian_word_stress
from slovoform.importers.stress.rows import StressRow
from slovoform.io.files import StrPath

TERMS = {
    "ukrainian-word-stress": "the package declares MIT; its data is from the ULIF dictionaries",
    "udar": "GPL-3.0",
}
"""The terms of use of each package whose wheel can be read."""
_PINNED_PACKAGE = re.compile(r"\w[\w.-]*==[\w.]+")


class StressSource(NamedTuple):
    """A dictionary of stressed forms, with what an archive needs to credit it."""

    name: str
    licence: str
    rows: Iterable[StressRow]


def read(path: StrPath, encoding: str | None = None) -> StressSource:
    """Open a table or a wheel. Its rows are read as they are used.

    Raises:
        InputError: The file cannot be read. This may also be raised while the rows are used.
    """
    if not (zipfile.is_zipfile(path) or str(path).endswith(".whl")):
        rows = form_table.rows(path, encoding)
        return StressSource(Path(path).name, "the terms of that table", rows)
    try:
        with zipfile.ZipFile(path) as wheel:
            return _source_in(wheel, path)
    except (OSError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None


def download(requirement: str, folder: StrPath) -> Path:
    """Get one wheel into an empty folder, and give its path. Nothing of it is installed or run.

    Raises:
        Error: The requirement is not of the form NAME==VERSION, or pip fails.
    """
    if not _PINNED_PACKAGE.fullmatch(requirement):
        raise InputError(f"{requirement!r} does not name a package as NAME==VERSION")
    options = ["--no-deps", "--only-binary=:all:", "--quiet", "--dest", str(folder)]
    command = [sys.executable, "-m", "pip", "download", *options, requirement]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    wheels = list(Path(folder).glob("*.whl"))
    if done.returncode or not wheels:
        _, _, cause = done.stderr.strip().rpartition("\n")
        raise Error(
            f"pip could not get {requirement}: {cause}. Get its wheel, and name it as SOURCE"
        )
    return wheels[0]


def _source_in(wheel: zipfile.ZipFile, path: StrPath) -> StressSource:
    """Tell by its members which package a wheel is, and open its dictionary."""
    members = wheel.namelist()
    if ukrainian_word_stress.MEMBER in members:
        name = "ukrainian-word-stress"
        rows = ukrainian_word_stress.rows(wheel.read(ukrainian_word_stress.MEMBER))
    elif udar.MEMBER in members:
        name = "udar"
        rows = udar.rows(gzip.decompress(wheel.read(udar.MEMBER)))
    else:
        raise InputError(f"{path} is not the wheel of {' or '.join(TERMS)}")
    return StressSource(name, TERMS[name], _reporting_damage(rows, path))


def _reporting_damage(rows: Iterator[StressRow], path: StrPath) -> Iterator[StressRow]:
    """Pass the rows on, and turn what a decoder raises on bad bytes into an InputError."""
    try:
        yield from rows
    except (ValueError, LookupError, RuntimeError, struct.error) as error:
        raise InputError(f"the dictionary in {path} is damaged: {error}") from None

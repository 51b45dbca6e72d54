"""Keep the cache small: drop superseded builds, then those that have been unused the longest.

Each source, such as a grammar's folder, has a note that names the archive last made of it.
"""

import contextlib
import os
import warnings
from pathlib import Path
from typing import NamedTuple

from slovoform.archive import mapping
from slovoform.errors import Error
from slovoform.io import files

DEFAULT_MEGABYTES = 500
"""There is room in this for some fifteen archives as large as that of `uk`."""
NOTE = ".latest"
"""The suffix of a note's file, which is touched whenever its archive is used."""
_MEGABYTE = 1e6


class Note(NamedTuple):
    """What the cache remembers of one source. Its file has a line for each field."""

    archive: str = ""
    """The name of a file in the cache, or the whole path of one in a data wheel."""
    stamp: str = ""
    """The file's size and times, when it was last verified."""


class _CachedArchive(NamedTuple):
    """An archive that may be evicted."""

    path: Path
    notes: list[Path]
    """The notes that name it. With none, it is superseded."""
    last_used: float
    size: int
    """In bytes, with that of any store beside it."""


def read_note(path: Path) -> Note:
    """Read a note. One that is missing or unreadable is empty."""
    with contextlib.suppress(OSError, ValueError):
        lines = path.read_text(encoding="utf-8").split("\n")
        return Note(*lines[: len(Note._fields)])
    return Note()


def write_note(path: Path, note: Note) -> None:
    """Write a note if that can be done. A cache that cannot be written is still good to read."""
    with contextlib.suppress(Error, UnicodeError):
        files.write_text(path, "\n".join(note))


def tidy(folder: Path) -> None:
    """Remove the superseded archives, and then the least recently used while there are too many.

    An archive that is in use is left for another time. So is all the rest, if another process
    removes a file meanwhile.
    """
    with contextlib.suppress(OSError):
        archives = _archives_in(folder)
        excess = sum(archive.size for archive in archives) - _most_bytes()
        archives.sort(key=lambda archive: (bool(archive.notes), archive.last_used))
        for archive in archives:
            is_unwanted = not archive.notes or excess > 0
            if is_unwanted and mapping.remove_if_idle(archive.path):
                excess -= archive.size
                _remove_files_beside(archive)


def _archives_in(folder: Path) -> list[_CachedArchive]:
    """List the archives of the cache that may be evicted."""
    notes_by_archive: dict[str, list[Path]] = {}
    for path in folder.glob(f"*{NOTE}"):
        notes_by_archive.setdefault(read_note(path).archive, []).append(path)
    archives = []
    for path in folder.glob("*.far"):
        # A hidden file is still being written. One that is not lean is never mapped, so no lock
        # would show that it is in use, and a pickle may name it.
        if path.name.startswith(".") or not mapping.is_lean(path):
            continue
        notes = notes_by_archive.get(path.name, [])
        last_used = max(file.stat().st_mtime for file in [path, *notes])
        size = sum(file.stat().st_size for file in [path, _store_beside(path)] if file.exists())
        archives.append(_CachedArchive(path, notes, last_used, size))
    return archives


def _store_beside(archive: Path) -> Path:
    """Name the store that the workbench may have made for an archive."""
    return archive.with_suffix(".db")


def _remove_files_beside(archive: _CachedArchive) -> None:
    """Remove the store, the lock and the notes of an archive that is gone."""
    lock = archive.path.with_suffix(".lock")
    for path in [_store_beside(archive.path), lock, *archive.notes]:
        path.unlink(missing_ok=True)


def _most_bytes() -> float:
    """Find how large the cache may be."""
    text = os.environ.get("SLOVOFORM_CACHE_SIZE") or str(DEFAULT_MEGABYTES)
    try:
        return float(text) * _MEGABYTE
    except ValueError:
        message = f"SLOVOFORM_CACHE_SIZE is {text!r}, not a number of megabytes, and is ignored"
        warnings.warn(message, stacklevel=1)
        return DEFAULT_MEGABYTES * _MEGABYTE

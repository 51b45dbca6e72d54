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
NOTE = ".latest"


class Note(NamedTuple):
    archive: str = ""
    """The name of a file in the cache, or the whole path of one in a data wheel."""
    stamp: str = ""
    """The file's size and times, when it was last verified."""


def read_note(path: Path) -> Note:
    with contextlib.suppress(OSError, ValueError):
        return Note(*path.read_text(encoding="utf-8").split("\n")[:2])
    return Note()


def write_note(path: Path, note: Note) -> None:
    """A cache that cannot be written is still good for reading, so this never fails."""
    with contextlib.suppress(Error, UnicodeError):
        files.write_text(path, "\n".join(note))


def tidy(folder: Path) -> None:
    """An archive that no note names is superseded. One that is in use is left for another time."""
    with contextlib.suppress(OSError):
        notes: dict[str, list[Path]] = {}
        for path in folder.glob(f"*{NOTE}"):
            notes.setdefault(read_note(path).archive, []).append(path)
        # Files in format 1 are left alone: pickles of their release name them, and hold no lock.
        archives = [
            path
            for path in folder.glob("*.far")
            if mapping.is_lean(path) and not path.name.startswith(".")
        ]
        last_used = {
            path: max(own.stat().st_mtime for own in [path, *notes.get(path.name, ())])
            for path in archives
        }
        sizes = {path: sum(own.stat().st_size for own in _belongings(path)) for path in archives}
        excess = sum(sizes.values()) - _bound()
        for path in sorted(archives, key=lambda path: (path.name in notes, last_used[path])):
            if (excess > 0 or path.name not in notes) and mapping.remove_if_idle(path):
                excess -= sizes[path]
                for own in [
                    *_belongings(path),
                    path.with_suffix(".lock"),
                    *notes.get(path.name, ()),
                ]:
                    own.unlink(missing_ok=True)


def _belongings(archive: Path) -> list[Path]:
    """The archive, and the store that the workbench may have made beside it."""
    return [path for path in (archive, archive.with_suffix(".db")) if path.exists()]


def _bound() -> float:
    text = os.environ.get("SLOVOFORM_CACHE_SIZE") or str(DEFAULT_MEGABYTES)
    try:
        return float(text) * 1e6
    except ValueError:
        message = f"SLOVOFORM_CACHE_SIZE is {text!r}, not a number of megabytes, and is passed over"
        warnings.warn(message, stacklevel=1)
        return DEFAULT_MEGABYTES * 1e6

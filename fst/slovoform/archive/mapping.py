"""Map the lean archives of the cache and of data wheels, and know when one is in use."""

import contextlib
import mmap
import os
import sys
from pathlib import Path
from typing import BinaryIO

from slovoform.archive import reader
from slovoform.archive.reader import Archive
from slovoform.errors import ArchiveError
from slovoform.io import far

if sys.platform != "win32":
    import fcntl

_LEAN_START = far.STTABLE_HEADER + far.spelt_key(reader.CHECKSUM)
"""The first bytes of every lean archive, and of no other."""


def is_lean(path: Path) -> bool:
    """Tell by its first bytes whether a file is a lean archive. An unreadable one is not."""
    with contextlib.suppress(OSError), path.open("rb") as stream:
        return stream.read(len(_LEAN_START)) == _LEAN_START
    return False


def mapped(path: Path, *, verify: bool) -> Archive:
    """Open an archive in place. `remove_if_idle` spares its file for as long as it is mapped.

    Raises:
        ArchiveError: The file is missing, empty or damaged.
    """
    try:
        with path.open("rb") as stream:
            data = _lock_and_map(stream, path)
    except OSError as error:
        raise ArchiveError(f"cannot open {path}: {error.strerror}") from None
    except ValueError:
        raise ArchiveError(f"{path} is empty") from None
    return Archive(path, verify=verify, data=memoryview(data))


def _lock_and_map(stream: BinaryIO, path: Path) -> mmap.mmap:
    """Map an open file for reading, under a shared lock that lasts as long as the map."""
    if sys.platform == "win32":
        return mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ)
    with contextlib.suppress(OSError):  # Some file systems have no locks.
        fcntl.flock(stream, fcntl.LOCK_SH)
    # Another process may have evicted the file between its opening and its locking.
    if not os.fstat(stream.fileno()).st_nlink:
        raise ArchiveError(f"{path} has just been removed")
    # One call for all the pages costs far less than a fault for each.
    flags = mmap.MAP_SHARED | getattr(mmap, "MAP_POPULATE", 0)
    return mmap.mmap(stream.fileno(), 0, flags, mmap.PROT_READ)


def remove_if_idle(path: Path) -> bool:
    """Remove a file unless some process has it mapped. Tell whether it was removed."""
    try:
        if sys.platform == "win32":
            path.unlink()  # Windows itself refuses while the file is mapped.
        else:
            with path.open("rb") as stream:
                fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
                path.unlink()
    except OSError:
        return False
    return True

"""Open an archive that a user names, so that nothing done to the file later can harm lookup."""

import functools
from pathlib import Path

from slovoform.archive import cache, mapping, wheels
from slovoform.archive.reader import Archive
from slovoform.errors import ArchiveError, Error
from slovoform.io import files
from slovoform.io.files import StrPath

_WORTH_SHARING = 4_000_000
"""Each process may as well hold its own copy of a file with fewer bytes than this."""


def open_archive(path: StrPath) -> Archive:
    """Open an archive in the way that suits its file.

    Files of the cache and of data wheels are mapped in place. Anyone may overwrite another, so it
    is read into memory if it is small, and else mapped from a lean copy in the cache.

    Raises:
        ArchiveError: The file is missing, damaged, foreign or in a newer format.
    """
    path = Path(path).absolute()
    is_managed = path.parent == cache.folder() or wheels.holds(path)
    if is_managed and mapping.is_lean(path):
        return cache.opened(path)
    try:
        size = path.stat().st_size
        stamp = cache.stamp_of(path)
    except OSError as error:
        raise ArchiveError(f"cannot open {path}: {error.strerror}") from None
    if size < _WORTH_SHARING:
        return Archive(path)
    return _open_lean_copy(path, size, stamp)


def _open_lean_copy(path: Path, size: int, stamp: str) -> Archive:
    """Open a lean copy of a file: from the cache, or in memory if the cache cannot be written."""

    @functools.cache  # If writing fails, the copy is not made a second time.
    def lean_bytes() -> bytes:
        from slovoform.archive.writer import lean_copy

        return lean_copy(Archive(path))

    def write_copy(output: Path) -> None:
        data = lean_bytes()
        with files.replacing(output) as stream:
            stream.write(data)

    try:
        archive = cache.fetch(cache.path_for_copy(path, stamp), write_copy, source=str(path))
    except ArchiveError:
        raise
    except Error:  # The cache cannot be written.
        return Archive(path, data=memoryview(lean_bytes()))
    # Pickles and messages name the user's own file, and not the copy.
    archive.path = path
    archive.size = size
    return archive

"""Open an archive that a user names, so that nothing done to the file later can harm lookup."""

from pathlib import Path

from slovoform.archive import cache, mapping, wheels
from slovoform.archive.reader import Archive
from slovoform.errors import ArchiveError, Error
from slovoform.io import files
from slovoform.io.files import StrPath

_WORTH_SHARING = 4_000_000


def open_archive(path: StrPath) -> Archive:
    """Files of the cache and of data wheels are mapped in place. Anyone may overwrite another,
    so it is read into memory if it is small, and else mapped from a lean copy in the cache.
    """
    path = Path(path).absolute()
    if (path.parent == cache.folder() or wheels.holds(path)) and mapping.is_lean(path):
        return cache.opened(path)
    try:
        size, stamp = path.stat().st_size, cache.stamp_of(path)
    except OSError as error:
        raise ArchiveError(f"cannot open {path}: {error.strerror}") from None
    if size < _WORTH_SHARING:
        return Archive(path)
    lean = b""

    def copy(output: Path) -> None:
        nonlocal lean
        lean = _lean_copy(path)
        with files.replacing(output) as stream:
            stream.write(lean)

    try:
        archive = cache.fetch(cache.path_for_copy(path, stamp), copy, source=str(path))
    except ArchiveError:
        raise
    except Error:  # The cache cannot be written.
        return Archive(path, data=memoryview(lean or _lean_copy(path)))
    archive.path, archive.size = path, size
    return archive


def _lean_copy(path: Path) -> bytes:
    from slovoform.archive.writer import lean_copy

    return lean_copy(Archive(path))

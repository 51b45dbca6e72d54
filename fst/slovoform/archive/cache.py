"""Keep compiled grammars in a folder, each under the digest of all that went into it."""

import contextlib
import hashlib
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Protocol

from slovoform.archive import eviction, mapping
from slovoform.archive.eviction import Note
from slovoform.archive.reader import Archive
from slovoform.compat import former_companions
from slovoform.errors import ArchiveError, Error, InputError, MissingDependencyError
from slovoform.grammar import locate, packages

_PACKAGE = Path(__file__).resolve().parents[1]
# The code and tables that decide what an archive holds. A change to any of them makes grammars
# compile anew. Code that only checks a grammar, or only reads an archive, is left out.
_COMPILER_PARTS = (
    "archive/native",
    "compiler",
    "formation",
    "grammar",
    "importers",
    "io",
    "lexicon",
    "network",
)
_COMPILER_FILES = (
    "archive/companions.py",
    "archive/image.py",
    "archive/packing.py",
    "archive/reader.py",
    "archive/stress_file.py",
    "archive/writer.py",
    "compat/former_archives.py",
    "compat/former_companions.py",
    "compat/former_facts/__init__.py",
    "compat/former_facts/conventions.py",
    "compat/former_notation.py",
    "compat/former_paths.py",
    "compat/former_paths.tsv",
    "compiling.py",
    "conventions.py",
    "features.py",
    "labels.py",
    "phrase_patterns.py",
    "readings.py",
    "store/transfer.py",
    "strings.py",
    "text/tagger/context_model.py",
)
_CODE_SUFFIXES = (".py", ".lark", ".c", ".h", ".tsv")
_DIGEST_BYTES = 12
"""This many keep names short, and still make two alike by chance out of the question."""


class ArchiveBuilder(Protocol):
    """Makes an archive that the cache lacks. The compiler is a higher layer, so it is passed in."""

    def __call__(self, output: Path, /) -> object:
        """Write a lean archive to this path, atomically. The result is ignored."""


def folder() -> Path:
    """Find the cache: `SLOVOFORM_CACHE`, or else the platform's own place. It may not exist yet."""
    if chosen := os.environ.get("SLOVOFORM_CACHE"):
        return Path(chosen).expanduser().absolute()
    import platformdirs

    return platformdirs.user_cache_path("slovoform")


def path_for(main_file: Path, extra_files: Sequence[Path] = (), variant: str = "") -> Path:
    """Name the cached archive of a grammar, as its files and the compiler are now.

    Args:
        extra_files: Any further files that go into it, such as tables of stems.
        variant: Tells apart archives that are made of the same files in different ways.

    Raises:
        InputError: One of the files cannot be read.
    """
    digest = hashlib.blake2b(variant.encode(), digest_size=_DIGEST_BYTES)
    for path in [*map(str, _grammar_files(main_file)), *map(str, extra_files), *_compiler_files()]:
        content = _content_of(path)
        # The length shows where one file ends and the next starts.
        digest.update(len(content).to_bytes(8, "big") + content)
    return folder() / f"{locate.name_of(main_file)}-{digest.hexdigest()}.far"


def path_for_copy(archive: Path, stamp: str) -> Path:
    """Name the lean copy of a user's archive that has this `stamp_of`."""
    digest = _digest(os.fsencode(f"{archive} {stamp}"))
    return folder() / f"copy-{digest}.far"


def stamp_of(path: Path) -> str:
    """Make a short text of a file's size and times, which changes whenever the file does."""
    status = path.stat()
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def _digest(data: bytes) -> str:
    return hashlib.blake2b(data, digest_size=_DIGEST_BYTES).hexdigest()


def _grammar_files(main_file: Path) -> list[Path]:
    """List the files of a grammar, and one that shows the version of each dictionary it names."""
    paths, names = locate.dependencies(main_file)
    for companion in former_companions.files_beside(main_file).values():
        companion_paths, _ = locate.dependencies(companion)
        paths += companion_paths
    for name in filter(locate.DICTIONARY_NAME.fullmatch, names):
        with contextlib.suppress(MissingDependencyError):  # The compiler will say so.
            paths.append(packages.data_folder(name) / "meta.json")
    return paths


def _compiler_files() -> list[str]:
    """List the files of the compiler's code, in a fixed order."""
    # Every start goes through these, and pathlib would take four times as long.
    found = [f"{_PACKAGE}/{name}" for name in _COMPILER_FILES]
    for part in _COMPILER_PARTS:
        for parent, folders, names in os.walk(_PACKAGE / part):
            folders[:] = sorted(set(folders) - {"__pycache__"})
            found += [f"{parent}/{name}" for name in sorted(names) if name.endswith(_CODE_SUFFIXES)]
    return found


def _content_of(path: str) -> bytes:
    """Read a file in the quickest way, with no pathlib and no buffer."""
    try:
        with open(path, "rb", buffering=0) as stream:  # noqa: PTH123
            return stream.read()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def fetch(path: Path, build: ArchiveBuilder, source: str) -> Archive:
    """Open a cached archive. If it is absent or damaged, one process builds it and others wait.

    Args:
        source: Names what it is made of. It supersedes the archive that was last made of that.

    Raises:
        Error: The cache cannot be written.
    """
    with contextlib.suppress(ArchiveError):
        return opened(path, source)
    with _locked_for_building(path):
        with contextlib.suppress(ArchiveError):  # Another process may have built it meanwhile.
            return opened(path, source)
        _remove_unfinished_files(path)
        # The note comes first, or another process might take the new file for a superseded one.
        eviction.write_note(_building_note(path), Note(path.name))
        build(path)
        archive = opened(path, source)
        eviction.tidy(path.parent)
        return archive


@contextlib.contextmanager
def _locked_for_building(path: Path) -> Iterator[None]:
    """Wait for the lock on an archive, and hold it. Any note of the building is removed with it."""
    import filelock

    lock = filelock.FileLock(path.with_suffix(".lock"))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire(timeout=0)
        except filelock.Timeout:
            print(f"Waiting for another process to write {path.name}…", file=sys.stderr)
            lock.acquire()
    except OSError as error:
        raise Error(
            f"cannot write to the cache {path.parent}: {error.strerror}. "
            "Set SLOVOFORM_CACHE to a folder that you can write to"
        ) from None
    try:
        yield
    finally:
        with contextlib.suppress(OSError):
            _building_note(path).unlink()
        lock.release()


def _remove_unfinished_files(path: Path) -> None:
    """Remove what a killed compile left of an archive. Call this only under the archive's lock."""
    for leftover in path.parent.iterdir():
        if leftover.name.startswith(f".{path.name}."):
            leftover.unlink()


def opened(path: Path, source: str = "") -> Archive:
    """Map a lean archive of the cache or of a data wheel, and note that it was used.

    The note also spares verifying the file again, for as long as it stays untouched.

    Raises:
        ArchiveError: The file is missing or damaged.
    """
    is_cached = path.parent == folder()
    if is_cached and not source:  # A note of its own would keep it from ever being superseded.
        return mapping.mapped(path, verify=True)
    note_path = _note_of(source or str(path))
    try:
        note = Note(path.name if is_cached else str(path), stamp_of(path))
    except OSError:
        note = Note()
    is_verified = bool(note.stamp) and eviction.read_note(note_path) == note
    archive = mapping.mapped(path, verify=not is_verified)
    if is_verified:
        with contextlib.suppress(OSError):
            note_path.touch()
    else:
        eviction.write_note(note_path, note)
    return archive


def adopt(build: ArchiveBuilder) -> Archive:
    """Keep an archive that has no source files, under the digest of its own bytes."""
    scratch = folder() / f".python-{os.urandom(6).hex()}.far"
    try:
        build(scratch)
        digest = _digest(scratch.read_bytes())
        path = scratch.with_name(f"python-{digest}.far")
        return fetch(path, build=scratch.replace, source=digest)
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def _note_of(source: str) -> Path:
    """Name the file of a source's note."""
    return folder() / f"{_digest(os.fsencode(source))}{eviction.NOTE}"


def _building_note(path: Path) -> Path:
    """Name the note that keeps an archive from eviction while it is being built."""
    return _note_of(f"building {path}")

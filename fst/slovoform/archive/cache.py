"""Compiled grammars, kept under the digest of all that went into them."""

import contextlib
import hashlib
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from slovoform.archive import eviction, mapping
from slovoform.archive.eviction import Note
from slovoform.archive.reader import Archive
from slovoform.compat import former_companions
from slovoform.errors import ArchiveError, Error, InputError, MissingDependencyError
from slovoform.grammar import locate, packages

_PACKAGE = Path(__file__).resolve().parents[1]
_COMPILER_PARTS = ("compiler", "formation", "grammar", "importers", "io", "lexicon", "network")
_COMPILER_MODULES = (
    "archive/packing",
    "archive/writer",
    "compiling",
    "conventions",
    "features",
    "labels",
    "strings",
)
_CODE = (".py", ".lark", ".c")


def folder() -> Path:
    if moved := os.environ.get("SLOVOFORM_CACHE"):
        return Path(moved).expanduser().absolute()
    import platformdirs

    return platformdirs.user_cache_path("slovoform")


def path_for(main_file: Path, extra_files: Sequence[Path] = (), variant: str = "") -> Path:
    digest = hashlib.blake2b(variant.encode(), digest_size=12)
    for content in _inputs(main_file, extra_files):
        digest.update(len(content).to_bytes(8, "big") + content)
    return folder() / f"{locate.name_of(main_file)}-{digest.hexdigest()}.far"


def path_for_copy(archive: Path, stamp: str) -> Path:
    return folder() / f"copy-{_digest(f'{archive} {stamp}')}.far"


def stamp_of(path: Path) -> str:
    """Changes whenever the file does."""
    status = path.stat()
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def _digest(text: str) -> str:
    return hashlib.blake2b(os.fsencode(text), digest_size=12).hexdigest()


def _inputs(main_file: Path, extra_files: Sequence[Path]) -> Iterator[bytes]:
    paths, names = locate.dependencies(main_file)
    for source in former_companions.files_beside(main_file).values():
        paths += locate.dependencies(source)[0]
    for name in filter(locate.DICTIONARY_NAME.fullmatch, names):
        with contextlib.suppress(MissingDependencyError):  # The compiler will say so.
            paths.append(packages.data_folder(name) / "meta.json")
    for path in [*map(str, [*paths, *extra_files]), *_compiler_files()]:
        try:
            with open(path, "rb", buffering=0) as stream:  # noqa: PTH123
                yield stream.read()
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from None


def _compiler_files() -> list[str]:
    """Every start goes through these, and pathlib would take four times as long."""
    found = [f"{_PACKAGE}/{name}.py" for name in _COMPILER_MODULES]
    for part in _COMPILER_PARTS:
        for parent, folders, names in os.walk(_PACKAGE / part):
            folders[:] = sorted(set(folders) - {"__pycache__"})
            found += [f"{parent}/{name}" for name in sorted(names) if name.endswith(_CODE)]
    return found


def fetch(path: Path, build: Callable[[Path], object], source: str) -> Archive:
    """Open a cached archive. If it is absent or damaged, one process builds it and others wait.

    It supersedes the archive that was last made of the same `source`.
    """
    with contextlib.suppress(ArchiveError):
        return opened(path, source)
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
        with contextlib.suppress(ArchiveError):
            return opened(path, source)
        # Under the lock, an unfinished file can only be that of a compile that was killed.
        for leftover in path.parent.iterdir():
            if leftover.name.startswith(f".{path.name}."):
                leftover.unlink()
        # The note comes first, or another process might take the new file for a superseded one.
        eviction.write_note(_note_of(f"building {path}"), Note(path.name))
        build(path)
        archive = opened(path, source)
        eviction.tidy(path.parent)
        return archive
    finally:
        with contextlib.suppress(OSError):
            _note_of(f"building {path}").unlink()
        lock.release()


def opened(path: Path, source: str = "") -> Archive:
    """Map a lean archive. The note of its source spares verifying it while it stays untouched."""
    is_cached = path.parent == folder()
    if is_cached and not source:
        return mapping.mapped(path, verify=True)
    note_path, note = _note_of(source or str(path)), Note()
    with contextlib.suppress(OSError):
        note = Note(path.name if is_cached else str(path), stamp_of(path))
    is_known = bool(note.stamp) and eviction.read_note(note_path) == note
    archive = mapping.mapped(path, verify=not is_known)
    if is_known:
        with contextlib.suppress(OSError):
            note_path.touch()
    else:
        eviction.write_note(note_path, note)
    return archive


def adopt(build: Callable[[Path], None]) -> Archive:
    """Keep an archive that has no source files, under the digest of its own bytes."""
    scratch = folder() / f".python-{os.urandom(6).hex()}.far"
    try:
        build(scratch)
        digest = hashlib.blake2b(scratch.read_bytes(), digest_size=12).hexdigest()
        return fetch(scratch.with_name(f"python-{digest}.far"), scratch.replace, digest)
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def _note_of(source: str) -> Path:
    return folder() / f"{_digest(source)}{eviction.NOTE}"

"""The `grammars` command, and the notes in the cache by which it finds imported grammars."""

import contextlib
import hashlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import click

from slovoform.archive import cache, stress_file, wheels
from slovoform.cli import options, output
from slovoform.errors import Error, InputError, suggest
from slovoform.grammar import locate
from slovoform.io import files

_NOTE_SUFFIX = ".imported"
"""Such a file in the cache holds the path of a folder that `import` made."""
_NOTE_DIGEST_BYTES = 12
_WHEEL_PREFIX = "slovoform_data_"
_COLUMNS = ("name", "kind", "state", "stress", "MB", "path", "about")
_KINDS_GIVEN_BY_PATH = ("imported", "cached")


class _CatalogueRow(NamedTuple):
    """The cells of one grammar, in the order of _COLUMNS."""

    name: str
    kind: str
    state: str
    stress: str
    megabytes: str
    path: str
    about: str


def note_import(folder: str) -> None:
    """Record a new grammar's folder for the list. A cache that cannot be written is no error."""
    path = str(Path(folder).resolve())
    name = hashlib.blake2b(os.fsencode(path), digest_size=_NOTE_DIGEST_BYTES).hexdigest()
    with contextlib.suppress(Error, UnicodeError):
        files.write_text(cache.folder() / f"{name}{_NOTE_SUFFIX}", path)


@click.command()
@click.option("-g", "--grammar", metavar="NAME", help="List this one only.")
@options.output_format
def grammars(grammar: str | None, layout: str | None) -> None:
    """List the grammars that are bundled, installed, imported or cached. Nothing is compiled.

    Give -g the name of a bundled or installed one, and the path of any other.
    """
    rows = list(_rows())
    if grammar:
        rows = _rows_of(grammar, rows)
    if output.choose_layout(layout) == "table":
        shortened = [_for_terminal(row) for row in rows]
        output.print_rows(_COLUMNS, shortened, "table", hidden=["about"])
    else:
        output.print_table(_COLUMNS, rows, layout)


def _rows_of(grammar: str, rows: list[_CatalogueRow]) -> list[_CatalogueRow]:
    """Keep the rows of the grammar with this name or path."""
    kept = [row for row in rows if row.name == Path(grammar).name]
    if not kept:
        hint = suggest(grammar, [row.name for row in rows])
        raise InputError(f"no listed grammar is called {grammar!r}. {hint}")
    return kept


def _for_terminal(row: _CatalogueRow) -> _CatalogueRow:
    """Blank the path, unless -g needs it. A terminal has no room for them all."""
    if row.kind in _KINDS_GIVEN_BY_PATH:
        return row
    return row._replace(path="")


def _rows() -> Iterator[_CatalogueRow]:
    """List the grammars that have sources, and then the archives that belong to none of them."""
    unclaimed_wheels = _installed_wheels()
    # A name that starts with a dot is that of an unfinished file.
    unclaimed_cached = {
        path for path in cache.folder().glob("*.far") if not path.name.startswith(".")
    }
    sources = [("bundled", locate.find(name)) for name in locate.bundled_names()]
    sources += [("imported", main_file) for main_file in _imported_main_files()]
    for kind, main_file in sources:
        name = locate.name_of(main_file)
        state = "not compiled"
        archive = _claim_cached_archive(main_file, unclaimed_cached)
        if archive:
            state = "cached"
        if kind == "bundled" and name in unclaimed_wheels:
            state = "data wheel"
            archive = unclaimed_wheels.pop(name)
        yield _row(name, kind, state, archive, main_file.parent, _about(main_file))
    for name, path in unclaimed_wheels.items():
        yield _row(name, "installed", "data wheel", path, path)
    for path in sorted(unclaimed_cached):
        name, _, _digest = path.stem.rpartition("-")
        yield _row(name, "cached", "cached", path, path)


def _claim_cached_archive(main_file: Path, unclaimed: set[Path]) -> Path | None:
    """Take a grammar's up-to-date archive out of the set and return it, if it is there."""
    try:
        archive = cache.path_for(main_file)
    except Error:  # One of its files cannot be read.
        return None
    if archive not in unclaimed:
        return None
    unclaimed.remove(archive)
    return archive


def _row(
    name: str, kind: str, state: str, archive: Path | None, path: Path, about: str = ""
) -> _CatalogueRow:
    """Make a grammar's row, with the size of its archive and the state of its stress."""
    megabytes = ""
    if archive:
        with contextlib.suppress(OSError):  # Another process may be tidying the cache.
            megabytes = output.megabytes(archive)
    stress = "imported" if stress_file.is_imported(name) else ""
    return _CatalogueRow(name, kind, state, stress, megabytes, str(path), about)


def _installed_wheels() -> dict[str, Path]:
    """Find the archive of each data wheel that Python could import, by its grammar's name."""
    names = set()
    for entry in sys.path:
        for package in Path(entry).glob(f"{_WHEEL_PREFIX}*"):
            names.add(package.name.removeprefix(_WHEEL_PREFIX).replace("_", "-"))
    return {name: path for name in sorted(names) if (path := wheels.installed(name))}


def _imported_main_files() -> list[Path]:
    """Find the main files of the imported grammars that are still where they were made."""
    main_files = []
    for note in cache.folder().glob(f"*{_NOTE_SUFFIX}"):
        with contextlib.suppress(OSError, ValueError):
            main_file = Path(note.read_text(encoding="utf-8")) / locate.MAIN_FILE
            if main_file.is_file():
                main_files.append(main_file)
    return sorted(main_files)


def _about(main_file: Path) -> str:
    """Find the text of a grammar's `about` line. Parsing each whole grammar would be too slow."""
    with contextlib.suppress(Error):
        for line in files.read_lines(main_file):
            if line.startswith('about "'):
                return line.split('"')[1]
    return ""


COMMANDS = (grammars,)

"""The command that lists the grammars at hand, and the notes by which it finds imported ones."""

import contextlib
import hashlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path

import click

from slovoform.archive import cache, stress_file, wheels
from slovoform.cli import options, output
from slovoform.errors import Error, InputError, suggest
from slovoform.grammar import locate
from slovoform.io import files

_NOTE = ".imported"
_COLUMNS = ("name", "kind", "state", "stress", "MB", "path", "about")


def note_import(folder: str) -> None:
    """A cache that cannot be written only makes the list shorter, so this never fails."""
    path = str(Path(folder).resolve())
    name = hashlib.blake2b(os.fsencode(path), digest_size=12).hexdigest()
    with contextlib.suppress(Error, UnicodeError):
        files.write_text(cache.folder() / f"{name}{_NOTE}", path)


@click.command()
@click.option("-g", "--grammar", metavar="NAME", help="List this one only.")
@options.output_format
def grammars(grammar: str | None, layout: str | None) -> None:
    """List the grammars that are bundled, installed, imported or cached. Nothing is compiled.

    Give -g the name of a bundled or installed one, and the path of any other.
    """
    rows = list(_rows())
    names = [row[0] for row in rows]
    if grammar and not (rows := [row for row in rows if row[0] == Path(grammar).name]):
        raise InputError(f"no listed grammar is called {grammar!r}. {suggest(grammar, names)}")
    if output.choose(layout) != "table":
        output.print_table(_COLUMNS, rows, layout)
        return
    # A terminal has room only for the paths that -g needs.
    for row in rows:
        row[_COLUMNS.index("path")] *= row[1] in ("imported", "cached")
    output.print_rows(_COLUMNS, rows, "table", hidden=["about"])


def _rows() -> Iterator[list[str]]:
    installed = {name: path for name in _wheel_names() if (path := wheels.installed(name))}
    cached = {path for path in cache.folder().glob("*.far") if not path.name.startswith(".")}
    sources = [("bundled", locate.find(name)) for name in locate.bundled_names()]
    for kind, main_file in [*sources, *(("imported", path) for path in _imported())]:
        name, archive, state = locate.name_of(main_file), None, "not compiled"
        with contextlib.suppress(Error):
            if (own := cache.path_for(main_file)) in cached:
                cached.remove(archive := own)
                state = "cached"
        if kind == "bundled" and name in installed:
            archive, state = installed.pop(name), "data wheel"
        yield _row(name, kind, state, archive, main_file.parent, _about(main_file))
    for name, path in installed.items():
        yield _row(name, "installed", "data wheel", path, path)
    for path in sorted(cached):
        yield _row(path.stem.rpartition("-")[0], "cached", "cached", path, path)


def _row(
    name: str, kind: str, state: str, archive: Path | None, path: Path, about: str = ""
) -> list[str]:
    size = ""
    with contextlib.suppress(OSError):  # Another process may be tidying the cache.
        size = f"{archive.stat().st_size / 1e6:.1f}" if archive else ""
    return [name, kind, state, "imported" * stress_file.is_imported(name), size, str(path), about]


def _wheel_names() -> list[str]:
    prefix = "slovoform_data_"
    folders = (path.name for entry in sys.path for path in Path(entry).glob(f"{prefix}*"))
    return sorted({name.removeprefix(prefix).replace("_", "-") for name in folders})


def _imported() -> list[Path]:
    """The main files of those that are still where they were made."""
    found = []
    for note in cache.folder().glob(f"*{_NOTE}"):
        with contextlib.suppress(OSError, ValueError):
            if (path := Path(note.read_text(encoding="utf-8")) / locate.MAIN_FILE).is_file():
                found.append(path)
    return sorted(found)


def _about(main_file: Path) -> str:
    with contextlib.suppress(Error):
        for line in files.read_lines(main_file):
            if line.startswith('about "'):
                return line.split('"')[1]
    return ""


COMMANDS = (grammars,)

"""The small grammars and tables in a grammar's folder `companions`, which its archive carries.

They hold the facts that lie beyond single words, such as how names decline. Each is read when it
is first needed, so plain lookup pays nothing for them.
"""

import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from slovoform.archive.reader import Archive
from slovoform.grammar import locate
from slovoform.io import far, files

FOLDER = "companions"


def sources(main_file: Path) -> dict[str, Path]:
    """The tables and the main files of grammars, by names such as `titles.tsv` and `names`."""
    folder = main_file.parent / FOLDER
    if main_file.name != locate.MAIN_FILE or not folder.is_dir():
        return {}
    tables = {path.name: path for path in sorted(folder.glob("*.tsv"))}
    return tables | {p.parent.name: p for p in sorted(folder.glob(f"*/{locate.MAIN_FILE}"))}


def members(main_file: Path, compile_lean: Callable[[Path, Path], None]) -> dict[str, bytes]:
    """`compile_lean(source, output)` writes the archive of one of the grammars."""
    found = {}
    for name, path in sources(main_file).items():
        if locate.is_source(path):
            with tempfile.TemporaryDirectory() as scratch:
                compile_lean(path, output := Path(scratch) / "companion.far")
                data = output.read_bytes()
        else:
            data = "\n".join(files.read_lines(path)).encode()
        found[_key(name)] = far.carrying(data)
    return found


def has(archive: Archive, name: str) -> bool:
    return archive.has(_key(name))


def grammar(archive: Archive, name: str) -> Archive:
    """The archive of a grammar that `has` found."""
    return Archive(archive.path, verify=False, data=memoryview(archive.carried(_key(name))))


def table(
    archive: Archive, name: str, required: Sequence[str], optional: Sequence[str] = ()
) -> list[files.Row]:
    """The rows of a table, or none if there is no such table. Mistakes raise GrammarError."""
    if not has(archive, name):
        return []
    lines = archive.carried(_key(name)).decode(errors="replace").split("\n")
    return files.table_in(lines, f"{FOLDER}/{name}", required, optional)


def _key(name: str) -> str:
    return f"{FOLDER}/{name}"

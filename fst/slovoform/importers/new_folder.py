"""Start the folder of an imported grammar."""

from collections.abc import Iterable
from pathlib import Path

from slovoform.errors import InputError
from slovoform.grammar.locate import MAIN_FILE
from slovoform.grammar.model import NOTATION_FORMAT
from slovoform.io import files


def refuse_to_overwrite(folder: Path, other_files: Iterable[str]) -> None:
    """Raise an InputError if the folder has a grammar's main file, or one of the others."""
    for name in (MAIN_FILE, *other_files):
        if (folder / name).exists():
            raise InputError(f"{folder / name} exists already; choose another folder or remove it")


def write_main_file(folder: Path, about: str, statements: Iterable[str]) -> None:
    """Write the grammar's main file: its format, its description and then these lines."""
    description = about.replace('"', "")
    lines = [f"format {NOTATION_FORMAT}", f'about "{description}"', *statements]
    files.write_text(folder / MAIN_FILE, "\n".join(lines) + "\n")

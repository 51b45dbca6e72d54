"""Companions before format 3 of the notation, when no line named them.

They were found by the names of their files, beside the grammar or in its folder `companions`.
"""

from collections.abc import Mapping
from pathlib import Path

_MAIN_FILE = "grammar.slovo"
_BESIDE_THE_GRAMMAR = {
    "context": "context.model",
    "sentence-ends": "sentence-ends.tsv",
    "conllu": "conllu.tsv",
}
_IN_THE_FOLDER = {
    "names": f"names/{_MAIN_FILE}",
    "name-orders": "name-orders.tsv",
    "name-words": "name-words.tsv",
    "numeral-rules": "numeral_rules.tsv",
    "numerals": "numerals.tsv",
    "phrases": "phrases.tsv",
    "spoken-abbreviations": "spoken-abbreviations.tsv",
    "spoken-government": "spoken-government.tsv",
    "spoken-tokens": "spoken-tokens.tsv",
    "spoken-words": "spoken-words.tsv",
    "stress": "stress.tsv",
    "stress-rules": "stress-rules.tsv",
    "stress-source": "stress-source.tsv",
}
FILE_NAMES = _BESIDE_THE_GRAMMAR | {
    role: f"companions/{name}" for role, name in _IN_THE_FOLDER.items()
}
"""The file of each role, from the grammar's folder."""
CHECKED_WHEN_COMPILED = ("sentence-ends", "conllu")
"""A mistake in any other table did not stop a compile."""


def files_beside(main_file: Path) -> dict[str, Path]:
    """The files that lie where an older release looked for them, by their roles."""
    if main_file.name != _MAIN_FILE:
        return {}
    paths = {role: main_file.parent / name for role, name in FILE_NAMES.items()}
    return {role: path for role, path in paths.items() if path.is_file()}


def add_lines(main_file: Path, names: Mapping[str, str]) -> None:
    """Name a file for each of these roles, in the scratch copy of an older store's grammar."""
    with main_file.open("a", encoding="utf-8") as stream:
        for role, name in names.items():
            stream.write(f'\ncompanion {role} from "{name}"')


def member_key(role: str) -> str | None:
    """The key of such a file in an archive, or None for a role that is newer."""
    if role in _BESIDE_THE_GRAMMAR:
        return role
    if role in FILE_NAMES:
        return FILE_NAMES[role].removesuffix(f"/{_MAIN_FILE}")
    return None

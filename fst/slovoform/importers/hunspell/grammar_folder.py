"""Make a grammar from a Hunspell spelling dictionary."""

import warnings
from pathlib import Path

from slovoform.errors import InputError
from slovoform.grammar.locate import MAIN_FILE
from slovoform.grammar.model import NOTATION_FORMAT
from slovoform.importers.hunspell.affixes import Affixes, read_affixes
from slovoform.importers.hunspell.entries import read_entries
from slovoform.importers.hunspell.spelling import Spelling
from slovoform.io import files

_AFFIXES, _WORDS = "affixes.aff", "words.dic"
_FOR_SPELL_CHECKING = frozenset(
    {
        *("TRY", "KEY", "REP", "MAP", "PHONE", "NOSUGGEST", "NONGRAMSUGGEST", "NOSPLITSUGS"),
        *("SUGSWITHDOTS", "MAXCPDSUGS", "MAXNGRAMSUGS", "MAXDIFF", "ONLYMAXDIFF", "WARN"),
        *("WORDCHARS", "SUBSTANDARD", "NAME", "VERSION", "HOME"),
    }
)


def import_dictionary(
    aff: files.StrPath, dic: files.StrPath, folder: files.StrPath, encoding: str | None = None
) -> int:
    """Write the grammar into a folder that holds none yet, and return the number of entries."""
    aff, dic, folder = Path(aff), Path(dic), Path(folder)
    if aff.suffix.lower() == ".dic" or dic.suffix.lower() == ".aff":
        raise InputError("give the .aff file first, and then the .dic file")
    for name in (MAIN_FILE, _AFFIXES, _WORDS):
        if (folder / name).exists():
            raise InputError(f"{folder / name} exists already; choose another folder or remove it")
    affixes = read_affixes(aff, encoding)
    entries = read_entries(dic, affixes, warn=True)
    for message in _shortfalls(affixes):
        warnings.warn(f"{aff}: {message}", stacklevel=1)
    lines = [
        f"format {NOTATION_FORMAT}",
        f'''about "The Hunspell dictionary {dic.stem.replace('"', "")}"''',
        f'words from "{_WORDS}" as hunspell',
        f'    affixes from "{_AFFIXES}"',
        *([f'    encoding "{affixes.encoding}"'] if encoding else []),
    ]
    for source, name in ((aff, _AFFIXES), (dic, _WORDS)):
        with files.replacing(folder / name) as stream:
            stream.write(source.read_bytes())
    files.write_text(folder / MAIN_FILE, "\n".join(lines) + "\n")
    return len(entries)


def _shortfalls(affixes: Affixes) -> list[str]:
    messages = []
    unread = affixes.unread
    if lost := [f"{name} (line {unread[name]})" for name in unread if not _is_idle(name)]:
        messages.append(f"not supported: {', '.join(lost)}")
    if unsupported := Spelling(affixes).unsupported:
        messages.append(f"ICONV is not supported for: {' '.join(unsupported)}")
    if "KEEPCASE" in affixes.marks:
        messages.append("KEEPCASE is supported in part: its words are found in capitals too")
    if idle := list(filter(_is_idle, unread)):
        messages.append(f"passed over, with no effect on lemmas: {', '.join(idle)}")
    return messages


def _is_idle(directive: str) -> bool:
    return directive in _FOR_SPELL_CHECKING

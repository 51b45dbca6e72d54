"""Make a grammar folder from a Hunspell spelling dictionary."""

import warnings
from pathlib import Path

from slovoform.errors import InputError
from slovoform.importers import new_folder
from slovoform.importers.hunspell.affixes import read_affixes
from slovoform.importers.hunspell.entries import read_entries
from slovoform.importers.hunspell.model import Affixes
from slovoform.importers.hunspell.spelling import Spelling
from slovoform.io import files

_AFFIX_FILE = "affixes.aff"
_WORD_FILE = "words.dic"
_FOR_SPELL_CHECKING = frozenset(
    {
        *("TRY", "KEY", "REP", "MAP", "PHONE", "NOSUGGEST", "NONGRAMSUGGEST", "NOSPLITSUGS"),
        *("SUGSWITHDOTS", "MAXCPDSUGS", "MAXNGRAMSUGS", "MAXDIFF", "ONLYMAXDIFF", "WARN"),
        *("WORDCHARS", "SUBSTANDARD", "NAME", "VERSION", "HOME"),
    }
)
"""The directives that have no effect on lemmas."""


def import_dictionary(
    aff: files.StrPath, dic: files.StrPath, folder: files.StrPath, encoding: str | None = None
) -> int:
    """Write a grammar of a dictionary into a folder that holds no grammar yet.

    Each directive that is not followed in full gets a warning.

    Args:
        encoding: Overrides the SET line of the affix file.

    Returns:
        The number of entries.

    Raises:
        InputError, GrammarError: The dictionary cannot be imported. Nothing is written then.
    """
    aff = Path(aff)
    dic = Path(dic)
    folder = Path(folder)
    if aff.suffix.lower() == ".dic" or dic.suffix.lower() == ".aff":
        raise InputError("give the .aff file first, and then the .dic file")
    new_folder.refuse_to_overwrite(folder, [_AFFIX_FILE, _WORD_FILE])
    affixes = read_affixes(aff, encoding)
    entries = read_entries(dic, affixes, warn=True)
    for message in _limitations(affixes):
        warnings.warn(f"{aff}: {message}", stacklevel=1)

    statements = [f'words from "{_WORD_FILE}" as hunspell', f'    affixes from "{_AFFIX_FILE}"']
    if encoding:
        statements.append(f'    encoding "{affixes.encoding}"')
    _copy(aff, folder / _AFFIX_FILE)
    _copy(dic, folder / _WORD_FILE)
    new_folder.write_main_file(folder, f"The Hunspell dictionary {dic.stem}", statements)
    return len(entries)


def _copy(source: Path, target: Path) -> None:
    with files.replacing(target) as stream:
        stream.write(source.read_bytes())


def _limitations(affixes: Affixes) -> list[str]:
    """Describe what the affix file says and the grammar will not follow."""
    harmless = []
    unsupported = []
    for directive, line in affixes.unread.items():
        if directive in _FOR_SPELL_CHECKING:
            harmless.append(directive)
        else:
            unsupported.append(f"{directive} (line {line})")

    messages = []
    if unsupported:
        messages.append(f"not supported: {', '.join(unsupported)}")
    if conversions := Spelling(affixes).unsupported:
        messages.append(f"ICONV is not supported for: {' '.join(conversions)}")
    if "KEEPCASE" in affixes.special_flags:
        messages.append("KEEPCASE is supported in part: its words are found in capitals too")
    if harmless:
        messages.append(f"passed over, with no effect on lemmas: {', '.join(harmless)}")
    return messages

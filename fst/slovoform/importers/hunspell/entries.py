"""Read the word list of a Hunspell dictionary."""

import functools
import re
import warnings
from pathlib import Path
from typing import NamedTuple

from slovoform.errors import GrammarError, Mistake, Place, Problem
from slovoform.importers.hunspell.affixes import MAX_PROBLEMS, raw_lines
from slovoform.importers.hunspell.model import Affixes, Fields, Flags

_FIELDS_START = re.compile(rb"\t| +(?=\S\S:)")
_FLAGS_START = re.compile(rb"(?<=[^\\])/")
"""A slash belongs to the word if it comes first, or after a backslash."""
_TOLERATED_SHARE = 0.01
"""Published dictionaries have a few malformed lines. More than this share means a wrong file."""


class DicEntry(NamedTuple):
    """A line of a .dic file, such as `mice/S st:mouse`."""

    word: str
    flags: Flags
    fields: Fields


def read_entries(path: Path, affixes: Affixes, warn: bool = False) -> list[DicEntry]:
    """Read a .dic file. A few malformed lines are left out, as Hunspell leaves them out.

    Args:
        warn: Whether each line that is left out gets a warning.

    Raises:
        GrammarError: Many lines cannot be read, or the file has no count or no words.
    """
    lines = raw_lines(path)
    first_line = Place(str(path), 1)
    if not lines or not lines[0].lstrip()[:1].isdigit():
        hint = "A .dic file starts with the number of its words."
        raise GrammarError([Problem(first_line, "the count of words is missing", hint)])
    parser = _DicLineParser(affixes)
    entries = []
    problems = []
    for number, line in enumerate(lines[1:], 2):
        try:
            if entry := parser.parse(line):
                entries.append(entry)
        except Mistake as mistake:
            problems.append(mistake.at(Place(str(path), number)))
    if len(problems) > _TOLERATED_SHARE * len(entries):
        raise GrammarError(problems[:MAX_PROBLEMS])
    if not entries:
        hint = "Write one in each line after the count."
        raise GrammarError([Problem(first_line, "the file has no words", hint)])
    if warn:
        _warn_of(problems, path)
    return entries


class _DicLineParser:
    """Parses entries. Few sets of flags or fields differ, so each is decoded only once."""

    def __init__(self, affixes: Affixes) -> None:
        self._affixes = affixes
        self._flags = functools.cache(self._decode_flags)
        self._fields = functools.cache(self._decode_fields)

    def parse(self, line: bytes) -> DicEntry | None:
        """Parse a line, or give None if it is empty or a comment."""
        head, fields = _split_once(_FIELDS_START, line)
        word, flags = _split_once(_FLAGS_START, head)
        word = word.strip()
        # A word may start with #, so a comment is a # alone, or before a space or another #.
        is_comment = line.startswith(b"#") and word[1:2] in (b"", b" ", b"#")
        if not word or is_comment:
            return None
        spelling = self._affixes.spelling(word).replace("\\/", "/")
        return DicEntry(spelling, self._flags(flags), self._fields(fields))

    def _decode_flags(self, raw: bytes) -> Flags:
        """Decode the flags, which end at the first space."""
        parts = raw.split()
        return self._affixes.flags(parts[0] if parts else b"")

    def _decode_fields(self, raw: bytes) -> Fields:
        return self._affixes.fields(raw.split())


def _split_once(separator: re.Pattern[bytes], data: bytes) -> tuple[bytes, bytes]:
    """The bytes before and after the first separator. With no separator, all are before it."""
    match = separator.search(data)
    if match is None:
        return data, b""
    return data[: match.start()], data[match.end() :]


def _warn_of(problems: list[Problem], path: Path) -> None:
    """Warn of the first lines that were left out, and count the rest."""
    for problem in problems[:MAX_PROBLEMS]:
        warnings.warn(f"{problem.place}: {problem.message}, so the word is left out", stacklevel=1)
    unreported = len(problems) - MAX_PROBLEMS
    if unreported > 0:
        warnings.warn(f"{path}: {unreported:,} more words are left out", stacklevel=1)

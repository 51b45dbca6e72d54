"""Read the word list of a Hunspell dictionary."""

import functools
import re
import warnings
from pathlib import Path
from typing import NamedTuple

from slovoform.errors import GrammarError, Mistake, Place, Problem
from slovoform.importers.hunspell.affixes import MOST_PROBLEMS, Affixes, Fields, Flags, raw_lines

_FIELDS_START = re.compile(rb"\t| +(?=\S\S:)")
_FLAGS_START = re.compile(rb"(?<=[^\\])/")
_TOLERATED_SHARE = 0.01
"""Published dictionaries have a few slips, which Hunspell passes over. More mean a wrong file."""


class Entry(NamedTuple):
    word: str
    flags: Flags
    fields: Fields


def read_entries(path: Path, affixes: Affixes, warn: bool = False) -> list[Entry]:
    """Raises GrammarError if many lines cannot be read. With `warn`, a few get warnings."""
    lines = raw_lines(path)
    if not lines or not lines[0].lstrip()[:1].isdigit():
        hint = "A .dic file starts with the number of its words."
        raise GrammarError([Problem(Place(str(path), 1), "the count of words is missing", hint)])
    flags_of = functools.cache(lambda raw: affixes.flags(b"".join(raw.split()[:1])))
    fields_of = functools.cache(lambda raw: affixes.fields(raw.split()))
    entries, problems = [], []
    for number, line in enumerate(lines[1:], 2):
        head, *fields = _FIELDS_START.split(line, 1)
        word, *flags = _FLAGS_START.split(head, 1)
        if not (word := word.strip()) or (line.startswith(b"#") and word[1:2] in b"# "):
            continue
        try:
            spelling = affixes.spelling(word).replace("\\/", "/")
            entries.append(Entry(spelling, flags_of(b"".join(flags)), fields_of(b"".join(fields))))
        except Mistake as mistake:
            problems.append(mistake.at(Place(str(path), number)))
    if len(problems) > _TOLERATED_SHARE * len(entries):
        raise GrammarError(problems[:MOST_PROBLEMS])
    if not entries:
        hint = "Write one in each line after the count."
        raise GrammarError([Problem(Place(str(path), 1), "the file has no words", hint)])
    if warn:
        for place, message, _ in problems[:MOST_PROBLEMS]:
            warnings.warn(f"{place}: {message}, so the word is left out", stacklevel=1)
        if (more := len(problems) - MOST_PROBLEMS) > 0:
            warnings.warn(f"{path}: {more:,} more words are left out", stacklevel=1)
    return entries

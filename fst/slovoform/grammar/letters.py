"""Letters that are not one character each: digraphs, and letters with combining marks."""

import unicodedata
from collections.abc import Sequence

_LONGEST_LETTER = 4


def marks_in(alphabet: str) -> list[str]:
    return [letter for letter in alphabet if unicodedata.category(letter).startswith("M")]


def with_composed(alphabet: str) -> str:
    """The alphabet, and what Unicode composes of its letters and marks."""
    letters, marks = list(alphabet), marks_in(alphabet)
    for letter in letters:
        for mark in marks:
            composed = unicodedata.normalize("NFC", letter + mark)
            letters += [character for character in composed if character not in letters]
    return "".join(letters)


def digraphs_among(groups: Sequence[str], earlier: str) -> list[str]:
    """The short groups of an `alphabet` line whose first character is a letter anyway."""
    known = earlier + "".join(g for g in groups if not 1 < len(g) <= _LONGEST_LETTER)
    found = []
    for group in groups:
        if 1 < len(group) <= _LONGEST_LETTER:
            if group[0] in known:
                found.append(group)
            known += group
    return found

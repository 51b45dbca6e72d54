"""Letters that are not one character each: digraphs, and letters with combining marks."""

import unicodedata
from collections.abc import Sequence

_LONGEST_LETTER = 4
"""A longer group in an `alphabet` line is a run of single letters, such as `abcdef`."""


def marks_in(alphabet: str) -> list[str]:
    """List the combining marks among the letters."""
    return [letter for letter in alphabet if unicodedata.category(letter).startswith("M")]


def with_composed(alphabet: str) -> str:
    """Extend an alphabet by the characters that Unicode composes of its letters and marks."""
    marks = marks_in(alphabet)
    letters = list(alphabet)
    # The list grows during the loop, so that a composed letter can take a second mark.
    for letter in letters:
        for mark in marks:
            composed = unicodedata.normalize("NFC", letter + mark)
            letters += [character for character in composed if character not in letters]
    return "".join(letters)


def digraphs_among(groups: Sequence[str], earlier: str) -> list[str]:
    """List the groups of an `alphabet` line that stand for one letter each.

    Such a group is short, and its first character is a letter in its own right. In `c cs s xy`,
    `cs` is a digraph, and `xy` lists two letters.

    Args:
        earlier: The letters that earlier lines declared.
    """
    known = earlier + "".join(group for group in groups if not _may_be_digraph(group))
    digraphs = []
    for group in filter(_may_be_digraph, groups):
        if group[0] in known:
            digraphs.append(group)
        known += group
    return digraphs


def new_characters(groups: Sequence[str], digraphs: Sequence[str], earlier: str) -> str:
    """The characters that an `alphabet` line adds to the earlier ones, in alphabetical order.

    That is the order of the line, but a character that occurs only in digraphs comes last.
    """
    plain = [group for group in groups if group not in digraphs]
    characters = dict.fromkeys("".join([*plain, *digraphs]))
    return "".join(character for character in characters if character not in earlier)


def _may_be_digraph(group: str) -> bool:
    return 1 < len(group) <= _LONGEST_LETTER

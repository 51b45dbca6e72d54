"""Fold the input and restore capitals in Python, as native/folding.c and native/capitals.c do."""

from collections.abc import Mapping
from typing import NamedTuple

from slovoform.conventions import SHORT_PART
from slovoform.lookup.walker.tables import (
    CAPITAL,
    IGNORED,
    JOINS,
    LETTER,
    MAX_WORD,
    STRESS_MARK,
    Casing,
    Character,
)


class FoldedWord(NamedTuple):
    """A word in the small letters that the transducer has, and how it was typed."""

    letters: list[int]
    alternates: list[int]
    """For each letter, another that it may stand for, or 0."""
    casing: Casing
    has_joiner: bool


def fold_word(characters: Mapping[int, Character], word: object) -> FoldedWord | None:
    """Fold a word. Give None for all but a string of known characters that leaves some letters."""
    if not isinstance(word, str) or len(word) > MAX_WORD:
        return None
    kept = []
    for code in map(ord, word):
        character = characters.get(code)
        if character is None:
            return None
        if not character.folded & IGNORED:
            kept.append(character)
    if not kept:
        return None
    return FoldedWord(
        letters=[character.folded & LETTER for character in kept],
        alternates=[character.alternate for character in kept],
        casing=_casing_of(kept),
        has_joiner=any(character.folded & JOINS for character in kept),
    )


def _casing_of(word: list[Character]) -> Casing:
    """Tell in which letter case a word was typed."""
    capitals = [character for character in word if character.folded & CAPITAL]
    # Only a small letter has a capital of its own.
    if len(capitals) > 1 and not any(character.capital for character in word):
        return Casing.UPPER
    return Casing.TITLE if word[0].folded & CAPITAL else Casing.LOWER


def drops_stress_mark(characters: Mapping[int, Character], word: str) -> bool:
    """Tell whether folding drops a stress mark from a word of known characters."""
    return STRESS_MARK in word and bool(characters[ord(STRESS_MARK)].folded & IGNORED)


def has_two_capitals(characters: Mapping[int, Character], word: str) -> bool:
    """Tell whether one part of a word of known characters has two capitals or more."""
    capitals_in_part = 0
    for code in map(ord, word):
        folded = characters[code].folded
        if folded & JOINS:
            capitals_in_part = 0
        elif folded & CAPITAL:
            capitals_in_part += 1
        if capitals_in_part > 1:
            return True
    return False


def recased(characters: Mapping[int, Character], word: str, casing: int, is_name: bool) -> str:
    """Write a folded word in this Casing. With `is_name`, title case applies to each part."""
    if casing == Casing.LOWER or not word:
        return word
    if casing == Casing.UPPER:
        places = list(range(len(word)))
    elif is_name:
        places = [0, *_starts_of_name_parts(characters, word)]
    else:
        places = [0]

    letters = list(word)
    for place in places:
        character = characters.get(ord(word[place]))
        if character and character.capital:
            letters[place] = chr(character.capital)
    return "".join(letters)


def _starts_of_name_parts(characters: Mapping[int, Character], word: str) -> list[int]:
    """Find where each joined part of a name starts, except for a short one that is not the last."""
    starts = []
    start = 0
    for end, letter in enumerate(word):
        character = characters.get(ord(letter))
        if character and character.folded & JOINS:
            if end - start > SHORT_PART:
                starts.append(start)
            start = end + 1
    if start < len(word):
        starts.append(start)
    return starts

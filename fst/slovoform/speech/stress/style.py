"""The options that say how stress is written."""

from typing import NamedTuple

from slovoform.errors import InputError
from slovoform.speech.stress.vowels import ACUTE

_LEADING_MARK = "+"
"""Voices that take this mark expect it before the vowel."""


class Style(NamedTuple):
    """How stress is written. `Morphology.stress` describes the fields."""

    mark: str = ACUTE
    before: bool = False
    doubtful: bool = True
    monosyllables: bool = False
    restore: bool = False


def style_of(
    mark: str, before: bool | None, doubtful: bool, monosyllables: bool, restore: bool = False
) -> Style:
    """Check a caller's options, and settle on which side of the vowel the mark goes."""
    if not isinstance(mark, str) or mark.split() != [mark]:
        raise InputError(f"a mark must be a string with no space in it, not {mark!r}")
    if before is None:
        before = mark == _LEADING_MARK
    return Style(mark, bool(before), bool(doubtful), bool(monosyllables), bool(restore))

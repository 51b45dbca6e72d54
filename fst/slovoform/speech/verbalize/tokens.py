"""Find the stretches of a text that are not words."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

import regex

from slovoform.lookup.tokens.digits import roman_digits_up_to
from slovoform.speech.verbalize.tables import Abbreviation, SpokenTables, any_of

_STANDING_ALONE = {
    "label": regex.compile(r":?\p{Zs}?[+(]?(?:\d|[IVX]+\b)|(?<=[№§])"),
    "fixed": regex.compile(""),
    "title": (_NAME := regex.compile(r"(?:\p{Zs}|(?<=\.))[«\"“„]?\p{Lu}")),
    "name": regex.compile(rf"{_NAME.pattern}|\p{{Zs}}\d"),
    "noun": regex.compile(""),
}
"""What must follow an abbreviation of each use. The first use that fits is taken."""
_ROMAN_DIGITS = roman_digits_up_to(50)
"""A numeral with a greater digit is not read out."""
_DIGITS = regex.compile(r"\d+|[²³¹⁰⁴-⁹]+|[₀-₉]+|\p{No}")
_FIRST_WORD = regex.compile(r"\p{L}+|.")
_INITIAL = regex.compile(r"\p{Lu}\.\p{Zs}?\D")
_RARE = re.compile("[\U00010000-\U0010ffff]")
_COMMON_LETTERS = 0x530


class SpokenToken(NamedTuple):
    start: int
    end: int
    kind: str
    role: str = ""
    template: str = ""
    parts: dict[str, str] = {}  # noqa: RUF012
    """The named groups of its pattern that matched."""
    abbreviation: Abbreviation | None = None


class Scanner:
    """One search finds the places where a token may start, so plain words cost no Python."""

    def __init__(self, tables: SpokenTables) -> None:
        self._tables = tables
        spellings = tables.spellings(*_STANDING_ALONE)
        spellings += [text[0].upper() + text[1:] for text in spellings]
        self._abbreviation = regex.compile(any_of(spellings))
        signs = {*"".join(tables.said["sign"]), *(s for s in tables.spellings("unit") if not s[1:])}
        marks = regex.escape("".join(sorted(c for c in signs - {"."} if not c.isalpha())))
        roman = _ROMAN_DIGITS + "".join(tables.said["roman"])
        firsts = {match[0] for text in spellings if (match := _FIRST_WORD.match(text))}
        self._starts = regex.compile(
            rf"[\d\p{{No}}]|[{marks}(](?=\p{{Zs}}?\p{{Sc}}?\d)"
            rf"|(?<![\p{{L}}\p{{M}}'’ʼ])(?:[{roman}]++(?!\p{{L}})"
            rf"|(?<!\p{{L}}[.-])(?P<short>{self._abbreviation.pattern}))|(?P<short>[№§])",
        )
        # The standard library passes over plain words several times as fast.
        letter = "".join(filter(str.isalpha, map(chr, range(_COMMON_LETTERS))))
        words = "|".join(map(re.escape, sorted(firsts)))
        self._maybe = re.compile(
            rf"[^{letter} ,.]|(?<![{letter}])"
            rf"(?:[{roman}]+|{words})(?![{letter}])"
        )

    def tokens(self, text: str) -> Iterator[SpokenToken]:
        """The longest match wins, and of equal ones the lightest."""
        at = 0
        text = _RARE.sub(_known, text)
        while place := self._maybe.search(text, at):
            start = place.start()
            if not (found := self._starts.match(text, start)):
                token = None
            elif found["short"]:
                token = self._abbreviated(text, start, found.end())
            else:
                token = self._shaped(text, start)
            if token:
                yield token
            at = token.end if token else start + 1

    def _shaped(self, text: str, start: int) -> SpokenToken | None:
        best, end = None, start
        for shape in self._tables.shapes:
            if (match := shape.pattern.match(text, start)) and match.end() > end:
                best, end = (shape, match), match.end()
        if best:
            shape, match = best
            parts = {name: part for name, part in match.groupdict().items() if part}
            return SpokenToken(start, end, shape.kind, shape.role, shape.template, parts)
        if digits := _DIGITS.match(text, start):
            return SpokenToken(start, digits.end(), "code", "", "{digits}", {"digits": digits[0]})
        return None

    def _abbreviated(self, text: str, start: int, end: int) -> SpokenToken | None:
        if _INITIAL.match(text, start) and end - start == len("A."):
            return None
        for use, follower in _STANDING_ALONE.items():
            if (found := self._tables.find(use, text[start:end])) and follower.match(text, end):
                return SpokenToken(start, end, "abbreviation", abbreviation=found)
        return None


def _known(character: re.Match[str]) -> str:
    """`regex` may know digits that are newer than Python, which could not give their values."""
    return "\ufffd" if unicodedata.category(character[0]) == "Cn" else character[0]

"""Find the number that some words would name. `reading` then checks that their forms fit."""

import functools
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from slovoform.lookup.interface import Lookup
from slovoform.phrases.numerals.values import NumberValue
from slovoform.phrases.numerals.words import (
    CARDINAL,
    GROUP,
    ORDINAL,
    WHOLE,
    NumeralMeaning,
    NumeralWords,
)

_MINUS = "minus"
"""The kind of the word that starts a negative number."""
_MOST_WORDS = 64
"""No numeral has more words, so a longer text is not looked at."""


class NumeralWord(NamedTuple):
    """A form of one of the words that numerals are made of."""

    text: str
    """In the dictionary's spelling."""
    meanings: list[NumeralMeaning]
    """There may be several, since a collective may share a form with its cardinal."""

    @property
    def kind(self) -> str:
        return self.meanings[0].kind

    @property
    def value(self) -> int:
        return self.meanings[0].value


class NumeralParse(NamedTuple):
    """A number, and a kind of numeral by which some words may name it."""

    value: NumberValue
    kind: str


class _CountStem(NamedTuple):
    """The start of a scale's ordinal, in the dictionary's spelling, and the count that it names."""

    text: str
    amount: int


class NumeralParser:
    """Knows every form of the words of one grammar's numerals."""

    def __init__(self, numeral_words: NumeralWords, lookup: Lookup) -> None:
        self._numeral_words = numeral_words
        self._lookup = lookup
        self._known = _words_by_form(numeral_words)
        self._plain_spellings = self._find_plain_spellings()
        """For a form that may be typed without its diacritics, that spelling.

        So Russian трёх, "of three", has трех.
        """
        for text, plain in self._plain_spellings.items():
            self._known[plain] = self._known[text]
        self._scale_ordinals = tuple(
            text
            for text, word in self._known.items()
            if word.kind == ORDINAL and word.value >= GROUP
        )

    def words_in(self, typed: Sequence[str]) -> list[NumeralWord]:
        """Look typed words up. Give none unless each of them is a word of numerals."""
        if len(typed) > _MOST_WORDS:
            return []
        words = []
        for text in typed:
            word = self._known.get(text) or self._folded_word(self._lookup.fold(text))
            if word is None:
                return []
            words.append(word)
        return words

    def parses(self, words: Sequence[NumeralWord]) -> list[NumeralParse]:
        """Add the words up, and pair the number with each kind of numeral that they may be."""
        if any(word.kind == WHOLE for word in words[:-1]):
            value = _decimal_value(words)
            kinds = [CARDINAL]
        else:
            value = _whole_value(words)
            kinds = [each.kind for each in words[-1].meanings if each.kind not in (WHOLE, _MINUS)]
        if value.whole >= self._numeral_words.limit or value.fraction >= 10**value.places:
            return []
        if words[0].kind == _MINUS:
            value = value._replace(negative=True)
        return [NumeralParse(value, kind) for kind in kinds]

    def _folded_word(self, text: str) -> NumeralWord | None:
        """Look up a folded word, which may be a scale's ordinal with a count joined to it."""
        if text in self._known:
            return self._known[text]
        if not text.endswith(self._scale_ordinals):
            return None  # Nearly every word of a text ends here, after one call.
        for ending in filter(text.endswith, self._scale_ordinals):
            if stem := self._stems.get(text.removesuffix(ending)):
                scale = self._known[ending]
                meaning = NumeralMeaning(ORDINAL, stem.amount * scale.value)
                return NumeralWord(stem.text + scale.text, [meaning])
        return None

    @functools.cached_property
    def _stems(self) -> dict[str, _CountStem]:
        """The stems of all counts, by the ways in which they may be typed."""
        stems = {}
        for count in range(1, GROUP):
            for text in self._numeral_words.stems(count):
                stem = _CountStem(text, count)
                stems[text] = stem
                stems[self._without_diacritics(text)] = stem
        return stems

    def _without_diacritics(self, stem: str) -> str:
        for text, plain in self._plain_spellings.items():
            stem = stem.replace(text, plain)
        return stem

    def _find_plain_spellings(self) -> dict[str, str]:
        """Find the forms that lookup still recognises without their diacritics."""
        spellings = {}
        for text in self._known:
            letters = unicodedata.normalize("NFD", text)
            plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
            if plain in self._known:
                continue
            if any(reading.text == text for reading in self._lookup.analyze(plain, guess=False)):
                spellings[text] = plain
        return spellings


def _words_by_form(numeral_words: NumeralWords) -> dict[str, NumeralWord]:
    """Index every form of every word by its text."""
    known = {}
    for text in numeral_words.rules.minus_words:
        known[text] = NumeralWord(text, [NumeralMeaning(_MINUS, 0)])
    for meaning in numeral_words.lemmas:
        forms = numeral_words.paradigm(meaning.kind, meaning.value)
        for text in dict.fromkeys(form.text for form in forms):
            known.setdefault(text, NumeralWord(text, [])).meanings.append(meaning)
    return known


def _whole_value(words: Sequence[NumeralWord]) -> NumberValue:
    """Add up a whole number. An ordinal holds its own count, so it multiplies nothing."""
    last = words[-1]
    if last.kind == ORDINAL:
        return NumberValue(_total(words[:-1]) + last.value)
    return NumberValue(_total(words))


def _decimal_value(words: Sequence[NumeralWord]) -> NumberValue:
    """Add up a decimal: a whole part, the word "whole", a numerator and a denominator."""
    point = [word.kind for word in words].index(WHOLE)
    denominator = words[-1].value
    return NumberValue(
        whole=_total(words[:point]),
        fraction=_total(words[point + 1 : -1]),
        places=len(str(denominator)) - 1,
    )


def _total(words: Sequence[NumeralWord]) -> int:
    """Add words up, with each scale multiplied by the count before it, or by one."""
    total = 0
    count = 0
    for word in words:
        if word.value >= GROUP:
            total += (count or 1) * word.value
            count = 0
        else:
            count += word.value
    return total + count

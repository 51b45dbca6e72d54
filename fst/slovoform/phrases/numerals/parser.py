"""Find the number that some words would name. Whether their forms fit is checked elsewhere."""

import functools
import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

from slovoform.phrases.numerals.layout import Value
from slovoform.phrases.numerals.words import CARDINAL, GROUP, ORDINAL, WHOLE, NumeralWords

_MINUS = "minus"
_MOST_WORDS = 64


class Word(NamedTuple):
    text: str
    """In the dictionary's spelling."""
    meanings: list[tuple[str, int]]
    """Each kind and value that it may have: a collective may share a form with its cardinal."""


class Parser:
    def __init__(
        self,
        words: NumeralWords,
        fold: Callable[[str], str],
        spellings: Callable[[str], list[str]],
    ) -> None:
        """`spellings` gives the dictionary's words that a typed word may be."""
        self._words, self._fold, self._spellings = words, fold, spellings
        self._known = {word: Word(word, [(_MINUS, 0)]) for word in words.rules["minus"][0].words}
        for meaning in words.lemmas:
            for text in {form.text for form in words.paradigm(*meaning)}:
                self._known.setdefault(text, Word(text, [])).meanings.append(meaning)
        self._known |= {
            plain: word for text, word in self._known.items() if (plain := self._plain(text))
        }
        self._scale_ordinals = tuple(
            text
            for text, word in self._known.items()
            if word.meanings[0][0] == ORDINAL and word.meanings[0][1] >= GROUP
        )

    def words_in(self, typed: Sequence[str]) -> list[Word]:
        """Nothing, unless each is a word of numerals."""
        found = []
        for text in typed if len(typed) <= _MOST_WORDS else ():
            if not (word := self._known.get(text) or self._unusual(self._fold(text))):
                return []
            found.append(word)
        return found

    def values(self, words: list[Word]) -> list[tuple[Value, str]]:
        """The number with each kind of numeral that the words may be."""
        kinds = [word.meanings[0][0] for word in words]
        numbers = [word.meanings[0][1] for word in words]
        negative = kinds[0] == _MINUS
        if WHOLE in kinds[:-1]:
            point, places = kinds.index(WHOLE), len(str(numbers[-1])) - 1
            whole, fraction = _total(numbers[:point]), _total(numbers[point + 1 : -1])
            value, possible = Value(whole, fraction, places, negative), [CARDINAL]
        else:
            last = numbers.pop() if kinds[-1] == ORDINAL else 0
            value = Value(_total(numbers) + last, negative=negative)
            possible = [kind for kind, _ in words[-1].meanings if kind not in (WHOLE, _MINUS)]
        if value.whole >= self._words.limit or value.fraction >= 10**value.places:
            return []
        return [(value, kind) for kind in possible]

    def _unusual(self, text: str) -> Word | None:
        """A word that had to be folded, or a scale's ordinal with a count joined to it."""
        if text in self._known or not text.endswith(self._scale_ordinals):
            return self._known.get(text)
        for ending in filter(text.endswith, self._scale_ordinals):
            if joined := self._stems.get(text.removesuffix(ending)):
                (stem, count), scale = joined, self._known[ending]
                return Word(stem + scale.text, [(ORDINAL, count * scale.meanings[0][1])])
        return None

    @functools.cached_property
    def _stems(self) -> dict[str, tuple[str, int]]:
        plain = {word.text: text for text, word in self._known.items() if text != word.text}
        found = {}
        for count in range(1, GROUP):
            for stem in self._words.stems(count):
                found[typed := stem] = stem, count
                for text, without_marks in plain.items():
                    typed = typed.replace(text, without_marks)
                found[typed] = stem, count
        return found

    def _plain(self, text: str) -> str | None:
        """The word without its diacritics, if the grammar lets people type it so."""
        letters = unicodedata.normalize("NFD", text)
        plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
        return plain if plain not in self._known and text in self._spellings(plain) else None


def _total(values: Sequence[int]) -> int:
    total = count = 0
    for value in values:
        if value >= GROUP:
            total, count = total + (count or 1) * value, 0
        else:
            count += value
    return total + count

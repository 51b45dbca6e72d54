"""Read words as one numeral. They are one in each cell in which spelling could have given them."""

import functools
import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slovoform.features import Features
from slovoform.lookup.interface import Lookup
from slovoform.phrases.concord import ANIMACY, CASE, GENDER, NUMBER
from slovoform.phrases.numerals.layout import (
    NumeralLayout,
    NumeralLayouts,
    features_of,
    numeral_reading,
)
from slovoform.phrases.numerals.parser import NumeralParse, NumeralParser
from slovoform.phrases.numerals.values import NumberValue
from slovoform.phrases.numerals.words import Choices, NumeralWords
from slovoform.readings import Reading

_CACHE_SIZE = 1 << 14


class ValuedReading(NamedTuple):
    """A reading of a numeral, and the number that it names."""

    value: NumberValue
    reading: Reading


class _LayoutMatch(NamedTuple):
    """A layout that holds some words."""

    rank: int
    """Its index among the layouts of its number."""
    features: Features


class NumeralReader:
    """Reads the numerals of one grammar, and caches the readings."""

    def __init__(
        self, numeral_words: NumeralWords, layouts: NumeralLayouts, lookup: Lookup
    ) -> None:
        self._layouts = layouts
        self._parser = NumeralParser(numeral_words, lookup)
        self.cases = [
            case
            for case in numeral_words.inventory[CASE]
            if not numeral_words.rules.applies("case", {CASE: case})
        ]
        """The cases in which numerals have forms of their own."""
        self._cells = {case: _cells_of_case(case, numeral_words) for case in self.cases}
        self._readings = functools.lru_cache(_CACHE_SIZE)(self._find_readings)

    def read(self, typed: Sequence[str]) -> Sequence[ValuedReading]:
        """List the readings of words that are one numeral, best first."""
        words = self._parser.words_in(typed)
        if not words:
            return ()
        return self._readings(tuple(word.text for word in words))

    def _find_readings(self, texts: tuple[str, ...]) -> list[ValuedReading]:
        """Read words that are in the dictionary's spelling. Each set of features comes once."""
        text = " ".join(texts)
        found: dict[Features, ValuedReading] = {}
        for parse in self._parser.parses(self._parser.words_in(texts)):
            lemmas = self._layouts.lemmas(parse.value, parse.kind)
            for case in self.cases:
                for match in self._matches(texts, parse, case):
                    reading = numeral_reading(text, lemmas[match.rank], match.features, len(found))
                    found.setdefault(match.features, ValuedReading(parse.value, reading))
        return list(found.values())

    def _matches(
        self, texts: Sequence[str], parse: NumeralParse, case: str
    ) -> Iterator[_LayoutMatch]:
        """Go through the layouts that hold the words, in the cells of one case."""
        for cell in self._cells[case]:
            may_vary = False
            for rank, layout in enumerate(self._layouts.of(parse.value, parse.kind, cell)):
                if not _holds_all_but_last(layout, texts):
                    continue
                if layout.shown:
                    may_vary = True
                if last := _form_in(layout.slots[-1], texts[-1]):
                    features = features_of(parse.kind, case, layout.shown, last.features)
                    yield _LayoutMatch(rank, features)
            if not may_vary:
                return  # The cells of one case differ in the last word alone.


def _cells_of_case(case: str, numeral_words: NumeralWords) -> list[Features]:
    """List every cell of a case, in the order in which the grammar declares the values."""
    names = [name for name in (NUMBER, GENDER, ANIMACY) if name in numeral_words.inventory]
    cells = []
    for values in itertools.product(*(numeral_words.inventory[name] for name in names)):
        cell = dict(zip(names, values, strict=True))
        cells.append(Features(cell | {CASE: case}))
    return cells


def _holds_all_but_last(layout: NumeralLayout, texts: Sequence[str]) -> bool:
    """Tell whether a layout has a slot for each word, and the words before the last fit theirs."""
    return len(layout.slots) == len(texts) and all(map(_form_in, layout.slots[:-1], texts))


def _form_in(slot: Choices, text: str) -> Reading | None:
    for form in slot:
        if form.text == text:
            return form
    return None

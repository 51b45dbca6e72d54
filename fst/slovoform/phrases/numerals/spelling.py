"""Write numbers in words, read them back, and put them into other forms."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

from slovoform.features import POS, Features, FeatureSpec, checked
from slovoform.lookup.interface import Lookup
from slovoform.phrases.concord import CASE, GENDER, NUMBER, selected
from slovoform.phrases.numerals.layout import NumeralLayouts, features_of, numeral_reading
from slovoform.phrases.numerals.reading import NumeralReader, ValuedReading
from slovoform.phrases.numerals.values import Number, NumberValue, value_of
from slovoform.phrases.numerals.words import (
    CARDINAL,
    GROUP,
    INFLECTED,
    NUMERAL_TYPE,
    ORDINAL,
    NumeralWords,
    pos_of,
)
from slovoform.readings import Reading

_CACHE_SIZE = 1 << 14
_OTHER_CASE_PENALTY = 8.0
"""For a case that was not asked for. No cell has this many variants, so the cases do not mix."""
_LONGEST_ENDING = 3
_SHORTEST_STEM = 2
"""A numeral less its longest ending is taken for its stem, but this many letters always stay."""
_GROUP_DIGITS = 3


class NumeralReading(NamedTuple):
    """A reading of a numeral, and its number in digits."""

    digits: str
    reading: Reading


class _NumeralForm(NamedTuple):
    """The kind of numeral and the cell that some wanted features come to."""

    kind: str
    cell: Features


class Numerals:
    """The numerals of one grammar. A result's weight is its rank among the ways to say it, from 0.

    Raises:
        GrammarError: One of the grammar's two tables has mistakes.
    """

    def __init__(self, lookup: Lookup) -> None:
        self._lookup = lookup
        self.words = NumeralWords(lookup)
        self._default_cell = self.words.rules.default_cell
        self.layouts = NumeralLayouts(self.words)
        self.limit = self.words.limit
        """The first number that has no name."""
        self._spelt = functools.lru_cache(_CACHE_SIZE)(self._spell)
        self._checked_text = functools.lru_cache(_CACHE_SIZE)(self._check)
        self._form_for = functools.cache(self._find_form_for)

    @functools.cached_property
    def _reader(self) -> NumeralReader:
        """It generates every form of every word, which spelling alone should not wait for."""
        return NumeralReader(self.words, self.layouts, self._lookup)

    def wanted(self, features: FeatureSpec) -> Features:
        """Check a caller's features. Each kind of numeral is allowed, declared or not."""
        if isinstance(features, str | None):
            return self._checked_text(features)
        return self._check(features)

    def spell(self, number: Number, wanted: Features) -> list[Reading]:
        """Write a number in words, best first. Features that are not named have their defaults."""
        return list(self._spelt(value_of(number, self.limit), wanted))

    def texts(self, number: Number, wanted: Features) -> list[str]:
        """List the texts that `spell` gives. This is quicker, with no lemmas or features."""
        asked = self._form_for(wanted)
        if asked is None:
            return []
        texts = []
        for layout in self.layouts.of(value_of(number, self.limit), asked.kind, asked.cell):
            for forms in layout.variants():
                texts.append(" ".join([form.text for form in forms]))
        return texts

    def fraction(self, numerator: int, denominator: int, case: str) -> str:
        """Write a common fraction in words. It is said as the end of a decimal is."""
        slots = self.layouts.fraction(numerator, denominator, case)
        return " ".join(slot[0].text for slot in slots)

    def stems(self, count: int) -> list[str]:
        """List the ways in which a number from 1 to 999 starts a compound word."""
        return [stem for stem in self.words.stems(count) if stem]

    def ordinal_ending(self, digits: str, cell: Features) -> str:
        """Find the letters that follow the digits of an ordinal: го in 5-го, "of the 5th".

        The result is empty if the ordinal has no such cell, or the grammar has no rule for them.
        """
        # The last word has the ending, so the last group decides. All scales end alike.
        number = int(digits[-_GROUP_DIGITS:]) or GROUP
        texts = self.texts(number, Features(cell | {NUMERAL_TYPE: ORDINAL}))
        if not texts:
            return ""
        return self.words.rules.ending_of(texts[0], cell, number)

    def read(self, words: Sequence[str]) -> list[NumeralReading]:
        """List the readings of words that are one numeral, best first."""
        return [NumeralReading(str(each.value), each.reading) for each in self._reader.read(words)]

    def forms(self, words: Sequence[str], wanted: Features, case: str | None) -> list[Reading]:
        """List the forms of a numeral that have the wanted features, and otherwise keep its own.

        With `case`, the words must be in that case, and stand for their whole paradigm: if no
        case is wanted, the other cases follow their own.
        """
        given = self._best_reading(words, case)
        if given is None:
            return []
        kept = dict(given.reading.features)
        if GENDER in wanted:
            kept.pop(NUMBER, None)  # That asks for the singular, which alone has a gender.

        first_case = wanted.get(CASE, kept[CASE])
        cases = [first_case]
        if case and CASE not in wanted:
            cases += [other for other in self._reader.cases if other != case]

        found = []
        for target in cases:
            penalty = 0.0 if target == first_case else _OTHER_CASE_PENALTY
            forms = self._spelt(given.value, Features(kept | wanted | {CASE: target}))
            for rank, form in enumerate(_nearest_to(given, forms)):
                found.append(form._replace(weight=penalty + rank))
        return found

    def _best_reading(self, words: Sequence[str], case: str | None) -> ValuedReading | None:
        for found in self._reader.read(words):
            if case in (None, found.reading.features[CASE]):
                return found
        return None

    def _check(self, features: FeatureSpec) -> Features:
        return checked(features, None, self.words.inventory)

    def _find_form_for(self, wanted: Features) -> _NumeralForm | None:
        """Fill in the defaults. Give None if no numeral can have these features."""
        if wanted.keys() - {*INFLECTED, NUMERAL_TYPE, POS}:
            return None
        default_kind = ORDINAL if wanted.get(POS) == pos_of(ORDINAL) else CARDINAL
        kind = wanted.get(NUMERAL_TYPE, default_kind)
        if POS in wanted and wanted[POS] != pos_of(kind):
            return None
        return _NumeralForm(kind, Features(self._default_cell | selected(wanted, *INFLECTED)))

    def _spell(self, value: NumberValue, wanted: Features) -> tuple[Reading, ...]:
        """Make a reading of each variant of each layout."""
        asked = self._form_for(wanted)
        if asked is None:
            return ()
        kind, cell = asked
        layouts = self.layouts.of(value, kind, cell)
        if cell == self._default_cell:
            # These layouts are the lemmas' own, so the number is not laid out a second time.
            lemmas = [layout.best_text() for layout in layouts]
        else:
            lemmas = self.layouts.lemmas(value, kind)

        found: list[Reading] = []
        for layout, lemma in zip(layouts, lemmas, strict=False):
            for forms in layout.variants():
                features = features_of(kind, cell[CASE], layout.shown, forms[-1].features)
                text = " ".join([form.text for form in forms])
                found.append(numeral_reading(text, lemma, features, len(found)))
        return tuple(found)


def _nearest_to(given: ValuedReading, forms: Sequence[Reading]) -> Sequence[Reading]:
    """Keep the choices that were made in the typed numeral, among its other forms."""
    typed = given.reading
    # A numeral that was typed with no "one" before its scale stays so.
    forms = [form for form in forms if form.lemma == typed.lemma] or forms
    has_variant_stems = typed.pos == pos_of(ORDINAL) or given.value == NumberValue(0)
    if not has_variant_stems:
        return forms
    stem = typed.text[: max(_SHORTEST_STEM, len(typed.text) - _LONGEST_ENDING)]
    return sorted(forms, key=lambda form: not form.text.startswith(stem))

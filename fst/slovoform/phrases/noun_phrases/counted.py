"""Inflect phrases with a number before the noun, as in ці три будинки, "these three houses".

The number has the case of the whole, and the noun has whichever form the number asks for.
"""

import enum
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.features import Features
from slovoform.lookup.tokens.digits import OPTIONAL_FRACTION
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.agreement import digits_of
from slovoform.phrases.concord import (
    ANIMACY,
    CASE,
    GENDER,
    NOMINATIVE,
    NUMBER,
    PLURAL,
    SINGULAR,
    concord_with,
    selected,
)
from slovoform.phrases.noun_phrases.heads import is_year
from slovoform.phrases.noun_phrases.inflection import NounPhrases
from slovoform.phrases.numerals.words import CARDINAL, COLLECTIVE, NUMERAL_TYPE
from slovoform.phrases.specialists import Specialists
from slovoform.phrases.word_forms import WordForms
from slovoform.readings import Reading

LONGEST_NUMERAL = 12
"""No longer run of words is tried as a numeral. That is enough for any number of nine digits."""
_MOST_WORDS_BEFORE = 3
"""The number is looked for after no more than this many words, such as "all these last"."""
_NUMBER_OR_RANGE = re.compile(rf"(?:\d+[-–—])?(?P<last>\d+{OPTIONAL_FRACTION})")
"""In a range, the last number governs."""


class _Written(enum.Enum):
    """How a count is written."""

    DIGITS = enum.auto()
    NUMERAL = enum.auto()
    QUANTIFIER = enum.auto()
    """As a word that names no one number, such as "several"."""


class _Count(NamedTuple):
    """The words of a phrase that may count its noun, from `start` up to `end`."""

    start: int
    end: int
    written: _Written
    digits: str
    """The number as which it governs."""
    readings: Sequence[Reading] = ()
    """Its readings, if it is in words."""


class _CountedPhrase(NamedTuple):
    """A phrase whose noun has been found to be in the form that its count asks for."""

    before: list[str]
    number: list[str]
    counted: str
    """The noun with its modifiers, and all that follows it."""
    counter: _Count
    case: str


class CountedPhrases:
    """Inflects the counted phrases of one grammar."""

    def __init__(
        self,
        lookup: WordLookup,
        word_forms: WordForms,
        noun_phrases: NounPhrases,
        specialists: Specialists,
    ) -> None:
        self._lookup = lookup
        self._word_forms = word_forms
        self._noun_phrases = noun_phrases
        self._numerals = specialists.numerals
        self._facts = specialists.phrase_facts
        self._cases: Sequence[str] = lookup.archive.metadata["features"].get(CASE, ())

    def forms(self, text: str, wanted: Features, case: str | None) -> list[Reading] | None:
        """List the wanted forms of a phrase, or give None if no number governs its noun.

        `case` is the case that the text is in, or None for any.
        """
        phrase = self._parse(text.split(), case)
        if phrase is None:
            return None
        if wanted.keys() - {CASE, NUMBER}:
            return []
        lemma = self._in_nominative(phrase)
        if lemma is None:
            return []

        if CASE in wanted:
            targets = [wanted[CASE]]
        else:
            targets = [phrase.case, *(other for other in self._cases if other != phrase.case)]
        found = []
        for target in targets:
            found += [form._replace(lemma=lemma) for form in self._in_case(phrase, target)]
        return found

    def _parse(self, words: list[str], case: str | None) -> _CountedPhrase | None:
        """Find the first count and case that would give the rest of the words their form."""
        for count in self._counts(words):
            counted = " ".join(words[count.end :])
            for its_case in self._cases_of(count):
                if case not in (None, its_case):
                    continue
                forms = self._after(count, counted, its_case)
                if any(self._word_forms.are_alike(form.text, counted) for form in forms):
                    before = words[: count.start]
                    number = words[count.start : count.end]
                    return _CountedPhrase(before, number, counted, count, its_case)
        return None

    def _cases_of(self, count: _Count) -> Sequence[str]:
        if count.written is _Written.DIGITS:
            return self._cases
        shown = {reading.features[CASE] for reading in count.readings}
        return [case for case in self._cases if case in shown]

    def _after(self, count: _Count, counted: str, case: str) -> list[Reading]:
        wanted = Features({CASE: case})
        return self._noun_phrases.after_number(counted, count.digits, wanted, guesses=True)

    def _counts(self, words: Sequence[str]) -> Iterator[_Count]:
        """Go through the possible counts before the last word, from the left, longest first."""
        starts = range(min(_MOST_WORDS_BEFORE + 1, len(words) - 1))
        for start in starts:
            word = words[start]
            if number := _NUMBER_OR_RANGE.fullmatch(word):
                if not is_year(word):
                    yield _Count(start, start + 1, _Written.DIGITS, digits_of(number["last"]))
                return
            yield from self._numerals_at(words, start)

            readings = self._lookup.analyze(word)
            if cardinals := list(filter(_is_declined_cardinal, readings)):
                for digits in self._facts.quantifier_numbers:
                    yield _Count(start, start + 1, _Written.QUANTIFIER, digits, cardinals)
            elif not any(_is_plural_modifier(item) or _is_adverbial(item) for item in readings):
                return

    def _numerals_at(self, words: Sequence[str], start: int) -> Iterator[_Count]:
        """Go through the cardinal and collective numerals that start here, the longest first."""
        if self._numerals is None:
            return
        furthest = min(start + LONGEST_NUMERAL, len(words) - 1)
        for end in range(furthest, start, -1):
            found = self._numerals.read(words[start:end])
            numerals = [numeral for numeral in found if numeral.reading.pos == "NUM"]
            if not numerals:
                continue
            digits, best = numerals[0]
            if best.features[NUMERAL_TYPE] == COLLECTIVE and self._facts.collective_numbers:
                digits = self._facts.collective_numbers[0]
            readings = [numeral.reading for numeral in numerals]
            yield _Count(start, end, _Written.NUMERAL, digits, readings)

    def _in_nominative(self, phrase: _CountedPhrase) -> str | None:
        if phrase.case == NOMINATIVE:
            return " ".join([*phrase.before, *phrase.number, phrase.counted])
        return next((form.text for form in self._in_case(phrase, NOMINATIVE)), None)

    def _in_case(self, phrase: _CountedPhrase, case: str) -> Iterator[Reading]:
        """Go through the forms of the whole phrase in one case, best first."""
        for noun in self._after(phrase.counter, phrase.counted, case):
            concord = dict(concord_with(noun))
            concord[CASE] = case
            # The whole is singular only if its noun is, and agrees with the number, as after 21.
            if concord.get(NUMBER) != SINGULAR or noun.features[CASE] != case:
                concord[NUMBER] = PLURAL

            before = [self._word_before(word, phrase.case, concord) for word in phrase.before]
            if not all(before):
                continue
            features = Features(noun.features | {CASE: case})
            for number in self._number_forms(phrase, concord):
                text = " ".join([*before, number, noun.text])
                yield noun._replace(text=text, features=features)

    def _number_forms(self, phrase: _CountedPhrase, concord: Mapping[str, str]) -> list[str]:
        """List the ways to write the count with the case, gender and animacy of the whole."""
        count = phrase.counter
        typed = " ".join(phrase.number)
        if count.written is _Written.DIGITS:
            return [typed]

        wanted = selected(concord, CASE, GENDER, ANIMACY)
        if count.written is _Written.NUMERAL and self._numerals:
            forms = self._numerals.forms(phrase.number, Features(wanted), phrase.case)
            return [self._word_forms.as_typed(form.text, typed) for form in forms]

        reading = next(item for item in count.readings if item.features[CASE] == phrase.case)
        form = self._word_forms.agreeing(self._word_forms.of(reading, typed), wanted)
        return [form.text] if form else []

    def _word_before(self, word: str, case: str, concord: Mapping[str, str]) -> str:
        """Make a word before the number agree with the whole. Give an empty text if it cannot.

        `case` is the case that the word is in. An adverb or a particle stays as it is.
        """
        readings = self._lookup.analyze(word)
        for reading in readings:
            if _is_plural_modifier(reading) and reading.features.get(CASE) == case:
                form = self._word_forms.agreeing(self._word_forms.of(reading, word), concord)
                return form.text if form else ""
        return word if any(map(_is_adverbial, readings)) else ""


def _is_declined_cardinal(reading: Reading) -> bool:
    return reading.features.get(NUMERAL_TYPE) == CARDINAL and CASE in reading.features


def _is_plural_modifier(reading: Reading) -> bool:
    return reading.pos in ("ADJ", "DET") and reading.features.get(NUMBER) == PLURAL


def _is_adverbial(reading: Reading) -> bool:
    return reading.pos in ("ADV", "PART")

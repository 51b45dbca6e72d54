"""Find the words of each built-in kind that start at a place in a phrase, and weigh them."""

import dataclasses
import functools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from slovoform import phrase_patterns as notation
from slovoform.conventions import Conventions
from slovoform.features import NO_POS, POS, Features, agrees
from slovoform.lookup.tokens.digits import OPTIONAL_FRACTION
from slovoform.phrases.agreement import digits_of
from slovoform.phrases.concord import (
    ANIMACY,
    ANIMATE,
    CASE,
    GENDER,
    NOMINATIVE,
    NOUN_POS,
    NUMBER,
    SINGULAR,
    is_animate,
)
from slovoform.phrases.noun_phrases import penalties, word_costs
from slovoform.phrases.noun_phrases.matches import Kind, PhraseWord
from slovoform.phrases.noun_phrases.typed_phrase import TypedPhrase
from slovoform.phrases.numerals.words import CARDINAL, COLLECTIVE, NUMERAL_TYPE
from slovoform.phrases.places.declension import Places
from slovoform.phrases.specialists import Specialists
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.text.tagger.tagging import Tagger

_LONGEST_NUMERAL = 12
"""No longer run of words is tried as a numeral. That is enough for any number of nine digits."""
_LONGEST_NAME = 6
"""The same for a name, whose initials and particles count as words."""
_NUMBER_OR_RANGE = re.compile(rf"(?:\d+[-–—])?(?P<last>\d+(?:\s\d{{3}}\b)*{OPTIONAL_FRACTION})")
"""Digits, which may be in groups of three. In a range, the last number governs."""
_REACH = 2
"""So many words on each side of a noun may show its sense."""


class WordFinder:
    """Reads the words of one phrase. Each kind is looked for only where a pattern asks for it."""

    def __init__(
        self,
        phrase: TypedPhrase,
        tagger: "Tagger",
        specialists: Specialists,
        places: Places,
        conventions: Conventions,
    ) -> None:
        self._phrase = phrase
        self._tagger = tagger
        self._specialists = specialists
        self._places = places
        self._conventions = conventions
        self._is_in_capitals = phrase.text.isupper()
        self._lattice = _lattice_of(phrase, tagger)
        """All the readings of each unit, the likeliest first."""
        self._chosen = tagger.choose([unit.text for unit in phrase.units], self._lattice)
        """The context model's choice for each unit."""
        self._typed_words = functools.cache(self._find_typed_words)
        self._plain_words = functools.cache(self._find_plain_words)

    def of_kind(self, kind: str, start: int) -> Sequence[PhraseWord]:
        """List the words of one of the notation's built-in kinds that start at a piece."""
        phrase = self._phrase
        if phrase.is_joiner(start):
            return [self._fixed(range(start, start + 1))] if kind == notation.JOINER else []
        if phrase.units[phrase.pieces[start].unit].is_quoted:
            return [self._fixed(range(start, start + 1))] if kind == notation.QUOTATION else []
        match kind:
            case notation.WORD:
                return self._plain_words(start)
            case notation.NOUN:
                return self._like(self._conventions.phrase_heads, start)
            case notation.MODIFIER:
                return self._like(self._conventions.phrase_modifiers, start)
            case notation.NAME:
                return list(self._names(start))
            case notation.TOPONYM:
                return list(self._toponyms(start))
            case notation.COUNT:
                return list(self._counts(start))
        return []

    def typed_as(self, texts: re.Pattern[str], start: int) -> list[PhraseWord]:
        """List what starts here and is one of the texts: a piece, a word, or one with its stop.

        A small letter in the texts fits a capital too.
        """
        return [
            word
            for word in self._typed_words(start)
            if texts.match(word.reading.text) or texts.match(word.reading.text.lower())
        ]

    def _find_typed_words(self, start: int) -> list[PhraseWord]:
        phrase = self._phrase
        if phrase.is_joiner(start):
            return []
        ends = {start + 1}
        unit = phrase.span_of_unit(start)
        if start == unit.start:
            ends.add(unit.stop)
        if phrase.is_attached_stop(max(ends)):
            ends.add(max(ends) + 1)
        return [self._fixed(range(start, end)) for end in sorted(ends)]

    # Words of the morphology

    def _like(self, stated: Sequence[Mapping[str, str]], start: int) -> list[PhraseWord]:
        """Keep the words that are, in any case, of a kind that is described in the nominative."""
        kinds = tuple(map(Features, stated))
        words = self._plain_words(start)
        return [
            word for word in words if _is_one_of(word.reading.pos, word.reading.features, kinds)
        ]

    def _find_plain_words(self, start: int) -> list[PhraseWord]:
        """Read the whole word that starts here, and the part of a hyphenated one."""
        unit = self._phrase.span_of_unit(start)
        words = []
        if start == unit.start:
            # The rules for places know better than the dictionary which part of a name declines.
            paradigm = self._places.hyphenated.paradigm(self._phrase.text_of(unit))
            words = self._as_toponym(unit, paradigm, 0.0) or self._whole_words(unit)
        if len(unit) > 1:
            words += self._part_words(range(start, start + 1))
        return [word for word in words if not self._is_cut_short(word)]

    def _whole_words(self, span: range) -> list[PhraseWord]:
        index = self._phrase.pieces[span.start].unit
        words = []
        for reading in self._lattice[index]:
            # The patterns, and not lookup, decide how an unlisted compound noun declines.
            if len(span) > 1 and reading.pos in NOUN_POS and reading.source != "lexicon":
                continue
            cost = word_costs.in_context(reading, self._lattice[index], self._chosen[index])
            if index > 0 and self._phrase.units[index].text.istitle():
                cost += word_costs.for_its_capital(reading, self._lattice[index])
            word = self._plain(span, reading, cost)
            if word_costs.is_same_word(reading, self._chosen[index]):
                word.tag[notation.CHOSEN] = "yes"
            word.neighbours = self._chosen[max(index - _REACH, 0) : index + _REACH + 1]
            words.append(word)
        return words

    def _part_words(self, span: range) -> list[PhraseWord]:
        """Read one part of a hyphenated word. The context model has no opinion on it."""
        (readings,) = self._tagger.lattice([self._phrase.text_of(span)])
        return [
            self._plain(span, reading, word_costs.rarity(reading, readings)) for reading in readings
        ]

    def _is_cut_short(self, word: PhraseWord) -> bool:
        """Tell whether a word is an abbreviation by its stop, and so no form of any word.

        The stop that ends the phrase may be a sentence's.
        """
        end = word.span.stop
        if not self._phrase.is_attached_stop(end) or word.kind is Kind.FIXED:
            return False
        return end + 1 < len(self._phrase.pieces) or "Abbr" in word.reading.features

    def _plain(self, span: range, reading: Reading, cost: float) -> PhraseWord:
        text = self._phrase.text_of(span)
        is_fixed = reading.pos == NO_POS or text[-1].isdigit() or not text[-1].isprintable()
        if is_fixed or text.endswith("."):
            return self._word(span, Kind.FIXED, reading, cost)
        return self._word(span, Kind.PLAIN, reading, cost)

    def _fixed(self, span: range) -> PhraseWord:
        """Make a word of which nothing is known but its text."""
        text = self._phrase.text_of(span)
        reading = Reading(text, text, NO_POS, Features(), None, 0.0, "rule", ())
        return self._word(span, Kind.FIXED, reading, 0.0)

    def _word(self, span: range, kind: Kind, reading: Reading, cost: float) -> PhraseWord:
        has_capital = self._phrase.pieces[span.start].text[0].isupper()
        tag = {**reading.features, POS: reading.pos, notation.SOURCE: reading.source}
        # In a text that is all in capitals, a capital says nothing, and tests of it are passed.
        if not self._is_in_capitals:
            tag[notation.TYPED] = notation.CAPITAL if has_capital else notation.SMALL
        return PhraseWord(span, kind, reading, cost, tag)

    # Names and numbers

    def _runs_of_units(self, start: int, longest: int) -> Iterator[range]:
        """Go through the runs of whole units that start at a piece, the shortest first."""
        phrase = self._phrase
        if start != phrase.span_of_unit(start).start:
            return
        first = phrase.pieces[start].unit
        for span in phrase.pieces_of[first : first + longest]:
            yield range(start, span.stop)

    def _names(self, start: int) -> Iterator[PhraseWord]:
        """Go through the names of people that start here, in each case and gender."""
        phrase = self._phrase
        if self._specialists.names is None or not phrase.pieces[start].text[0].isupper():
            return
        for span in self._runs_of_units(start, _LONGEST_NAME):
            last = phrase.units[phrase.pieces[span[-1]].unit].text
            if not last[0].isalpha():
                return
            if last[0].isupper():  # A word in small letters may be a particle, but not the end.
                yield from self._cells_of_name(span)

    def _cells_of_name(self, span: range) -> Iterator[PhraseWord]:
        assert self._specialists.names is not None
        phrase = self._phrase
        units = range(phrase.pieces[span[0]].unit, phrase.pieces[span[-1]].unit + 1)
        if all(phrase.units[index].text.endswith(".") for index in units):
            return
        word_cost = 0.0
        if len(units) == 1:
            # One word says too little for the rules for names to judge it.
            as_name = [word for word in self._plain_words(span.start) if _may_be_name(word.reading)]
            if not as_name:
                return
            word_cost = min(word.cost for word in as_name)

        text = phrase.text_of(span)
        for cell in self._specialists.names.cells(text):
            cost = word_cost + penalties.UNUSUAL_NAME * cell.cost
            features = {ANIMACY: ANIMATE, CASE: cell.case, GENDER: cell.gender, NUMBER: SINGULAR}
            reading = Reading(text, text, "PROPN", Features(features), None, 0.0, "rule", ())
            yield self._word(span, Kind.NAME, reading, cost)

    def _toponyms(self, start: int) -> Iterator[PhraseWord]:
        """Read the word that starts here as the name of a place, if it has a capital."""
        span = self._phrase.span_of_unit(start)
        text = self._phrase.text_of(span)
        if start != span.start or not text[0].isupper() or not text[-1].isalpha():
            return
        for rank, paradigm in enumerate(self._places.paradigms_with(text)):
            yield from self._as_toponym(span, paradigm, rank * penalties.LATER_TOPONYM)

    def _as_toponym(self, span: range, paradigm: list[Reading], cost: float) -> list[PhraseWord]:
        """Make a word of each form of a place that is spelt as the text is."""
        text = self._phrase.text_of(span)
        words = [
            self._word(span, Kind.TOPONYM, form, cost) for form in paradigm if form.text == text
        ]
        for word in words:
            word.paradigm = paradigm
        return words

    def _counts(self, start: int) -> Iterator[PhraseWord]:
        """Go through what may count a noun: digits, a numeral, or a word like "several"."""
        if self._phrase.pieces[start].text[0].isdecimal():
            yield from self._counts_in_digits(start)
            return
        numerals = list(self._numerals(start))
        yield from numerals
        if numerals:
            return
        for word in self._plain_words(start):
            features = word.reading.features
            if features.get(NUMERAL_TYPE) == CARDINAL and CASE in features:
                for digits in self._specialists.phrase_facts.quantifier_numbers:
                    yield dataclasses.replace(word, digits=digits)

    def _counts_in_digits(self, start: int) -> Iterator[PhraseWord]:
        pieces = self._phrase.pieces
        number = _NUMBER_OR_RANGE.match(self._phrase.text, pieces[start].start)
        for last in range(start, len(pieces)):
            if number and pieces[last].end == number.end():
                count = self._fixed(range(start, last + 1))
                count.digits = digits_of(number["last"])
                yield count

    def _numerals(self, start: int) -> Iterator[PhraseWord]:
        """Go through the cardinal and collective numerals that start here, in each case."""
        numerals = self._specialists.numerals
        if numerals is None:
            return
        for span in self._runs_of_units(start, _LONGEST_NUMERAL):
            found = numerals.read(self._phrase.text_of(span).split())
            if not found:
                return
            cases = set()
            for digits, reading in found:
                if reading.pos == "NUM" and reading.features[CASE] not in cases:
                    cases.add(reading.features[CASE])
                    count = self._word(span, Kind.NUMERAL, reading, 0.0)
                    count.digits = self._governing_number(digits, reading)
                    yield count

    def _governing_number(self, digits: str, numeral: Reading) -> str:
        collective_numbers = self._specialists.phrase_facts.collective_numbers
        if numeral.features[NUMERAL_TYPE] == COLLECTIVE and collective_numbers:
            return collective_numbers[0]
        return digits


def _lattice_of(phrase: TypedPhrase, tagger: "Tagger") -> list[list[Reading]]:
    """Look the units up. A quotation is looked up as a bare mark, so its words are not read."""
    words = ['"' if unit.is_quoted else unit.text for unit in phrase.units]
    lattice = tagger.lattice(words)
    first_readings = lattice[0]
    if first_readings[0].source == "guess" and words[0].istitle():
        # The first word may owe its capital to its position alone.
        (in_small_letters,) = tagger.lattice([words[0].lower()])
        lattice[0] = first_readings + in_small_letters
    return lattice


def _may_be_name(reading: Reading) -> bool:
    return reading.pos == "PROPN" and is_animate(reading)


@functools.lru_cache(1 << 14)
def _is_one_of(pos: str, features: Features, kinds: Sequence[Mapping[str, str]]) -> bool:
    if CASE not in features:
        return False
    tag = {**features, POS: pos, CASE: NOMINATIVE}
    return any(agrees(kind, tag) for kind in kinds)

"""Decide whether a word with capitals is an acronym, and where its ending starts."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from slovoform.conventions import VOWEL, Conventions
from slovoform.lookup.tokens.acronyms.dictionary import AcronymDictionary
from slovoform.lookup.tokens.acronyms.model_words import ModelWords
from slovoform.lookup.tokens.acronyms.shapes import AcronymShapes
from slovoform.lookup.tokens.plain import PlainTokens
from slovoform.readings import Reading

_COMMON_WORD_WEIGHT = 13.0
"""A word with a lower weight occurs over twice in a million, more often than an unknown acronym."""
_RARE_WORD_WEIGHT = 19.0
"""A word with a higher weight occurs under six times in a billion, far less than an acronym."""
_SHORTEST_STEM = 2
"""One capital is an initial, or just the start of a word."""
SHORTEST_UNMARKED_STEM = 3
"""Unless an ending in lower case shows where an acronym stops, two capitals prove too little."""
_SHORTEST_CAPITAL_ENDING = 2
"""A single capital may well be the acronym's own last letter."""


class AcronymParts(NamedTuple):
    """A word as an acronym and its ending. ФОП-ів has the parts "ФОП", "-" and "ів"."""

    stem: str
    link: str
    ending: str
    """In lower case, however it was typed. It may be empty."""


class RecognisedAcronym(NamedTuple):
    """A word that is an acronym."""

    parts: AcronymParts
    known: list[Reading]
    """The lexicon's readings of its letters, as an acronym or not."""


class AcronymRecogniser:
    """Judges a cleaned word by the lexicon, and by the lines under the grammar's `acronyms`."""

    def __init__(
        self,
        conventions: Conventions,
        folding: dict[int, str],
        plain: PlainTokens,
        shapes: AcronymShapes,
        dictionary: AcronymDictionary,
        models: ModelWords,
    ) -> None:
        self._conventions = conventions
        self._folding = folding
        self._plain = plain
        self._shapes = shapes
        self._dictionary = dictionary
        self._models = models
        self._alphabet = frozenset(conventions.alphabet)
        self._links = list(filter(None, [conventions.joiner, *conventions.acronym_links]))

    def recognise(self, word: str) -> RecognisedAcronym | None:
        """Split an acronym, which may have an ending. Give None for an ordinary word."""
        parts = self._split(word)
        if not parts:
            return None
        known = self._dictionary.readings(parts.stem + parts.ending)
        if parts.ending:
            is_acronym = not self._is_slip_of_shift(parts.stem, known)
        elif with_ending := self._split_capital_ending(parts.stem, known):
            return RecognisedAcronym(with_ending, known)
        else:
            is_acronym = self._is_acronym(parts.stem, known)
        return RecognisedAcronym(parts, known) if is_acronym else None

    def is_lemma(self, word: str) -> bool:
        """Tell whether any word is an acronym with no ending."""
        bare = AcronymParts(stem=word, link="", ending="")
        return self._split(word) == bare and self.is_stem(word)

    def is_stem(self, capitals: str) -> bool:
        """Tell whether a run of capitals is an acronym with no ending."""
        known = self._dictionary.readings(capitals)
        return self._is_acronym(capitals, known) and not self._split_capital_ending(capitals, known)

    # Splitting

    def _split(self, word: str) -> AcronymParts | None:
        """Split a word that is written as an acronym might be. Give None for any other."""
        if not self._dictionary.features:  # The grammar declares no acronyms.
            return None
        parts = self._split_at_ending(word)
        if not _is_mostly_capitals(parts.stem) or self._plain.is_surely_roman(parts.stem):
            return None
        if parts.ending:
            # With a native ending, even foreign letters are an acronym: HIMARSи.
            return parts if parts.ending in self._models.endings else None
        is_native = self._alphabet.issuperset(parts.stem.translate(self._folding))
        return parts if is_native and not parts.link else None

    def _split_at_ending(self, word: str) -> AcronymParts:
        """Split a word at a link, or else after its last letter that is not in lower case."""
        for link in self._links:
            stem, _, ending = word.rpartition(link)
            if stem and (ending.islower() or len(ending) >= _SHORTEST_CAPITAL_ENDING):
                return AcronymParts(stem, link, ending.translate(self._folding))
        end = len(word)
        while end and word[end - 1].islower():
            end -= 1
        return AcronymParts(word[:end], "", word[end:].translate(self._folding))

    def _split_capital_ending(self, word: str, known: list[Reading]) -> AcronymParts | None:
        """Split an unknown word that is all in capitals, its ending too: ЗРКАМИ is ЗРК and ами."""
        if known or not word.isupper() or self._dictionary.is_listed(word):
            return None
        shortest_stem = len(word) - self._conventions.longest_capital_ending
        longest_stem = len(word) - _SHORTEST_CAPITAL_ENDING
        for length in range(max(SHORTEST_UNMARKED_STEM, shortest_stem), longest_stem + 1):
            stem = word[:length]
            ending = word[length:].translate(self._folding)
            if ending in self._models.endings and self._surely_declines(stem):
                return AcronymParts(stem, "", ending)
        return None

    def _surely_declines(self, stem: str) -> bool:
        """Tell whether a stem is beyond doubt an acronym, and one that may take endings."""
        shape = self._shapes.of(stem)
        if not self._shapes.declining.match(shape):
            return False
        is_sure = self._dictionary.source_of(stem) != "guess" or VOWEL not in shape
        return is_sure and self._is_acronym(stem, self._dictionary.readings(stem))

    # Judging. `known` is the lexicon's readings of the same letters.

    def _is_slip_of_shift(self, stem: str, known: list[Reading]) -> bool:
        """Tell whether a stem is the start of an ordinary word, with shift held too long: ВОНа."""
        dictionary = self._dictionary
        if not known or dictionary.source_of(stem) != "guess":
            return False
        best = known[0]
        if dictionary.is_abbreviation(best):
            return False
        if best.pos not in dictionary.parts_of_speech:
            return True
        return _total_weight(known) < _COMMON_WORD_WEIGHT

    def _is_acronym(self, stem: str, known: list[Reading]) -> bool:
        """Tell whether a stem is an acronym."""
        if self._dictionary.is_listed(stem):
            return True
        if known:
            return self._is_known_acronym(stem, known)
        conventions = self._conventions
        shape = self._shapes.of(stem)
        is_spelt_out = not stem.isupper() or VOWEL not in shape or self._shapes.spelt.match(shape)
        if is_spelt_out:
            return len(stem) <= conventions.longest_spelt_acronym
        is_short = len(stem) <= conventions.longest_said_acronym
        return is_short and not self._shapes.wordlike.match(shape)

    def _is_known_acronym(self, stem: str, known: list[Reading]) -> bool:
        """Tell whether letters that the lexicon has are an acronym, by their best reading."""
        dictionary = self._dictionary
        best = known[0]
        is_lemma = best.lemma.translate(self._folding) == stem.translate(self._folding)
        has_fitting_pos = best.pos in dictionary.parts_of_speech
        if dictionary.is_abbreviation(best):
            return is_lemma and has_fitting_pos
        shape = self._shapes.of(stem)
        if VOWEL not in shape:
            return has_fitting_pos
        if not is_lemma:
            if len(stem) > self._conventions.longest_rare_acronym:
                return False
            return _total_weight(known + dictionary.readings(best.lemma)) > _RARE_WORD_WEIGHT
        if not has_fitting_pos or len(stem) > self._conventions.longest_said_acronym:
            return False
        return self._inflects_as_acronym(stem, shape, best.lemma)

    def _inflects_as_acronym(self, stem: str, shape: str, lemma: str) -> bool:
        """Tell by its other forms whether a lemma that the lexicon calls a word is an acronym.

        The lexicon may call only the forms with endings abbreviations, or list just one form.
        """
        dictionary = self._dictionary
        folded = stem.translate(self._folding)
        paradigm = dictionary.paradigm(lemma)
        other_forms = [form for form in paradigm if form.text.translate(self._folding) != folded]
        if not other_forms:
            return lemma.islower() and bool(self._shapes.unchanging.match(shape))
        return all(
            dictionary.is_abbreviation(form) and dictionary.starts_with(form.text, stem)
            for form in other_forms
        )


def _is_mostly_capitals(stem: str) -> bool:
    """Tell whether the first, the last and most of the letters are capitals, as in БпЛА."""
    if len(stem) < _SHORTEST_STEM or not stem.isalpha():
        return False
    outer_letters = stem[0] + stem[-1]
    capital_count = sum(map(str.isupper, stem))
    return outer_letters.isupper() and capital_count > len(stem) / 2


def _total_weight(readings: Sequence[Reading]) -> float:
    """Add up the probabilities of readings, and give the sum as a weight."""
    # Weights are taken from the lowest, so that no probability is too small for a float.
    lowest = min(reading.weight for reading in readings)
    total = sum(math.exp(lowest - reading.weight) for reading in readings)
    return lowest - math.log(total)

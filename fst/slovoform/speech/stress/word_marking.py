"""Mark one word of a text: as it stands alone, in a given reading, or after a numeral."""

import enum
import functools
from collections.abc import Sequence
from typing import NamedTuple

from slovoform.lookup.interface import Lookup
from slovoform.lookup.walker.tables import MAX_WORD
from slovoform.readings import Reading
from slovoform.speech.stress.data import VARIES, decoded
from slovoform.speech.stress.marks import Marks
from slovoform.speech.stress.surroundings import MODIFIERS
from slovoform.speech.stress.tables import StressRule, StressRuleKind, WordContext, fits
from slovoform.speech.stress.vowels import ACUTE
from slovoform.speech.stress.word_stress import FoundStress, WordStress, bare_reading

_BEAM = 7.0
"""A reading whose weight is this much higher than the best is not worth asking the tagger about.

Such a reading is over a thousand times less likely. The value is chosen, not fitted: a higher one
sends more words to the tagger, and a lower one leaves more with their likeliest stress.
"""
_CACHED_WORDS = 1 << 14


class ContextNeed(enum.Enum):
    """How much of a word's context must be looked at."""

    NONE = enum.auto()
    """The word has one stress, and changes no other's."""
    NEIGHBOURS = enum.auto()
    """A word next to it may change its stress, or it is a numeral that may change its noun's."""
    TAGGER = enum.auto()
    """Its likely readings differ in stress, or a row asks for its governor or a word near it."""


MarkedWord = tuple[str, ContextNeed]
"""A word as it is marked alone, and what it needs of its context. One is made for each new word of
a text, so this is a plain tuple, which is unpacked at once."""


class _StressedReading(NamedTuple):
    reading: Reading
    found: FoundStress


class WordMarker:
    """Marks single words in one style.

    Attributes:
        listed_forms: The forms whose stress a table gives, and which may depend on a neighbour.
        counting_rules: The grammar's rules for the noun after a numeral.
        governing_rules: Its rules for the noun that a word governs.
        in_context: `_in_context`, with a cache.
        after_numeral: `_after_numeral`, with a cache.
        likeliest_reading: `_likeliest_reading`, with a cache.
    """

    def __init__(self, lookup: Lookup, word_stress: WordStress, marks: Marks) -> None:
        self._lookup = lookup
        self._word_stress = word_stress
        self._vowels = word_stress.vowels
        self._marks = marks
        self._style = marks.style
        self.listed_forms = word_stress.listed_forms()
        self.counting_rules = word_stress.rules.of_kind(StressRuleKind.COUNTED)
        self.governing_rules = word_stress.rules.of_kind(StressRuleKind.GOVERNS)
        self._unmarked_rules = word_stress.rules.of_kind(StressRuleKind.UNMARKED)
        # The index has no spellings to restore, so these styles read every word.
        needs_readings = self._style.restore or self._style.monosyllables
        self._index = None if needs_readings else word_stress.data

        cached = functools.lru_cache(_CACHED_WORDS)
        self.in_context = cached(self._in_context)
        self.after_numeral = cached(self._after_numeral)
        self.likeliest_reading = cached(self._likeliest_reading)
        self._readings = cached(self._find_readings)

    def alone(self, word: str) -> MarkedWord:
        """Mark a word with its likeliest stress. Most are in the index, and need no analysis."""
        small = word.lower()
        code = self._code_in_index(word, small)
        if not code or code & VARIES or small in self.listed_forms:
            return self._by_readings(word)
        need = ContextNeed.NEIGHBOURS if self._is_numeral(small) else ContextNeed.NONE
        ends = self._vowels.ends(word)
        if len(ends) < 2:
            return word, need
        stress = decoded(code, len(ends))
        if len(stress) == 1 and self._style.mark == ACUTE:
            # This is nearly every word, and `Marks.added` would take several times as long.
            end = ends[stress[0]]
            if small[end - 1] not in self._vowels.self_stressed:
                return word[:end] + ACUTE + word[end:], need
        return self._marks.added(word, stress), need

    def as_read(self, word: str, reading: Reading) -> str:
        """Mark a word with the stress of this reading, with no regard to its neighbours."""
        return self._marks.written(word, reading, self._word_stress.of(reading))

    def governed(self, word: str, reading: Reading, governor: str) -> Reading:
        """Give the reading that a `governs` rule asks of a word, or else the one that it has."""
        for rule in self.governing_rules:
            if not rule.applies_to(governor, reading) or fits(rule.cell, reading):
                continue
            fitting = [other for other in self._readings(word) if fits(rule.cell, other)]
            of_same_word = [other for other in fitting if other.lemma == reading.lemma]
            # A rule that asks nothing of the reading overrules the choice of the word too.
            allowed = of_same_word if rule.features else of_same_word + fitting
            if allowed:
                return allowed[0]
        return reading

    def cues_for(self, reading: Reading) -> set[str]:
        """Give the words that would change a reading's stress if they stood near it."""
        rows = self._word_stress.listed.of_form(reading.text.lower(), reading)
        return {cue for listed in rows for cue in listed.cues}

    def heads_for(self, reading: Reading) -> set[str]:
        """Give the lemmas that would change a reading's stress if its governor depended on them."""
        rows = self._word_stress.listed.of_form(reading.text.lower(), reading)
        return {head for listed in rows for head in listed.heads}

    def _code_in_index(self, word: str, small: str) -> int | None:
        """Give a word's code. If a capital may make it a name with another stress, it varies."""
        if not self._index:
            return None
        code: int | None = self._index.code_of(small)
        if small == word:
            return code
        name_code: int | None = self._index.code_of(word.capitalize())
        if code and name_code and code != name_code:
            return VARIES
        return name_code or code

    def _is_numeral(self, small: str) -> bool:
        """Tell whether a word in lower case may change the stress of the noun that it counts."""
        for rule in self.counting_rules:  # noqa: SIM110 - a generator would take longer
            if rule.pattern.search(small):
                return True
        return False

    def _by_readings(self, word: str) -> MarkedWord:
        """Mark a word by its likeliest reading, and see whether any other would differ."""
        is_numeral = self._is_numeral(self._marks.removed(word).lower())
        readings = self._readings(word)
        if not readings:
            return word, ContextNeed.NEIGHBOURS if is_numeral else ContextNeed.NONE
        candidates = self._candidates(readings)
        reading, found = candidates[0]
        if self._differ(candidates):
            marked = self._marks.written(word, reading, found._replace(is_guess=True))
            return marked, ContextNeed.TAGGER
        marked = self._marks.written(word, reading, found)
        rows = self._word_stress.listed.forms.get(reading.text.lower(), ())
        if any(listed.governors or listed.heads or listed.cues for listed in rows):
            return marked, ContextNeed.TAGGER
        if is_numeral or any(listed.neighbours for listed in rows):
            return marked, ContextNeed.NEIGHBOURS
        return marked, ContextNeed.NONE

    def _candidates(self, readings: Sequence[Reading]) -> list[_StressedReading]:
        """Give the readings that are likely enough to count, each with its stress."""
        best = readings[0]
        likely = [best] if best.source == "guess" else _within_beam(readings)
        stressed = [_StressedReading(reading, self._word_stress.of(reading)) for reading in likely]
        # Any reading whose stress is known says more than a guess at a likelier one.
        known = [candidate for candidate in stressed if not candidate.found.is_guess]
        return known or stressed[:1]

    def _differ(self, candidates: Sequence[_StressedReading]) -> bool:
        """Tell whether the choice among these readings changes what is written."""
        if len({found.best for _, found in candidates}) > 1:
            return True
        return self._style.restore and len({reading.text.lower() for reading, _ in candidates}) > 1

    def _find_readings(self, word: str) -> list[Reading]:
        """Give the readings that a word may be marked by, or none if it must stay as it is."""
        is_address = "/" in word or "." in word
        if len(word) > MAX_WORD or is_address or self._marks.has_stress_mark(word):
            return []
        folded = self._lookup.fold(word)
        fewest_vowels = 1 if self._style.monosyllables or self._style.restore else 2
        if self._vowels.count(folded) < fewest_vowels:
            return []
        if any(rule.pattern.search(folded) for rule in self._unmarked_rules):
            return []
        # A stress is a number of a vowel, so it serves only a reading that is spelt as the word is.
        as_typed = self._word_stress.as_typed
        typed = as_typed(folded)
        readings = self._lookup.analyze_many([word])[0]
        alike = [reading for reading in readings if as_typed(reading.text.lower()) == typed]
        return alike or [bare_reading(folded if word.islower() else folded.capitalize())]

    def _likeliest_reading(self, word: str) -> Reading:
        """Give the reading of any word, marked or not, that is likeliest with no context."""
        plain = self._marks.removed(word[:MAX_WORD])
        readings = self._lookup.analyze_many([plain])[0]
        return readings[0] if readings else bare_reading(plain)

    def _in_context(self, word: str, reading: Reading, context: WordContext) -> str | None:
        """Mark a word in the reading that its sentence gives it.

        Returns:
            None if that reading says nothing surer of the stress than the word alone does.
        """
        readings = self._readings(word)
        if not readings or self._vowels.count(reading.text) != self._vowels.count(readings[0].text):
            return None
        found = self._word_stress.of(reading, context)
        if found.is_guess:
            return None
        if not self._style.doubtful and self._has_rival_meaning(reading, found, readings):
            return word
        return self._marks.written(word, reading, found)

    def _has_rival_meaning(
        self, reading: Reading, found: FoundStress, readings: Sequence[Reading]
    ) -> bool:
        """Tell whether another word with another stress stands in the same cell.

        The tagger sees only grammar, and so cannot have told the two apart.
        """
        for other in readings:
            is_same_cell = other.pos == reading.pos and other.features == reading.features
            if is_same_cell and other.lemma != reading.lemma:
                if self._word_stress.of(other).best != found.best:
                    return True
        return False

    def _after_numeral(self, word: str, rule: StressRule) -> str | None:
        """Mark a word as the noun that a `counted` rule speaks of. Give None if it is not."""
        readings = self._readings(word)
        if not readings or readings[0].pos in MODIFIERS:
            return None
        for reading in _within_beam(readings):
            if fits(rule.features, reading) and (
                stress := self._word_stress.in_cell(reading, rule.cell)
            ):
                return self._marks.written(word, reading, FoundStress.single(stress))
        return None


def _within_beam(readings: Sequence[Reading]) -> list[Reading]:
    limit = readings[0].weight + _BEAM
    return [reading for reading in readings if reading.weight < limit]

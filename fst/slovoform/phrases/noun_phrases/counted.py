"""Phrases with a number before the noun, such as "these two new schools".

The number has the case of the whole, and the noun has whichever form the number asks for.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from slovoform.features import Features
from slovoform.phrases import agreement
from slovoform.phrases.noun_phrases.inflection import NounPhrases
from slovoform.phrases.noun_phrases.parsing import ANIMACY, CASE, GENDER, NOMINATIVE, NUMBER
from slovoform.phrases.numerals.spelling import Numerals
from slovoform.phrases.word_forms import WordForms, concord_with
from slovoform.readings import Reading

_DIGITS = re.compile(r"(?:\d+[-–—])?(\d+(?:[.,]\d+)?)")
"""In a range, the last number governs."""
_MOST_BEFORE, LONGEST_NUMERAL = 3, 12
_VAGUE = "5", "2"
"""A collective, or a word such as "several" or "both", governs as one of these numbers does."""
_YEARS = range(1000, 2200)


class _Count(NamedTuple):
    start: int
    end: int
    digits: str
    readings: list[Reading]
    """Of a number in words."""
    is_numeral: bool = False


class CountedPhrases:
    def __init__(
        self,
        phrases: NounPhrases,
        numerals: Numerals | None,
        analyze: Callable[[str], list[Reading]],
        words: WordForms,
        cases: Sequence[str],
    ) -> None:
        self._phrases, self._numerals, self._analyze = phrases, numerals, analyze
        self._words, self._cases = words, cases

    def forms(self, text: str, wanted: Features, case: str | None) -> list[Reading] | None:
        """None if no number governs the noun. `case` is that of the text, or None for any."""
        words = text.split()
        for count in self._counts(words):
            rest = " ".join(words[count.end :])
            own = {reading.features[CASE] for reading in count.readings} or set(self._cases)
            for given in (each for each in self._cases if each in own and case in (None, each)):
                nouns = self._phrases.after_number(rest, count.digits, Features(Case=given), True)
                if any(self._words.are_alike(noun.text, rest) for noun in nouns):
                    return self._in_cases(words, count, given, wanted)
        return None

    def _counts(self, words: Sequence[str]) -> Iterator[_Count]:
        """The longest first."""
        for start, word in enumerate(words[: min(_MOST_BEFORE + 1, len(words) - 1)]):
            if written := _DIGITS.fullmatch(word):
                if not (word.isdecimal() and len(word) == 4 and int(word) in _YEARS):
                    yield _Count(start, start + 1, agreement.digits_of(written[1]), [])
                return
            for end in range(min(start + LONGEST_NUMERAL, len(words) - 1), start, -1):
                found = self._numerals.read(words[start:end]) if self._numerals else []
                if cardinals := [pair for pair in found if pair[1].pos == "NUM"]:
                    digits, best = cardinals[0]
                    digits = _VAGUE[0] if best.features["NumType"] == "Sets" else digits
                    yield _Count(start, end, digits, [pair[1] for pair in cardinals], True)
            readings = self._analyze(word)
            vague = [
                r for r in readings if r.features.get("NumType") == "Card" and CASE in r.features
            ]
            if vague:
                yield from (_Count(start, start + 1, digits, vague) for digits in _VAGUE)
            elif not self._before(word, None):
                return

    def _in_cases(
        self, words: list[str], count: _Count, given: str, wanted: Features
    ) -> list[Reading]:
        if wanted.keys() - {CASE, NUMBER}:
            return []
        cases = [wanted[CASE]] if CASE in wanted else sorted(self._cases, key=given.__ne__)
        found = [item for case in cases for item in self._in_case(words, count, given, case)]
        cited = [" ".join(words)] if given == NOMINATIVE else []
        cited += [form.text for form in self._in_case(words, count, given, NOMINATIVE)]
        return [form._replace(lemma=cited[0]) for form in found] if cited else []

    def _in_case(self, words: list[str], count: _Count, given: str, case: str) -> Iterator[Reading]:
        rest = " ".join(words[count.end :])
        for noun in self._phrases.after_number(rest, count.digits, Features(Case=case), True):
            concord = dict(concord_with(noun), Case=case)
            is_one = concord.get(NUMBER) == "Sing" and noun.features[CASE] == case
            if not is_one:
                concord[NUMBER] = "Plur"
            before = [self._before(word, given, concord) for word in words[: count.start]]
            for number in self._number(words, count, given, concord) if all(before) else ():
                text = " ".join([*before, number, noun.text])
                yield noun._replace(text=text, features=Features(noun.features, Case=case))

    def _number(
        self, words: list[str], count: _Count, given: str, concord: dict[str, str]
    ) -> list[str]:
        typed = words[count.start : count.end]
        if not count.readings:
            return typed
        wanted = {name: concord[name] for name in (CASE, GENDER, ANIMACY) if name in concord}
        if count.is_numeral and self._numerals:
            forms = self._numerals.forms(typed, Features(wanted), given)
            return [self._words.as_typed(form.text, " ".join(typed)) for form in forms]
        reading = next(item for item in count.readings if item.features[CASE] == given)
        form = self._words.agreeing(self._words.of(reading, typed[0]), wanted)
        return [form.text] if form else []

    def _before(self, word: str, given: str | None, concord: dict[str, str] | None = None) -> str:
        """A word before the number agrees with the whole, or never changes. Else it is empty."""
        readings = self._analyze(word)
        for reading in readings:
            if reading.pos in ("ADJ", "DET") and given in (None, reading.features.get(CASE)):
                if reading.features.get(NUMBER) == "Plur":
                    forms = self._words.of(reading, word)
                    form = self._words.agreeing(forms, concord) if concord else forms[0]
                    return form.text if form else ""
        return word if any(reading.pos in ("ADV", "PART") for reading in readings) else ""

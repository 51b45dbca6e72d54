"""Recognise the mark that a noun owes to the numeral before it.

In дві сестри́, "two sisters", the noun is a plural with the stress of the genitive singular. Heeding
that mark would leave it only the singular reading, with which the numeral does not agree.
"""

from collections.abc import Sequence

from slovoform.lookup.interface import Lookup
from slovoform.lookup.walker.tables import MAX_WORD
from slovoform.speech.stress.surroundings import MODIFIERS, MOST_WORDS_TO_NOUN
from slovoform.speech.stress.tables import StressRule, StressRuleKind, fits
from slovoform.speech.stress.vowels import unmarked
from slovoform.speech.stress.word_stress import WordStress


def without_counted_marks(lookup: Lookup, stress: WordStress, words: Sequence[str]) -> list[str]:
    """Take the mark off each noun that is stressed as a `counted` rule says."""
    plain = list(map(unmarked, words))
    result = list(words)
    for rule in stress.rules.of_kind(StressRuleKind.COUNTED):
        for numeral, word in enumerate(plain):
            if not rule.pattern.search(word.lower()):
                continue
            noun = _after_modifiers(lookup, plain, numeral)
            if noun is not None and _has_counted_mark(lookup, stress, words[noun], rule):
                result[noun] = plain[noun]
    return result


def _after_modifiers(lookup: Lookup, words: Sequence[str], numeral: int) -> int | None:
    """Find the first word after a numeral that is no modifier, if one is near."""
    for at in range(numeral + 1, min(numeral + 1 + MOST_WORDS_TO_NOUN, len(words))):
        readings = lookup.analyze_many([words[at][:MAX_WORD]])[0]
        if not readings:
            return None
        if readings[0].pos not in MODIFIERS:
            return at
    return None


def _has_counted_mark(lookup: Lookup, stress: WordStress, word: str, rule: StressRule) -> bool:
    """Tell whether a word's mark is where the rule puts it for one of its readings."""
    marked = set(stress.vowels.marked(word, lookup.archive.conventions.lookalikes))
    if not marked or len(word) > MAX_WORD:
        return False
    for reading in lookup.analyze_many([unmarked(word)])[0]:
        if fits(rule.features, reading) and marked.intersection(stress.in_cell(reading, rule.cell)):
            return True
    return False

"""What is assumed of words before their frequencies are seen: prior odds, and shrinkage."""

import functools
import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slovoform.conventions import Conventions
from slovoform.features import Features, agrees, of_tag
from slovoform.lexicon.paradigms import Lexicon, ParadigmClass
from slovoform.lexicon.reading_arrays import Indices, Numbers, Readings

# Where frequencies cannot tell homonyms apart, EM leaves these odds against an ordinary word as
# they were at the start.
MARKED_ODDS = 0.03
"""Slang, archaic and other marked words and forms are far rarer than standard ones."""
_NAME_ODDS = 0.15
"""The list is in lower case, and a string is more often a common word than the name spelt so."""
_INDECLINABLE_ODDS = 0.03
"""A word with one spelling in all its cells has no other form to confirm it."""
_FURTHER_BASE_ODDS = 0.03
"""A word that is listed again under another base should stay behind its first listing."""

_SUBSUMED_SHARE = 0.8
"""A word is subsumed if a larger word reads this share of its texts. A few may be its own."""
_LARGER_BY = 1.4
"""The larger word has this many times as many texts, so that homonyms of one size are spared."""
_SUBSUMED_SHRINKAGE = 0.3
"""A subsumed word keeps this much of its estimate in each iteration. Otherwise it would absorb
any excess that the larger word has in those texts, since no text of its own speaks against it."""


class _Overlaps(NamedTuple):
    """Parallel arrays, with an item for each ordered pair of words that read some same text."""

    words: Indices
    rivals: Indices
    shared_text_counts: Indices


def prior_odds(lexicon: Lexicon, conventions: Conventions) -> Numbers:
    """Give each word its odds against an ordinary word. EM starts from these."""
    odds_by_class = np.array([_odds_of(paradigm, conventions) for paradigm in lexicon.classes])
    class_of_word = [word.class_number for word in lexicon.words]
    odds_by_word = odds_by_class[class_of_word]
    odds_by_word[_repeated_under_another_base(lexicon)] *= _FURTHER_BASE_ODDS
    return odds_by_word


def shrinkage(
    lexicon: Lexicon, readings: Readings, borrowed_features: Sequence[Features]
) -> Numbers:
    """Give each word the factor that its estimate is multiplied by in every iteration.

    It is 1 unless the word inflects and is subsumed by a larger one. The noun учений (a scholar)
    is such a word: all its forms are forms of the adjective учений (learned) too.

    Args:
        borrowed_features: Forms with these features are another word's, and so do not show that
            a word inflects.
    """
    class_inflects = _which_classes_inflect(lexicon, borrowed_features)
    subsumed = _subsumed_words(readings, len(lexicon.words))
    shrunk = [word for word in subsumed if class_inflects[lexicon.words[word].class_number]]
    factor_by_word = np.ones(len(lexicon.words))
    factor_by_word[shrunk] = _SUBSUMED_SHRINKAGE
    return factor_by_word


def _odds_of(paradigm: ParadigmClass, conventions: Conventions) -> float:
    """Compute the prior odds of the words of a class."""
    head = paradigm.head_features()
    odds = 1.0
    if conventions.is_marked(head):
        odds *= MARKED_ODDS
    if conventions.casing(head):
        odds *= _NAME_ODDS
    if len(paradigm.inflections) > 1 and paradigm.spelling_count() == 1:
        odds *= _INDECLINABLE_ODDS
    return odds


def _repeated_under_another_base(lexicon: Lexicon) -> list[int]:
    """Find the words with a base that have the stem and class of an earlier word with a base."""
    seen = set()
    repeated = []
    for index, word in enumerate(lexicon.words):
        if not word.base:
            continue
        stem_and_class = (word.stem, word.class_number)
        if stem_and_class in seen:
            repeated.append(index)
        seen.add(stem_and_class)
    return repeated


def _which_classes_inflect(lexicon: Lexicon, borrowed_features: Sequence[Features]) -> list[bool]:
    """Tell for each class whether its own forms have more than one spelling."""

    @functools.cache
    def is_borrowed(tag: str) -> bool:
        return any(agrees(features, of_tag(tag)) for features in borrowed_features)

    def inflects(paradigm: ParadigmClass) -> bool:
        inflections = paradigm.inflections
        spellings = {
            (item.prefix, item.ending) for item in inflections if not is_borrowed(item.tag)
        }
        return len(spellings) > 1

    return [inflects(paradigm) for paradigm in lexicon.classes]


def _subsumed_words(readings: Readings, word_count: int) -> list[int]:
    """Find the words of whose texts a larger word reads most. A word may be listed twice."""
    # A match is a text and a word that reads it, in however many ways. The two numbers are packed
    # into one. Sorting what is nearly in order is far quicker than np.unique, which hashes.
    match_by_reading = np.sort(readings.texts * word_count + readings.words)
    is_first_of_its_kind = np.diff(match_by_reading, prepend=-1) > 0
    text_of_match, word_of_match = np.divmod(match_by_reading[is_first_of_its_kind], word_count)
    text_count_by_word = np.bincount(word_of_match, minlength=word_count)

    overlaps = _overlaps(text_of_match, word_of_match, word_count)
    own_text_counts = text_count_by_word[overlaps.words]
    rival_text_counts = text_count_by_word[overlaps.rivals]
    is_covered = overlaps.shared_text_counts >= _SUBSUMED_SHARE * own_text_counts
    is_rival_larger = rival_text_counts >= _LARGER_BY * own_text_counts
    subsumed: list[int] = overlaps.words[is_covered & is_rival_larger].tolist()
    return subsumed


def _overlaps(text_of_match: Indices, word_of_match: Indices, word_count: int) -> _Overlaps:
    """Count the texts that each two words share. The matches are sorted by text."""
    packed_pairs = [np.zeros(0, np.intp)]
    # The matches of one text are adjacent, so comparing at every offset finds all their pairs.
    for offset in itertools.count(1):
        is_same_text = text_of_match[offset:] == text_of_match[:-offset]
        earlier_matches = np.flatnonzero(is_same_text)
        if not len(earlier_matches):
            break
        earlier_words = word_of_match[earlier_matches]
        later_words = word_of_match[earlier_matches + offset]
        packed_pairs.append(earlier_words * word_count + later_words)
        packed_pairs.append(later_words * word_count + earlier_words)
    distinct_pairs, counts = np.unique(np.concatenate(packed_pairs), return_counts=True)
    words, rivals = np.divmod(distinct_pairs, word_count)
    return _Overlaps(words, rivals, counts)

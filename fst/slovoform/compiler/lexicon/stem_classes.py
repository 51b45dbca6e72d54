"""Fit a paradigm class to the last letter of a stem.

A model of word formation with no suffix puts its endings right after the base's own letters, so no
one class serves all its words. Ukrainian action nouns decline like реалізм, реалізмом "realism",
but after a hushing consonant they have -ем: крашити "to crash" gives краш, крашем.
"""

import functools
from collections import Counter, defaultdict

from slovoform.lexicon.paradigms import Lexicon, ParadigmClass

_FEWEST_WORDS = 3
"""A class may follow a letter if this many of its stems end so. Fewer may be exceptions."""
_LEAST_KEPT_SHARE = 0.5
"""A class with less than this share of the model's inflections is another declension altogether."""

_Kind = tuple[str, str, str, str]
"""The tag of a headword, the prefix and ending of its lemma, and the last letter of its stem."""


class StemClasses:
    """Knows which classes of a lexicon follow each letter."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self.nearest = functools.cache(self._find_nearest)

    def _find_nearest(self, paradigm: ParadigmClass, last_letter: str) -> ParadigmClass:
        """Find the class most like this one, among those that are usual after a letter.

        It has the same kind of headword, all the cells, and most of the endings. If there is no
        such class, this one is kept.
        """
        counts = self._counts_by_kind.get(_kind_of(paradigm, last_letter), Counter())
        tags = {inflection.tag for inflection in paradigm.inflections}
        inflections = set(paradigm.inflections)
        usual_classes = []
        for number, count in counts.most_common():
            other = self._lexicon.classes[number]
            has_all_cells = tags <= {inflection.tag for inflection in other.inflections}
            kept_share = len(inflections.intersection(other.inflections)) / len(inflections)
            if count >= _FEWEST_WORDS and has_all_cells and kept_share >= _LEAST_KEPT_SHARE:
                usual_classes.append(other)

        def difference(other: ParadigmClass) -> int:
            return len(inflections.symmetric_difference(other.inflections))

        return min(usual_classes, key=difference, default=paradigm)

    @functools.cached_property
    def _counts_by_kind(self) -> dict[_Kind, Counter[int]]:
        """For each kind of stem, how many words each class has, by its number."""
        lexicon = self._lexicon
        word_counts = Counter([(word.class_number, word.stem[-1:]) for word in lexicon.words])
        counts: dict[_Kind, Counter[int]] = defaultdict(Counter)
        for (number, last_letter), count in word_counts.items():
            counts[_kind_of(lexicon.classes[number], last_letter)][number] = count
        return counts


def _kind_of(paradigm: ParadigmClass, last_letter: str) -> _Kind:
    """Make the key under which a class competes with others, for stems with this last letter."""
    return paradigm.head_tag(), paradigm.lemma_prefix, paradigm.lemma_ending, last_letter

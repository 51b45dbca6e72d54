"""Walk a small transducer of the user's own words beside the archive's, and merge the results.

`user_transducer` builds it.
"""

import operator
from collections.abc import Callable
from typing import NamedTuple

from slovoform.conventions import Conventions
from slovoform.io.far import ConstFst
from slovoform.labels import LabelTable
from slovoform.lookup.ranking import by_weight, identity_of
from slovoform.lookup.walker.interface import Walker
from slovoform.lookup.walker.tables import EVERY_TIER, UNMERGED
from slovoform.lookup.walker.word_by_word import WordByWord
from slovoform.readings import Reading

WORD_WEIGHT = 10.0
"""The weight of a user's word whose table gives none. It is that of a fairly common word."""
_RANK_OF_SOURCE = {"lexicon": 0, "rule": 0, "derived": 1}
"""The order in which a walker tries its tiers."""
_RANK_OF_GUESSES = 2

_lemma_and_cell: Callable[[Reading], object] = operator.attrgetter("lemma", "pos", "features")


class Layers(NamedTuple):
    """The generators of any words laid over an archive, with the labels and letters of both."""

    conventions: Conventions
    labels: LabelTable
    generators: list[ConstFst]


class LayeredWalker(WordByWord):
    """Answers as one walker would that had both the user's words and the archive's."""

    def __init__(self, user_walker: Walker, archive_walker: Walker) -> None:
        self._user_walker = user_walker
        self._archive_walker = archive_walker

    def analyze(self, word: str, allowed: bytes | None, flags: int, /) -> list[Reading]:
        """Find the readings of a word in both transducers."""
        own = self._user_walker.analyze(word, allowed, flags)
        others = self._archive_walker.analyze(word, allowed, flags)
        return _merged(own, others, flags) if own else others

    def generate(self, lemma: str, allowed: bytes | None, flags: int, /) -> list[Reading]:
        """Find the forms of a lemma in both transducers."""
        own = self._user_walker.generate(lemma, allowed, flags)
        others = self._archive_walker.generate(lemma, allowed, flags)
        return _merged(own, others, flags) if own else others


def _merged(own: list[Reading], others: list[Reading], flags: int) -> list[Reading]:
    """Merge the results for the user's words, which are not empty, with the archive's."""
    if flags & UNMERGED:
        return own + others
    if others and not flags & EVERY_TIER:
        # As in one transducer, the first tier that knows the word ends the search.
        own_rank = _RANK_OF_SOURCE[own[0].source]
        other_rank = _RANK_OF_SOURCE.get(others[0].source, _RANK_OF_GUESSES)
        if own_rank != other_rank:
            return own if own_rank < other_rank else others
    own = _not_behind(own, others)
    listed = set(map(identity_of, own))
    return by_weight(own + [other for other in others if identity_of(other) not in listed])


def _not_behind(own: list[Reading], others: list[Reading]) -> list[Reading]:
    """Lower the weight of each of the user's forms to that of the archive's best in its cell."""
    best_weights = {_lemma_and_cell(other): other.weight for other in reversed(others)}
    lowered = []
    for reading in own:
        other_weight = best_weights.get(_lemma_and_cell(reading), reading.weight)
        lowered.append(reading._replace(weight=min(reading.weight, other_weight)))
    return lowered

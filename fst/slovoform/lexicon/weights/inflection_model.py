"""Model P(inflection | class) with parameters that all the classes share.

Most classes have too few words for estimates of their own. So an inflection is chosen in two
steps, each a Luce choice model, in which an option is taken in proportion to its strength:

1. The class chooses a cell: one of its tags. A tag has one strength in all classes.
2. The cell chooses an inflection: one of its variants, such as -t or -ed in "dreamt" and
   "dreamed". A variant has one strength in all cells with that tag.

The strengths are fitted by minorise-maximise (MM) updates under a gamma prior.
"""

import functools
import math
from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping, Sequence

import numpy as np

from slovoform.conventions import Conventions
from slovoform.features import POS, agrees, of_tag, spell
from slovoform.grammar.paradigms import Observation
from slovoform.lexicon.paradigms import Lexicon
from slovoform.lexicon.reading_arrays import Indices, Numbers
from slovoform.lexicon.weights import groups
from slovoform.lexicon.weights.word_priors import MARKED_ODDS
from slovoform.strings import shared_length

_PRIOR_COUNTS = 3.0
"""The shape of the gamma prior, in pseudo-counts. It is small, to matter for rare options only."""

_Cell = tuple[int, str]
"""The number of a class, and one of its tags."""
_ValueCounts = Mapping[tuple[str, str], Mapping[str, float]]
"""For a part of speech and the name of a feature, how often a corpus has each value."""


class InflectionModel:
    """Holds the strengths of tags and variants, and gives the probability of each inflection."""

    def __init__(
        self,
        lexicon: Lexicon,
        observations: Sequence[Observation],
        conventions: Conventions,
        ignored_features: Collection[str],
    ) -> None:
        """Start from the rates that the observations have for each feature.

        Args:
            ignored_features: Tags that differ only in these share a strength (parameter tying).
                Otherwise a cell that is always spelt like another word, as a neuter comparative
                is spelt like an adverb, could take any share of the two.
        """

        @functools.cache
        def tied(tag: str) -> str:
            features = of_tag(tag)
            return spell(
                {name: features[name] for name in features if name not in ignored_features}
            )

        cells: list[_Cell] = []
        endings_by_cell: dict[_Cell, list[str]] = defaultdict(list)
        for number, paradigm in enumerate(lexicon.classes):
            for inflection in paradigm.inflections:
                cell = (number, inflection.tag)
                cells.append(cell)
                endings_by_cell[cell].append(inflection.ending)

        tied_tags = [tied(tag) for _, tag in endings_by_cell]
        self._tags = _LuceChoice(
            set_of_option=np.array([number for number, _ in endings_by_cell], np.intp),
            kind_of_option=groups.numbered(tied_tags),
            prior_by_kind=_tag_priors(list(dict.fromkeys(tied_tags)), observations, conventions),
        )

        self._cell_of_inflection = groups.numbered(cells)
        variant_of_inflection = groups.numbered(_variant_keys(lexicon, endings_by_cell))
        self._variants = _LuceChoice(
            set_of_option=self._cell_of_inflection,
            kind_of_option=variant_of_inflection,
            prior_by_kind=np.ones(variant_of_inflection.max() + 1),
        )

    def probabilities(self) -> Numbers:
        """Compute P(inflection | class) for each inflection."""
        probability_by_cell = self._tags.probabilities()
        return probability_by_cell[self._cell_of_inflection] * self._variants.probabilities()

    def update(self, inflection_of_reading: Indices, count_by_reading: Numbers) -> None:
        """Move the strengths one step toward these expected counts."""
        count_by_inflection = groups.sums(
            count_by_reading, inflection_of_reading, len(self._cell_of_inflection)
        )
        count_by_cell = groups.sums(count_by_inflection, self._cell_of_inflection)
        self._tags.update(count_by_cell)
        self._variants.update(count_by_inflection)


class _LuceChoice:
    """Options stand in choice sets, and all the options of one kind have the same strength."""

    def __init__(
        self, set_of_option: Indices, kind_of_option: Indices, prior_by_kind: Numbers
    ) -> None:
        self._set_of_option = set_of_option
        self._kind_of_option = kind_of_option
        self._prior_by_kind = prior_by_kind
        self._strength_by_kind = prior_by_kind

    def probabilities(self) -> Numbers:
        """Compute the probability of each option within its set."""
        strength_by_option = self._strength_by_kind[self._kind_of_option]
        return groups.normalised(strength_by_option, self._set_of_option)

    def update(self, count_by_option: Numbers) -> None:
        """Take one MM step: a strength becomes the times it was chosen over its exposure.

        The exposure is how often a kind of strength 1 would have been chosen in its place.
        """
        strength_by_option = self._strength_by_kind[self._kind_of_option]
        strength_by_set = groups.sums(strength_by_option, self._set_of_option)
        count_by_set = groups.sums(count_by_option, self._set_of_option)
        exposure_by_option = (count_by_set / strength_by_set)[self._set_of_option]

        count_by_kind = groups.sums(count_by_option, self._kind_of_option)
        exposure_by_kind = groups.sums(exposure_by_option, self._kind_of_option)
        smoothed_counts = count_by_kind + _PRIOR_COUNTS
        smoothed_exposures = exposure_by_kind + _PRIOR_COUNTS / self._prior_by_kind
        self._strength_by_kind = smoothed_counts / smoothed_exposures


def _variant_keys(
    lexicon: Lexicon, endings_by_cell: Mapping[_Cell, Sequence[str]]
) -> list[Hashable]:
    """Give each inflection a key that is equal for the same variant in different classes.

    The letters that all the endings of a cell begin with are left out, as they differ by class.
    """
    shared_by_cell = {cell: shared_length(*endings) for cell, endings in endings_by_cell.items()}
    keys: list[Hashable] = []
    for number, paradigm in enumerate(lexicon.classes):
        for tag, prefix, ending in paradigm.inflections:
            cell = (number, tag)
            distinctive_ending = ending[shared_by_cell[cell] :]
            has_rivals = len(endings_by_cell[cell]) > 1
            keys.append((tag, prefix, distinctive_ending, has_rivals))
    return keys


def _tag_priors(
    tags: Sequence[str], observations: Sequence[Observation], conventions: Conventions
) -> Numbers:
    """Give each tag the mean of its strength's prior."""
    counts: dict[tuple[str, str], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for item in observations:
        for name, value in item.features.items():
            pos = item.features.get(POS, "")
            counts[pos, name][value] += item.times
    return np.array([_tag_prior(of_tag(tag), counts, conventions) for tag in tags])


def _tag_prior(
    features: Mapping[str, str], counts: _ValueCounts, conventions: Conventions
) -> float:
    """Multiply the add-one smoothed rates of the features, as if they were independent."""
    pos = features.get(POS, "")
    rates = []
    for name, value in features.items():
        count_by_value = counts.get((pos, name))
        if count_by_value:
            smoothed_total = sum(count_by_value.values()) + len(count_by_value)
            rates.append((count_by_value.get(value, 0) + 1) / smoothed_total)
    prior = math.prod(rates, start=1.0)
    # Each mark counts, so that a slang word's rare form stays behind its usual one.
    for mark in conventions.marked:
        if agrees(mark, features):
            prior *= MARKED_ODDS
    return prior

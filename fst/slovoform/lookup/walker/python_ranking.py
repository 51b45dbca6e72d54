"""Apply the beams to results, merge equal ones and sort them, as native/ranking.c does."""

import math
import operator
from collections.abc import Sequence

from slovoform.lookup.walker.python_results import FOUND_BY_BASE, PathResult
from slovoform.lookup.walker.tables import TICKS_PER_UNIT, Tier

_reading_of = operator.attrgetter("symbols", "lemma", "text")
"""Gives what makes a result one reading, whichever path led to it."""
_rank_of = operator.attrgetter("weight", "lemma", "symbols", "text")
"""Gives a key that puts the lowest weight first, and hides the order of the walk among ties."""


def ranked(
    results: Sequence[PathResult], tiers: Sequence[Tier], generating: bool
) -> list[PathResult]:
    """Keep one result for each reading that lies within its tier's beam, best first."""
    beams = _Beams(results, tiers, generating)
    # A result of any weight may annotate a good one of the tier before.
    kept = [result for result in results if tiers[result.tier].annotates or beams.admit(result)]
    merged: dict[object, PathResult] = {}
    for result in sorted(kept):
        reading = _reading_of(result)
        if reading in merged:
            merged[reading] = _absorb(merged[reading], result, tiers, generating)
        else:
            merged[reading] = result
    return sorted(filter(beams.admit, merged.values()), key=_rank_of)


class _Beams:
    """Knows the best result of each tier, and so which others are close enough to it."""

    def __init__(
        self, results: Sequence[PathResult], tiers: Sequence[Tier], generating: bool
    ) -> None:
        self._tiers = tiers
        self._generating = generating
        self._best = [math.inf] * len(tiers)
        for result in results:
            if FOUND_BY_BASE < result.beam_weight < self._best[result.tier]:
                self._best[result.tier] = result.beam_weight

    def admit(self, result: PathResult) -> bool:
        """Tell whether a result lies within the beam of its tier."""
        tier = self._tiers[result.tier]
        # Where the tier before has results, an annotating one adds only the words found by base.
        if tier.annotates and self._best[result.tier - 1] < math.inf:
            return result.beam_weight == FOUND_BY_BASE
        beam = tier.generation_beam if self._generating else tier.analysis_beam
        return result.beam_weight <= self._best[result.tier] + beam * TICKS_PER_UNIT


def _absorb(
    first: PathResult, other: PathResult, tiers: Sequence[Tier], generating: bool
) -> PathResult:
    """Let a result take what it can from a later path to the same reading."""
    lower_weight = min(first.weight, other.weight)
    if other.tier == first.tier:
        beam_weight = min(first.beam_weight, other.beam_weight)
        return first._replace(weight=lower_weight, beam_weight=beam_weight)
    # The weight of a later tier counts only against a tier that adds a cost to names.
    if tiers[first.tier].name_cost and not generating:
        return first._replace(weight=lower_weight)
    annotates = other.tier == first.tier + 1 and tiers[other.tier].annotates
    if annotates and first.lacks_annotations:
        return first._replace(
            lacks_annotations=other.lacks_annotations,
            has_base=other.has_base,
            base=other.base,
            cuts=other.cuts,
        )
    return first

"""Drop the matches that could not lead to a different result, or to a good one."""

import functools
from collections import defaultdict

from slovoform.phrases.concord import CASE
from slovoform.phrases.noun_phrases import penalties
from slovoform.phrases.noun_phrases.matches import Concord, Match

_MOST_RIVALS = 3
"""Of matches that differ only in which words follow the head, this many are kept. In a long list
of nouns they would otherwise double with each."""
_MOST_IN_A_CASE = 8
"""Of all the matches of one length and one case, this many are kept."""
_WIDE_BEAM = 7.0
"""Nor may one of them cost more than this above the best. It is wider than the beam of rivals,
since what comes later may yet rule out the best one's gender, number or lemma."""


def best_of(matches: list[Match]) -> list[Match]:
    """Keep the best matches of each length and case. They all start at one place."""
    if len(matches) < 2:
        return matches
    groups = defaultdict(list)
    for match in matches:
        groups[match.end, _case_in(match.concord)].append(match)
    if len(groups) == len(matches):
        return matches
    kept = []
    for group in groups.values():
        kept += _best_in_case(group) if len(group) > 1 else group
    return kept


def _best_in_case(matches: list[Match]) -> list[Match]:
    # Of two that cost the same, the one whose pattern says more comes first.
    matches.sort(key=lambda match: (match.cost, not match.preferred))
    kept: list[Match] = []
    rivals_by_key: dict[object, list[Match]] = defaultdict(list)
    for match in matches:
        if len(kept) == _MOST_IN_A_CASE or match.cost > matches[0].cost + _WIDE_BEAM:
            break
        # Nothing that comes later can tell rivals apart.
        rivals = rivals_by_key[match.head, match.concord, match.waiting_count]
        if not rivals or _adds_to(rivals, match):
            rivals.append(match)
            kept.append(match)
    return kept


def _adds_to(rivals: list[Match], match: Match) -> bool:
    """Tell whether a match is nearly as good as its better rivals, and changes other words."""
    if len(rivals) == _MOST_RIVALS or match.cost > rivals[0].cost + penalties.BEAM:
        return False
    return all(match.changing != rival.changing for rival in rivals)


@functools.cache
def _case_in(concord: Concord) -> str | None:
    return dict(concord).get(CASE)

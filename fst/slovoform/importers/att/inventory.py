"""List the features that the readings of an imported machine can have."""

import re
from collections import defaultdict
from collections.abc import Iterator

from slovoform.conventions import Conventions
from slovoform.features import CLEARED, NEXT_WORD, NO_POS, POS
from slovoform.importers.att import tags
from slovoform.importers.att.steps import REST, AnalysisStep

_WORD_NUMBERS = ("[2]", "[3]", "[4]")
"""A query can name the features of this many further words, as in `pos[2]=ADV`."""
_OF_FURTHER_WORDS = re.compile(rf"{REST}|.*\[\d\]")


def of_steps(
    steps: set[AnalysisStep], past_first_word: set[AnalysisStep], conventions: Conventions
) -> dict[str, list[str]]:
    """Give the values of each feature, in the order by which paradigms are sorted.

    Args:
        past_first_word: Those of the steps that occur after a further word has begun.
    """
    values: dict[str, set[str]] = defaultdict(set)
    values[POS].add(NO_POS)
    values[POS].update(tag.get(POS, NO_POS) for tag in conventions.plain.values())
    for step in steps:
        for name, value in _features_of(step, step in past_first_word):
            values[name].add(value)
    names = sorted(values, key=_sort_key)
    return {name: tags.in_usual_order(name, values[name]) for name in names}


def _features_of(step: AnalysisStep, may_be_further: bool) -> Iterator[tuple[str, str]]:
    """Give each value that a step sets, under every name that it may get."""
    is_further = False
    for item in step.feature_items():
        if item == NEXT_WORD:
            is_further = True
        name, _, value = item.partition("=")
        if value in ("", CLEARED):
            continue
        if not is_further:
            yield name, value
        if is_further or may_be_further:
            for number in _WORD_NUMBERS:
                yield name + number, value


def _sort_key(name: str) -> tuple[bool, bool, str, str]:
    """Put `pos` first, and then the features of further words, so forms with none come first."""
    is_of_first_word = not _OF_FURTHER_WORDS.fullmatch(name)
    return name != POS, is_of_first_word, name.lower(), name

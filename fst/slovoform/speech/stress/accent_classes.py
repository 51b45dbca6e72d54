"""Accentual classes, each of which says where the stress falls in every form of its words.

A word is cut into a stem, which all its forms share, and their endings. Vowels are numbered from
the end of the stem: -1 is its last, and 0 the ending's first. So one class serves stems of any
length, and names no features unless two cells with one ending differ in stress.
"""

import collections
import json
import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from slovoform.speech.stress.vowels import Stress, Vowels, shifted, within

StressOptions = tuple[Stress, ...]
"""The stresses that one reading may have, the likeliest first. Several differ by meaning."""


class StressedCell(NamedTuple):
    """The stress of a form in one cell of its paradigm."""

    features: Mapping[str, str]
    """Those that tell the cell from others with the same form. An absent one has the value ""."""
    options: StressOptions

    def clashes(self, features: Mapping[str, str]) -> int:
        """Count the cell's features that have another value among these."""
        wanted = self.features.items()
        return len([name for name, value in wanted if features.get(name, "") != value])


class AccentClass(NamedTuple):
    """The stress of all forms of a word, counted from the end of its stem."""

    lemma_ending_length: int
    usual: Stress
    others: dict[str, list[StressedCell]]
    """The cells of each ending that has not just the usual stress."""

    @classmethod
    def from_json(cls, text: str) -> "AccentClass":
        """Read a class that `induced` wrote."""
        ending_length, usual, others = json.loads(text)
        cells = {ending: _cells_from_json(stored) for ending, stored in others.items()}
        return cls(ending_length, tuple(usual), cells)

    def options(
        self, lemma: str, form: str, features: Mapping[str, str], vowels: Vowels
    ) -> StressOptions:
        """Give a form's stresses, or none if it has another stem. Both words are in lower case."""
        stem = lemma[: len(lemma) - self.lemma_ending_length]
        if not form.startswith(stem):
            return ()
        options: StressOptions = (self.usual,)
        if cells := self.others.get(form[len(stem) :]):
            options = min(cells, key=lambda cell: cell.clashes(features)).options
        in_stem = vowels.count(stem)
        in_form = vowels.count(form)
        return tuple([within(shifted(stress, in_stem), in_form) for stress in options])


def induced(
    lemma: str,
    fixed: Mapping[str, Stress],
    varying: Mapping[str, Sequence[StressedCell]],
    vowels: Vowels,
) -> str:
    """Work out a word's class, and write it as JSON. Equal classes give equal text.

    Args:
        fixed: The word's forms that have one stress.
        varying: Its forms that have several.
    """
    stem = os.path.commonprefix([lemma, *fixed, *varying])  # noqa: RUF071
    to_stem_end = -vowels.count(stem)
    counts = collections.Counter(fixed.values())
    if counts:
        usual = max(counts, key=counts.__getitem__)
    else:
        first_cell = varying[min(varying)][0]
        usual = first_cell.options[0]

    others: dict[str, object] = {}
    for form, stress in fixed.items():
        if stress != usual:
            others[form[len(stem) :]] = _stress_for_json(shifted(stress, to_stem_end))
    for form, cells in varying.items():
        others[form[len(stem) :]] = [_cell_for_json(cell, counts, to_stem_end) for cell in cells]

    fields = [len(lemma) - len(stem), shifted(usual, to_stem_end), others]
    return json.dumps(fields, ensure_ascii=False, separators=(",", ":"), sort_keys=True)


def _stress_for_json(stress: Stress) -> object:
    """Store a single stressed vowel as its number, and several as a cell with no features."""
    if len(stress) == 1:
        return stress[0]
    return [StressedCell({}, (stress,))]


def _cell_for_json(cell: StressedCell, counts: Mapping[Stress, int], shift: int) -> StressedCell:
    """Renumber a cell's stresses, and put first the one that most of the word's forms have."""
    commonest_first = sorted(cell.options, key=lambda stress: -counts[stress])
    return StressedCell(cell.features, tuple(shifted(stress, shift) for stress in commonest_first))


def _cells_from_json(stored: int | list[Any]) -> list[StressedCell]:
    if isinstance(stored, int):
        stress = (stored,)
        return [StressedCell({}, (stress,))]
    return [StressedCell(features, tuple(map(tuple, options))) for features, options in stored]

"""Decide which of the stresses that a source gives a form belongs to each of its readings."""

import collections
import functools
from collections.abc import Sequence

from slovoform.features import POS
from slovoform.readings import Reading
from slovoform.speech.stress.accent_classes import StressedCell, StressOptions
from slovoform.speech.stress.vowels import Stress

SourceEntry = tuple[Stress, str, str]
"""A stress of a form, then the lemma and the features that the source gives it."""
WordKey = tuple[str, str]
"""A lemma and its part of speech. Both of these are plain tuples because there are millions."""

# What it costs to give an entry to a reading. The entries with the lowest cost are taken.
_OTHER_POS_COST = 30
"""It outweighs another lemma with another feature, since homographs differ most by this."""
_OTHER_LEMMA_COST = 15
"""It is less than two other features, since sources do not all choose lemmas as a grammar does."""
_OTHER_FEATURE_COST = 10
_SHARED_FEATURE_GAIN = 1
"""Of the entries that contradict nothing, this prefers the one that says the most."""
_SPECIAL_FORM_COST = 1
"""This prefers a neutral entry for a reading that has none of `_SPECIAL_FEATURES`."""
_SPECIAL_FEATURES = ("Style", "Variant")
_AKIN_POS = ({"NOUN", "PROPN"}, {"VERB", "AUX"}, {"PRON", "DET"}, {"CCONJ", "SCONJ", "PART"})
"""Sources draw the lines within these groups differently, so each counts as one part of speech."""


class StressedParadigms:
    """The forms of the grammar's words that a source has, in lower case, with their stresses.

    Attributes:
        fixed: For each word, its forms that have one stress.
        varying: For each word, its forms that have several.
    """

    def __init__(self) -> None:
        self.fixed: dict[WordKey, dict[str, Stress]] = collections.defaultdict(dict)
        self.varying: dict[WordKey, dict[str, list[StressedCell]]] = collections.defaultdict(dict)

    def words(self) -> set[WordKey]:
        """Give the words of which any form has been added."""
        return self.fixed.keys() | self.varying.keys()

    def add(self, form: str, readings: Sequence[Reading], entries: Sequence[SourceEntry]) -> None:
        """File a form under the word of each of its readings that is spelt as it is."""
        small = form.lower()
        if form == small:
            readings = [reading for reading in readings if reading.text == form]
        else:
            readings = [reading for reading in readings if _is_name(reading, form, small)]
        if has_one_stress(entries):
            stress, _, _ = entries[0]
            for reading in readings:
                self.fixed[reading.lemma, reading.pos][small] = stress
            return
        by_word = collections.defaultdict(list)
        for reading in readings:
            by_word[reading.lemma, reading.pos].append(reading)
        for word, own_readings in by_word.items():
            self._add_cells(word, small, _cells(own_readings, entries))

    def _add_cells(self, word: WordKey, form: str, cells: list[StressedCell]) -> None:
        options = cells[0].options
        if len(cells) == 1 and len(options) == 1:
            self.fixed[word][form] = options[0]
        else:
            self.varying[word][form] = cells


def has_one_stress(entries: Sequence[SourceEntry]) -> bool:
    """Tell whether all entries of a form agree."""
    return len(entries) == 1 or len({stress for stress, _, _ in entries}) == 1


def _is_name(reading: Reading, form: str, small: str) -> bool:
    """Tell whether a reading is of a capitalised form, and not of its lower-case homograph."""
    if reading.text == small:
        return False
    return form in (reading.text, reading.text.capitalize())


def _cells(readings: Sequence[Reading], entries: Sequence[SourceEntry]) -> list[StressedCell]:
    """Give each reading of one word's form its stresses. If all get the same, there is one cell."""
    options = [_best_fitting(reading, entries) for reading in readings]
    if len(set(options)) == 1:
        return [StressedCell({}, options[0])]
    names = _differing_features(readings)
    cells = []
    for reading, own_options in zip(readings, options, strict=True):
        features = {name: reading.features.get(name, "") for name in names}
        cells.append(StressedCell(features, own_options))
    return cells


def _differing_features(readings: Sequence[Reading]) -> list[str]:
    """Name the features whose value is not the same in all of these readings."""
    differing = []
    for name in set().union(*(reading.features for reading in readings)):
        if len({reading.features.get(name) for reading in readings}) > 1:
            differing.append(name)
    return differing


def _best_fitting(reading: Reading, entries: Sequence[SourceEntry]) -> StressOptions:
    """Give the different stresses of the entries that fit a reading best, in the source's order."""
    by_cost = collections.defaultdict(list)
    for stress, lemma, features in entries:
        by_cost[_cost(reading, lemma, features)].append(stress)
    return tuple(dict.fromkeys(by_cost[min(by_cost)]))


def _cost(reading: Reading, lemma: str, features: str) -> int:
    """Weigh how badly an entry with this lemma and these features fits a reading."""
    cost = 0
    if lemma and lemma.lower() != reading.lemma.lower():
        cost += _OTHER_LEMMA_COST
    for name, value in _names_and_values(features):
        if name == POS:
            cost += -_SHARED_FEATURE_GAIN if _are_akin(value, reading.pos) else _OTHER_POS_COST
        elif name not in reading.features:
            if name in _SPECIAL_FEATURES:
                cost += _SPECIAL_FORM_COST
        elif reading.features[name] == value:
            cost -= _SHARED_FEATURE_GAIN
        else:
            cost += _OTHER_FEATURE_COST
    return cost


def _are_akin(pos: str, other: str) -> bool:
    return pos == other or any({pos, other} <= group for group in _AKIN_POS)


@functools.cache
def _names_and_values(features: str) -> list[list[str]]:
    return [item.split("=", 1) for item in features.split("|") if item]

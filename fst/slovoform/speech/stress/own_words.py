"""Read the column `stress` of the user's word tables, and of the grammar's own.

A cell has items that are separated by spaces: stressed forms, the number of a vowel, `ending`, or
a word whose accentual class is to be followed. docs/stress.md has examples.
"""

import os
from collections.abc import Callable, Iterable, Sequence

from slovoform.importers.stress.rows import with_acutes
from slovoform.readings import Reading
from slovoform.speech.stress.data import StressData
from slovoform.speech.stress.vowels import ACUTE, Stress, Vowels, within

_ON_THE_ENDING = "ending"
_MOST_DIGITS = 2
"""A longer number is not that of a vowel."""


def items_by_lemma(
    cells: Iterable[Sequence[str]], fold: Callable[[str], str]
) -> dict[str, list[str]]:
    """Gather the items of each folded lemma, from pairs of a lemma and its cell."""
    items: dict[str, list[str]] = {}
    for lemma, cell in cells:
        items.setdefault(fold(lemma), []).extend(with_acutes(cell).lower().split())
    return items


def needs_no_import(item: str) -> bool:
    """Tell whether an item places a stress by itself, rather than by another word's class."""
    return ACUTE in item or item.isdecimal() or item == _ON_THE_ENDING


def stress_of(
    reading: Reading, items: Sequence[str], vowels: Vowels, data: StressData | None
) -> Stress:
    """Give the stress that a lemma's items put on a reading, or an empty one if they put none."""
    form = reading.text.lower()
    lemma = reading.lemma.lower()
    count = vowels.count(form)
    if listed := dict(vowels.split(item) for item in items if ACUTE in item):
        return within(listed[_nearest(listed, form)], count)
    for item in items:
        if item.isdecimal() and len(item) <= _MOST_DIGITS:
            return within((int(item) - 1,), count)
        if item == _ON_THE_ENDING:
            stem = form[: shared_length(lemma.rstrip(vowels.letters), form)]
            return within((vowels.count(stem),), count)
        model = data.class_of(item, reading.pos) if data else None
        if model and (options := model.options(lemma, form, reading.features, vowels)):
            return options[0]
    return ()


def shared_length(first: str, second: str) -> int:
    """Count the letters that two words start with alike."""
    return len(os.path.commonprefix([first, second]))  # noqa: RUF071


def _nearest(words: Iterable[str], form: str) -> str:
    """Pick the form itself, or else the shortest of the words that start most like it."""
    return max(words, key=lambda word: (word == form, shared_length(word, form), -len(word)))

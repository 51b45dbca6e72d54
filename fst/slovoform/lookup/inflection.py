"""Tell which forms belong to one word, and put them in the order of a table."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from slovoform.conventions import Conventions
from slovoform.features import POS, Features, Inventory, agrees, cell_order
from slovoform.lookup.ranking import cell_of
from slovoform.readings import Reading

_GUESS_BEAM = 1.5
"""How far behind the best guess at a cell another may be. It is then a fifth as likely, or more."""


class WordKey(NamedTuple):
    """What the forms of one word share. It tells the word from others with its lemma."""

    lemma: str
    features: Features
    """The part of speech, and the features that do not inflect, such as a noun's gender."""


def tag_of(reading: Reading) -> dict[str, str]:
    """Join a reading's part of speech and features in one mapping."""
    return {POS: reading.pos, **reading.features}


def having(wanted: Features, readings: Iterable[Reading]) -> list[Reading]:
    """Keep the readings that have the wanted features, among which `pos` may be."""
    return [reading for reading in readings if agrees(wanted, tag_of(reading))]


def unnamed(reading: Reading, wanted: Features, conventions: Conventions) -> dict[str, str]:
    """Find the reading's features that `wanted` does not name, and that do not mark it."""
    return {
        name: value
        for name, value in tag_of(reading).items()
        if name not in wanted and not conventions.is_marked({name: value})
    }


def word_of(reading: Reading, conventions: Conventions) -> WordKey:
    """Find the word that a reading is a form of.

    Where the grammar declares no paradigm type for a part of speech, all its features inflect.
    """
    inflecting = conventions.inflecting.get(reading.pos, reading.features)
    constant = {
        name: value
        for name, value in tag_of(reading).items()
        if name not in inflecting and not conventions.is_marked({name: value})
    }
    return WordKey(reading.lemma, Features(constant))


def by_word(forms: Iterable[Reading], conventions: Conventions) -> list[list[Reading]]:
    """Group forms by their words, in the order in which the words first appear."""
    words = defaultdict(list)
    for form in forms:
        words[word_of(form, conventions)].append(form)
    return list(words.values())


def in_cell_order(
    forms: Iterable[Reading], inventory: Inventory, conventions: Conventions
) -> list[Reading]:
    """Sort forms word by word, and those of each word as the grammar declares its features."""

    def place_in_table(form: Reading) -> list[int]:
        # A marked form stands beside the standard one of its cell.
        unmarked = unnamed(form, Features(), conventions)
        return cell_order(unmarked, inventory)

    ordered = []
    for word_forms in by_word(forms, conventions):
        ordered += sorted(word_forms, key=place_in_table)
    return ordered


def best_of_each_cell(forms: Sequence[Reading]) -> list[Reading]:
    """Keep the listed forms, and the best guesses at the other cells. The forms come best first."""
    best_in_cell = {cell_of(form): form for form in reversed(forms)}
    kept = []
    for form in forms:
        best = best_in_cell[cell_of(form)]
        is_good_guess = best.source == "guess" and form.weight <= best.weight + _GUESS_BEAM
        if form.source != "guess" or is_good_guess:
            kept.append(form)
    return kept

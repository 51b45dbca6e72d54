"""Tell which words a model of word formation can take as its base, and in what spelling."""

from collections.abc import Iterable

from slovoform.features import NO_POS, POS, Features, agrees
from slovoform.grammar.formation import Model

BASE_WEIGHT_SHARE = 0.5
"""The share of a base's weight that its derivatives inherit. Common words have more derivatives,
but not in proportion to their frequency."""
SHORTEST_STEM = 2
"""A word must have this many letters beside the affix. With fewer, it has the affix by chance."""


def fits(wanted: Features, kind: Features) -> bool:
    """Tell whether a word with the features `kind` has those that a model wants.

    A word with no part of speech, such as one from a bare list, fits any model.
    """
    return kind.get(POS, NO_POS) == NO_POS or agrees(wanted, kind)


def takes_any(model: Model, parts_of_speech: Iterable[str]) -> bool:
    """Tell whether a model takes a base of one of these parts of speech."""
    wanted = model.base.get(POS)
    if not wanted:
        return True
    choices = wanted.split("|")
    return any(pos == NO_POS or pos in choices for pos in parts_of_speech)


def without_ending(form: str, endings: Iterable[str]) -> str | None:
    """Take off a form the first of the endings that it has, or give None if it has none."""
    for ending in endings:
        if form.endswith(ending):
            return form.removesuffix(ending)
    return None

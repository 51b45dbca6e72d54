"""Compare, reweigh and sort readings. Lookup does this often, so the keys run in C."""

import operator
from collections.abc import Callable, Iterable

from slovoform.features import Features
from slovoform.readings import Reading

WEIGHT_DIGITS = 4
"""The walkers count weights in ten-thousandths. Rounding sums alike keeps equal weights equal."""

Cell = tuple[str, Features]
"""A place in a paradigm: the part of speech and the features."""
Identity = tuple[str, str, str, Features]
"""The text, lemma, part of speech and features. Two readings that share them are duplicates."""

cell_of: Callable[[Reading], Cell] = operator.attrgetter("pos", "features")
identity_of: Callable[[Reading], Identity] = operator.attrgetter("text", "lemma", "pos", "features")
_weight_of = operator.attrgetter("weight")

from_fields = tuple.__new__
"""`from_fields(Reading, fields)` takes a third of the time of `Reading(*fields)`."""


def by_weight(readings: Iterable[Reading]) -> list[Reading]:
    """Sort readings with the lowest weight first. Those of equal weight keep their order."""
    return sorted(readings, key=_weight_of)


def with_cost(reading: Reading, cost: float) -> Reading:
    """Make a copy of a reading with a cost added to its weight."""
    text, lemma, pos, features, base, weight, source, cuts = reading
    weight = round(weight + cost, WEIGHT_DIGITS)
    return from_fields(Reading, (text, lemma, pos, features, base, weight, source, cuts))


def without_duplicates(readings: Iterable[Reading]) -> list[Reading]:
    """Keep the first of the readings that have one `Identity`."""
    first: dict[Identity, Reading] = {}
    for reading in readings:
        first.setdefault(identity_of(reading), reading)
    return list(first.values())

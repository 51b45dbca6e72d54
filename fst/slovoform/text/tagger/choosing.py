"""Choose readings for tokens of which a file or a tagger may have said something already."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from slovoform.features import POS
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.text.tagger.tagging import LEMMA, Known, Tagger

_OTHER_POS, _OTHER_VALUE = 12.0, 5.0


class Tagging(Lookup, Protocol):
    """`Morphology` documents these."""

    @property
    def has_context(self) -> bool: ...

    @property
    def tagger(self) -> Tagger: ...


def best_reading(
    readings: Sequence[Reading], pos: str | None, features: Mapping[str, str]
) -> Reading | None:
    """A tagger's part of speech and features count against the readings that contradict them."""

    def cost(reading: Reading) -> float:
        own = reading.features
        clashes = sum(
            name in own and own[name] not in values.split(",") for name, values in features.items()
        )
        is_other_pos = pos is not None and reading.pos not in pos.split(",")
        return reading.weight + _OTHER_POS * is_other_pos + _OTHER_VALUE * clashes

    return min(readings, key=cost, default=None)


def choose(
    morphology: Tagging, words: Sequence[str], known: Sequence[Known], context: bool
) -> list[Reading | None]:
    """A reading for each word of a sentence, or None for one that has none."""
    in_context = context and morphology.has_context
    lattice = morphology.tagger.lattice(words) if in_context else morphology.analyze_many(words)
    for at, facts in enumerate(known):
        if LEMMA in facts:
            lattice[at] = _of_lemma(morphology, words[at], facts[LEMMA], lattice[at])
    if not in_context:
        return list(map(_alone, lattice, known))
    lattice = list(map(morphology.tagger.nearest, lattice, known))
    chosen = morphology.tagger.choose(words, lattice)
    return [None if reading.source == "none" else reading for reading in chosen]


def _of_lemma(morphology: Lookup, word: str, lemma: str, readings: list[Reading]) -> list[Reading]:
    """A lemma that the lexicon does not give this word may still be among the guesses."""

    def fitting(found: list[Reading]) -> list[Reading]:
        return [item for item in found if morphology.fold(item.lemma) == morphology.fold(lemma)]

    return (
        fitting(readings) or fitting(morphology.analyze_many([word], guess="always")[0]) or readings
    )


def _alone(readings: list[Reading], known: Known) -> Reading | None:
    if not known:
        return readings[0] if readings else None
    return best_reading(readings, known.get(POS), known)

"""Choose readings for tokens of which a file or another tagger may have said something already."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from slovoform.features import POS
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.text.tagger.candidates import NO_SOURCE
from slovoform.text.tagger.tagging import LEMMA, Known, Tagger

# With no context, these are added to a reading's weight. They are finite because the given tags may
# be wrong, so a far likelier reading still wins.
_OTHER_POS_PENALTY = 12.0
_OTHER_VALUE_PENALTY = 5.0


class Tagging(Lookup, Protocol):
    """Looks words up, and has a tagger. `Morphology` does, and documents this."""

    @property
    def has_context(self) -> bool: ...

    @property
    def tagger(self) -> Tagger: ...


def choose(
    morphology: Tagging, words: Sequence[str], known: Sequence[Known], context: bool
) -> list[Reading | None]:
    """Choose a reading for each word of a sentence. A word that has none gets None.

    Args:
        known: What is known of each word.
        context: Whether to use the context model, if there is one.
    """
    if not context or not morphology.has_context:
        lattice = morphology.analyze_many(words)
        _keep_known_lemmas(morphology, words, known, lattice)
        return list(map(_choose_alone, lattice, known))
    tagger = morphology.tagger
    lattice = tagger.lattice(words)
    _keep_known_lemmas(morphology, words, known, lattice)
    lattice = list(map(tagger.nearest, lattice, known))
    chosen = tagger.choose(words, lattice)
    return [None if reading.source == NO_SOURCE else reading for reading in chosen]


def best_reading(
    readings: Sequence[Reading], pos: str | None, features: Mapping[str, str]
) -> Reading | None:
    """Return the reading with the lowest weight, after penalties for contradicting the given tags.

    `pos` and each value of `features` may offer several, as `Nom,Acc` does.
    """

    def penalised_weight(reading: Reading) -> float:
        weight = reading.weight
        if pos is not None and reading.pos not in pos.split(","):
            weight += _OTHER_POS_PENALTY
        clashes = [
            name
            for name, values in features.items()
            if name in reading.features and reading.features[name] not in values.split(",")
        ]
        return weight + _OTHER_VALUE_PENALTY * len(clashes)

    return min(readings, key=penalised_weight, default=None)


def _choose_alone(readings: list[Reading], known: Known) -> Reading | None:
    """Choose a word's reading with no regard to its neighbours."""
    if known:
        return best_reading(readings, known.get(POS), known)
    return readings[0] if readings else None


def _keep_known_lemmas(
    lookup: Lookup, words: Sequence[str], known: Sequence[Known], lattice: list[list[Reading]]
) -> None:
    """Narrow the lattice, in place, to the readings of each lemma that is known."""
    for index, facts in enumerate(known):
        if LEMMA not in facts:
            continue
        readings = _of_lemma(lookup, facts[LEMMA], lattice[index])
        if not readings:
            # A lemma that the lexicon does not give this word may still be among the guesses.
            guesses = lookup.analyze_many([words[index]], guess="always")[0]
            readings = _of_lemma(lookup, facts[LEMMA], guesses)
        if readings:
            lattice[index] = readings


def _of_lemma(lookup: Lookup, lemma: str, readings: list[Reading]) -> list[Reading]:
    """Keep the readings that have this lemma, however it is typed."""
    folded = lookup.fold(lemma)
    return [reading for reading in readings if lookup.fold(reading.lemma) == folded]

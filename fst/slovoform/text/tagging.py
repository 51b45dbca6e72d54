"""Choose one reading for each token of a sentence."""

import functools
import itertools
from collections.abc import Mapping, Sequence

from slovoform.features import POS, Features
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.text.context_model import ContextModel
from slovoform.text.decoder import Lattice, decoder_for

LEMMA = "lemma"
Known = Mapping[str, str]
"""What is known of a token: its `lemma`, its `pos`, or features. A value may be `A,B`."""
_IMPORTANCE = {LEMMA: 100, POS: 10}
_NO_FEATURES = Features()
_MOST_NAMES, _NAMES_A_WORD = 1 << 12, 12


class Tagger:
    def __init__(self, morphology: Lookup, model: ContextModel | None) -> None:
        self._analyze_many, self._fold = morphology.analyze_many, morphology.fold
        self._decoder = model and decoder_for(model.design, memoryview(model.weights))
        self._as_names = functools.lru_cache(_MOST_NAMES)(self._with_names)
        self._has_names = bool(morphology.archive.conventions.capitals)

    def lattice(self, words: Sequence[str]) -> list[list[Reading]]:
        """The readings to choose among. A word with none gets one that says nothing of it."""
        lattice = self._analyze_many(words)
        if not all(lattice):
            lattice = [
                readings or [Reading(word, word, "X", _NO_FEATURES, None, 0.0, "none", ())]
                for word, readings in zip(words, lattice, strict=True)
            ]
        if self._has_names:
            for at in itertools.compress(itertools.count(), map(str.istitle, words)):
                if at and words[at - 1][-1:].isalpha() and lattice[at][0].text.islower():
                    lattice[at] = self._as_names(words[at])
        return lattice

    def _with_names(self, word: str) -> list[Reading]:
        """Inside a sentence, a common word with a capital may be a name that no one has listed."""
        known, everything = (
            self._analyze_many([word])[0],
            self._analyze_many([word], guess="always")[0],
        )
        listed = {reading[1:4] for reading in known}
        names = [item for item in everything if item.text.istitle() and item[1:4] not in listed]
        return known + names[:_NAMES_A_WORD]

    def tag(self, words: Sequence[str], known: Sequence[Known | None] = ()) -> list[Reading]:
        lattice = self.lattice(words)
        if known:
            lattice = list(map(self.nearest, lattice, known))
        return self.choose(words, lattice)

    def choose(self, words: Sequence[str], lattice: Lattice) -> list[Reading]:
        """With no model, the weights decide."""
        if not self._decoder:
            return [readings[0] for readings in lattice]
        path = self._decoder.choose(words, lattice)
        return [readings[choice] for readings, choice in zip(lattice, path, strict=True)]

    def nearest(self, readings: list[Reading], known: Known | None) -> list[Reading]:
        """The readings that go least against what is known. A lemma counts most."""
        if not known:
            return readings
        clashes = [self._clashes(reading, known) for reading in readings]
        return [
            item for item, count in zip(readings, clashes, strict=True) if count == min(clashes)
        ]

    def _clashes(self, reading: Reading, known: Known) -> int:
        own = {POS: reading.pos, **reading.features}
        count = sum(
            _IMPORTANCE.get(name, 1)
            for name, values in known.items()
            if name in own and own[name] not in values.split(",")
        )
        is_other_word = LEMMA in known and self._fold(known[LEMMA]) != self._fold(reading.lemma)
        return count + _IMPORTANCE[LEMMA] * is_other_word

"""Choose one reading for each token of a sentence."""

from collections.abc import Mapping, Sequence

from slovoform.features import POS
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.text.tagger.candidates import Candidates
from slovoform.text.tagger.context_model import ContextModel
from slovoform.text.tagger.decoder import Lattice, decoder_for

LEMMA = "lemma"
Known = Mapping[str, str]
"""What is known of a token: its `lemma`, its `pos`, or features. A value may be `A,B`."""
_IMPORTANCE = {LEMMA: 100, POS: 10}


class Tagger:
    def __init__(self, morphology: Lookup, model: ContextModel | None) -> None:
        self._candidates, self._fold = Candidates(morphology), morphology.fold
        self._decoder = model and decoder_for(model.design, memoryview(model.weights))

    def lattice(self, words: Sequence[str]) -> list[list[Reading]]:
        """The readings to choose among. Every word has at least one."""
        return self._candidates.lattice(words)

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

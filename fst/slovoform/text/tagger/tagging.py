"""Choose one reading for each token of a sentence."""

from collections.abc import Callable, Mapping, Sequence

from slovoform.features import POS
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.text.tagger.candidates import Candidates
from slovoform.text.tagger.context_model import ContextModel
from slovoform.text.tagger.decoder import Decoder, Lattice, decoder_for

LEMMA = "lemma"
Known = Mapping[str, str]
"""What is known of a token: its `lemma`, its `pos`, or features. A value may be `A,B`."""

# The costs of contradicting what is known. Each outweighs any likely number of those below it.
_OTHER_LEMMA_COST = 100
_OTHER_POS_COST = 10
_OTHER_VALUE_COST = 1
_COST_BY_NAME = {LEMMA: _OTHER_LEMMA_COST, POS: _OTHER_POS_COST}


class Tagger:
    """Finds the readings that the tokens of a sentence may have, and chooses among them."""

    def __init__(
        self,
        lookup: Lookup,
        model: ContextModel | None,
        prepare: Callable[[Sequence[str]], Sequence[str]] = list,
    ) -> None:
        """With no model, each token gets its first reading.

        Args:
            prepare: Gives the tokens of a sentence as they are to be looked up.
        """
        self._prepare = prepare
        self._candidates = Candidates(lookup)
        self._fold = lookup.fold
        self._decoder: Decoder | None = None
        if model is not None:
            self._decoder = decoder_for(model.design, memoryview(model.weights))

    def tag(self, words: Sequence[str], known: Sequence[Known | None] = ()) -> list[Reading]:
        """Choose a reading for each word. `known` is empty, or has an item for each."""
        lattice = self.lattice(words)
        if known:
            lattice = list(map(self.nearest, lattice, known))
        return self.choose(words, lattice)

    def lattice(self, words: Sequence[str]) -> list[list[Reading]]:
        """Return the readings to choose among. Every word has at least one."""
        return self._candidates.lattice(self._prepare(words))

    def choose(self, words: Sequence[str], lattice: Lattice) -> list[Reading]:
        """Choose one of the given readings for each word."""
        if self._decoder is None:
            return [readings[0] for readings in lattice]
        path = self._decoder.choose(words, lattice)
        return [readings[choice] for readings, choice in zip(lattice, path, strict=True)]

    def nearest(self, readings: list[Reading], known: Known | None) -> list[Reading]:
        """Keep the readings that contradict least what is known of their token."""
        if not known:
            return readings
        costs = [self._contradiction_cost(reading, known) for reading in readings]
        lowest = min(costs, default=0)
        return [reading for reading, cost in zip(readings, costs, strict=True) if cost == lowest]

    def _contradiction_cost(self, reading: Reading, known: Known) -> int:
        """Sum the costs of what a reading contradicts. A feature that it lacks costs nothing."""
        tag = {POS: reading.pos, **reading.features}
        cost = 0
        for name, values in known.items():
            if name in tag and tag[name] not in values.split(","):
                cost += _COST_BY_NAME.get(name, _OTHER_VALUE_COST)
        if LEMMA in known and self._fold(known[LEMMA]) != self._fold(reading.lemma):
            cost += _OTHER_LEMMA_COST
        return cost

"""The words of a phrase with their readings, and what each word may be in a parse."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from slovoform.features import agrees
from slovoform.lookup.inflection import tag_of
from slovoform.phrases.concord import CASE, NOMINATIVE, in_concord
from slovoform.phrases.facts import PhraseFacts
from slovoform.phrases.tokens import Unit
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.text.tagger.tagging import Tagger

_INVARIABLE_POS = ("ADV", "PART", "CCONJ", "PUNCT", "SYM", "X")
_MODIFYING_POS = ("DET", "ADJ")


class TaggedPhrase:
    """A phrase that the context model has read. Its words are known by their indexes."""

    def __init__(self, units: Sequence[Unit], tagger: "Tagger", facts: PhraseFacts) -> None:
        self._units = units
        self._tagger = tagger
        self.facts = facts
        self.words = [unit.text for unit in units]
        self.lattice = _lattice_of(units, tagger)
        """All the readings of each word, the likeliest first."""
        self.chosen = tagger.choose(self.words, self.lattice)
        """The context model's choice for each word."""

    def chosen_around(self, settled: Mapping[int, Reading]) -> list[Reading]:
        """Have the context model choose again, with the readings at some indexes settled."""
        lattice = list(self.lattice)
        for index, reading in settled.items():
            lattice[index] = [reading]
        return self._tagger.choose(self.words, lattice)

    def readings(self, index: int) -> list[Reading]:
        """List the readings that a parse may use for a word. A fixed word has none."""
        return [] if self.is_fixed(index) else self.lattice[index]

    def is_fixed(self, index: int) -> bool:
        """Tell whether a word is a quotation or ends in a digit, and so never changes."""
        unit = self._units[index]
        return unit.is_quoted or unit.text[-1].isdigit()

    def is_invariable(self, index: int) -> bool:
        """Tell whether a word is fixed, or may be one that does not decline, such as an adverb."""
        readings = self.readings(index)
        return not readings or any(map(_is_invariable, readings))

    def is_link(self, index: int) -> bool:
        """Tell whether a word is a comma or a coordinating conjunction."""
        if self.words[index] == ",":
            return True
        may_join = any(reading.pos == "CCONJ" for reading in self.lattice[index])
        return may_join and CASE not in self.chosen[index].features

    def is_head(self, reading: Reading) -> bool:
        """Tell whether a reading is of a kind that heads phrases, or is a declined pronoun."""
        if _is_one_of(reading, self.facts.heads):
            return True
        return reading.pos == "PRON" and CASE in reading.features

    def is_modifier(self, reading: Reading) -> bool:
        """Tell whether a reading is of a kind that agrees with a head."""
        return _is_one_of(reading, self.facts.modifiers)

    def modified_noun(self, index: int, chosen: Sequence[Reading]) -> int | None:
        """Find the noun that ends the run of modifiers from here, if it is in this word's case."""
        for later in range(index + 1, len(chosen)):
            reading = chosen[later]
            if self.is_head(reading) and not self.is_fixed(later):
                return later if in_concord(chosen[index], reading, (CASE,)) else None
            if not self.is_modifier(reading) and not self.is_invariable(later):
                break
        return None


def _lattice_of(units: Sequence[Unit], tagger: "Tagger") -> list[list[Reading]]:
    """Look the words up. A quotation is looked up as a bare mark, so its words are not read."""
    words = ['"' if unit.is_quoted else unit.text for unit in units]
    lattice = tagger.lattice(words)
    first_readings = lattice[0]
    if first_readings[0].source == "guess" and words[0].istitle():
        # The first word may owe its capital to its position alone.
        (in_small_letters,) = tagger.lattice([words[0].lower()])
        lattice[0] = first_readings + in_small_letters
    return lattice


def _is_invariable(reading: Reading) -> bool:
    if reading.pos in _MODIFYING_POS:
        return CASE not in reading.features
    return reading.pos in _INVARIABLE_POS


def _is_one_of(reading: Reading, kinds: Sequence[Mapping[str, str]]) -> bool:
    """Tell whether a reading is, in any case, of a kind that is described in the nominative."""
    if CASE not in reading.features:
        return False
    tag = tag_of(reading) | {CASE: NOMINATIVE}
    return any(agrees(kind, tag) for kind in kinds)

"""What the layers above may ask of lookup, and what lookup asks of the layer of speech."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from slovoform.archive.reader import Archive
from slovoform.features import FeatureSpec
from slovoform.lookup.requests import Guess
from slovoform.lookup.user_words import Layers
from slovoform.readings import Reading


class Lookup(Protocol):
    """Looks single words up. `WordLookup` does, and so does `Morphology`, which documents this."""

    archive: Archive
    name: str
    layers: Layers

    def analyze(
        self,
        word: str,
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
    ) -> list[Reading]:
        """Find the readings of a word, best first."""

    def analyze_many(self, words: Iterable[str], *, guess: Guess = True) -> list[list[Reading]]:
        """Find the readings of each word."""

    def paradigm(self, lemma: str, *, pos: str | None = None, guess: Guess = True) -> list[Reading]:
        """Find every form of a lemma, best first."""

    def is_listed(self, word: str) -> bool:
        """Tell whether the lexicon or the rules have this very form."""

    def fold(self, word: str) -> str:
        """Spell a word in the grammar's own letters."""


class StressKnowledge(Protocol):
    """Knows the stress of words, which the transducer does not. `speech.stress` has one."""

    def has_stress_mark(self, word: str) -> bool:
        """Tell whether a typed word has a stress mark."""

    def narrowed(self, word: str, readings: list[Reading]) -> list[Reading]:
        """Keep the readings that fit the stress mark of a word. If none does, keep all."""

    def without_counted_marks(self, words: Sequence[str]) -> Sequence[str]:
        """Take the mark off each noun that owes its stress to the numeral before it."""

    def respelt(self, forms: list[Reading]) -> list[Reading]:
        """Correct the generated forms for which a rule had to assume a stress."""

"""What the packages between this one and `Morphology` may ask of it."""

from collections.abc import Iterable
from typing import Protocol

from slovoform.archive.reader import Archive
from slovoform.features import FeatureSpec
from slovoform.lookup.requests import Guess
from slovoform.lookup.user_words import Layers
from slovoform.readings import Reading


class Lookup(Protocol):
    """`Morphology` documents these."""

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
    ) -> list[Reading]: ...

    def analyze_many(self, words: Iterable[str], *, guess: Guess = True) -> list[list[Reading]]: ...

    def paradigm(
        self, lemma: str, *, pos: str | None = None, guess: Guess = True
    ) -> list[Reading]: ...

    def is_listed(self, word: str) -> bool: ...

    def fold(self, word: str) -> str: ...

"""The object that users hold: a compiled grammar, and the calls on it."""

import functools
import unicodedata
from collections.abc import Iterable
from typing import Literal

from slovoform import features as feature_sets
from slovoform.archive.labels import FIRST_SYMBOL, Kind
from slovoform.archive.reader import Archive
from slovoform.errors import InputError
from slovoform.features import POS, Features, FeatureSpec
from slovoform.lookup.results import Reading
from slovoform.lookup.walker import Walker

Guess = bool | Literal["always"]
_GUESS_MODES: dict[Guess, int] = {False: 0, True: 1, "always": 2}


class Morphology:
    """Analyses and generates the words of one grammar. `slovoform.load` makes one."""

    def __init__(self, archive: Archive) -> None:
        self.archive = archive
        self.name: str = archive.metadata["name"]
        self._folds = str.maketrans(archive.metadata["folds"])
        self._tags = {}
        for label, text in archive.labels.of_kind(Kind.TAG).items():
            features = feature_sets.parse(text)
            self._tags[label] = features.pop(POS, "X"), Features(features)
        self._walker = Walker(archive, self._tags)
        self._fitting = functools.lru_cache(1024)(self._find_fitting)

    def analyze(
        self,
        word: str,
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
        limit: int | None = None,
    ) -> list[Reading]:
        allowed = self._allowed(features, pos)
        return self._walker.analyze(self.fold(word), allowed, _GUESS_MODES[guess])[:limit]

    def generate(
        self,
        lemma: str,
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
        limit: int | None = None,
    ) -> list[Reading]:
        allowed = self._allowed(features, pos)
        return self._walker.generate(self.fold(lemma), allowed, _GUESS_MODES[guess])[:limit]

    def paradigm(self, lemma: str, *, pos: str | None = None, guess: Guess = True) -> list[Reading]:
        return self.generate(lemma, pos=pos, guess=guess)

    def in_cell_order(self, forms: Iterable[Reading]) -> list[Reading]:
        """Sort forms as the grammar declares their features, the way a table would list them."""
        inventory = self.archive.metadata["features"]
        return sorted(
            forms,
            key=lambda form: feature_sets.cell_order({POS: form.pos, **form.features}, inventory),
        )

    def fold(self, word: str) -> str:
        if not isinstance(word, str):
            raise InputError(f"a word must be a string, not {type(word).__name__}")
        return unicodedata.normalize("NFC", word).lower().translate(self._folds)

    def _allowed(self, features: FeatureSpec, pos: str | None) -> bytes | None:
        wanted = feature_sets.parse(features) | ({POS: pos} if pos else {})
        return self._fitting(Features(wanted)) if wanted else None

    def _find_fitting(self, wanted: Features) -> bytes:
        feature_sets.check(wanted, self.archive.metadata["features"])
        fitting = bytearray(len(self.archive.labels.symbols))
        for label, (pos, features) in self._tags.items():
            fitting[label - FIRST_SYMBOL] = wanted.items() <= {POS: pos, **features}.items()
        return bytes(fitting)

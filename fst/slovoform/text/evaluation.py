"""Score a grammar against a treebank, word by word and with no context."""

import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from slovoform.errors import InputError
from slovoform.io.treebanks import Token
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading

_NOT_WORDS = ("PUNCT", "SYM", "X")


class Scores(NamedTuple):
    """All but the first and the last are percentages of the words."""

    words: int
    lemma: float
    """The first reading has the right lemma."""
    pos: float
    lemma_among: float
    reading_among: float
    """Some reading has the right lemma and part of speech, and no wrong inflectional feature."""
    guessed: float
    readings_per_word: float


class Judge:
    def __init__(self, morphology: Lookup) -> None:
        self._morphology, conventions = morphology, morphology.archive.conventions
        self._scripts = {_script(letter) for letter in conventions.alphabet if letter.isalpha()}
        loosely = {meant: typed for typed, meant in conventions.alternates.items()}
        self._folding = conventions.folding() | str.maketrans(loosely)
        self._inflecting = conventions.inflecting

    def counts(self, token: Token) -> bool:
        """Whether it is a word, written at least partly in the grammar's script."""
        return token.upos not in _NOT_WORDS and any(
            letter.isalpha() and _script(letter) in self._scripts for letter in token.form
        )

    def same(self, lemma: str, gold: str) -> bool:
        """Case, stress marks, the kind of apostrophe and loose letters make no difference."""
        return self._plain(lemma) == self._plain(gold)

    def score(self, tokens: Iterable[Token]) -> Scores:
        totals, count = [0] * (len(Scores._fields) - 1), 0
        for token in filter(self.counts, tokens):
            marks = self._marks(token, self._morphology.analyze_many([token.form])[0])
            totals, count = [a + b for a, b in zip(totals, marks, strict=True)], count + 1
        if not count:
            raise InputError(f"the file has no words in the script of {self._morphology.name}")
        return Scores(count, *(100 * n / count for n in totals[:-1]), totals[-1] / count)  # type: ignore[call-arg]

    def _marks(self, token: Token, readings: Sequence[Reading]) -> list[int]:
        if not readings:
            return [self.same(token.form, token.lemma), 0, 0, 0, 0, 0]
        right = [reading for reading in readings if self.same(reading.lemma, token.lemma)]
        names = self._inflecting.get(token.upos, ())
        gold = {name: value for name, value in token.features.items() if name in names}
        return [
            readings[0] in right,
            readings[0].pos == token.upos,
            bool(right),
            any(gold | own == own | gold for _, _, pos, own, *_ in right if pos == token.upos),
            readings[0].source == "guess",
            len(readings),
        ]

    def _plain(self, text: str) -> str:
        return text.translate(self._folding).lower().translate(self._folding)


def _script(letter: str) -> str:
    return unicodedata.name(letter, "").partition(" ")[0]

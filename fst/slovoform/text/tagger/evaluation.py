"""Score a grammar against a treebank, word by word and in context."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from slovoform.errors import InputError
from slovoform.features import POS, TAG
from slovoform.io.treebanks import Token
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading

_NOT_WORDS = ("PUNCT", "SYM", "X")
_FULL_READING = ("Case", "Number", "Gender", "Person", "Tense")
_SLIGHT = 0.25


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


class ContextScores(NamedTuple):
    full_reading: float
    lemma_in_context: float
    full_reading_offered: float
    """Some reading of the word is the full one."""
    confusions: list[tuple[str, int]]
    """Such as `Case: Acc as Nom`, the commonest first. Each wrong token counts once."""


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
        return self.plain(lemma) == self.plain(gold)

    def mistakes(self, token: Token, reading: Reading) -> list[tuple[str, str, str]]:
        """What keeps it from being the full reading: each name, the right value, and ours.

        Of the features it counts those of inflection that the gold gives, but a preposition's none.
        A column of `_` says nothing, and `A|B` as the part of speech allows both.
        """
        gold = {} if token.upos == "ADP" else token.features
        found = [
            (name, gold[name], reading.features.get(name, "_"))
            for name in _FULL_READING
            if name in gold and reading.features.get(name) not in gold[name].split(",")
        ]
        if token.upos != "_" and reading.pos not in token.upos.split("|"):
            found.insert(0, (POS, token.upos, reading.pos))
        if token.lemma != "_" and not self.same(reading.lemma, token.lemma):
            found.insert(0, ("lemma", token.lemma, reading.lemma))
        return found

    def faults(self, token: Token, reading: Reading) -> float:
        """How wrong it is. Any mistake counts 1, and each further one or lesser clash a little."""
        own, mistakes = reading.features, len(self.mistakes(token, reading))
        clashes = sum(
            name in own and name not in _FULL_READING and own[name] not in values.split(",")
            for name, values in token.features.items()
        )
        clashes += TAG in own and token.xpos not in ("_", own[TAG])
        return bool(mistakes) + _SLIGHT * (max(mistakes - 1, 0) + clashes)

    def score(self, tokens: Iterable[Token]) -> Scores:
        totals, count = [0] * (len(Scores._fields) - 1), 0
        for token in filter(self.counts, tokens):
            marks = self._marks(token, self._morphology.analyze_many([token.form])[0])
            totals, count = [a + b for a, b in zip(totals, marks, strict=True)], count + 1
        if not count:
            raise InputError(f"the file has no words in the script of {self._morphology.name}")
        return Scores(count, *(100 * n / count for n in totals[:-1]), totals[-1] / count)  # type: ignore[call-arg]

    def in_context(
        self, sentences: Iterable[Sequence[Token]], tag: Callable[[list[str]], list[Reading]]
    ) -> ContextScores:
        count, missing, confusions = 0, 0, Counter[tuple[str, str, str]]()
        for tokens in sentences:
            for token, reading in zip(tokens, tag([token.form for token in tokens]), strict=True):
                count += (counts := self.counts(token))
                if counts and (mistakes := self.mistakes(token, reading)):
                    confusions[mistakes[0]] += 1
                    offered = self._morphology.analyze_many([token.form])[0]
                    missing += all(self.mistakes(token, other) for other in offered)
        if not count:
            raise InputError(f"the file has no words in the script of {self._morphology.name}")
        lemmas = sum(number for (name, _, _), number in confusions.items() if name == "lemma")
        full, lemma, offered_share = (
            100 - 100 * n / count for n in (confusions.total(), lemmas, missing)
        )
        named = [("{}: {} as {}".format(*kind), n) for kind, n in confusions.most_common()]
        return ContextScores(full, lemma, offered_share, named)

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

    def plain(self, text: str) -> str:
        return text.translate(self._folding).lower().translate(self._folding)


def _script(letter: str) -> str:
    return unicodedata.name(letter, "").partition(" ")[0]

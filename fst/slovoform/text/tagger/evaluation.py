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

_EMPTY = "_"
"""What CoNLL-U has in a column that says nothing."""
_LEMMA = "lemma"
_NOT_WORDS = ("PUNCT", "SYM", "X")
_FULL_READING = ("Case", "Number", "Gender", "Person", "Tense")
"""The features that a full reading must have right, besides its lemma and part of speech."""
_MISTAKE_LOSS = 1.0
"""The loss of a reading's first mistake, which alone makes it count as wrong."""
_MINOR_LOSS = 0.25
"""The loss of each further mistake or lesser clash. It only ranks the readings among themselves."""


class WordScores(NamedTuple):
    """The scores of words that are read alone. All but the first and the last are percentages."""

    words: int
    lemma: float
    """The first reading has the right lemma."""
    pos: float
    """The first reading has the right part of speech."""
    lemma_among: float
    """Some reading has the right lemma."""
    reading_among: float
    """Some reading has the right lemma and part of speech, and no wrong inflectional feature."""
    guessed: float
    """The first reading is a guess."""
    readings_per_word: float


class ContextScores(NamedTuple):
    """The scores of readings that are chosen in their sentences, as percentages of the words."""

    full_reading: float
    """The chosen reading has no mistake."""
    lemma_in_context: float
    """The chosen reading has the right lemma."""
    full_reading_offered: float
    """The chosen reading, or one that the word has alone, has no mistake."""
    confusions: list[tuple[str, int]]
    """Such as `Case: Acc as Nom`, with their counts, commonest first. A word counts only once."""


class Confusion(NamedTuple):
    """A mistake of a reading, in its lemma, its part of speech or a feature."""

    name: str
    gold: str
    found: str

    def __str__(self) -> str:
        return f"{self.name}: {self.gold} as {self.found}"


class TreebankScorer:
    """Compares a grammar's readings with the gold ones of a treebank."""

    def __init__(self, lookup: Lookup) -> None:
        self._lookup = lookup
        conventions = lookup.archive.conventions
        self._scripts = {_script_of(letter) for letter in conventions.alphabet if letter.isalpha()}
        as_typed = {meant: typed for typed, meant in conventions.alternates.items()}
        self._folding = conventions.folding() | str.maketrans(as_typed)
        self._inflecting = conventions.inflecting

    def is_scored(self, token: Token) -> bool:
        """Tell whether a token is scored: it is a word, at least partly in the grammar's script."""
        if token.upos in _NOT_WORDS:
            return False
        return any(
            letter.isalpha() and _script_of(letter) in self._scripts for letter in token.form
        )

    def normalize(self, text: str) -> str:
        """Normalise letter case, stress marks, apostrophes, and letters typed for one another."""
        return text.translate(self._folding).lower().translate(self._folding)

    def is_same_lemma(self, lemma: str, gold: str) -> bool:
        """Tell whether two lemmas are the same once they are normalised."""
        return self.normalize(lemma) == self.normalize(gold)

    def mistakes(self, token: Token, reading: Reading) -> list[Confusion]:
        """List what keeps a reading from being the full one: lemma, part of speech, features.

        A column of `_` says nothing, and `A|B` as the part of speech allows both.
        """
        found = []
        if token.lemma != _EMPTY and not self.is_same_lemma(reading.lemma, token.lemma):
            found.append(Confusion(_LEMMA, token.lemma, reading.lemma))
        if token.upos != _EMPTY and reading.pos not in token.upos.split("|"):
            found.append(Confusion(POS, token.upos, reading.pos))
        # A treebank may give a preposition the case that it governs, which is no inflection.
        if token.upos == "ADP":
            return found
        gold = token.features
        for name in _FULL_READING:
            if name in gold and reading.features.get(name) not in gold[name].split(","):
                found.append(Confusion(name, gold[name], reading.features.get(name, _EMPTY)))
        return found

    def loss(self, token: Token, reading: Reading) -> float:
        """Measure how wrong a reading is, for training. A right one has 0."""
        mistake_count = len(self.mistakes(token, reading))
        clash_count = _count_lesser_clashes(token, reading)
        if not mistake_count:
            return _MINOR_LOSS * clash_count
        return _MISTAKE_LOSS + _MINOR_LOSS * (mistake_count - 1 + clash_count)

    def score(self, tokens: Iterable[Token]) -> WordScores:
        """Score the readings that each word has alone.

        Raises:
            InputError: None of the tokens is a word in the grammar's script.
        """
        word_count = 0
        reading_count = 0
        hits: Counter[str] = Counter()
        for token in filter(self.is_scored, tokens):
            readings = self._readings_of(token)
            word_count += 1
            reading_count += len(readings)
            hits.update(self._hits(token, readings))
        self._require_words(word_count)
        return WordScores(
            words=word_count,
            lemma=100 * hits["lemma"] / word_count,
            pos=100 * hits["pos"] / word_count,
            lemma_among=100 * hits["lemma_among"] / word_count,
            reading_among=100 * hits["reading_among"] / word_count,
            guessed=100 * hits["guessed"] / word_count,
            readings_per_word=reading_count / word_count,
        )

    def in_context(
        self, sentences: Iterable[Sequence[Token]], tag: Callable[[list[str]], list[Reading]]
    ) -> ContextScores:
        """Score the readings that `tag` chooses for the words of each sentence.

        Raises:
            InputError: None of the tokens is a word in the grammar's script.
        """
        word_count = 0
        not_offered = 0
        confusions: Counter[Confusion] = Counter()
        for tokens in sentences:
            chosen = tag([token.form for token in tokens])
            for token, reading in zip(tokens, chosen, strict=True):
                if not self.is_scored(token):
                    continue
                word_count += 1
                if mistakes := self.mistakes(token, reading):
                    confusions[mistakes[0]] += 1
                    if not self._offers_full_reading(token):
                        not_offered += 1
        self._require_words(word_count)
        wrong_lemmas = sum(count for kind, count in confusions.items() if kind.name == _LEMMA)
        return ContextScores(
            full_reading=100 - 100 * confusions.total() / word_count,
            lemma_in_context=100 - 100 * wrong_lemmas / word_count,
            full_reading_offered=100 - 100 * not_offered / word_count,
            confusions=[(str(kind), count) for kind, count in confusions.most_common()],
        )

    def _readings_of(self, token: Token) -> list[Reading]:
        return self._lookup.analyze_many([token.form])[0]

    def _offers_full_reading(self, token: Token) -> bool:
        """Tell whether some reading that the word has alone is free of mistakes."""
        return any(not self.mistakes(token, reading) for reading in self._readings_of(token))

    def _require_words(self, word_count: int) -> None:
        if not word_count:
            raise InputError(f"the file has no words in the script of {self._lookup.name}")

    def _hits(self, token: Token, readings: Sequence[Reading]) -> list[str]:
        """Name the percentages of `WordScores` that a word counts towards."""
        if not readings:
            # Such a word is its own lemma.
            return ["lemma"] if self.is_same_lemma(token.form, token.lemma) else []
        best = readings[0]
        of_right_lemma = [
            reading for reading in readings if self.is_same_lemma(reading.lemma, token.lemma)
        ]
        outcomes = {
            "lemma": best in of_right_lemma,
            "pos": best.pos == token.upos,
            "lemma_among": bool(of_right_lemma),
            "reading_among": any(self._is_right_form(token, item) for item in of_right_lemma),
            "guessed": best.source == "guess",
        }
        return [name for name, is_hit in outcomes.items() if is_hit]

    def _is_right_form(self, token: Token, reading: Reading) -> bool:
        """Tell whether a reading has the right part of speech, and no wrong inflection."""
        if reading.pos != token.upos:
            return False
        gold = token.features
        return all(
            reading.features[name] == gold[name]
            for name in self._inflecting.get(token.upos, ())
            if name in gold and name in reading.features
        )


def _count_lesser_clashes(token: Token, reading: Reading) -> int:
    """Count the features outside the full reading in which a reading contradicts the treebank."""
    features = reading.features
    count = 0
    for name, values in token.features.items():
        if name in features and name not in _FULL_READING:
            if features[name] not in values.split(","):
                count += 1
    # An imported grammar has whole tags, which a treebank keeps in XPOS.
    if TAG in features and token.xpos not in (_EMPTY, features[TAG]):
        count += 1
    return count


def _script_of(letter: str) -> str:
    """Return the first word of a letter's name in Unicode, such as CYRILLIC."""
    return unicodedata.name(letter, "").partition(" ")[0]

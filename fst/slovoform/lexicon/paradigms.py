"""Paradigm classes, after Lyubchenko, Shevchenko and Shyrokov.

A word is a quasi-stem, the part that all its forms share, and a class: the set of quasi-inflections
that stand around the stem in its cells. Words with the same set are in the same class. As a tag
holds the part of speech and the classifying features too, no class crosses a grammatical class.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from slovoform.strings import shared_length

_VARIANT_WEIGHT = 0.25


class Form(NamedTuple):
    text: str
    tag: str
    """The part of speech and features, spelt out."""


class Inflection(NamedTuple):
    tag: str
    prefix: str
    ending: str


class ParadigmClass(NamedTuple):
    """A missing cell has no inflection. Of several in one cell, the first is preferred."""

    lemma_prefix: str
    lemma_ending: str
    inflections: tuple[Inflection, ...]

    def lemma(self, stem: str) -> str:
        return self.lemma_prefix + stem + self.lemma_ending

    def forms(self, stem: str) -> list[Form]:
        return [Form(prefix + stem + ending, tag) for tag, prefix, ending in self.inflections]

    def stem_of(self, lemma: str) -> str | None:
        """The stem that gives this lemma, if it can be of this class."""
        stem = lemma[len(self.lemma_prefix) : len(lemma) - len(self.lemma_ending)]
        return stem if self.lemma(stem) == lemma else None


class Word(NamedTuple):
    stem: str
    number: int
    """Of its class."""
    base: str | None = None
    cuts: tuple[tuple[int, str], ...] = ()
    """Where each morpheme of the stem ends, and its class. The last pair is the ending's."""
    weight: float | None = None
    """Set by hand, and so not estimated."""
    stress: str = ""
    """Its stress class, where the source has one. Only a store keeps it."""


class Weights(NamedTuple):
    """A form weighs as much as its word and its inflection, plus any correction."""

    words: Sequence[float]
    inflections: Sequence[tuple[float, ...]]
    corrections: dict[int, dict[int, float]]
    """By the place of the word in the lexicon, and of the inflection in its class."""


class Lexicon:
    def __init__(self) -> None:
        self.classes: list[ParadigmClass] = []
        self.words: list[Word] = []
        self._numbers: dict[tuple[str, str, frozenset[Inflection]], int] = {}

    def __iter__(self) -> Iterator[tuple[Word, ParadigmClass]]:
        return ((word, self.classes[word.number]) for word in self.words)

    def __getstate__(self) -> dict[str, Any]:
        """Columns are pickled several times faster than named tuples."""
        return vars(self) | {"words": list(zip(*self.words, strict=True))}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, words=list(map(Word._make, zip(*state["words"], strict=True))))

    def number_of(self, paradigm: ParadigmClass) -> int:
        key = paradigm.lemma_prefix, paradigm.lemma_ending, frozenset(paradigm.inflections)
        if key not in self._numbers:
            self._numbers[key] = len(self.classes)
            self.classes.append(paradigm)
        return self._numbers[key]

    def add(
        self, lemma: str, forms: Iterable[Form], weight: float | None = None, stress: str = ""
    ) -> None:
        stem, paradigm = induce(lemma, forms)
        self.words.append(Word(stem, self.number_of(paradigm), weight=weight, stress=stress))

    def lemma(self, word: Word) -> str:
        return self.classes[word.number].lemma(word.stem)

    def forms(self, word: Word) -> list[Form]:
        return self.classes[word.number].forms(word.stem)

    def letters(self) -> set[str]:
        letters = set("".join([word.stem for word in self.words]))
        for paradigm in self.classes:
            affixes = [prefix + ending for _, prefix, ending in paradigm.inflections]
            letters.update(paradigm.lemma(""), "".join(affixes))
        return letters

    def tidied(self) -> "Lexicon":
        """A copy with no word twice, and no class that has no words."""
        tidy = Lexicon()
        used = sorted({word.number for word in self.words})
        numbers = {number: tidy.number_of(self.classes[number]) for number in used}
        tidy.words = [
            Word(stem, numbers[number], base, cuts, weight, stress)
            for stem, number, base, cuts, weight, stress in dict.fromkeys(self.words)
        ]
        return tidy


def variant_weights(tags: Sequence[str]) -> Iterator[float]:
    """Each further form in a cell weighs a little more than the one before."""
    seen: dict[str, int] = defaultdict(int)
    for tag in tags:
        yield seen[tag] * _VARIANT_WEIGHT
        seen[tag] += 1


def listed_weights(lexicon: Lexicon, default: float = 0.0) -> Weights:
    """With nothing to estimate from, parallel forms rank in the order of their listing."""
    return Weights(
        [default if word.weight is None else word.weight for word in lexicon.words],
        [
            tuple(variant_weights([item.tag for item in each.inflections]))
            for each in lexicon.classes
        ],
        {},
    )


def induce(lemma: str, forms: Iterable[Form], anchor: str = "") -> tuple[str, ParadigmClass]:
    """Find a word's quasi-stem and class. A suppletive word has an empty stem.

    If every form holds `anchor`, the stem is grown around it.
    """
    forms = list(dict.fromkeys(forms))
    texts = list(dict.fromkeys([lemma, *(form.text for form in forms)]))
    if anchor:
        parts = [text.partition(anchor) for text in texts]
        before = shared_length(*(part[0][::-1] for part in parts))
        after = shared_length(*(part[2] for part in parts))
        start = len(parts[0][0])
        stem = lemma[start - before : start + len(anchor) + after]
    else:
        stem = _shared_part(texts)

    def around(text: str) -> tuple[str, str]:
        at = text.index(stem)
        return text[:at], text[at + len(stem) :]

    inflections = tuple(Inflection(tag, *around(text)) for text, tag in forms)
    return stem, ParadigmClass(*around(lemma), inflections)


def _shared_part(texts: Sequence[str]) -> str:
    """The common beginning, unless prefixes hide a common part that is clearly longer."""
    lemma, beginning = texts[0], shared_length(*texts)
    for length in range(min(map(len, texts)), max(beginning + 1, 2), -1):
        for start in reversed(range(len(lemma) - length + 1)):
            part = lemma[start : start + length]
            if all(part in text for text in texts):
                return part
    return lemma[:beginning]

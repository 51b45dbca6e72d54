"""Paradigm classes, after Lyubchenko, Shevchenko and Shyrokov.

A word is a quasi-stem, the part that all its forms share, and a class: the set of quasi-inflections
that stand around the stem in its cells. "Dream, dreamt" is the stem "dream" in a class with the
endings "" and "t". Words with the same set are in the same class. As a tag holds the part of speech
and the classifying features too, no class crosses a grammatical class.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from slovoform.features import Features, of_tag
from slovoform.strings import shared_length

_VARIANT_WEIGHT = 0.25
"""Added for each earlier form in the same cell. It only has to put them in order."""
_SHORTEST_INNER_STEM = 3
"""A shorter run of letters inside all the forms of a word may be there by chance."""
_LEAST_INNER_STEM_GAIN = 2
"""A stem behind prefixes must be this much longer than the common beginning, for that reason."""


class Form(NamedTuple):
    """A word form as it is written, with its tag."""

    text: str
    tag: str
    """The part of speech and features, spelt out."""


class Inflection(NamedTuple):
    """What stands before and after the stem in one form."""

    tag: str
    prefix: str
    ending: str


class ParadigmClass(NamedTuple):
    """The inflections that some words share, and the affixes of their lemmas.

    The first inflection is the headword's. A missing cell has no inflection. Of several in one
    cell, the first is preferred.
    """

    lemma_prefix: str
    lemma_ending: str
    inflections: tuple[Inflection, ...]

    def lemma(self, stem: str) -> str:
        """Spell the lemma of the word with this stem."""
        return self.lemma_prefix + stem + self.lemma_ending

    def forms(self, stem: str) -> list[Form]:
        """Spell all the forms of the word with this stem."""
        return [Form(prefix + stem + ending, tag) for tag, prefix, ending in self.inflections]

    def stem_of(self, lemma: str) -> str | None:
        """Find the stem that gives this lemma, or None if the lemma cannot be of this class."""
        stem = lemma[len(self.lemma_prefix) : len(lemma) - len(self.lemma_ending)]
        return stem if self.lemma(stem) == lemma else None

    def head_tag(self) -> str:
        """Give the tag of the headword."""
        return self.inflections[0].tag

    def head_features(self) -> Features:
        """Give the features of the headword, with its part of speech."""
        return of_tag(self.head_tag())

    def translated(self, table: Mapping[int, str]) -> "ParadigmClass":
        """Apply `str.translate` to every affix. Inflections that become equal are kept once."""
        inflections = [
            Inflection(tag, prefix.translate(table), ending.translate(table))
            for tag, prefix, ending in self.inflections
        ]
        return ParadigmClass(
            self.lemma_prefix.translate(table),
            self.lemma_ending.translate(table),
            tuple(dict.fromkeys(inflections)),
        )

    def spelling_count(self) -> int:
        """Count the forms that are spelt differently. An indeclinable word has one."""
        return len({(item.prefix, item.ending) for item in self.inflections})


class LexiconWord(NamedTuple):
    """A word of a lexicon: a stem in a class."""

    stem: str
    class_number: int
    """The place of its class in `Lexicon.classes`."""
    base: str | None = None
    """The lemma of the word that it is formed from."""
    cuts: tuple[tuple[int, str], ...] = ()
    """Where each morpheme of the stem ends, and its class. The last pair is the ending's."""
    weight: float | None = None
    """A weight that the grammar gives, and that is not estimated."""
    stress: str = ""
    """Its stress class, where the source has one. Only a store keeps it."""


class Weights(NamedTuple):
    """The weights of a lexicon. A form has its word's plus its inflection's plus any correction."""

    words: Sequence[float]
    """By the place of the word in the lexicon."""
    inflections: Sequence[tuple[float, ...]]
    """By the number of the class, and the place of the inflection in it."""
    corrections: dict[int, dict[int, float]]
    """By the place of the word in the lexicon, and of the inflection in its class."""


class Lexicon:
    """A list of words, and the classes that they refer to by number."""

    def __init__(self) -> None:
        self.classes: list[ParadigmClass] = []
        self.words: list[LexiconWord] = []
        self._numbers: dict[tuple[str, str, frozenset[Inflection]], int] = {}

    def __iter__(self) -> Iterator[tuple[LexiconWord, ParadigmClass]]:
        """Yield each word with its class."""
        return ((word, self.classes[word.class_number]) for word in self.words)

    def __getstate__(self) -> dict[str, Any]:
        """Turn the words into columns, which pickle several times faster than named tuples."""
        columns = list(zip(*self.words, strict=True))
        return vars(self) | {"words": columns}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Turn the pickled columns back into words."""
        rows = zip(*state["words"], strict=True)
        vars(self).update(state)
        self.words = list(map(LexiconWord._make, rows))

    def number_of(self, paradigm: ParadigmClass) -> int:
        """Give the number of a class, and add it if no class has the same inflections."""
        key = (paradigm.lemma_prefix, paradigm.lemma_ending, frozenset(paradigm.inflections))
        if key not in self._numbers:
            self._numbers[key] = len(self.classes)
            self.classes.append(paradigm)
        return self._numbers[key]

    def add(
        self, lemma: str, forms: Iterable[Form], weight: float | None = None, stress: str = ""
    ) -> None:
        """Add a word, given all its forms."""
        stem, paradigm = induce(lemma, forms)
        self.words.append(LexiconWord(stem, self.number_of(paradigm), weight=weight, stress=stress))

    def lemma(self, word: LexiconWord) -> str:
        """Spell a word's lemma."""
        return self.classes[word.class_number].lemma(word.stem)

    def forms(self, word: LexiconWord) -> list[Form]:
        """Spell all the forms of a word."""
        return self.classes[word.class_number].forms(word.stem)

    def all_inflections(self) -> list[Inflection]:
        """List the inflections of all the classes in turn."""
        return [item for paradigm in self.classes for item in paradigm.inflections]

    def letters(self) -> set[str]:
        """Collect the characters of all stems and affixes."""
        letters = set("".join([word.stem for word in self.words]))
        for paradigm in self.classes:
            affixes = [prefix + ending for _, prefix, ending in paradigm.inflections]
            letters.update("".join(affixes))
            letters.update(paradigm.lemma_prefix + paradigm.lemma_ending)
        return letters

    def folded(self, folds: Mapping[str, str]) -> "Lexicon":
        """Replace the characters that lookup reads as others, in stems, affixes and bases.

        Returns:
            A copy, or this lexicon itself if it has no such character, as is usual.
        """
        if folds.keys().isdisjoint(self.letters()):
            return self
        table = {ord(typed): meant for typed, meant in folds.items()}
        result = Lexicon()
        new_numbers = [result.number_of(paradigm.translated(table)) for paradigm in self.classes]
        for stem, number, base, cuts, weight, stress in self.words:
            new_stem = stem.translate(table)
            new_base = base.translate(table) if base else base
            word = LexiconWord(new_stem, new_numbers[number], new_base, cuts, weight, stress)
            result.words.append(word)
        return result

    def tidied(self) -> "Lexicon":
        """Make a copy with no word twice, and no class that has no words."""
        tidy = Lexicon()
        used_numbers = sorted({word.class_number for word in self.words})
        new_numbers = {number: tidy.number_of(self.classes[number]) for number in used_numbers}
        # Every word passes here, and `_replace` is much slower than the constructor.
        tidy.words = [
            LexiconWord(stem, new_numbers[number], base, cuts, weight, stress)
            for stem, number, base, cuts, weight, stress in dict.fromkeys(self.words)
        ]
        return tidy


def variant_weights(paradigm: ParadigmClass) -> Iterator[float]:
    """Yield a weight for each inflection: 0 for the first in its cell, and more for each next."""
    earlier_by_tag: dict[str, int] = defaultdict(int)
    for inflection in paradigm.inflections:
        yield earlier_by_tag[inflection.tag] * _VARIANT_WEIGHT
        earlier_by_tag[inflection.tag] += 1


def listed_weights(lexicon: Lexicon, default: float = 0.0) -> Weights:
    """Weigh a lexicon that has no frequencies. Parallel forms rank in the order of their listing.

    Args:
        default: The weight of a word that has none of its own.
    """
    words = [default if word.weight is None else word.weight for word in lexicon.words]
    inflections = [tuple(variant_weights(paradigm)) for paradigm in lexicon.classes]
    return Weights(words, inflections, corrections={})


def induce(lemma: str, forms: Iterable[Form], anchor: str = "") -> tuple[str, ParadigmClass]:
    """Find a word's quasi-stem and class. A suppletive word, as "go, went", has an empty stem.

    Args:
        anchor: A string that the lemma and every form hold. The stem is grown around it.
    """
    forms = list(dict.fromkeys(forms))
    texts = list(dict.fromkeys([lemma, *(form.text for form in forms)]))
    stem = _stem_around(anchor, lemma, texts) if anchor else _common_stem(lemma, texts)

    inflections = []
    for text, tag in forms:
        start = text.index(stem)
        inflections.append(Inflection(tag, text[:start], text[start + len(stem) :]))
    start = lemma.index(stem)
    return stem, ParadigmClass(lemma[:start], lemma[start + len(stem) :], tuple(inflections))


def _stem_around(anchor: str, lemma: str, texts: Sequence[str]) -> str:
    """Extend the anchor to both sides for as long as all the texts agree."""
    pieces = [text.partition(anchor) for text in texts]
    shared_before = shared_length(*[before[::-1] for before, _, _ in pieces])
    shared_after = shared_length(*[after for _, _, after in pieces])
    anchor_start = lemma.index(anchor)
    anchor_end = anchor_start + len(anchor)
    return lemma[anchor_start - shared_before : anchor_end + shared_after]


def _common_stem(lemma: str, texts: Sequence[str]) -> str:
    """Find the common beginning, or the longest common substring if that is clearly longer.

    "Machen, gemacht" have no common beginning, and so get the stem "mach".
    """
    beginning_length = shared_length(*texts)
    longest = min(map(len, texts))
    shortest = max(beginning_length + _LEAST_INNER_STEM_GAIN, _SHORTEST_INNER_STEM)
    for length in reversed(range(shortest, longest + 1)):
        for start in reversed(range(len(lemma) - length + 1)):
            part = lemma[start : start + length]
            if all(part in text for text in texts):
                return part
    return lemma[:beginning_length]

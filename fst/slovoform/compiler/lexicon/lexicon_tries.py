"""Join a trie of quasi-stems to one sub-transducer for each class. No form is ever spelt out.

The path of "walked" copies w, a, l, k in the trie of stems. Then it enters the class by a `TAIL`
label with the lemma's ending, writes e, d on the lower side, and ends with the tag above.
"""

import functools
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.features import agrees, of_tag
from slovoform.labels import EPSILON, Kind, LabelTable
from slovoform.lexicon.paradigms import (
    Lexicon,
    LexiconWord,
    ParadigmClass,
    Weights,
    variant_weights,
)
from slovoform.network.trie_builder import FINAL, Arc, Network
from slovoform.strings import shared_length

KeyedPath = tuple[str, Arc]
"""A path for `Network.trie`: its key, and the arc that closes it."""

_WEIGHT_STEPS = 32
"""Weights are multiples of 1/32. A power of two keeps sums exact, and a step is 3% in odds."""
_CROWDED_STEM_WORDS = 3
"""Where this many words share a stem, analysis would enter all their classes in turn. There the
ending's first letter moves into the trie of stems, and picks among the classes."""
_CROWDED_STEM_LENGTH = 1
"""A stem this short is treated so too, since very many look-ups pass through it."""
_LONGEST_PREFIX = 6
"""How far into a stem its base is looked for. It leaves room for two prefixes in a row."""
_TYPICAL_ENDING_LENGTH = 2
"""Cells of two classes count as alike if they have one tag and share this many last letters."""
_UNSEEN_CELL_WEIGHT = 4.0
"""The weight of a cell like none in the lexicon: that of a form with 2% of its word's uses."""


class Beams(NamedTuple):
    """How far above the best result's weight lookup keeps another, in one tier of fallbacks."""

    analysis: float
    generation: float


class ClassBranch(NamedTuple):
    """A way into a class. A class has one for each prefix that its inflections have."""

    before: str
    """The key that goes before the stem."""
    after: str
    """The key that goes after the stem."""
    entry: Arc
    """The arc into the trie of endings."""

    def path(self, stem_key: str, weight: float) -> KeyedPath:
        """Make the path that leads a stem with this weight into the branch."""
        upper, lower, entry_weight, target = self.entry
        return self.before + stem_key + self.after, (upper, lower, weight + entry_weight, target)


def rounded(weight: float) -> float:
    """Quantise a weight. Such weights add up exactly, so equal states are found to be equal."""
    return round(weight * _WEIGHT_STEPS) / _WEIGHT_STEPS


def start_state(network: Network, trie: tuple[float, int]) -> int:
    """Add a state that leads into a result of `Network.trie`, and restores its lowest weight."""
    lowest_weight, root = trie
    return network.add_state([(EPSILON, EPSILON, lowest_weight, root)])


def with_weight_added(arcs: Sequence[Arc], added: float) -> list[Arc]:
    """Copy arcs, and add to the weight of each."""
    return [(upper, lower, weight + added, target) for upper, lower, weight, target in arcs]


class StemJoiner:
    """Builds a lexicon's words in a network, and lends its classes to the guessers.

    A label is numbered when it is first used, so the order of the calls shows in the archive.
    """

    def __init__(
        self,
        lexicon: Lexicon,
        weights: Weights,
        table: LabelTable,
        based_on_lemma: Sequence[Mapping[str, str]] = (),
    ) -> None:
        """Start an empty network.

        Args:
            based_on_lemma: Forms with any of these sets of features have their lemma as base.
        """
        self.lexicon = lexicon
        self.weights = weights
        self.table = table
        self.network = Network()
        self._based_on_lemma = based_on_lemma
        # Many words ask for the same few branches and keys, so each is made once.
        self.branches = functools.cache(self._build_branches)
        self.branches_like = functools.cache(self._build_branches_like)
        self.own_letters = functools.cache(self._own_letters_key)
        self.symbol = functools.cache(self._symbol_key)
        self._inserted = functools.cache(self.network.inserted)
        self._tag_label = functools.cache(functools.partial(table.label, Kind.TAG))
        self._has_lemma_as_base = functools.cache(self._find_has_lemma_as_base)

    def start(self) -> int:
        """Build all the words, and return a state of their own from which they start."""
        lowest_weight, root = self.network.trie(self._word_paths())
        return self.network.add_state(with_weight_added(self.network.states[root], lowest_weight))

    def branches_of(
        self,
        paradigm: ParadigmClass,
        weights: Sequence[float],
        by_first_letter: bool = False,
        ending_class: str = "",
        marks_base: bool = True,
    ) -> list[ClassBranch]:
        """Build the sub-transducer of a class, and return the ways into it.

        Args:
            weights: One for each inflection.
            by_first_letter: Make a branch for each letter that an ending starts with.
            ending_class: The class of morpheme to mark the endings as, if any.
            marks_base: Give the forms that are based on their lemma a label that says so. A
                derived word has its base already.
        """
        mark = self.symbol(Kind.MORPHEME, ending_class) if ending_class else ""
        paths_by_branch: dict[tuple[str, str], list[KeyedPath]] = defaultdict(list)
        for (tag, prefix, ending), weight in zip(paradigm.inflections, weights, strict=True):
            first_letter = ending[:1] if by_first_letter else ""
            key = self._inserted(ending[len(first_letter) :]) + mark
            if marks_base and self._has_lemma_as_base(tag):
                key += self.symbol(Kind.BASE, paradigm.lemma_ending[len(first_letter) :])
            closing_arc = (self._tag_label(tag), EPSILON, rounded(weight), FINAL)
            paths_by_branch[prefix, first_letter].append((key, closing_arc))
        return [
            self._branch(paradigm, prefix, first_letter, paths)
            for (prefix, first_letter), paths in paths_by_branch.items()
        ]

    def _branch(
        self, paradigm: ParadigmClass, prefix: str, first_letter: str, paths: list[KeyedPath]
    ) -> ClassBranch:
        """Build the trie of some endings, and the keys that lead a stem into it."""
        network = self.network
        lemma_tail = paradigm.lemma_ending
        after = ""
        if first_letter:
            # The first letters of the two endings share an arc, which is often a plain copy.
            upper = ord(lemma_tail[0]) if lemma_tail else EPSILON
            after = network.pair(upper, ord(first_letter))
            lemma_tail = lemma_tail[1:]
        tail_label = self.table.label(Kind.TAIL, lemma_tail)
        lowest_weight, root = network.trie(paths)
        before = network.inserted(prefix) + network.deleted(paradigm.lemma_prefix)
        return ClassBranch(before, after, (tail_label, EPSILON, lowest_weight, root))

    def _word_paths(self) -> Iterator[KeyedPath]:
        """Yield the paths from each word's stem into its class."""
        words = self.lexicon.words
        corrections = self.weights.corrections
        word_counts_by_stem = Counter([word.stem for word in words if word.base is None])
        for index, word in enumerate(words):
            stem = word.stem
            is_crowded = word.base is None and (
                len(stem) <= _CROWDED_STEM_LENGTH
                or word_counts_by_stem[stem] >= _CROWDED_STEM_WORDS
            )
            ending_class = ""
            if word.cuts:
                _, ending_class = word.cuts[-1]
            own_corrections: tuple[tuple[int, float], ...] = ()
            if index in corrections:
                own_corrections = tuple(sorted(corrections[index].items()))
            branches = self.branches(word.class_number, is_crowded, ending_class, own_corrections)

            key = stem if word.base is None else self._key_with_base(word, word.base)
            weight = rounded(self.weights.words[index])
            for branch in branches:
                yield branch.path(key, weight)

    def _build_branches(
        self,
        number: int,
        by_first_letter: bool = False,
        ending_class: str = "",
        corrections: tuple[tuple[int, float], ...] = (),
    ) -> list[ClassBranch]:
        """Build a class of the lexicon. A word with corrected weights gets a copy of its own."""
        weights = list(self.weights.inflections[number])
        for inflection, correction in corrections:
            weights[inflection] += correction
        paradigm = self.lexicon.classes[number]
        return self.branches_of(paradigm, weights, by_first_letter, ending_class)

    def _build_branches_like(self, paradigm: ParadigmClass, ending_class: str) -> list[ClassBranch]:
        """Build a class that the lexicon may lack. Its cells take the weights of like ones."""
        weights = []
        for place, listed_weight in enumerate(variant_weights(paradigm)):
            tag, _, ending = paradigm.inflections[place]
            is_headword = place == 0
            fallback = listed_weight if is_headword else listed_weight + _UNSEEN_CELL_WEIGHT
            cell = (tag, ending[-_TYPICAL_ENDING_LENGTH:])
            weights.append(self._typical_weights.get(cell, fallback))
        return self.branches_of(paradigm, weights, ending_class=ending_class, marks_base=False)

    @functools.cached_property
    def _typical_weights(self) -> dict[tuple[str, str], float]:
        """The weight of a tag with some last letters, in the largest class that has both."""
        class_sizes = Counter([word.class_number for word in self.lexicon.words])
        typical = {}
        # Larger classes come later, and overwrite the smaller.
        for number, _ in reversed(class_sizes.most_common()):
            inflections = self.lexicon.classes[number].inflections
            weights = self.weights.inflections[number]
            for (tag, _, ending), weight in zip(inflections, weights, strict=True):
                typical[tag, ending[-_TYPICAL_ENDING_LENGTH:]] = weight
        return typical

    def _key_with_base(self, word: LexiconWord, base: str) -> str:
        """Make the key of a stem that spells the word's base as well as its lemma.

        The letters that the stem shares with the base are plain, and its others are `OWN`. The
        rest of the base is one `BASE` label. For "unhappi" and "happy", those are "happ", then
        "un" and "i", and then "y".
        """
        stem = word.stem
        start = _start_of_base(stem, base)
        shared_count = shared_length(stem[start:], base)
        end = start + shared_count
        # There is a step for each letter and one more. Labels are attached after a step.
        steps = [*self.own_letters(stem[:start]), *stem[start:end], *self.own_letters(stem[end:])]
        steps.append("")
        # The rest of the base comes a letter late, so that analysis has read that letter first.
        steps[end] += self.symbol(Kind.BASE, base[shared_count:])
        for morpheme_end, morpheme_class in word.cuts[:-1]:
            if morpheme_end:
                steps[morpheme_end - 1] += self.symbol(Kind.MORPHEME, morpheme_class)
        return "".join(steps)

    def _own_letters_key(self, text: str) -> str:
        """Make the key of letters that a lemma has and its base has not."""
        key = ""
        for letter in text:
            key += self.network.pair(self.table.label(Kind.OWN, letter), ord(letter))
        return key

    def _symbol_key(self, kind: Kind, text: str) -> str:
        """Make the key of a symbol on the upper side, with nothing below."""
        return self.network.pair(self.table.label(kind, text), EPSILON)

    def _find_has_lemma_as_base(self, tag: str) -> bool:
        return any(agrees(features, of_tag(tag)) for features in self._based_on_lemma)


def _start_of_base(stem: str, base: str) -> int:
    """Find the first place, near a stem's start, from which it shares the most with its base."""
    first_letter = base[:1]
    starts = [at for at in range(_LONGEST_PREFIX + 1) if stem[at : at + 1] == first_letter]
    return max([0, *starts], key=lambda at: shared_length(stem[at:], base))

"""Join a trie of quasi-stems to one sub-transducer a class. No form is ever spelt out."""

import functools
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.features import agrees, of_tag
from slovoform.labels import EPSILON, Kind, LabelTable
from slovoform.lexicon.paradigms import Lexicon, ParadigmClass, Weights, Word, variant_weights
from slovoform.network.trie_builder import FINAL, Arc, Network
from slovoform.strings import shared_length

_MANY_WORDS = 3
"""Where this many share a stem, the ending's first letter picks among their classes."""
_LONGEST_PREFIX = 6
_UNUSUAL_CELL = 4.0


class Part(NamedTuple):
    """The cells of a class that have one prefix: keys before and after the stem, and the way in."""

    before: str
    after: str
    entry: Arc

    def path(self, stem: str, weight: float) -> tuple[str, Arc]:
        upper, lower, own_weight, target = self.entry
        return self.before + stem + self.after, (upper, lower, weight + own_weight, target)


def rounded(weight: float) -> float:
    """Such weights add up exactly, so that equal states are found to be equal."""
    return round(weight * 32) / 32


class Joiner:
    def __init__(
        self,
        lexicon: Lexicon,
        weights: Weights,
        table: LabelTable,
        based_on_lemma: Sequence[Mapping[str, str]] = (),
    ) -> None:
        self.lexicon, self.weights, self.table = lexicon, weights, table
        self.network = Network()
        self.parts = functools.cache(self._parts)
        self.parts_like = functools.cache(self._parts_like)
        self.owned = functools.cache(self._owned)
        self.symbol = functools.cache(self._symbol)
        self._inserted = functools.cache(self.network.inserted)
        self._tag = functools.cache(lambda tag: table.label(Kind.TAG, tag))
        self._is_based = functools.cache(
            lambda tag: any(agrees(wanted, of_tag(tag)) for wanted in based_on_lemma)
        )

    def start(self) -> int:
        """Build all the words, and return a state of their own from which they start."""
        weight, root = self.network.trie(self._paths())
        arcs = self.network.states[root]
        return self.network.add_state([(a, b, own + weight, to) for a, b, own, to in arcs])

    def _paths(self) -> Iterator[tuple[str, Arc]]:
        corrections = self.weights.corrections
        sharing = Counter([word.stem for word in self.lexicon.words if word.base is None])
        for index, word in enumerate(self.lexicon.words):
            plain = word.base is None
            parts = self.parts(
                word.number,
                plain and (len(word.stem) <= 1 or sharing[word.stem] >= _MANY_WORDS),
                word.cuts[-1][1] if word.cuts else "",
                tuple(sorted(corrections[index].items())) if index in corrections else (),
            )
            key = word.stem if plain else self._key_with_base(word, word.base or "")
            weight = rounded(self.weights.words[index])
            for part in parts:
                yield part.path(key, weight)

    def _parts(
        self,
        number: int,
        bridged: bool = False,
        ending_class: str = "",
        corrections: tuple[tuple[int, float], ...] = (),
    ) -> list[Part]:
        weights = list(self.weights.inflections[number])
        for index, correction in corrections:
            weights[index] += correction
        return self.parts_of(self.lexicon.classes[number], weights, bridged, ending_class)

    def _parts_like(self, paradigm: ParadigmClass, ending_class: str) -> list[Part]:
        """For a class that need not be the lexicon's: its cells weigh as such cells do there."""
        listed = variant_weights([item.tag for item in paradigm.inflections])
        weights = [
            self._usual_weights.get((item.tag, item.ending[-2:]), rank + _UNUSUAL_CELL * (i > 0))
            for i, (item, rank) in enumerate(zip(paradigm.inflections, listed, strict=True))
        ]
        return self.parts_of(paradigm, weights, ending_class=ending_class, based=False)

    @functools.cached_property
    def _usual_weights(self) -> dict[tuple[str, str], float]:
        sizes = Counter([word.number for word in self.lexicon.words])
        return {
            (item.tag, item.ending[-2:]): weight
            for number, _ in reversed(sizes.most_common())
            for item, weight in zip(
                self.lexicon.classes[number].inflections,
                self.weights.inflections[number],
                strict=True,
            )
        }

    def parts_of(
        self,
        paradigm: ParadigmClass,
        weights: Sequence[float],
        bridged: bool = False,
        ending_class: str = "",
        based: bool = True,
    ) -> list[Part]:
        network = self.network
        mark = self.symbol(Kind.MORPHEME, ending_class) if ending_class else ""
        groups: dict[tuple[str, str], list[tuple[str, Arc]]] = defaultdict(list)
        for (tag, prefix, ending), weight in zip(paradigm.inflections, weights, strict=True):
            first = ending[:bridged]
            key = self._inserted(ending[len(first) :]) + mark
            if based and self._is_based(tag):
                key += self.symbol(Kind.BASE, paradigm.lemma_ending[len(first) :])
            groups[prefix, first].append((key, (self._tag(tag), EPSILON, rounded(weight), FINAL)))
        parts = []
        for (prefix, first), paths in groups.items():
            tail, bridge = paradigm.lemma_ending, ""
            if first:
                tail, bridge = tail[1:], network.pair(ord(tail[0]) if tail else EPSILON, ord(first))
            entry = self.table.label(Kind.TAIL, tail), EPSILON, *network.trie(paths)
            before = network.inserted(prefix) + network.deleted(paradigm.lemma_prefix)
            parts.append(Part(before, bridge, entry))
        return parts

    def _key_with_base(self, word: Word, base: str) -> str:
        """Letters that the stem shares with its base are plain, and the rest are its own."""
        stem = word.stem
        starts = [at for at in range(_LONGEST_PREFIX + 1) if stem[at : at + 1] == base[:1]]
        start = max([0, *starts], key=lambda at: shared_length(stem[at:], base))
        end = start + shared_length(stem[start:], base)
        steps = [*self.owned(stem[:start]), *stem[start:end], *self.owned(stem[end:])]
        # The base's remainder comes a letter late, so that analysis has read that letter first.
        steps.append("")
        steps[min(end, len(stem))] += self.symbol(Kind.BASE, base[end - start :])
        for at, kind in word.cuts[:-1]:
            steps[max(at - 1, 0)] += self.symbol(Kind.MORPHEME, kind) if at else ""
        return "".join(steps)

    def _owned(self, text: str) -> str:
        """The key of letters that a lemma has and its base has not."""
        pairs = ((self.table.label(Kind.OWN, letter), ord(letter)) for letter in text)
        return "".join([self.network.pair(*pair) for pair in pairs])

    def _symbol(self, kind: Kind, text: str) -> str:
        return self.network.pair(self.table.label(kind, text), EPSILON)

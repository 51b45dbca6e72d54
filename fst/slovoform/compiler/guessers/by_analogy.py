"""Guess at unknown words by the known stems that end as they do.

A guess is any letters, then the end of a stem, then a class. It weighs -log P(end, class), and
each letter that the end does not cover costs more, so that the longest analogy tends to win.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from slovoform.compiler.lexicon.lexicon_tries import Joiner, rounded
from slovoform.features import POS, agrees, of_tag
from slovoform.grammar.paradigms import Analogy
from slovoform.labels import EPSILON
from slovoform.lexicon.paradigms import Lexicon
from slovoform.network.trie_builder import Arc

LETTER_WEIGHT = 3.0
BEAMS = 3.0, 1.0
"""How far behind the best guess another is kept, in analysis and in generation."""
_LONGEST_END = 6
_FEWEST_WORDS = 2
_MOST_CLASSES = 12
_LEAST_SHARE = 0.02
"""Of the words in the largest class with the same end and part of speech."""
_TELLING_ENDING, _FEWEST_WITH_NO_END = 4, 5
"""A class that changes this many letters of a lemma needs no likeness of stems. The ending then
holds the consonant that alternates, and the letters before it do not matter."""


def guesser(joiner: Joiner, found: Iterable[tuple[str, int, float]], letters: str) -> int:
    """Add a guesser with these analogies to the joiner's network, and return its start state."""
    network = joiner.network
    by_prefix: dict[str, list[tuple[str, Arc]]] = defaultdict(list)
    for end, number, weight in found:
        for part in joiner.parts(number):
            by_prefix[part.before].append(part._replace(before="").path(end, weight))
    openings = []
    for prefix, paths in by_prefix.items():
        weight, ends = network.trie(paths)
        loop = len(network.states)
        any_letter = [(ord(letter), ord(letter), LETTER_WEIGHT, loop) for letter in letters]
        network.add_state([*any_letter, *network.states[ends]])
        openings += [(prefix, (a, b, cost + weight, to)) for a, b, cost, to in any_letter]
    weight, start = network.trie(openings)
    return network.add_state([(EPSILON, EPSILON, weight, start)])


def analogies(lexicon: Lexicon, analogy: Analogy) -> Iterator[tuple[str, int, float]]:
    """The end of a stem, the number of a class, and the weight of guessing so."""
    heads = [of_tag(paradigm.inflections[0].tag) for paradigm in lexicon.classes]
    kinds = [head.get(POS) for head in heads]
    stems = [word[:2] for word in lexicon.words if kinds[word.number] in analogy.parts_of_speech]
    biases = [[bias for bias in analogy.biases if agrees(bias.features, head)] for head in heads]
    for end, number, count in _ends(lexicon, stems, kinds):
        lemma = end + lexicon.classes[number].lemma_ending
        bias = sum(bias.weight for bias in biases[number] if lemma.endswith(bias.endings))
        yield end, number, rounded(max(math.log(len(stems) / count) + bias, 0.0))


def _ends(
    lexicon: Lexicon, stems: Sequence[tuple[str, int]], kinds: Sequence[str | None]
) -> Iterator[tuple[str, int, int]]:
    """The ends of stems that are worth a guess, each with a class and a count of words."""
    for number, count in Counter([number for _, number in stems]).items():
        paradigm = lexicon.classes[number]
        if count >= _FEWEST_WITH_NO_END and len(paradigm.lemma_ending) >= _TELLING_ENDING:
            if all(item.ending for item in paradigm.inflections):
                yield "", number, count
    by_class = defaultdict(list)
    for stem, number in stems:
        by_class[number].append(stem)
    for length in range(1, _LONGEST_END + 1):
        rivals = defaultdict(list)
        for number, own in by_class.items():
            counts = Counter([stem[-length:] for stem in own if len(stem) >= length])
            common = {end: count for end, count in counts.items() if count >= _FEWEST_WORDS}
            own[:] = [stem for stem in own if stem[-length:] in common]
            for end, count in common.items():
                rivals[end, kinds[number]].append((-count, number))
        for (end, _), classes in rivals.items():
            classes.sort()
            for negative_count, number in classes[:_MOST_CLASSES]:
                if negative_count <= classes[0][0] * _LEAST_SHARE:
                    yield end, number, -negative_count

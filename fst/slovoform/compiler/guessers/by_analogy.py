"""Guess at unknown words by the known stems that end as they do.

A guess is any letters, then the end of a stem, then a class: "balked" is "b", then the "alk" of
"walk" and "talk", then their -ed. Its weight is -log P(end, class). Each letter that the end does
not cover adds to it, so that the longest analogy tends to win.

An end is counted by the different contexts that it has in a class, much as in Kneser-Ney smoothing.
Twenty compounds of "polymer" then say no more of a new word in -mer than "farmer" does. They
still speak for another compound of their own, through a longer end.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.compiler.lexicon.lexicon_tries import (
    Beams,
    KeyedPath,
    StemJoiner,
    rounded,
    start_state,
    with_weight_added,
)
from slovoform.features import POS, Features, agrees
from slovoform.grammar.paradigms import Analogy
from slovoform.lexicon.paradigms import Lexicon, ParadigmClass

BEAMS = Beams(analysis=3.0, generation=1.5)
"""Analysis keeps the guesses with a twentieth of the best one's probability, for context to choose
among. Generation keeps only those with about a quarter, as each is a whole paradigm. That leaves
the second choice where an ending does not tell a person from a thing."""
_LETTER_WEIGHT = 3.0
"""The weight of a letter that no analogy covers: about that of a random choice of one in 20."""
_LONGEST_END = 6
"""An end has at most this many letters. A longer one is nearly a whole stem, and tells no more."""
_FEWEST_WORDS = 2
"""An end must be shared by this many stems of a class, so that a lone exception is no model."""
_CONTEXT_LENGTH = 2
"""Stems that share this many letters before an end count as one, since most have one root. With one
letter, the counts of all the large classes would be near the size of the alphabet."""
_PARTIAL_CLASS_SHARE = 0.6
"""A class gains this share of the count of one that is the same but for missing cells. Otherwise
the nouns that have one ending would split their vote, by whether their plural is listed. It is
under 1 because such words are mostly of one kind, as mass nouns are."""
_MOST_CLASSES = 12
"""An end keeps this many classes for each part of speech, which bounds the work of a look-up."""
_LEAST_SHARE = 0.02
"""A class needs this share of the count of the end's commonest class with its part of speech. A
rarer one would lie outside the beam."""
_DISTINCTIVE_ENDING_LENGTH = 4
"""A class that changes this many letters of a lemma needs no likeness of stems. The ending then
holds the consonant that alternates, and the letters before it do not matter."""
_FEWEST_WORDS_WITH_NO_END = 5
"""Such a class may follow any letters, so it needs more words behind it than an end does."""


class StemAnalogy(NamedTuple):
    """A guess that a stem with this end is in this class."""

    end: str
    number: int
    weight: float


class _EndCount(NamedTuple):
    """How much the stems of a class count for an end."""

    end: str
    number: int
    support: float


def analogies(lexicon: Lexicon, analogy: Analogy) -> list[StemAnalogy]:
    """Find the analogies of a lexicon, and weigh them by their counts and the grammar's biases."""
    heads = [paradigm.head_features() for paradigm in lexicon.classes]
    pos_by_class = [head.get(POS) for head in heads]
    biases_by_class = [
        [bias for bias in analogy.biases if agrees(bias.features, head)] for head in heads
    ]
    stems_by_class: dict[int, list[str]] = defaultdict(list)
    for word in lexicon.words:
        if pos_by_class[word.class_number] in analogy.parts_of_speech:
            stems_by_class[word.class_number].append(word.stem)
    total = sum(map(len, stems_by_class.values()))

    rivalry_by_class = [_rivalry_of(head, analogy) for head in heads]
    partial_by_class = _partial_classes(lexicon.classes, analogy.completed)
    end_counts = [
        *_empty_ends(lexicon.classes, stems_by_class),
        *_shared_ends(stems_by_class, rivalry_by_class, partial_by_class),
    ]
    found = []
    for end, number, support in end_counts:
        lemma_end = end + lexicon.classes[number].lemma_ending
        biases = [
            bias.weight for bias in biases_by_class[number] if lemma_end.endswith(bias.endings)
        ]
        weight = math.log(total / support) + sum(biases)
        found.append(StemAnalogy(end, number, rounded(max(weight, 0.0))))
    return found


def add_guesser(joiner: StemJoiner, found: Iterable[StemAnalogy], letters: str) -> int:
    """Add a guesser with these analogies to the joiner's network, and return its start state."""
    network = joiner.network
    # An inflection's prefix stands before the unknown letters, so each prefix has its own loop.
    end_paths_by_prefix: dict[str, list[KeyedPath]] = defaultdict(list)
    for end, number, weight in found:
        for branch in joiner.branches(number):
            end_paths_by_prefix[branch.before].append(branch._replace(before="").path(end, weight))

    prefix_paths: list[KeyedPath] = []
    for prefix, end_paths in end_paths_by_prefix.items():
        lowest_weight, ends = network.trie(end_paths)
        loop = len(network.states)  # The number that the next state will get.
        any_letter = [(code, code, _LETTER_WEIGHT, loop) for code in map(ord, letters)]
        network.add_state([*any_letter, *network.states[ends]])
        # The way into the loop reads a letter, so that an end alone is no stem.
        prefix_paths += [(prefix, arc) for arc in with_weight_added(any_letter, lowest_weight)]
    return start_state(network, network.trie(prefix_paths))


def _empty_ends(
    classes: Sequence[ParadigmClass], stems_by_class: Mapping[int, Sequence[str]]
) -> Iterator[_EndCount]:
    """Yield the empty end for each class whose endings are evidence enough."""
    for number, stems in stems_by_class.items():
        paradigm = classes[number]
        if len(stems) < _FEWEST_WORDS_WITH_NO_END:
            continue
        if len(paradigm.lemma_ending) < _DISTINCTIVE_ENDING_LENGTH:
            continue
        # With an empty ending as well as an empty end, every string would be a form.
        if all(inflection.ending for inflection in paradigm.inflections):
            yield _EndCount("", number, len({stem[-_CONTEXT_LENGTH:] for stem in stems}))


def _rivalry_of(head: Mapping[str, str], analogy: Analogy) -> Hashable:
    """Give a key that is shared by the classes among which the rare ones are pruned.

    They have one part of speech, and fit the same `keep` lines of the grammar.
    """
    return head.get(POS), *(agrees(features, head) for features in analogy.kept)


def _shared_ends(
    stems_by_class: Mapping[int, Sequence[str]],
    rivalry_by_class: Sequence[Hashable],
    partial_by_class: Mapping[int, Sequence[int]],
) -> Iterator[_EndCount]:
    """Yield the ends that several stems of a class share, from the shortest up."""
    remaining_stems = dict(stems_by_class)
    for length in range(1, _LONGEST_END + 1):
        rivals: dict[tuple[str, Hashable], list[_EndCount]] = defaultdict(list)
        for number, stems in remaining_stems.items():
            counts = Counter([stem[-length:] for stem in stems if len(stem) >= length])
            # A stem that shares no end of this length shares no longer one.
            sharing_stems = [stem for stem in stems if counts[stem[-length:]] >= _FEWEST_WORDS]
            remaining_stems[number] = sharing_stems
            for end, context_count in _context_counts(sharing_stems, length).items():
                rivals[end, rivalry_by_class[number]].append(_EndCount(end, number, context_count))
        for end_counts in rivals.values():
            yield from _commonest(_pooled(end_counts, partial_by_class))


def _context_counts(stems: Sequence[str], length: int) -> Counter[str]:
    """Count the different contexts of each end of this length."""
    ends_in_context = dict.fromkeys([stem[-length - _CONTEXT_LENGTH :] for stem in stems])
    return Counter([text[-length:] for text in ends_in_context])


def _partial_classes(
    classes: Sequence[ParadigmClass], kinds: Sequence[Features]
) -> dict[int, list[int]]:
    """For each class of these kinds, find those that differ from it only by lacking whole cells."""
    inflections_by_class = {
        number: frozenset(paradigm.inflections)
        for number, paradigm in enumerate(classes)
        if any(agrees(kind, paradigm.head_features()) for kind in kinds)
    }
    partial_by_class = defaultdict(list)
    for partial, own in inflections_by_class.items():
        tags = {inflection.tag for inflection in own}
        for full, others in inflections_by_class.items():
            if own < others and tags.isdisjoint([inflection.tag for inflection in others - own]):
                partial_by_class[full].append(partial)
    return partial_by_class


def _pooled(
    rivals: Sequence[_EndCount], partial_by_class: Mapping[int, Sequence[int]]
) -> Sequence[_EndCount]:
    """Let the classes that compete for one end gain from the partial classes among them."""
    if len(rivals) == 1:
        return rivals
    support_by_class = {rival.number: rival.support for rival in rivals}
    pooled = []
    for end, number, support in rivals:
        partial_classes = partial_by_class.get(number, ())
        gained = sum(support_by_class.get(partial, 0) for partial in partial_classes)
        pooled.append(_EndCount(end, number, support + _PARTIAL_CLASS_SHARE * gained))
    return pooled


def _commonest(rivals: Sequence[_EndCount]) -> Sequence[_EndCount]:
    """Prune the classes that compete for one end and part of speech."""
    if len(rivals) == 1:  # Most long ends have one class, and need no sorting.
        return rivals
    ranked = sorted(rivals, key=lambda rival: (-rival.support, rival.number))
    least_support = ranked[0].support * _LEAST_SHARE
    return [rival for rival in ranked[:_MOST_CLASSES] if rival.support >= least_support]

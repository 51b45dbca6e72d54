"""Guess at unknown words by the known stems that end as they do.

A guess is any letters, then the end of a stem, then a class: "balked" is "b", then the "alk" of
"walk" and "talk", then their -ed. Its weight is -log P(end, class). Each letter that the end does
not cover adds to it, so that the longest analogy tends to win.

An end is counted by the different contexts that it has in a class, much as in Kneser-Ney smoothing.
Twenty compounds of "polymer" then say no more of a new word in -mer than "farmer" does. They
still speak for another compound of their own, through a longer end.

Some cells go by the sense of a word, which its letters do not show. Classes that differ only in
those are twins, and a long end that one of them has speaks for the others too.
"""

import functools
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
from slovoform.features import POS, Features, agrees, of_tag
from slovoform.grammar.paradigms import Analogy, Bias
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
_TWIN_END_LENGTH = 2
"""Twins share the count of a longer end as they share the end of this length, which has enough
roots to show what the letters allow: Ukrainian -нк takes either genitive, and -нг only -у."""
_LEAST_TWIN_SHARE = 0.15
"""A twin with a smaller share of that short end is an exception there, and gains nothing."""

_Corrections = tuple[tuple[int, float], ...]
"""The place of an inflection in its class, and a weight to add to it."""


class StemAnalogy(NamedTuple):
    """A guess that a stem with this end is in this class."""

    end: str
    number: int
    weight: float
    corrections: _Corrections = ()


class _EndCount(NamedTuple):
    """How much the stems of a class count for an end."""

    end: str
    number: int
    support: float


class _BiasedForm(NamedTuple):
    """An inflection that has the features of a bias."""

    place: int
    ending: str
    bias: Bias


def analogies(
    lexicon: Lexicon, analogy: Analogy, variant_cells: Sequence[Features] = ()
) -> list[StemAnalogy]:
    """Find the analogies of a lexicon, and weigh them by their counts and the grammar's biases.

    Args:
        variant_cells: The cells whose spelling goes by the word, as `variants of` names them.
    """
    heads = [paradigm.head_features() for paradigm in lexicon.classes]
    pos_by_class = [head.get(POS) for head in heads]
    word_biases = [bias for bias in analogy.biases if not bias.is_of_forms]
    biases_by_class = [
        [bias for bias in word_biases if agrees(bias.features, head)] for head in heads
    ]
    form_biases = [bias for bias in analogy.biases if bias.is_of_forms]
    biased_forms_by_class = [_biased_forms(paradigm, form_biases) for paradigm in lexicon.classes]
    stems_by_class: dict[int, list[str]] = defaultdict(list)
    for word in lexicon.words:
        if pos_by_class[word.class_number] in analogy.parts_of_speech:
            stems_by_class[word.class_number].append(word.stem)
    total = sum(map(len, stems_by_class.values()))

    rivalry_by_class = [_rivalry_of(head, analogy) for head in heads]
    family_by_class = _twin_families(lexicon.classes, variant_cells)
    # Only classes with variant cells are pooled, since only they vote on a spelling.
    with_variants = {number: lexicon.classes[number] for number in family_by_class}
    partial_by_class = _partial_classes(with_variants, analogy.completed)
    end_counts = [
        *_empty_ends(lexicon.classes, stems_by_class),
        *_shared_ends(stems_by_class, rivalry_by_class, partial_by_class),
    ]
    found = []
    for end, number, support in _with_twins(end_counts, family_by_class):
        lemma_end = end + lexicon.classes[number].lemma_ending
        biases = [
            bias.weight for bias in biases_by_class[number] if lemma_end.endswith(bias.endings)
        ]
        weight = math.log(total / support) + sum(biases)
        corrections = _corrections(end, biased_forms_by_class[number])
        found.append(StemAnalogy(end, number, rounded(max(weight, 0.0)), corrections))
    return found


def add_guesser(joiner: StemJoiner, found: Iterable[StemAnalogy], letters: str) -> int:
    """Add a guesser with these analogies to the joiner's network, and return its start state."""
    network = joiner.network
    # An inflection's prefix stands before the unknown letters, so each prefix has its own loop.
    end_paths_by_prefix: dict[str, list[KeyedPath]] = defaultdict(list)
    for end, number, weight, corrections in found:
        for branch in joiner.branches(number, corrections=corrections):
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


def _biased_forms(paradigm: ParadigmClass, biases: Sequence[Bias]) -> list[_BiasedForm]:
    """Pair the inflections of a class with the biases whose features they have."""
    return [
        _BiasedForm(place, inflection.ending, bias)
        for bias in biases
        for place, inflection in enumerate(paradigm.inflections)
        if agrees(bias.features, of_tag(inflection.tag))
    ]


def _corrections(end: str, biased_forms: Sequence[_BiasedForm]) -> _Corrections:
    """Weigh the forms that have the letters of their bias, when they follow this end."""
    return tuple(
        (place, bias.weight)
        for place, ending, bias in biased_forms
        if (end + ending).endswith(bias.endings)
    )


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
    class_by_number: Mapping[int, ParadigmClass], kinds: Sequence[Features]
) -> dict[int, list[int]]:
    """For each class of these kinds, find those that differ from it only by lacking whole cells."""
    inflections_by_class = {
        number: frozenset(paradigm.inflections)
        for number, paradigm in class_by_number.items()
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


def _twin_families(
    classes: Sequence[ParadigmClass], variant_cells: Sequence[Features]
) -> dict[int, int]:
    """Give each class that has such cells the number of the first one spelt alike outside them."""
    first_by_spellings: dict[Hashable, int] = {}
    family_by_class = {}

    @functools.cache
    def varies(tag: str) -> bool:
        return any(agrees(cells, of_tag(tag)) for cells in variant_cells)

    for number, paradigm in enumerate(classes):
        fixed = [item for item in paradigm.inflections if not varies(item.tag)]
        if len(fixed) == len(paradigm.inflections):
            continue
        # Tags are left out, so that slang is a twin of the standard words.
        affixes = frozenset([(item.prefix, item.ending) for item in fixed])
        spellings = (paradigm.head_features().get(POS), paradigm.lemma_ending, affixes)
        family_by_class[number] = first_by_spellings.setdefault(spellings, number)
    return family_by_class


def _with_twins(
    end_counts: Sequence[_EndCount], family_by_class: Mapping[int, int]
) -> Iterator[_EndCount]:
    """Raise the count of each twin at a long end to its share of the count of its whole family."""
    twins: dict[tuple[str, int], dict[int, float]] = defaultdict(dict)
    for item in end_counts:
        if item.number in family_by_class:
            twins[item.end, family_by_class[item.number]][item.number] = item.support
        else:
            yield item
    for (end, family), own_supports in twins.items():
        supports = dict(own_supports)
        if len(end) > _TWIN_END_LENGTH:
            family_support = sum(own_supports.values())
            at_short_end = twins.get((end[-_TWIN_END_LENGTH:], family), {})
            for number, short_support in at_short_end.items():
                share = short_support / sum(at_short_end.values())
                if share >= _LEAST_TWIN_SHARE:
                    supports[number] = max(supports.get(number, 0.0), share * family_support)
        yield from (_EndCount(end, number, support) for number, support in supports.items())


def _commonest(rivals: Sequence[_EndCount]) -> Sequence[_EndCount]:
    """Prune the classes that compete for one end and part of speech."""
    if len(rivals) == 1:  # Most long ends have one class, and need no sorting.
        return rivals
    ranked = sorted(rivals, key=lambda rival: (-rival.support, rival.number))
    least_support = ranked[0].support * _LEAST_SHARE
    return [rival for rival in ranked[:_MOST_CLASSES] if rival.support >= least_support]

"""Gather the public features of a word's morphemes into the one tag of its path.

`tagged` works on the lower side, where the rules have left a chain. It builds the product of the
machine with the features seen so far, so that each final state knows its word's tag. `raised` then
moves all symbols to the upper side:

                 upper                                lower
    before       fox                                  fox<stem>es<ending Number=Plur>
    tagged       fox                                  fox<mark>es<mark><tag Number=Plur>
    raised       fox<mark><mark><tag Number=Plur>     foxes
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from slovoform import features as feature_sets
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.compiler.pynini_import import pynini
from slovoform.compiler.rules.chain_alphabet import Alphabet, Head
from slovoform.errors import LimitError
from slovoform.features import CLEARED, Features, Inventory
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind

MAX_TAGS = 100_000
"""Features that combine in more ways than this are refused, before they exhaust the memory."""
IN_LEMMA = 1 << 30
"""Added to a written letter that belongs to the lemma too, until the path is `raised`.

The sum is above every real label, and still fits in OpenFst's 32 bits.
"""


class _WordEnd(NamedTuple):
    """A state in which words with these features end, and its final weight."""

    state: int
    features: Features
    weight: float


def merged(features: Mapping[str, str], head: Head, inventory: Inventory) -> Features:
    """Add a morpheme's public features to those so far, which its values replace or clear."""
    both = {**features, **head.features}
    return Features(
        {name: value for name, value in both.items() if name in inventory and value != CLEARED}
    )


def tagged(
    fst: Fst, alphabet: Alphabet, inventory: Inventory, after_tag: Sequence[int] = ()
) -> Fst:
    """On the lower side, turn heads into marks, and end each path with its tag and `after_tag`.

    Raises:
        LimitError: The features combine in too many ways.
    """
    if fst.start() == pynini.NO_STATE_ID:
        return automata.started()
    result, word_ends = _split_by_features(fst, alphabet, inventory)
    tag_target = _add_ending(result, after_tag)
    # Tags are numbered in the order of their cells, since those numbers break ties in lookup.
    word_ends.sort(key=lambda end: feature_sets.cell_order(end.features, inventory))
    for end in word_ends:
        tag = alphabet.table.label(Kind.TAG, feature_sets.spell(end.features))
        automata.add_arc(result, end.state, (EPSILON, tag), tag_target, end.weight)
    return result


def _split_by_features(
    fst: Fst, alphabet: Alphabet, inventory: Inventory
) -> tuple[Fst, list[_WordEnd]]:
    """Copy each state once for each set of features that reaches it, and turn heads into marks.

    Returns:
        The copy, which has no final states yet, and the states in it where words end.
    """
    result = automata.started()
    start = (fst.start(), Features())
    numbers = {start: result.start()}
    queue = [start]
    word_ends = []
    merges: dict[tuple[Features, int], Features] = {}
    for state, features in queue:
        source = numbers[state, features]
        if automata.is_final(fst, state):
            word_ends.append(_WordEnd(source, features, fst.final(state)))
        for arc in fst.arcs(state):
            lower = arc.olabel
            reached = features
            head = alphabet.heads.get(lower)
            if head is not None:
                if (features, lower) not in merges:
                    merges[features, lower] = merged(features, head, inventory)
                reached = merges[features, lower]
                lower = alphabet.mark(head.kind)
            target = (arc.nextstate, reached)
            if target not in numbers:
                numbers[target] = result.add_state()
                queue.append(target)
            automata.add_arc(result, source, (arc.ilabel, lower), numbers[target], arc.weight)
        if max(len(word_ends), len(merges)) > MAX_TAGS or len(queue) > automata.MAX_STATES:
            raise LimitError(f"the features combine in more than the limit of {MAX_TAGS:,} ways")
    return result, word_ends


def _add_ending(fst: Fst, labels: Sequence[int]) -> int:
    """Add a path that writes these labels and ends in a final state, and return its first state."""
    first: int = fst.add_state()
    last = first
    for pair in automata.inserted(labels):
        following = fst.add_state()
        automata.add_arc(fst, last, pair, following)
        last = following
    fst.set_final(last)
    return first


def raised(fst: Fst) -> Fst:
    """Move marks, tags and other symbols to the upper side, and leave the written word below."""
    return automata.rewritten(fst, _raised_pair)


def _raised_pair(pair: Pair) -> list[Pair] | None:
    """Return the pairs that replace one with a symbol below, or None for any other."""
    upper, lower = pair
    if lower < FIRST_SYMBOL:
        return None
    pairs = []
    if upper != EPSILON:
        pairs.append((upper, EPSILON))
    if lower > IN_LEMMA:
        letter = lower - IN_LEMMA
        pairs.append((letter, letter))
    else:
        pairs.append((lower, EPSILON))
    return pairs

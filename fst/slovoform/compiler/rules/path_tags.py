"""Gather the public features of a word's morphemes into the one tag of its path."""

from collections.abc import Mapping, Sequence

from slovoform import features as feature_sets
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.compiler.pynini_import import pynini
from slovoform.compiler.rules.chain_alphabet import Alphabet, Head
from slovoform.errors import LimitError
from slovoform.features import CLEARED, Features, Inventory
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind

MAX_TAGS = 100_000
IN_LEMMA = 1 << 30
"""Added to a written letter that belongs to the lemma too, until the path is `raised`."""


def merged(features: Mapping[str, str], head: Head, inventory: Inventory) -> Features:
    """A later morpheme's value replaces an earlier one's."""
    items = {**features, **head.features}.items()
    return Features(
        {name: value for name, value in items if name in inventory and value != CLEARED}
    )


def tagged(fst: Fst, alphabet: Alphabet, inventory: Inventory, trailer: Sequence[int] = ()) -> Fst:
    """On the lower side, turn heads into morpheme marks, and end with the tag and `trailer`."""
    result = automata.started()
    if fst.start() == pynini.NO_STATE_ID:
        return result
    states = {(fst.start(), Features()): 0}
    queue, ends = list(states), []
    steps: dict[tuple[Features, int], Features] = {}
    for state, features in queue:
        source = states[state, features]
        if fst.final(state) != automata.NEVER:
            ends.append((source, features, fst.final(state)))
        for arc in fst.arcs(state):
            label, reached = arc.olabel, features
            if head := alphabet.heads.get(label):
                if (features, label) not in steps:
                    steps[features, label] = merged(features, head, inventory)
                label, reached = alphabet.mark(head.kind), steps[features, label]
            if (key := (arc.nextstate, reached)) not in states:
                states[key] = result.add_state()
                queue.append(key)
            automata.add_arc(result, source, (arc.ilabel, label), states[key], arc.weight)
        if max(len(ends), len(steps)) > MAX_TAGS or len(queue) > automata.MAX_STATES:
            raise LimitError(f"the features combine in more than the limit of {MAX_TAGS:,} ways")
    done = last = result.add_state()
    for pair in automata.inserted(trailer):
        automata.add_arc(result, last, pair, last := result.add_state())
    result.set_final(last)
    for source, features, weight in sorted(
        ends, key=lambda end: feature_sets.cell_order(end[1], inventory)
    ):
        tag = alphabet.table.label(Kind.TAG, feature_sets.spell(features))
        automata.add_arc(result, source, (EPSILON, tag), done, weight)
    return result


def raised(fst: Fst) -> Fst:
    """Move marks and tags to the upper side, which leaves the bare written word below."""

    def change(pair: Pair) -> list[Pair] | None:
        if pair[1] < FIRST_SYMBOL:
            return None
        if pair[1] > IN_LEMMA:
            return [*automata.deleted(filter(None, pair[:1])), *automata.kept([pair[1] - IN_LEMMA])]
        return automata.deleted(filter(None, pair))

    return automata.rewritten(fst, change)

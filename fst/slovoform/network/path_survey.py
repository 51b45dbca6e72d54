"""Find what lookup must know of a transducer whose features are spread along its paths."""

import graphlib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from slovoform.conventions import Conventions
from slovoform.features import CLEARED, NEXT_WORD
from slovoform.io import far
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind, LabelTable

_EVERY_NAME = -1
"""A set of feature names is a number with a bit for each. This one has all bits set."""


class _Edge(NamedTuple):
    """An arc with the state that it leaves, and without its weight."""

    source: int
    upper: int
    lower: int
    target: int


def survey(fst: far.ConstFst, labels: LabelTable, conventions: Conventions) -> None:
    """Set `is_cyclic` and `settled_features` in the conventions."""
    edges = _edges_of(fst)
    free_in_analysis = (edge for edge in edges if edge.lower == EPSILON)
    free_in_generation = (edge for edge in edges if not EPSILON < edge.upper < FIRST_SYMBOL)
    conventions.is_cyclic = _has_cycle(free_in_analysis) or _has_cycle(free_in_generation)
    conventions.settled_features = _settled_features(edges, labels)


def _edges_of(fst: far.ConstFst) -> list[_Edge]:
    """List the arcs of all states."""
    arcs = list(far.ARC.iter_unpack(fst.arcs))
    edges = []
    for state, (_, first_arc, arc_count, _, _) in enumerate(far.STATE.iter_unpack(fst.states)):
        for upper, lower, _, target in arcs[first_arc : first_arc + arc_count]:
            edges.append(_Edge(state, upper, lower, target))
    return edges


def _has_cycle(edges: Iterable[_Edge]) -> bool:
    """Tell whether these arcs alone can lead from some state back to it."""
    sorter = graphlib.TopologicalSorter[int]()
    for edge in edges:
        sorter.add(edge.target, edge.source)
    try:
        sorter.prepare()
    except graphlib.CycleError:
        return True
    return False


def _settled_features(edges: list[_Edge], labels: LabelTable) -> list[int]:
    """List the feature symbols whose values a path is sure to keep, by their places in the table.

    Such a symbol belongs to the first word of every path that has it, and nothing after it sets or
    clears any of its features. So generation may drop a path as soon as one is not wanted.
    """
    features = labels.of_kind(Kind.FEATURE)
    texts = features | labels.of_kind(Kind.TAG)
    names = _names_set_by(texts)
    word_starts = {label for label, text in texts.items() if NEXT_WORD in text.split("|")}

    names_ahead = _propagate((edge.target, names.get(edge.upper, 0), edge.source) for edge in edges)
    in_later_word = _propagate(
        (edge.source, 1 if edge.upper in word_starts else 0, edge.target) for edge in edges
    )

    unsettled = set(word_starts)
    for edge in edges:
        if edge.upper not in names:
            continue
        if in_later_word[edge.source] or names[edge.upper] & names_ahead[edge.target]:
            unsettled.add(edge.upper)
    return [label - FIRST_SYMBOL for label in features if label not in unsettled]


def _names_set_by(texts: Mapping[int, str]) -> dict[int, int]:
    """Find for each label the features that its text sets or clears, as a set of bits."""
    bit_of_name: dict[str, int] = {}
    names = {}
    for label, text in texts.items():
        items = text.split("|") if text else []
        own_names = {item.partition("=")[0] for item in items} - {NEXT_WORD}
        if CLEARED in own_names:
            names[label] = _EVERY_NAME
            continue
        names[label] = 0
        for name in own_names:
            names[label] |= bit_of_name.setdefault(name, 1 << len(bit_of_name))
    return names


def _propagate(links: Iterable[tuple[int, int, int]]) -> dict[int, int]:
    """Gather for each state the bits of all links on the ways to it.

    Args:
        links: Each has the state that it leaves, its bits, and the state that it enters.
    """
    targets_of = defaultdict(list)
    gathered = defaultdict[int, int](int)
    for source, bits, target in links:
        targets_of[source].append(target)
        gathered[target] |= bits

    changed = [state for state, bits in gathered.items() if bits]
    while changed:
        state = changed.pop()
        bits = gathered[state]
        for target in targets_of.get(state, ()):
            if bits & ~gathered[target]:
                gathered[target] |= bits
                changed.append(target)
    return gathered

"""Find what lookup must know of a transducer whose features are spread along its paths."""

import graphlib
from collections import defaultdict
from collections.abc import Iterable, Iterator

from slovoform.conventions import Conventions
from slovoform.features import CLEARED, NEXT_WORD
from slovoform.io import far
from slovoform.labels import FIRST_SYMBOL, Kind, LabelTable

_Arc = tuple[int, int, int, int]
"""The state that it leaves, the upper and the lower label, and the state that it enters."""
_EVERY_NAME = -1


def survey(fst: far.ConstFst, labels: LabelTable, conventions: Conventions) -> None:
    """Set `is_cyclic` and `settled_features` in the conventions."""
    arcs = list(_arcs(fst))
    unwritten = (arc for arc in arcs if not arc[2])
    outside_lemma = (arc for arc in arcs if not 0 < arc[1] < FIRST_SYMBOL)
    conventions.is_cyclic = _has_cycle(unwritten) or _has_cycle(outside_lemma)
    conventions.settled_features = _settled_features(arcs, labels)


def _arcs(fst: far.ConstFst) -> Iterator[_Arc]:
    rows = list(far.ARC.iter_unpack(fst.arcs))
    for state, (_, first, count, _, _) in enumerate(far.STATE.iter_unpack(fst.states)):
        for upper, lower, _, target in rows[first : first + count]:
            yield state, upper, lower, target


def _has_cycle(arcs: Iterable[_Arc]) -> bool:
    sorter = graphlib.TopologicalSorter[int]()
    for source, _, _, target in arcs:
        sorter.add(target, source)
    try:
        sorter.prepare()
    except graphlib.CycleError:
        return True
    return False


def _settled_features(arcs: list[_Arc], labels: LabelTable) -> list[int]:
    """Those that belong to the first word of each path, and whose names do not come again."""
    pieces = labels.of_kind(Kind.FEATURE) | labels.of_kind(Kind.TAG)
    bits: dict[str, int] = defaultdict(lambda: 1 << len(bits))
    names, starts_word = dict[int, int](), set[int]()
    for label, text in pieces.items():
        items = text.split("|") if text else []
        own = {item.partition("=")[0] for item in items} - {NEXT_WORD}
        names[label] = _EVERY_NAME if CLEARED in own else sum(bits[name] for name in own)
        if NEXT_WORD in items:
            starts_word.add(label)
    ahead = _gathered((target, names.get(upper, 0), source) for source, upper, _, target in arcs)
    is_later = _gathered(
        (source, upper in starts_word, target) for source, upper, _, target in arcs
    )
    unsettled = starts_word | {
        upper
        for source, upper, _, target in arcs
        if upper in names and (is_later[source] or names[upper] & ahead[target])
    }
    return [
        label - FIRST_SYMBOL for label in labels.of_kind(Kind.FEATURE) if label not in unsettled
    ]


def _gathered(links: Iterable[tuple[int, int, int]]) -> dict[int, int]:
    """For each state, the bits of all the links on the ways to it."""
    onward, found = defaultdict(list), defaultdict[int, int](int)
    for source, bits, target in links:
        onward[source].append(target)
        found[target] |= bits
    changed = [state for state, bits in found.items() if bits]
    while changed:
        bits = found[state := changed.pop()]
        for target in onward.get(state, ()):
            if bits & ~found[target]:
                found[target] |= bits
                changed.append(target)
    return found

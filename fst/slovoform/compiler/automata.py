"""Small tools over pynini that take labels, never strings: pynini reads brackets as syntax."""

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from slovoform.compiler.pynini_import import pynini, pywrapfst
from slovoform.errors import LimitError
from slovoform.io import far
from slovoform.labels import EPSILON
from slovoform.network.trie_builder import FINAL, Network

Fst = Any
Pair = tuple[int, int]
"""The upper and the lower label of an arc."""

NEVER = pynini.Weight.zero("tropical")
"""The final weight of a state that is not final."""
MAX_STATES = 5_000_000
MAX_CASCADE_STATES = 50_000
MAX_RULE_STATES = 20_000
_DELTA = 1e-6


def codes(text: str) -> list[int]:
    return [ord(letter) for letter in text]


def started() -> Fst:
    """A transducer with its start state, number 0, and nothing else."""
    fst = pynini.Fst()
    fst.set_start(fst.add_state())
    return fst


def add_arc(fst: Fst, source: int, pair: Pair, target: int, weight: float = 0.0) -> None:
    weight = _weight(weight) if isinstance(weight, float) else weight
    fst.add_arc(source, pynini.Arc(pair[0], pair[1], weight, target))


@functools.lru_cache(4096)
def _weight(value: float) -> Any:
    """pynini converts a number by way of its text, which would dominate building."""
    return pynini.Weight("tropical", value)


def trie(paths: Iterable[tuple[Sequence[Pair], float]]) -> Fst:
    """The union of weighted paths, with common beginnings shared."""
    fst = started()
    children: dict[tuple[int, Pair], int] = {}
    finals: dict[int, float] = {}
    for pairs, weight in paths:
        state = 0
        for pair in pairs:
            child = children.get((state, pair))
            if child is None:
                child = children[state, pair] = fst.add_state()
                add_arc(fst, state, pair, child)
            state = child
        finals[state] = min(weight, finals.get(state, weight))
    for state, weight in finals.items():
        fst.set_final(state, weight)
    return fst


def kept(labels: Iterable[int]) -> list[Pair]:
    return [(label, label) for label in labels]


def inserted(labels: Iterable[int]) -> list[Pair]:
    return [(EPSILON, label) for label in labels]


def deleted(labels: Iterable[int]) -> list[Pair]:
    return [(label, EPSILON) for label in labels]


def path(pairs: Sequence[Pair] = (), weight: float = 0.0) -> Fst:
    return trie([(pairs, weight)])


def strings(texts: Iterable[str]) -> Fst:
    return trie((kept(codes(text)), 0.0) for text in texts)


def word_list(texts: Iterable[str]) -> Fst:
    """The minimal acceptor of many strings, built without a trie in between."""
    network = Network()
    _, start = network.trie((text, (EPSILON, EPSILON, 0.0, FINAL)) for text in texts)
    return deserialised(far.serialised(network.const_fst(start))).rmepsilon()


def one_of(labels: Iterable[int]) -> Fst:
    fst = started()
    fst.set_final(fst.add_state())
    for pair in kept(labels):
        add_arc(fst, 0, pair, 1)
    return fst


def looping(pairs: Iterable[Pair]) -> Fst:
    """Any number of these arcs, in any order."""
    fst = path()
    for pair in pairs:
        add_arc(fst, 0, pair, 0)
    return fst


def any_of(labels: Iterable[int]) -> Fst:
    return looping(kept(labels))


def series(parts: Iterable[Fst]) -> Fst:
    fst = path()
    for part in parts:
        fst.concat(part)
    return fst


def union(parts: Iterable[Fst]) -> Fst:
    """Unlike pynini's union, this leaves the parts' own start states alone."""
    fst = started()
    for part in parts:
        fst.union(part)
    return fst


def with_loops(fst: Fst, labels: Iterable[int]) -> Fst:
    """Let these labels pass anywhere."""
    fst, pairs = fst.copy(), kept(labels)
    for state in fst.states():
        for pair in pairs:
            add_arc(fst, state, pair, state)
    return fst


def compose(first: Fst, second: Fst) -> Fst:
    return pynini.compose(first, second.copy().arcsort("ilabel"))


def is_empty(fst: Fst) -> bool:
    return bool(fst.copy().connect().num_states() == 0)


def minimal(fst: Fst, max_states: int = MAX_STATES) -> Fst:
    """Determinise and minimise over pairs of labels, which keeps the two sides aligned.

    Weights on a cycle may keep determinisation from ending, so there they count as labels too.
    """
    fst = fst.copy().rmepsilon()
    cyclic = fst.properties(pynini.CYCLIC, True) == pynini.CYCLIC
    mapper = pynini.EncodeMapper(fst.arc_type(), encode_labels=True, encode_weights=cyclic)
    fst.encode(mapper)
    if fst.properties(pynini.I_DETERMINISTIC, True) != pynini.I_DETERMINISTIC:
        fst = pynini.determinize(fst, delta=_DELTA, nstate=max_states if cyclic else -1)
    if fst.num_states() >= max_states or (cyclic and not fst.num_states() and fst.start() >= 0):
        raise LimitError(f"the transducer grew past the limit of {max_states:,} states")
    return fst.minimize(delta=_DELTA).decode(mapper).rmepsilon()


def complement(acceptor: Fst, labels: Iterable[int]) -> Fst:
    return difference(any_of(labels), acceptor)


def difference(acceptor: Fst, unwanted: Fst) -> Fst:
    return pynini.difference(acceptor, minimal(unwanted).arcsort("ilabel"))


def rewritten(fst: Fst, change: Callable[[Pair], Sequence[Pair] | None]) -> Fst:
    """Replace each arc by the chain of arcs that `change` gives, unless it gives None."""
    result = pynini.Fst()
    if fst.start() == pynini.NO_STATE_ID:
        return result
    result.add_states(fst.num_states())
    result.set_start(fst.start())
    chains: dict[Pair, Sequence[Pair] | None] = {}
    for state in fst.states():
        result.set_final(state, fst.final(state))
        for arc in fst.arcs(state):
            pair = arc.ilabel, arc.olabel
            chain = chains[pair] if pair in chains else chains.setdefault(pair, change(pair))
            if chain is None:
                result.add_arc(state, arc)
                continue
            source = state
            for link in chain[:-1]:
                add_arc(result, source, link, source := result.add_state())
            add_arc(result, source, chain[-1], arc.nextstate, arc.weight)
    return result


def relabelled(fst: Fst, upper: Mapping[int, int], lower: Mapping[int, int]) -> Fst:
    if not upper and not lower:
        return fst.copy()
    return fst.copy().relabel_pairs(list(upper.items()) or None, list(lower.items()) or None)


class Path(NamedTuple):
    weight: float
    upper: tuple[int, ...]
    lower: tuple[int, ...]


def paths(fst: Fst) -> Iterator[Path]:
    """Every path of an acyclic transducer."""
    if fst.start() == pynini.NO_STATE_ID:
        return
    if fst.properties(pynini.CYCLIC, True) == pynini.CYCLIC:
        raise LimitError("the rules give endlessly many forms")
    walk = fst.paths()
    while not walk.done():
        upper, lower = filter(None, walk.ilabels()), filter(None, walk.olabels())
        yield Path(round(float(walk.weight()), 4), tuple(upper), tuple(lower))
        walk.next()


def has_more_paths(fst: Fst, count: int) -> bool:
    if fst.properties(pynini.CYCLIC, True) == pynini.CYCLIC:
        return True
    return next(itertools.islice(paths(fst), count, None), None) is not None


def shortest(fst: Fst, count: int) -> Fst:
    """The paths to the `count` shortest strings of the lower side."""
    lengths = minimal(unweighted(fst).project("output"))
    for state in lengths.states():
        arcs = lengths.mutable_arcs(state)
        for arc in arcs:
            arc.weight = _weight(1.0)
            arcs.set_value(arc)
    lower = minimal(unweighted(pynini.shortestpath(lengths, nshortest=count)))
    return compose(fst, lower)


def unweighted(fst: Fst) -> Fst:
    return pynini.arcmap(fst, map_type="rmweight")


def fresh_start(fst: Fst) -> Fst:
    """A copy whose start state exists and is on no cycle, so that arcs can be added to it."""
    if fst.start() == pynini.NO_STATE_ID:
        return started()
    if fst.properties(pynini.INITIAL_CYCLIC, True) == pynini.INITIAL_CYCLIC:
        return path() + fst
    return fst.copy()


def append(whole: Fst, part: Fst) -> int:
    """Copy the states of `part` into `whole`, and return where its start state went."""
    offset: int = whole.num_states()
    whole.add_states(part.num_states())
    for state in part.states():
        whole.set_final(offset + state, part.final(state))
        for arc in part.arcs(state):
            arc.nextstate += offset
            whole.add_arc(offset + state, arc)
    return offset + int(part.start())


def serialised(fst: Fst) -> bytes:
    """In the const layout, which pynini's own types would turn back into a vector."""
    return bytes(pywrapfst.convert(fst.copy().arcsort("ilabel"), "const").write_to_string())


def deserialised(data: bytes) -> Fst:
    return pynini.Fst.from_pywrapfst(pywrapfst.Fst.read_from_string(data))


def as_const(fst: Fst) -> far.ConstFst:
    return far.const_fst(memoryview(pywrapfst.convert(fst, "const").write_to_string()))

"""General operations on weighted transducers, as a thin layer over pynini.

They take integer labels, and never hand a string to pynini, which reads brackets as syntax. The
upper side is OpenFst's input and the lower side is its output. A function leaves its arguments
unchanged, unless its name starts with `add` or is `append`.

    plural = series([strings(["cat", "dog"]), path(inserted(codes("s")))])   # cat:cats, dog:dogs
"""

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
"""A `pynini.Fst`. pynini has no type information that mypy can use."""
Pair = tuple[int, int]
"""The upper and the lower label of an arc."""

NEVER = pynini.Weight.zero("tropical")
"""The final weight of a state that is not final."""

# Determinisation can take exponential time and memory. These limits turn that into an error.
MAX_STATES = 5_000_000
"""The limit for a machine that holds a lexicon."""
MAX_CASCADE_STATES = 50_000
"""The limit for the composition of all constraints and rules."""
MAX_RULE_STATES = 20_000
"""The limit for one rule."""

_DELTA = 1e-6
"""Weights this close count as equal. OpenFst's default of 1/1024 would visibly round them."""
_NO_STATE_LIMIT = -1
_WEIGHT_DIGITS = 4
"""A path's weight is rounded to this many decimals, which hides the error of 32-bit floats."""
_CACHED_WEIGHTS = 4096


class Path(NamedTuple):
    """A path through a transducer: its weight, and the labels of each side without epsilons."""

    weight: float
    upper: tuple[int, ...]
    lower: tuple[int, ...]


# Labels, and pairs of labels


def codes(text: str) -> list[int]:
    """Return the labels of a text's letters, which are their code points."""
    return [ord(letter) for letter in text]


def text_of(labels: Iterable[int]) -> str:
    """Return the text that these labels of letters spell."""
    return "".join(map(chr, labels))


def kept(labels: Iterable[int]) -> list[Pair]:
    """Return pairs that have each label on both sides."""
    return [(label, label) for label in labels]


def inserted(labels: Iterable[int]) -> list[Pair]:
    """Return pairs that have each label on the lower side only."""
    return [(EPSILON, label) for label in labels]


def deleted(labels: Iterable[int]) -> list[Pair]:
    """Return pairs that have each label on the upper side only."""
    return [(label, EPSILON) for label in labels]


# Building a machine state by state


def started() -> Fst:
    """Return a transducer that has only its start state, number 0, and so accepts nothing."""
    fst = pynini.Fst()
    fst.set_start(fst.add_state())
    return fst


def add_arc(fst: Fst, source: int, pair: Pair, target: int, weight: float = 0.0) -> None:
    """Add an arc. Its weight is a float, or a `pynini.Weight` taken from another machine."""
    if isinstance(weight, float):
        weight = _weight(weight)
    upper, lower = pair
    fst.add_arc(source, pynini.Arc(upper, lower, weight, target))


def add_arcs_in_series(
    fst: Fst, source: int, pairs: Sequence[Pair], target: int, weight: float = 0.0
) -> None:
    """Join two states by one or more arcs in a row. The last arc carries the weight."""
    for pair in pairs[:-1]:
        following = fst.add_state()
        add_arc(fst, source, pair, following)
        source = following
    add_arc(fst, source, pairs[-1], target, weight)


@functools.lru_cache(_CACHED_WEIGHTS)
def _weight(value: float) -> Any:
    """Convert a number to a weight. pynini does that through text, which is slow, so cache it."""
    return pynini.Weight("tropical", value)


def fresh_start(fst: Fst) -> Fst:
    """Return a copy whose start state exists and is on no cycle, so that it can take new arcs."""
    if fst.start() == pynini.NO_STATE_ID:
        return started()
    if _has_property(fst, pynini.INITIAL_CYCLIC):
        return path() + fst
    return fst.copy()


def append(whole: Fst, part: Fst) -> int:
    """Copy the states of `part` into `whole`, and return the new number of its start state."""
    offset: int = whole.num_states()
    whole.add_states(part.num_states())
    for state in part.states():
        whole.set_final(offset + state, part.final(state))
        for arc in part.arcs(state):
            arc.nextstate += offset
            whole.add_arc(offset + state, arc)
    return offset + int(part.start())


# Simple machines


def trie(paths: Iterable[tuple[Sequence[Pair], float]]) -> Fst:
    """Build the prefix tree of weighted paths. A path given twice keeps its lowest weight."""
    fst = started()
    children: dict[tuple[int, Pair], int] = {}
    final_weights: dict[int, float] = {}
    for pairs, weight in paths:
        state = 0
        for pair in pairs:
            child = children.get((state, pair))
            if child is None:
                child = fst.add_state()
                children[state, pair] = child
                add_arc(fst, state, pair, child)
            state = child
        final_weights[state] = min(weight, final_weights.get(state, weight))
    for state, weight in final_weights.items():
        fst.set_final(state, weight)
    return fst


def path(pairs: Sequence[Pair] = (), weight: float = 0.0) -> Fst:
    """Build a transducer with one path. With no pairs, it accepts the empty string."""
    return trie([(pairs, weight)])


def strings(texts: Iterable[str]) -> Fst:
    """Build an acceptor of these texts, as a prefix tree."""
    return trie((kept(codes(text)), 0.0) for text in texts)


def word_list(texts: Iterable[str]) -> Fst:
    """Build the minimal acceptor of many texts, without holding their prefix tree in memory."""
    network = Network()
    arc_to_end = (EPSILON, EPSILON, 0.0, FINAL)
    _, start = network.trie((text, arc_to_end) for text in texts)
    data = far.serialised(network.const_fst(start))
    return deserialised(data).rmepsilon()


def one_of(labels: Iterable[int]) -> Fst:
    """Build an acceptor of exactly one of these labels."""
    fst = started()
    end = fst.add_state()
    fst.set_final(end)
    for pair in kept(labels):
        add_arc(fst, 0, pair, end)
    return fst


def looping(pairs: Iterable[Pair]) -> Fst:
    """Build a transducer of one state that takes any number of these pairs, in any order."""
    fst = path()
    for pair in pairs:
        add_arc(fst, 0, pair, 0)
    return fst


def any_of(labels: Iterable[int]) -> Fst:
    """Build an acceptor of every string over these labels, the empty one included."""
    return looping(kept(labels))


# Combining machines


def series(parts: Iterable[Fst]) -> Fst:
    """Concatenate transducers."""
    fst = path()
    for part in parts:
        fst.concat(part)
    return fst


def union(parts: Iterable[Fst]) -> Fst:
    """Unite transducers under a new start state. pynini's union would reuse the first one's."""
    fst = started()
    for part in parts:
        fst.union(part)
    return fst


def compose(first: Fst, second: Fst) -> Fst:
    """Compose two transducers: the lower side of `first` feeds the upper side of `second`."""
    return pynini.compose(first, second.copy().arcsort("ilabel"))


def complement(acceptor: Fst, labels: Iterable[int]) -> Fst:
    """Build an acceptor of the strings over `labels` that an unweighted acceptor rejects."""
    return difference(any_of(labels), acceptor)


def difference(acceptor: Fst, unwanted: Fst) -> Fst:
    """Remove from an acceptor the strings of another, which must be unweighted."""
    return pynini.difference(acceptor, minimal(unwanted).arcsort("ilabel"))


# Changing one machine


def minimal(fst: Fst, max_states: int = MAX_STATES) -> Fst:
    """Remove epsilons, determinise and minimise, with each pair of labels encoded as one label.

    The encoding keeps the two sides aligned, and works where one input has several outputs.

    Raises:
        LimitError: The deterministic machine would have `max_states` states or more.
    """
    fst = fst.copy().rmepsilon()
    # Weighted determinisation may never end on a cycle, so there the weights are encoded too.
    cyclic = is_cyclic(fst)
    mapper = pynini.EncodeMapper(fst.arc_type(), encode_labels=True, encode_weights=cyclic)
    fst.encode(mapper)
    if not _has_property(fst, pynini.I_DETERMINISTIC):
        state_limit = max_states if cyclic else _NO_STATE_LIMIT
        fst = pynini.determinize(fst, delta=_DELTA, nstate=state_limit)
    was_cut_off = cyclic and fst.num_states() == 0 and fst.start() >= 0
    if was_cut_off or fst.num_states() >= max_states:
        raise too_many_states(max_states)
    return fst.minimize(delta=_DELTA).decode(mapper).rmepsilon()


def too_many_states(limit: int) -> LimitError:
    """Return the error for a machine that has outgrown a limit, for the caller to raise."""
    return LimitError(f"the transducer grew past the limit of {limit:,} states")


def unweighted(fst: Fst) -> Fst:
    """Return a copy in which every path has the weight 0."""
    return pynini.arcmap(fst, map_type="rmweight")


def upper_side(fst: Fst) -> Fst:
    """Return an unweighted acceptor of the upper side's strings."""
    return unweighted(fst).project("input")


def lower_side(fst: Fst) -> Fst:
    """Return an unweighted acceptor of the lower side's strings."""
    return unweighted(fst).project("output")


def with_loops(fst: Fst, labels: Iterable[int]) -> Fst:
    """Return a copy that also lets these labels pass anywhere, by a loop at every state."""
    fst = fst.copy()
    pairs = kept(labels)
    for state in fst.states():
        for pair in pairs:
            add_arc(fst, state, pair, state)
    return fst


def relabelled(fst: Fst, upper: Mapping[int, int], lower: Mapping[int, int]) -> Fst:
    """Return a copy with the labels of each side replaced as its mapping says."""
    if not upper and not lower:
        return fst.copy()
    # pynini wants None, and not an empty list, for a side that stays as it is.
    upper_pairs = list(upper.items()) or None
    lower_pairs = list(lower.items()) or None
    return fst.copy().relabel_pairs(upper_pairs, lower_pairs)


def erased(fst: Fst, labels: Iterable[int]) -> Fst:
    """Return a copy in which these labels are epsilons, on both sides."""
    to_epsilon = dict.fromkeys(labels, EPSILON)
    return relabelled(fst, to_epsilon, to_epsilon)


def rewritten(fst: Fst, change: Callable[[Pair], Sequence[Pair] | None]) -> Fst:
    """Return a copy in which each arc is replaced by a series of arcs.

    Args:
        change: Gives the pairs that replace a pair, or None to keep it. It is called once for
            each distinct pair.
    """
    result = pynini.Fst()
    if fst.start() == pynini.NO_STATE_ID:
        return result
    result.add_states(fst.num_states())
    result.set_start(fst.start())
    replacements: dict[Pair, Sequence[Pair] | None] = {}
    for state in fst.states():
        result.set_final(state, fst.final(state))
        for arc in fst.arcs(state):
            pair = (arc.ilabel, arc.olabel)
            if pair not in replacements:
                replacements[pair] = change(pair)
            replacement = replacements[pair]
            if replacement is None:
                result.add_arc(state, arc)
            else:
                add_arcs_in_series(result, state, replacement, arc.nextstate, arc.weight)
    return result


def shortest(fst: Fst, count: int) -> Fst:
    """Keep only the paths that lead to the `count` shortest strings of the lower side."""
    # With a weight of 1 on every arc, the weight of a path is its length.
    lengths = minimal(lower_side(fst))
    for state in lengths.states():
        arcs = lengths.mutable_arcs(state)
        for arc in arcs:
            arc.weight = _weight(1.0)
            arcs.set_value(arc)
    shortest_strings = pynini.shortestpath(lengths, nshortest=count)
    return compose(fst, minimal(unweighted(shortest_strings)))


# Inspecting a machine


def is_empty(fst: Fst) -> bool:
    """Tell whether no path leads from the start state to a final one."""
    return bool(fst.copy().connect().num_states() == 0)


def is_cyclic(fst: Fst) -> bool:
    """Tell whether some state can be reached from itself."""
    return _has_property(fst, pynini.CYCLIC)


def is_final(fst: Fst, state: int) -> bool:
    """Tell whether a path may end in this state."""
    return bool(fst.final(state) != NEVER)


def _has_property(fst: Fst, wanted: Any) -> bool:
    """Test one of OpenFst's properties, and compute it if it is not known yet."""
    return bool(fst.properties(wanted, True) == wanted)


def paths(fst: Fst) -> Iterator[Path]:
    """Yield every path of a transducer.

    Raises:
        LimitError: The transducer has a cycle.
    """
    if fst.start() == pynini.NO_STATE_ID:
        return
    if is_cyclic(fst):
        raise LimitError("the rules give endlessly many forms")
    walk = fst.paths()
    while not walk.done():
        weight = round(float(walk.weight()), _WEIGHT_DIGITS)
        # Epsilon is 0, so `filter` drops it.
        upper = tuple(filter(None, walk.ilabels()))
        lower = tuple(filter(None, walk.olabels()))
        yield Path(weight, upper, lower)
        walk.next()


def has_more_paths(fst: Fst, count: int) -> bool:
    """Tell whether a transducer has more than `count` paths. A cyclic one always has."""
    if is_cyclic(fst):
        return True
    further_paths = itertools.islice(paths(fst), count, None)
    return next(further_paths, None) is not None


# Converting to and from bytes


def serialised(fst: Fst) -> bytes:
    """Write a transducer in OpenFst's const layout, with its arcs sorted by the upper label."""
    # pynini's own types would turn the result back into the vector layout, so use pywrapfst.
    const = pywrapfst.convert(fst.copy().arcsort("ilabel"), "const")
    return bytes(const.write_to_string())


def deserialised(data: bytes) -> Fst:
    """Read a transducer in any of OpenFst's layouts as a mutable one."""
    return pynini.Fst.from_pywrapfst(pywrapfst.Fst.read_from_string(data))


def as_const(fst: Fst) -> far.ConstFst:
    """Convert a transducer to flat arrays of states and arcs, which need no pynini to read."""
    data = pywrapfst.convert(fst, "const").write_to_string()
    return far.const_fst(memoryview(data))

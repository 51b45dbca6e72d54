"""Lay a finished transducer out for quick walking, and derive its lookahead. No path changes."""

from typing import Any

import numpy as np
import pynini
from numpy.typing import NDArray

from slovoform.archive import far
from slovoform.archive.labels import FIRST_SYMBOL, Kind, LabelTable
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst

_STATE = np.dtype([("final", "<f4"), ("first", "<u4"), ("count", "<u4"), ("epsilons", "<u4", 2)])
_ARC = np.dtype([("input", "<i4"), ("output", "<i4"), ("weight", "<f4"), ("target", "<i4")])
_BAND, _FALLBACK = 2.0, 100.0
# The widths of the sets of letters. lookup/native/core.h repeats them.
_FIRST_BITS, _SECOND_BITS, _GENERATOR_BITS = 18, 14, 16
Sets = NDArray[np.int64]


def likeliest_first(fst: Fst, table: LabelTable) -> list[int]:
    """States by the weight of the best way to them, so that common words share memory pages."""
    fst, gates = fst.copy(), table.of_kind(Kind.SOURCE)
    first_arcs = list(fst.arcs(fst.start()))
    fst.delete_arcs(fst.start())
    for arc in first_arcs:
        weight = float(arc.weight) + _FALLBACK * (arc.ilabel in gates)
        automata.add_arc(fst, fst.start(), (arc.ilabel, arc.olabel), arc.nextstate, weight)
    distances = np.array([float(weight) for weight in pynini.shortestdistance(fst)])
    distances = np.pad(distances, (0, fst.num_states() - len(distances)), constant_values=np.inf)
    return list(np.argsort(np.floor(distances / _BAND), kind="stable").tolist())


def renumbered(member: bytes, order: list[int]) -> bytes:
    fst = far.const_fst(memoryview(member))
    states = np.frombuffer(fst.states, _STATE)[order]
    counts = states["count"].astype(np.int64)
    firsts = np.cumsum(counts) - counts
    places = np.repeat(states["first"] - firsts, counts) + np.arange(fst.arc_count)
    arcs, numbers = np.frombuffer(fst.arcs, _ARC)[places], np.argsort(order)
    states["first"], arcs["target"] = firsts, numbers[arcs["target"]]
    # Of arcs with one input a walk tries the last first. That is the lightest, and a guesser's
    # loop comes after all, so that a good result is soon there to bound the rest.
    sources = _sources(states)
    arcs = arcs[np.lexsort((-arcs["weight"], arcs["target"] != sources, arcs["input"], sources))]
    laid_out = memoryview(states.tobytes()), memoryview(arcs.tobytes())
    return far.serialised(far.ConstFst(int(numbers[fst.start]), *laid_out), far.INPUT_SORTED)


def lookahead(analyzer: bytes, generator: bytes, table: LabelTable) -> bytes:
    """What can be read next after each arc of the analyser, and from each state of the generator.

    docs/archive.md gives the layout. It is left empty for a transducer too large to be indexed.
    """
    states, arcs = _arrays(analyzer)
    if len(arcs) >= 1 << 24:
        return b""
    letters, targets = arcs["input"].astype(np.int64), arcs["target"]
    first = _next_letters(states, targets, _bits(letters, _FIRST_BITS), _FIRST_BITS)
    coarse = _next_letters(states, targets, _bits(letters, _SECOND_BITS), _SECOND_BITS)
    second = _next_letters(states, targets, np.where(letters, coarse[targets], 0), _SECOND_BITS)
    places = states["first"].astype(np.int64) << 8 | np.minimum(states["count"], 255)
    by_arc = np.stack([first | second << _FIRST_BITS, places], axis=1)[targets]

    states, arcs = _arrays(generator)
    labels, targets = arcs["input"].astype(np.int64), arcs["target"]

    def starts(*kinds: Kind) -> Sets:
        own = [ord(text[0]) if text and kind in kinds else 0 for kind, text in table.symbols]
        symbols = np.array([*own, 0])[np.maximum(labels - FIRST_SYMBOL, 0)]
        return _bits(np.where(labels < FIRST_SYMBOL, labels, symbols), _GENERATOR_BITS)

    of_lemma = _next_letters(states, targets, starts(Kind.OWN, Kind.TAIL), _GENERATOR_BITS)
    of_base = _next_letters(states, targets, starts(Kind.BASE), _GENERATOR_BITS)
    has_base = np.zeros(len(states), np.int64)
    has_base[_sources(states)[np.isin(labels, list(table.of_kind(Kind.BASE)))]] = 1
    of_base *= _spread(has_base, _sources(states), targets)
    by_state = of_lemma | of_base << _GENERATOR_BITS
    return bytes(np.concatenate([by_arc.ravel(), by_state]).astype("<u4").tobytes())


def _arrays(member: bytes) -> tuple[NDArray[Any], NDArray[Any]]:
    fst = far.const_fst(memoryview(member))
    return np.frombuffer(fst.states, _STATE), np.frombuffer(fst.arcs, _ARC)


def _sources(states: NDArray[Any]) -> Sets:
    return np.repeat(np.arange(len(states)), states["count"])


def _bits(letters: Sets, width: int) -> Sets:
    return np.where(letters, 1 << letters % (width - 1), 0)


def _next_letters(states: NDArray[Any], targets: Sets, read: Sets, width: int) -> Sets:
    """For each state, the union of `read` over the first arcs that have any, or else the end."""
    sets, sources = np.isfinite(states["final"]).astype(np.int64) << width - 1, _sources(states)
    np.bitwise_or.at(sets, sources, read)
    return _spread(sets, sources[read == 0], targets[read == 0])


def _spread(sets: Sets, sources: Sets, targets: Sets) -> Sets:
    while (gains := np.flatnonzero(sets[targets] & ~sets[sources])).size:
        np.bitwise_or.at(sets, sources[gains], sets[targets[gains]])
    return sets


def lookup_members(transducer: Fst, table: LabelTable) -> tuple[bytes, bytes, bytes]:
    """The analyser, the generator and their lookahead."""
    order = likeliest_first(transducer, table)
    analyzer = renumbered(automata.serialised(pynini.invert(transducer)), order)
    generator = renumbered(automata.serialised(transducer), order)
    return analyzer, generator, far.carrying(lookahead(analyzer, generator, table))

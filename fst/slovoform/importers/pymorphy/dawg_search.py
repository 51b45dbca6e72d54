"""Find the keys of a DAWG file that hold some bytes, without going through all the others.

The dawg package can only list every key, and a dictionary has twenty forms for each headword.

Its file is a count and a double array of 32-bit units. Each unit is an arc. Its index, XOR its
label, is the state that it leaves, and its index, XOR its offset, is the state that it enters.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_COUNT_SIZE = 4

# The fields of a unit.
_LABEL_MASK = 0xFF
_HAS_LONG_OFFSET = 1 << 9
_OFFSET_POSITION = 10
_IS_VALUE = 1 << 31

_LONG_OFFSET_SHIFT = 8
"""A long offset is stored without its lowest byte."""

_StateSet = NDArray[np.bool_]
"""For each state, whether it is in the set."""


class _DawgArcs(NamedTuple):
    """Arcs as parallel arrays."""

    sources: NDArray[np.uint32]
    labels: NDArray[np.uint8]
    targets: NDArray[np.uint32]

    def selected(self, choice: NDArray[np.bool_] | NDArray[np.intp]) -> "_DawgArcs":
        """The arcs that a mask or an array of indices picks."""
        return _DawgArcs(self.sources[choice], self.labels[choice], self.targets[choice])


class _Dawg(NamedTuple):
    """The automaton in a file. Its states are numbers below `size`."""

    root: int
    arcs: _DawgArcs
    size: int


def keys_up_to(path: Path, mark: bytes) -> Iterator[bytes]:
    """Give the beginnings of keys that `mark` follows, in no particular order."""
    dawg = _read(path)
    ends = _states_before(mark, dawg)
    is_useful = _states_leading_to(ends, dawg.arcs)
    useful_arcs = dawg.arcs.selected(is_useful[dawg.arcs.targets])
    yield from _paths_to(ends, dawg._replace(arcs=useful_arcs))


def _read(path: Path) -> _Dawg:
    """Decode the units of a file."""
    data = path.read_bytes()
    count = int.from_bytes(data[:_COUNT_SIZE], "little")
    units = np.frombuffer(data, "<u4", count, offset=_COUNT_SIZE)
    indices = np.arange(count, dtype=np.uint32)
    labels = (units & _LABEL_MASK).astype(np.uint8)
    offsets = units >> _OFFSET_POSITION
    offsets[(units & _HAS_LONG_OFFSET) != 0] <<= _LONG_OFFSET_SHIFT
    all_units = _DawgArcs(indices ^ labels, labels, indices ^ offsets)
    is_arc = (units < _IS_VALUE) & (labels > 0)
    root = int(all_units.targets[0])
    return _Dawg(root, all_units.selected(is_arc), count)


def _states_before(mark: bytes, dawg: _Dawg) -> _StateSet:
    """Find the states from which the mark can be read, by reading it backward."""
    arcs = dawg.arcs
    states = np.ones(dawg.size, bool)
    for byte in reversed(mark):
        sources = arcs.sources[(arcs.labels == byte) & states[arcs.targets]]
        states = np.zeros(dawg.size, bool)
        states[sources] = True
    return states


def _states_leading_to(goals: _StateSet, arcs: _DawgArcs) -> _StateSet:
    """Find the states from which some goal can be reached."""
    states = goals.copy()
    sources = arcs.sources
    targets = arcs.targets
    while (enters_set := states[targets]).any():
        states[sources[enters_set]] = True
        is_undecided = ~states[sources]
        sources = sources[is_undecided]
        targets = targets[is_undecided]
    return states


def _paths_to(ends: _StateSet, dawg: _Dawg) -> Iterator[bytes]:
    """Spell every path from the root to one of the ends.

    All the paths grow together, a byte at a time, so that the loops run inside numpy.
    """
    arcs = dawg.arcs.selected(np.argsort(dawg.arcs.sources))
    arc_counts = np.bincount(arcs.sources, minlength=dawg.size)
    first_arcs = np.cumsum(arc_counts) - arc_counts
    states = np.array([dawg.root])
    paths = np.zeros((1, 0), np.uint8)
    while len(states):
        yield from map(bytes, paths[ends[states]])
        branches = arc_counts[states]
        taken = _joined_ranges(first_arcs[states], branches)
        states = arcs.targets[taken]
        paths = np.column_stack([np.repeat(paths, branches, axis=0), arcs.labels[taken]])


def _joined_ranges(starts: NDArray[np.intp], lengths: NDArray[np.intp]) -> NDArray[np.intp]:
    """Concatenate ranges: the starts [10, 20] and the lengths [2, 1] give [10, 11, 20]."""
    starts_in_result = np.cumsum(lengths) - lengths
    indices = np.arange(lengths.sum(), dtype=np.intp)
    indices += np.repeat(starts - starts_in_result, lengths)
    return indices

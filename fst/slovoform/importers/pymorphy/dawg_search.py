"""Find the keys of a DAWG file that hold some bytes, without going through all the others.

The dawg package can only list every key, and a dictionary has twenty forms for each headword.
Its file is a count and a double array of 32-bit units. Each unit is an arc: its place, XOR its
label, is the state that it leaves, and its place, XOR its offset, is the state that it enters.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

_IS_VALUE, _HAS_LONG_OFFSET, _LABEL = 1 << 31, 1 << 9, 0xFF
_States = NDArray[np.uint32]


def keys_up_to(path: Path, mark: bytes) -> Iterator[bytes]:
    """The beginnings of keys that `mark` follows, in no set order."""
    root, sources, labels, targets, size = _arcs(path)
    is_end = np.ones(size, bool)
    for byte in reversed(mark):
        leaving = sources[(labels == byte) & is_end[targets]]
        is_end = np.zeros(size, bool)
        is_end[leaving] = True
    useful = np.flatnonzero(_leading_to(is_end, sources, targets)[targets])
    useful = useful[np.argsort(sources[useful])]
    counts = np.bincount(sources[useful], minlength=size)
    firsts, labels, targets = np.cumsum(counts) - counts, labels[useful], targets[useful]

    # All the keys grow together, a byte at a time.
    states, keys = np.array([root]), np.zeros((1, 0), np.uint8)
    while len(states):
        yield from map(bytes, keys[is_end[states]])
        fans = counts[states]
        arcs = np.repeat(firsts[states] - (np.cumsum(fans) - fans), fans) + np.arange(fans.sum())
        states = targets[arcs]
        keys = np.column_stack([np.repeat(keys, fans, axis=0), labels[arcs]])


def _arcs(path: Path) -> tuple[int, _States, NDArray[np.uint8], _States, int]:
    """The first state; the source, label and target of each arc; and a bound on the states."""
    data = path.read_bytes()
    units = np.frombuffer(data, "<u4", int.from_bytes(data[:4], "little"), 4)
    places = np.arange(len(units), dtype=np.uint32)
    labels = (units & _LABEL).astype(np.uint8)
    targets = places ^ ((units >> 10) << ((units & _HAS_LONG_OFFSET) >> 6))
    is_arc = (units < _IS_VALUE) & (labels > 0)
    return int(targets[0]), (places ^ labels)[is_arc], labels[is_arc], targets[is_arc], len(units)


def _leading_to(goals: NDArray[np.bool_], sources: _States, targets: _States) -> NDArray[np.bool_]:
    leads = goals.copy()
    while (found := leads[targets]).any():
        leads[sources[found]] = True
        is_open = ~leads[sources]
        sources, targets = sources[is_open], targets[is_open]
    return leads

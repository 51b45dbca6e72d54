"""List the paths of a transducer in HFST's optimized-lookup format.

The file has a header, the symbols, and two tables. A state with few arcs is a row of the table of
arcs, and its arcs follow that row. A state with many is a row of the index: the row `1 + n` after
it says where its arcs for the input symbol `n` start.
"""

import collections
import functools
import struct
from collections.abc import Callable, Iterator
from typing import NamedTuple

_MAGIC = b"HFST\0"
_PREAMBLE = struct.Struct("<5xHx")
"""The magic and the length of the properties that follow. Older files have neither."""
_HEADER = struct.Struct("<HHII8xI32x")
"""The counts of input symbols, symbols, index rows and arcs, and whether arcs have weights."""
_INDEX_ROW = struct.Struct("<HI")
_ARC_ROW = struct.Struct("<HHI")
_WEIGHTED_ARC_ROW = struct.Struct("<HHI4x")

_EPSILON = 0
_NO_SYMBOL = 0xFFFF
_NO_TARGET = 0xFFFFFFFF
_IN_ARC_TABLE = 1 << 31
"""This is added to the number of a state that is a row of the table of arcs."""
_FINAL_ARC_ROW = (_NO_SYMBOL, _NO_SYMBOL, 1)
_START = 0

_MOST_VISITS = 60
_MANY_STEMS = 40
"""A state that more paths than the first lead to, and more stems than this follow, is taken for
the joint of free compounds."""


class _LookupArc(NamedTuple):
    read: str
    written: str
    target: int


class PathStart(NamedTuple):
    """The input and the output of a path from the start, and the state that it has reached."""

    read: str
    written: str
    state: int


class PathEnd(NamedTuple):
    """The input and the output from some state to the end of a path."""

    read: str
    written: str


class OptimizedTransducer:
    """A transducer in the optimized-lookup format, whose paths can be listed.

    Bytes that are no such transducer raise ValueError, IndexError or struct.error, and a
    cycle among its letters RecursionError.
    """

    def __init__(self, data: bytes, is_followed: Callable[[str], bool]) -> None:
        """Read the tables. Only the arcs whose input symbol passes `is_followed` will be taken."""
        start = _header_offset(data)
        inputs, symbols, index_rows, arc_rows, is_weighted = _HEADER.unpack_from(data, start)
        *names, tables = data[start + _HEADER.size :].split(b"\0", symbols)
        self._symbols = ["", *(name.decode() for name in names[1:])]
        self._followed = {_EPSILON} | {n for n in range(1, inputs) if is_followed(self._symbols[n])}

        # The rows stay plain tuples, since there are millions.
        index_size = _INDEX_ROW.size * index_rows
        self._index = list(_INDEX_ROW.iter_unpack(tables[:index_size]))
        arc_row = _WEIGHTED_ARC_ROW if is_weighted else _ARC_ROW
        arcs_end = index_size + arc_row.size * arc_rows
        self._arc_rows = list(arc_row.iter_unpack(tables[index_size:arcs_end]))
        if len(self._arc_rows) != arc_rows:
            raise ValueError("the transducer is cut short")
        self._arc_rows.append((_NO_SYMBOL, _NO_SYMBOL, _NO_TARGET))  # Ends the last state's arcs.

        self._first_arc_rows = self._read_index()
        self._arcs = functools.cache(self._read_arcs)
        self._path_ends: dict[int, list[PathEnd]] = {}

    def stems(self, tag_start: str) -> Iterator[PathStart]:
        """List the paths up to and with their first tag, shortest first.

        Free compounding gives more stems than can be listed, so only the shortest paths into the
        joint of a compound are taken.

        Args:
            tag_start: What the symbol of every tag starts with.
        """

        @functools.cache
        def stems_after(state: int) -> int:
            count = 0
            for arc in self._arcs(state):
                count += 1 if arc.read.startswith(tag_start) else stems_after(arc.target)
            return count

        visits: collections.Counter[int] = collections.Counter()
        queue = collections.deque([("", "", _START)])
        while queue:
            read, written, state = queue.popleft()
            visits[state] += 1
            if visits[state] > _MOST_VISITS and stems_after(state) > _MANY_STEMS:
                continue
            for symbol, output, target in self._arcs(state):
                if symbol.startswith(tag_start):
                    yield PathStart(read + symbol, written + output, target)
                elif stems_after(target):
                    queue.append((read + symbol, written + output, target))

    def path_ends(self, state: int) -> list[PathEnd]:
        """List the paths from a state to a final one. No cycle is followed."""
        if state in self._path_ends:
            return self._path_ends[state]
        self._path_ends[state] = []  # A cycle that comes back here finds nothing.
        ends = [PathEnd("", "")] if self._is_final(state) else []
        for arc in self._arcs(state):
            for end in self.path_ends(arc.target):
                ends.append(PathEnd(arc.read + end.read, arc.written + end.written))
        self._path_ends[state] = ends
        return ends

    def _read_index(self) -> dict[int, list[int]]:
        """Find, for each state of the index, the row of its first arc for each followed symbol."""
        first_rows: dict[int, list[int]] = {}
        for row, (symbol, target) in enumerate(self._index):
            if symbol in self._followed:
                state = row - 1 - symbol
                first_rows.setdefault(state, []).append(target - _IN_ARC_TABLE)
        return first_rows

    def _is_final(self, state: int) -> bool:
        if state >= _IN_ARC_TABLE:
            return self._arc_rows[state - _IN_ARC_TABLE] == _FINAL_ARC_ROW
        symbol, target = self._index[state]
        return bool(symbol == _NO_SYMBOL and target != _NO_TARGET)

    def _read_arcs(self, state: int) -> list[_LookupArc]:
        """List the followed arcs that leave a state."""
        if state >= _IN_ARC_TABLE:
            return self._arcs_from(state - _IN_ARC_TABLE + 1, of_one_symbol=False)
        arcs = []
        for row in self._first_arc_rows.get(state, ()):
            arcs += self._arcs_from(row, of_one_symbol=True)
        return arcs

    def _arcs_from(self, row: int, *, of_one_symbol: bool) -> list[_LookupArc]:
        """Read arcs up to the next state's row or, if `of_one_symbol`, to another input symbol."""
        arcs = []
        symbol, output, target = self._arc_rows[row]
        first_symbol = symbol
        while symbol != _NO_SYMBOL and (symbol == first_symbol or not of_one_symbol):
            if symbol in self._followed:
                arcs.append(_LookupArc(self._symbols[symbol], self._symbols[output], target))
            row += 1
            symbol, output, target = self._arc_rows[row]
        return arcs


def _header_offset(data: bytes) -> int:
    """Find where the header starts, past the properties that HFST 3 puts before it."""
    if not data.startswith(_MAGIC):
        return 0
    (properties_size,) = _PREAMBLE.unpack_from(data)
    return _PREAMBLE.size + int(properties_size)

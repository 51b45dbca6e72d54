"""List the paths of a transducer in HFST's optimized-lookup format."""

import collections
import functools
import struct
from collections.abc import Callable, Iterator

_MAGIC = b"HFST\0"
_HEADER = struct.Struct("<HHIIII9I")
_NO_SYMBOL, _NO_TARGET, _IN_ARC_TABLE = 0xFFFF, 0xFFFFFFFF, 1 << 31
_MOST_WAYS, _MANY_WORDS = 60, 40

Arc = tuple[str, str, int]
Ending = tuple[str, str]
"""The input and the output from some state to the end of a path."""


class Transducer:
    """A state with many arcs lies in an index by input symbol, and any other among the arcs.

    Bytes that are no such transducer raise ValueError, IndexError or struct.error, and a
    cycle among its letters RecursionError.
    """

    def __init__(self, data: bytes, keeps: Callable[[str], bool]) -> None:
        """Only the arcs whose input symbol `keeps` approves of are followed."""
        at = 8 + struct.unpack_from("<H", data, 5)[0] if data.startswith(_MAGIC) else 0
        inputs, symbols, slots, arcs, _, _, is_weighted, *_ = _HEADER.unpack_from(data, at)
        *names, tables = data[at + _HEADER.size :].split(b"\0", symbols)
        self._symbols = ["", *(name.decode() for name in names[1:])]
        self._kept = {n for n in range(inputs) if n == 0 or keeps(self._symbols[n])}
        layout = struct.Struct("<HHI4x" if is_weighted else "<HHI")
        self._index = list(struct.iter_unpack("<HI", tables[: 6 * slots]))
        self._arcs = list(layout.iter_unpack(tables[6 * slots :][: layout.size * arcs]))
        if len(self._arcs) != arcs:
            raise ValueError("the transducer is cut short")
        self._arcs.append((_NO_SYMBOL, _NO_SYMBOL, _NO_TARGET))
        self._indexed: dict[int, list[int]] = {}
        for slot, (symbol, target) in enumerate(self._index):
            if symbol in self._kept:
                self._indexed.setdefault(slot - 1 - symbol, []).append(target - _IN_ARC_TABLE)
        self._leaving = functools.cache(self._arcs_of)
        self._endings: dict[int, list[Ending]] = {}

    def words(self, tag_start: str) -> Iterator[tuple[str, str, list[Ending]]]:
        """The input and output up to each first tag, and the endings from there, shortest first.

        Free compounding gives more words than can be listed. It shows as a state that many ways
        lead to and many words follow, and only the shortest ways into such a state are taken.
        """

        @functools.cache
        def words_after(state: int) -> int:
            arcs = self._leaving(state)
            return sum(1 if s.startswith(tag_start) else words_after(to) for s, _, to in arcs)

        visits: collections.Counter[int] = collections.Counter()
        queue = collections.deque([("", "", 0)])
        while queue:
            read, written, state = queue.popleft()
            visits[state] += 1
            if visits[state] > _MOST_WAYS and words_after(state) > _MANY_WORDS:
                continue
            for symbol, output, target in self._leaving(state):
                if symbol.startswith(tag_start):
                    yield read + symbol, written + output, self._endings_of(target)
                elif words_after(target):
                    queue.append((read + symbol, written + output, target))

    def _endings_of(self, state: int) -> list[Ending]:
        if state not in self._endings:
            self._endings[state] = []
            self._endings[state] = [("", "")] * self._is_final(state) + [
                (symbol + read, output + written)
                for symbol, output, target in self._leaving(state)
                for read, written in self._endings_of(target)
            ]
        return self._endings[state]

    def _is_final(self, state: int) -> bool:
        if state >= _IN_ARC_TABLE:
            return self._arcs[state - _IN_ARC_TABLE] == (_NO_SYMBOL, _NO_SYMBOL, 1)
        symbol, target = self._index[state]
        return bool(symbol == _NO_SYMBOL and target != _NO_TARGET)

    def _arcs_of(self, state: int) -> list[Arc]:
        is_indexed, found = state < _IN_ARC_TABLE, []
        for at in self._indexed.get(state, []) if is_indexed else [state - _IN_ARC_TABLE + 1]:
            first = self._arcs[at][0]
            while (arc := self._arcs[at])[0] != _NO_SYMBOL and (arc[0] == first or not is_indexed):
                if arc[0] in self._kept:
                    found.append((self._symbols[arc[0]], self._symbols[arc[1]], arc[2]))
                at += 1
        return found

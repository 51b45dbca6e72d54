"""Build a transducer from tries whose equal parts are shared, with no need of pynini."""

import contextlib
import importlib
import math
import os
from collections.abc import Iterable, Sequence

from slovoform.io import far
from slovoform.labels import EPSILON

Arc = tuple[int, int, float, int]
"""The upper label, the lower label, the weight and the next state."""
FINAL = 0
"""The state in which the paths of tries end."""
_FIRST_PAIR = 0xF0000


class Network:
    """A path is given as a key: a string in which each character stands for a pair of labels.

    A letter stands for itself on both sides, and `pair` gives a character for any other pair.
    """

    def __init__(self) -> None:
        self.states = _fastest_states()
        self._characters: dict[tuple[int, int], str] = {}

    def pair(self, upper: int, lower: int) -> str:
        if upper == lower < _FIRST_PAIR:
            return chr(upper)
        if (upper, lower) not in self._characters:
            self._characters[upper, lower] = self.states.add_pair(upper, lower)
        return self._characters[upper, lower]

    def inserted(self, text: str) -> str:
        return "".join([self.pair(EPSILON, ord(letter)) for letter in text])

    def deleted(self, text: str) -> str:
        return "".join([self.pair(ord(letter), EPSILON) for letter in text])

    def add_state(self, arcs: Sequence[Arc], final: float = math.inf) -> int:
        """A state that is shared with no other, so that its arcs may lead back to it."""
        return self.states.add(arcs, final)

    def trie(self, paths: Iterable[tuple[str, Arc]]) -> tuple[float, int]:
        """The least weight of these keys, each closed by an arc, and the state that starts them.

        Weights move toward the start, which lets rare and common words share their tails.
        """
        return self.states.trie(paths)

    def has_path(self, start: int) -> bool:
        """Whether a final state can be reached from this one."""
        seen, pending = {start}, [start]
        while pending:
            if self.states.final_weight(state := pending.pop()) < math.inf:
                return True
            pending += {target for _, _, _, target in self.states[state]} - seen
            seen.update(pending)
        return False

    def const_fst(self, start: int) -> far.ConstFst:
        """The states that can be reached from `start`, numbered anew."""
        states, arcs = self.states.records(start)
        return far.ConstFst(0, memoryview(states), memoryview(arcs))

    def clear(self) -> None:
        """Free the states now, whatever still refers to the network."""
        self.states = _fastest_states()
        self._characters.clear()


class States:
    """The arcs of each state, for machines with no C compiler. The twin of native/states.c."""

    def __init__(self) -> None:
        self._arcs: list[tuple[Arc, ...]] = [()]
        self._finals = {FINAL: 0.0}
        self._shared: dict[tuple[Arc, ...], int] = {}
        self._pairs: dict[str, tuple[int, int]] = {}

    def __len__(self) -> int:
        return len(self._arcs)

    def __getitem__(self, state: int) -> tuple[Arc, ...]:
        return self._arcs[state]

    def final_weight(self, state: int) -> float:
        return self._finals.get(state, math.inf)

    def add_pair(self, upper: int, lower: int) -> str:
        character = chr(_FIRST_PAIR + len(self._pairs))
        self._pairs[character] = upper, lower
        return character

    def add(self, arcs: Sequence[Arc], final: float) -> int:
        if final < math.inf:
            self._finals[len(self._arcs)] = final
        self._arcs.append(tuple(arcs))
        return len(self._arcs) - 1

    def trie(self, paths: Iterable[tuple[str, Arc]]) -> tuple[float, int]:
        unfinished: list[list[Arc]] = [[]]
        last = ""
        for key, arc in [*sorted(paths), ("", None)]:
            while not key.startswith(last):
                pair = self._pairs.get(last[-1]) or (ord(last[-1]),) * 2
                finished = self._finish(unfinished.pop())
                unfinished[-1].append(pair + finished)
                last = last[:-1]
            if arc:
                unfinished += [[] for _ in range(len(key) - len(last))]
                unfinished[-1].append(arc)
                last = key
        return self._finish(unfinished[0]) if unfinished[0] else (0.0, self.add((), math.inf))

    def _finish(self, arcs: list[Arc]) -> tuple[float, int]:
        least = arcs[0][2] if len(arcs) == 1 else min([arc[2] for arc in arcs])
        if least:
            arcs = [(upper, lower, weight - least, target) for upper, lower, weight, target in arcs]
        state = tuple(arcs)
        number = self._shared.setdefault(state, len(self._arcs))
        if number == len(self._arcs):
            self._arcs.append(state)
        return least, number

    def records(self, start: int) -> tuple[bytes, bytes]:
        """OpenFst's records of the states and arcs that can be reached, breadth first."""
        states, arcs = bytearray(), bytearray()
        order, places = [start], {start: 0}
        for state in order:
            for _, _, _, target in self._arcs[state]:
                if places.setdefault(target, len(order)) == len(order):
                    order.append(target)
            first, inputs, outputs = len(arcs) // far.ARC.size, 0, 0
            for upper, lower, weight, target in sorted(self._arcs[state]):
                arcs += far.ARC.pack(upper, lower, weight, places[target])
                inputs += not upper
                outputs += not lower
            count = len(self._arcs[state])
            states += far.STATE.pack(self.final_weight(state), first, count, inputs, outputs)
        return bytes(states), bytes(arcs)


def _fastest_states() -> States:
    if not os.environ.get("SLOVOFORM_PURE_PYTHON"):
        with contextlib.suppress(ImportError):
            native: States = importlib.import_module("slovoform.network._states").States()
            return native
    return States()

"""Build a transducer from tries whose equal parts are shared, with no need of pynini."""

import math
from collections.abc import Iterable, Sequence

from slovoform.io import far
from slovoform.labels import EPSILON

Arc = tuple[int, int, float, int]
"""The upper label, the lower label, the weight and the next state."""
FINAL = 0
"""The one final state."""
_FIRST_PAIR = 0xF0000


class Network:
    """A path is given as a key: a string in which each character stands for a pair of labels.

    A letter stands for itself on both sides, and `pair` gives a character for any other pair.
    """

    def __init__(self) -> None:
        self.states: list[Sequence[Arc]] = [()]
        self._numbers: dict[tuple[Arc, ...], int] = {}
        self._pairs: dict[str, tuple[int, int]] = {}
        self._characters: dict[tuple[int, int], str] = {}

    def pair(self, upper: int, lower: int) -> str:
        if upper == lower < _FIRST_PAIR:
            return chr(upper)
        if (upper, lower) not in self._characters:
            character = chr(_FIRST_PAIR + len(self._pairs))
            self._characters[upper, lower], self._pairs[character] = character, (upper, lower)
        return self._characters[upper, lower]

    def inserted(self, text: str) -> str:
        return "".join([self.pair(EPSILON, ord(letter)) for letter in text])

    def deleted(self, text: str) -> str:
        return "".join([self.pair(ord(letter), EPSILON) for letter in text])

    def add_state(self, arcs: Sequence[Arc]) -> int:
        """A state that is shared with no other, so that its arcs may lead back to it."""
        self.states.append(arcs)
        return len(self.states) - 1

    def trie(self, paths: Iterable[tuple[str, Arc]]) -> tuple[float, int]:
        """The least weight of these keys, each closed by an arc, and the state that starts them.

        Weights move toward the start, which lets rare and common words share their tails.
        """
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
        return self._finish(unfinished[0]) if unfinished[0] else (0.0, self.add_state(()))

    def _finish(self, arcs: list[Arc]) -> tuple[float, int]:
        least = arcs[0][2] if len(arcs) == 1 else min([arc[2] for arc in arcs])
        if least:
            arcs = [(upper, lower, weight - least, target) for upper, lower, weight, target in arcs]
        state = tuple(arcs)
        number = self._numbers.setdefault(state, len(self.states))
        if number == len(self.states):
            self.states.append(state)
        return least, number

    def clear(self) -> None:
        """Free the states at once: left to the collector, millions of them take many seconds."""
        self.states.clear()
        self._numbers.clear()

    def const_fst(self, start: int) -> far.ConstFst:
        states, arcs, count = bytearray(), bytearray(), 0
        pack_arc, pack_state = far.ARC.pack, far.STATE.pack
        for number, state in enumerate(self.states):
            inputs = outputs = 0
            for upper, lower, weight, target in sorted(state):
                arcs += pack_arc(upper, lower, weight, target)
                inputs += not upper
                outputs += not lower
            final = 0.0 if number == FINAL else math.inf
            states += pack_state(final, count, len(state), inputs, outputs)
            count += len(state)
        return far.ConstFst(start, memoryview(states), memoryview(arcs))

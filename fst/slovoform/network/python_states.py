"""Store the states of a transducer under construction, where there is no C compiler.

This is the Python fallback of native/, and gives the same states the same numbers.
"""

import math
from collections.abc import Iterable, Sequence

from slovoform.io import far
from slovoform.labels import EPSILON

Arc = tuple[int, int, float, int]
"""The upper label, the lower label, the weight and the next state.

It is a plain tuple, as a lexicon has millions and a named one takes far longer to make.
"""
FINAL = 0
"""The state in which the paths of tries end."""
FIRST_PAIR = 0xF0000
"""In a key, the characters from this private-use one on stand for pairs of labels."""


class PythonStates:
    """The arcs of each state, by its number. A state never changes once it is added."""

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
        """Give the final weight of a state, or infinity if it is not final."""
        return self._finals.get(state, math.inf)

    def add_pair(self, upper: int, lower: int) -> str:
        """Give a new character that stands for these labels in keys."""
        character = chr(FIRST_PAIR + len(self._pairs))
        self._pairs[character] = (upper, lower)
        return character

    def add(self, arcs: Sequence[Arc], final: float) -> int:
        """Add a state that is not shared, and return its number."""
        number = len(self._arcs)
        self._arcs.append(tuple(arcs))
        if final < math.inf:
            self._finals[number] = final
        return number

    def trie(self, paths: Iterable[tuple[str, Arc]]) -> tuple[float, int]:
        """Add the trie of some keys, each with its last arc. Return its lowest weight and its root.

        The keys are taken in sorted order, so only the states along the current one are
        unfinished. Those beyond the point where the next key branches off can get no more arcs.
        """
        root: list[Arc] = []
        unfinished = [root]
        current_key = ""
        for key, last_arc in sorted(paths):
            self._finish_branch(unfinished, current_key, key)
            while len(unfinished) <= len(key):
                unfinished.append([])
            unfinished[-1].append(last_arc)
            current_key = key
        self._finish_branch(unfinished, current_key, "")
        if not root:
            return 0.0, self.add((), math.inf)
        return self._finish_state(root)

    def _finish_branch(self, unfinished: list[list[Arc]], key: str, next_key: str) -> None:
        """Finish the states along `key` that the next key does not pass, from the deepest up."""
        while not next_key.startswith(key):
            character = key[-1]
            upper, lower = self._pairs.get(character) or (ord(character), ord(character))
            weight, state = self._finish_state(unfinished.pop())
            unfinished[-1].append((upper, lower, weight, state))
            key = key[:-1]

    def _finish_state(self, arcs: list[Arc]) -> tuple[float, int]:
        """Take the lowest weight off the arcs. Return it, and the shared state that has them."""
        if len(arcs) == 1:
            # Most states have one arc, and this spares them a list.
            [(_, _, lowest, _)] = arcs
        else:
            lowest = min([weight for _, _, weight, _ in arcs])
        if lowest:
            arcs = [(upper, lower, weight - lowest, to) for upper, lower, weight, to in arcs]
        state = tuple(arcs)
        new_number = len(self._arcs)
        number = self._shared.setdefault(state, new_number)
        if number == new_number:
            self._arcs.append(state)
        return lowest, number

    def records(self, start: int) -> tuple[bytes, bytes]:
        """Write OpenFst's records of the states that can be reached, and those of their arcs."""
        new_numbers = self._number_breadth_first(start)
        state_records = bytearray()
        arc_records = bytearray()
        first_arc = 0
        for state in new_numbers:
            arcs = self._arcs[state]
            input_epsilons = 0
            output_epsilons = 0
            for upper, lower, weight, target in sorted(arcs):
                arc_records += far.ARC.pack(upper, lower, weight, new_numbers[target])
                if upper == EPSILON:
                    input_epsilons += 1
                if lower == EPSILON:
                    output_epsilons += 1
            state_records += far.STATE.pack(
                self.final_weight(state), first_arc, len(arcs), input_epsilons, output_epsilons
            )
            first_arc += len(arcs)
        return bytes(state_records), bytes(arc_records)

    def _number_breadth_first(self, start: int) -> dict[int, int]:
        """Give a new number to each state that can be reached. The dict is in their order."""
        queue = [start]
        new_numbers = {start: 0}
        for state in queue:
            for _, _, _, target in self._arcs[state]:
                if target not in new_numbers:
                    new_numbers[target] = len(queue)
                    queue.append(target)
        return new_numbers

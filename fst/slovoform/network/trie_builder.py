"""Build a transducer from tries whose equal parts are shared, with no need of pynini."""

import math
from collections.abc import Iterable, Sequence

from slovoform.io import far, imports
from slovoform.labels import EPSILON
from slovoform.network.python_states import FINAL, FIRST_PAIR, Arc, PythonStates

__all__ = ["FINAL", "Arc", "Network"]


class Network:
    """A transducer under construction, to which states and whole tries are added.

    A path is given as a key and a last arc. Each character of the key stands for an arc: a letter
    for itself on both sides, and a character from `pair` for any other labels. So this adds a path
    from "cat" above to "cats" below, and gives its weight and its first state:

        network.trie([("cat" + network.inserted("s"), (tag, EPSILON, 1.5, FINAL))])
    """

    def __init__(self) -> None:
        self.states = _new_states()
        """The arcs of each state, by its number."""
        self._characters: dict[tuple[int, int], str] = {}

    def pair(self, upper: int, lower: int) -> str:
        """Give the character that stands for these labels in a key."""
        if upper == lower and upper < FIRST_PAIR:
            return chr(upper)
        if (upper, lower) not in self._characters:
            self._characters[upper, lower] = self.states.add_pair(upper, lower)
        return self._characters[upper, lower]

    def inserted(self, text: str) -> str:
        """Make the key that has this text on the lower side alone."""
        return "".join([self.pair(EPSILON, ord(letter)) for letter in text])

    def deleted(self, text: str) -> str:
        """Make the key that has this text on the upper side alone."""
        return "".join([self.pair(ord(letter), EPSILON) for letter in text])

    def add_state(self, arcs: Sequence[Arc], final: float = math.inf) -> int:
        """Add a state and return its number. It is not shared, so its arcs may lead back to it."""
        return self.states.add(arcs, final)

    def trie(self, paths: Iterable[tuple[str, Arc]]) -> tuple[float, int]:
        """Add the trie of some paths, each a key and a last arc.

        Weights move toward the root, which lets rare and common words share their ends.

        Returns:
            The lowest weight of any path, which is taken off them all, and the root.
        """
        return self.states.trie(paths)

    def has_path(self, start: int) -> bool:
        """Tell whether a final state can be reached from this one."""
        seen = {start}
        pending = [start]
        while pending:
            state = pending.pop()
            if self.states.final_weight(state) < math.inf:
                return True
            new_targets = {target for _, _, _, target in self.states[state]} - seen
            seen |= new_targets
            pending += new_targets
        return False

    def const_fst(self, start: int) -> far.ConstFst:
        """Make a transducer of the states that can be reached from `start`, numbered anew."""
        states, arcs = self.states.records(start)
        return far.ConstFst(0, memoryview(states), memoryview(arcs))

    def clear(self) -> None:
        """Free the states now, whatever still refers to the network."""
        self.states = _new_states()
        self._characters.clear()


def _new_states() -> PythonStates:
    """Make an empty store of states: the one in C if it was built, which has the same methods."""
    if native := imports.extension("slovoform.network._states"):
        states: PythonStates = native.States()
        return states
    return PythonStates()

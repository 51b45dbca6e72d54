"""Take the words that a Hunspell dictionary forbids out of its transducer."""

import functools
import math
from collections.abc import Iterable

from slovoform.importers.hunspell.entries import DicEntry
from slovoform.importers.hunspell.model import Affixes
from slovoform.labels import EPSILON
from slovoform.network.trie_builder import Network


def forbidden_words(entries: list[DicEntry], affixes: Affixes) -> list[str]:
    """List the forbidden words. As in Hunspell, the first entry with a spelling decides."""
    if "FORBIDDENWORD" not in affixes.special_flags:
        return []
    first_flags = {entry.word: entry.flags for entry in reversed(entries)}
    return [word for word, flags in first_flags.items() if affixes.has("FORBIDDENWORD", flags)]


def start_without(network: Network, start: int, words: Iterable[str]) -> int | None:
    """Make a start state from which these words cannot be written, or None if no word is left.

    Other words share the states on their paths, so those are copied and not changed.
    """
    forbidden = set(words)
    if not forbidden:
        return start
    beginnings = {word[:end] for word in forbidden for end in range(len(word) + 1)}
    arcs_of = functools.cache(network.states.__getitem__)

    @functools.cache
    def pruned(state: int, written: str) -> int | None:
        """Give the state to use after these letters, or None if no word goes on from it."""
        arcs = []
        for upper, lower, weight, target in arcs_of(state):
            longer = written if lower == EPSILON else written + chr(lower)
            new_target = pruned(target, longer) if longer in beginnings else target
            if new_target is not None:
                arcs.append((upper, lower, weight, new_target))
        old_final_weight = network.states.final_weight(state)
        final_weight = math.inf if written in forbidden else old_final_weight
        if not arcs and final_weight == math.inf:
            return None
        if final_weight == old_final_weight and tuple(arcs) == arcs_of(state):
            return state
        return network.add_state(arcs, final_weight)

    return pruned(start, "")

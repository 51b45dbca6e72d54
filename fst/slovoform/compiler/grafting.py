"""Bring the small transducers that pynini made into the large network, which it never sees."""

import math
from collections import defaultdict

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.pynini_import import pynini
from slovoform.io import far
from slovoform.labels import EPSILON
from slovoform.network.trie_builder import Network


def append(network: Network, part: Fst) -> int:
    """Copy the states of `part`, and return where its start state went."""
    fst, offset = automata.as_const(part), len(network.states)
    if fst.start < 0:
        return network.add_state(())
    arcs = [(a, b, weight, to + offset) for a, b, weight, to in far.ARC.iter_unpack(fst.arcs)]
    for final, first, count, _, _ in far.STATE.iter_unpack(fst.states):
        network.add_state(arcs[first : first + count], final)
    return offset + fst.start


def graft(network: Network, state: int, part: Fst) -> int:
    """A new state that starts the paths of this one, and those of `part`.

    Where an arc of each copies the same letter, they become one, so lookup follows one path there.
    """
    may_merge = part.properties(pynini.CYCLIC, True) != pynini.CYCLIC
    # Each new state stands for some old ones, each with the weight that is still owed to it.
    merged = [[(state, 0.0), (append(network, part), 0.0)]]
    states, start = network.states, len(network.states)
    for origins in merged:
        rivals, final = defaultdict(list), math.inf
        for origin, owed in origins:
            final = min(final, states.final_weight(origin) + owed)
            for upper, lower, weight, target in states[origin]:
                rivals[upper, lower].append((target, weight + owed))
        arcs = []
        for (upper, lower), targets in rivals.items():
            if may_merge and len(targets) > 1 and upper == lower != EPSILON:
                least = min(weight for _, weight in targets)
                arcs.append((upper, lower, least, start + len(merged)))
                merged.append([(target, weight - least) for target, weight in targets])
            else:
                arcs += [(upper, lower, weight, target) for target, weight in targets]
        network.add_state(arcs, final)
    return start

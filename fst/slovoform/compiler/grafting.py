"""Copy the small transducers that pynini made into the large network, which pynini never sees.

Both have the analysis on the upper side and the written word on the lower side. `graft` builds
their union, and partly determinises it by the weighted subset construction.
"""

import math
from collections import defaultdict

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.io import far
from slovoform.labels import EPSILON
from slovoform.network.trie_builder import Network

_Subset = list[tuple[int, float]]
"""The old states that a new state stands for, each with the residual weight still to be added.

They are plain tuples because one is made for each arc that the construction meets.
"""


def append(network: Network, part: Fst) -> int:
    """Copy the states of `part` into the network, and return the new number of its start state."""
    fst = automata.as_const(part)
    if fst.start < 0:
        return network.add_state(())
    offset = len(network.states)
    arcs = [
        (upper, lower, weight, offset + target)
        for upper, lower, weight, target in far.ARC.iter_unpack(fst.arcs)
    ]
    for final_weight, first_arc, arc_count, _, _ in far.STATE.iter_unpack(fst.states):
        network.add_state(arcs[first_arc : first_arc + arc_count], final_weight)
    return offset + fst.start


def graft(network: Network, state: int, part: Fst) -> int:
    """Add a state that starts both the paths of `state` and those of `part`, and return it.

    Arcs that copy the same letter are merged into one, so that lookup follows a single path for as
    long as the two machines agree.
    """
    # The subset construction might never end on a cycle.
    may_merge = not automata.is_cyclic(part)
    part_start = append(network, part)
    start = len(network.states)
    # The list grows while it is read. Subset number n becomes state number `start + n`.
    subsets: list[_Subset] = [[(state, 0.0), (part_start, 0.0)]]
    for subset in subsets:
        arcs = []
        for (upper, lower), targets in _targets_by_pair(network, subset).items():
            copies_a_letter = upper == lower and upper != EPSILON
            if may_merge and copies_a_letter and len(targets) > 1:
                lowest = min(weight for _, weight in targets)
                arcs.append((upper, lower, lowest, start + len(subsets)))
                subsets.append([(target, weight - lowest) for target, weight in targets])
            else:
                arcs += [(upper, lower, weight, target) for target, weight in targets]
        network.add_state(arcs, _final_weight(network, subset))
    return start


def _targets_by_pair(network: Network, subset: _Subset) -> dict[Pair, _Subset]:
    """Group the arcs that leave a subset by their labels, with the residual weights added."""
    targets: dict[Pair, _Subset] = defaultdict(list)
    for state, residual in subset:
        for upper, lower, weight, target in network.states[state]:
            targets[upper, lower].append((target, weight + residual))
    return targets


def _final_weight(network: Network, subset: _Subset) -> float:
    """Return the lowest weight with which a path can end in a subset. It may be infinite."""
    lowest = math.inf
    for state, residual in subset:
        lowest = min(lowest, network.states.final_weight(state) + residual)
    return lowest

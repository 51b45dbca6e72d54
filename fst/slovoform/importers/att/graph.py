"""A transducer as plain lists, with labels of any type. It needs no pynini."""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from slovoform.io import far

Label = TypeVar("Label", bound=Hashable)
NewLabel = TypeVar("NewLabel", bound=Hashable)


@dataclass
class Graph(Generic[Label]):
    """A weighted automaton whose states are numbered from 0."""

    arcs: list[list[tuple[Label, float, int]]] = field(default_factory=list)
    """For each state, the label, weight and target of its arcs.

    A machine has millions of arcs, so they are plain tuples: records are slower to make.
    """
    finals: dict[int, float] = field(default_factory=dict)
    """The weight of each final state."""
    starts: list[int] = field(default_factory=list)
    """One start state for each machine of a file. The graph is the union of those machines."""

    def add_state(self) -> int:
        """Add a state with no arcs, and return its number."""
        self.arcs.append([])
        return len(self.arcs) - 1

    def labels(self) -> set[Label]:
        """The labels of all arcs."""
        return {label for arcs in self.arcs for label, _, _ in arcs}

    def relabelled(self, change: Callable[[Label], NewLabel]) -> "Graph[NewLabel]":
        """Make a copy with other labels. `change` is called once for each distinct label."""
        changed = {label: change(label) for label in self.labels()}
        result = Graph[NewLabel]([], self.finals, self.starts)
        for arcs in self.arcs:
            result.arcs.append([(changed[label], weight, target) for label, weight, target in arcs])
        return result

    def reached_from(self, *states: int) -> set[int]:
        """These states, and all that a path leads to from them."""
        return _closure(states, self._targets_of)

    def trimmed(self) -> "Graph[Label]":
        """Drop the states that lead to no final state. If there are none, return this graph."""
        live = self._coaccessible_states()
        if len(live) == len(self.arcs):
            return self
        numbers = {state: number for number, state in enumerate(sorted(live))}
        result = Graph[Label]()
        for state in numbers:
            kept = [
                (label, weight, numbers[target])
                for label, weight, target in self.arcs[state]
                if target in numbers
            ]
            result.arcs.append(kept)
        result.finals = {numbers[state]: weight for state, weight in self.finals.items()}
        result.starts = [numbers[state] for state in self.starts if state in numbers]
        return result

    def _targets_of(self, state: int) -> list[int]:
        return [target for _, _, target in self.arcs[state]]

    def _coaccessible_states(self) -> set[int]:
        """The states from which a final state can be reached."""
        sources: list[list[int]] = [[] for _ in self.arcs]
        for state, arcs in enumerate(self.arcs):
            for _, _, target in arcs:
                sources[target].append(state)
        return _closure(self.finals, sources.__getitem__)


def _closure(states: Iterable[int], neighbours: Callable[[int], list[int]]) -> set[int]:
    """These states, their neighbours, the neighbours of those, and so on."""
    found = set(states)
    waiting = list(found)
    while waiting:
        for state in neighbours(waiting.pop()):
            if state not in found:
                found.add(state)
                waiting.append(state)
    return found


def from_const(fst: far.ConstFst) -> Graph[tuple[int, int]]:
    """Convert OpenFst's const layout to a graph whose labels are pairs of numbers."""
    all_arcs = [
        ((upper, lower), weight, target)
        for upper, lower, weight, target in far.ARC.iter_unpack(fst.arcs)
    ]
    graph = Graph[tuple[int, int]]()
    if fst.start >= 0:
        graph.starts.append(fst.start)
    for final_weight, first_arc, arc_count, _, _ in far.STATE.iter_unpack(fst.states):
        state = graph.add_state()
        graph.arcs[state] = all_arcs[first_arc : first_arc + arc_count]
        if final_weight < math.inf:
            graph.finals[state] = final_weight
    return graph


def as_const(graph: Graph[tuple[int, int]], start: int) -> far.ConstFst:
    """Convert a graph to OpenFst's const layout, with the arcs of each state sorted.

    The counts of epsilons are left at 0: the packer needs none, and pynini makes its own.
    """
    state_records = bytearray()
    arc_records = bytearray()
    for state, arcs in enumerate(graph.arcs):
        final_weight = graph.finals.get(state, math.inf)
        first_arc = len(arc_records) // far.ARC.size
        state_records += far.STATE.pack(final_weight, first_arc, len(arcs), 0, 0)
        for (upper, lower), weight, target in sorted(arcs):
            arc_records += far.ARC.pack(upper, lower, weight, target)
    return far.ConstFst(start, memoryview(bytes(state_records)), memoryview(bytes(arc_records)))

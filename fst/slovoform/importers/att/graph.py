"""A transducer as plain lists, with labels of any type, and some algorithms on it."""

import math
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from slovoform.errors import InputError, LimitError
from slovoform.io import far

Label = TypeVar("Label", bound=Hashable)
Other = TypeVar("Other", bound=Hashable)
Mode = TypeVar("Mode", bound=Hashable)
MAX_STATES = 5_000_000
_NOISE = 1e-6


@dataclass
class Graph(Generic[Label]):
    arcs: list[list[tuple[Label, float, int]]] = field(default_factory=list)
    """For each state, the label, weight and target of its arcs."""
    finals: dict[int, float] = field(default_factory=dict)
    starts: list[int] = field(default_factory=list)
    """One for each machine of a file. The graph is their union."""

    def add_state(self) -> int:
        self.arcs.append([])
        return len(self.arcs) - 1

    def labels(self) -> set[Label]:
        return {arc[0] for arcs in self.arcs for arc in arcs}

    def relabelled(self, change: Callable[[Label], Other]) -> "Graph[Other]":
        new = {label: change(label) for label in self.labels()}
        arcs = [[(new[label], weight, to) for label, weight, to in own] for own in self.arcs]
        return Graph(arcs, self.finals, self.starts)

    def reached_from(self, *states: int) -> set[int]:
        return _closure(states, lambda state: [arc[2] for arc in self.arcs[state]])

    def trimmed(self) -> "Graph[Label]":
        """Without the arcs that lead to no final state."""
        sources: list[list[int]] = [[] for _ in self.arcs]
        for state, own in enumerate(self.arcs):
            for arc in own:
                sources[arc[2]].append(state)
        live = _closure(self.finals, sources.__getitem__)
        if len(live) == len(self.arcs):
            return self
        new = {state: number for number, state in enumerate(sorted(live))}
        arcs = [[(a, w, new[to]) for a, w, to in self.arcs[state] if to in new] for state in new]
        finals = {new[state]: weight for state, weight in self.finals.items()}
        return Graph(arcs, finals, [new[state] for state in self.starts if state in new])


def _closure(states: Iterable[int], neighbours: Callable[[int], list[int]]) -> set[int]:
    found = set(states)
    waiting = list(found)
    while waiting:
        for state in neighbours(waiting.pop()):
            if state not in found:
                found.add(state)
                waiting.append(state)
    return found


def unfolded(
    graph: Graph[Label],
    first: Mode,
    step: Callable[[Mode, Label], Sequence[tuple[Mode, Other]]],
    end: Callable[[Mode], Other | None],
    most_modes: int = MAX_STATES,
    most_states: int = MAX_STATES,
) -> Graph[Other]:
    """Run a small machine, whose states are called modes, along all paths, and keep its labels.

    `step` gives the ways on past a label. `end` gives the label of a path's last arc, or None
    if no path may end in that mode. State 0 of the result is its only final state.
    """
    modes, mode_numbers = [first], {first: 0}
    steps: list[dict[Label, list[tuple[int, Other]]]] = [{}]
    size = len(graph.arcs)

    def numbered(mode: Mode) -> int:
        if mode not in mode_numbers:
            if len(modes) >= most_modes:
                raise LimitError(f"its paths differ in more than the limit of {most_modes:,} ways")
            mode_numbers[mode] = len(modes)
            modes.append(mode)
            steps.append({})
        return mode_numbers[mode]

    # A state of the result is known by one number: that of its mode times `size`, plus its own.
    keys = list(graph.starts)
    numbers = {key: number for number, key in enumerate(keys, 1)}
    result = Graph[Other]([[]], {0: 0.0}, list(numbers.values()))
    for key in keys:
        mode, state = divmod(key, size)
        known, arcs = steps[mode], []
        for label, weight, target in graph.arcs[state]:
            if (ways := known.get(label)) is None:
                ways = [(numbered(to) * size, new) for to, new in step(modes[mode], label)]
                known[label] = ways
            for offset, new in ways:
                if (number := numbers.get(offset + target)) is None:
                    keys.append(offset + target)
                    number = numbers[offset + target] = len(keys)
                arcs.append((new, weight, number))
        if state in graph.finals and (last := end(modes[mode])) is not None:
            arcs.append((last, graph.finals[state], 0))
        result.arcs.append(arcs)
        if len(keys) > most_states:
            raise LimitError(f"it needs more than the limit of {most_states:,} states")
    return result.trimmed()


def push_weights(graph: Graph[Label]) -> list[float]:
    """Leave no weight negative, and give what each start must add for paths to weigh as before."""
    if min((arc[1] for own in graph.arcs for arc in own), default=0) >= 0:
        return [0.0] * len(graph.starts)
    sources: list[list[tuple[int, float]]] = [[] for _ in graph.arcs]
    for state, own in enumerate(graph.arcs):
        for _, weight, target in own:
            sources[target].append((state, weight))
    # The most that a path from each state can lose, and the state that such a path goes to next.
    gain, onward = [0.0] * len(sources), dict[int, int]()
    waiting, changes = deque(range(len(sources))), 0
    while waiting:
        target = waiting.popleft()
        for state, weight in sources[target]:
            if gain[target] + weight < gain[state] - _NOISE:
                gain[state], onward[state] = gain[target] + weight, target
                waiting.append(state)
                changes += 1
                if changes % len(sources) == 0 and _goes_round(onward):
                    raise InputError("a cycle has a negative weight, so no reading is the best")
    for state, own in enumerate(graph.arcs):
        own[:] = [(label, max(0.0, w + gain[to] - gain[state]), to) for label, w, to in own]
    return [gain[state] for state in graph.starts]


def _goes_round(onward: dict[int, int]) -> bool:
    visitors: dict[int, int] = {}
    for first in onward:
        state = first
        while state in onward and state not in visitors:
            visitors[state], state = first, onward[state]
        if visitors.get(state) == first:
            return True
    return False


def as_const(graph: Graph[tuple[int, int]], start: int) -> far.ConstFst:
    """It has no counts of epsilons: the packer needs none, and pynini's copy makes its own."""
    states, arcs = bytearray(), bytearray()
    for state, own in enumerate(graph.arcs):
        final = graph.finals.get(state, math.inf)
        states += far.STATE.pack(final, len(arcs) // far.ARC.size, len(own), 0, 0)
        for (upper, lower), weight, target in sorted(own):
            arcs += far.ARC.pack(upper, lower, weight, target)
    return far.ConstFst(start, memoryview(bytes(states)), memoryview(bytes(arcs)))

"""Push negative weights to the start of a graph, since best-first search cannot have them."""

from collections import deque

from slovoform.errors import InputError
from slovoform.importers.att.graph import Graph, Label

_ROUNDING_ERROR = 1e-6
"""A smaller gain is ignored, so that a cycle whose weights sum to 0 does not look negative."""


def push_weights(graph: Graph[Label]) -> list[float]:
    """Change the graph's arcs so that no weight is negative.

    Returns:
        For each start state, the weight to add so that its paths weigh what they did.

    Raises:
        InputError: A cycle has a negative weight.
    """
    if not any(weight < 0 for arcs in graph.arcs for _, weight, _ in arcs):
        return [0.0] * len(graph.starts)
    potentials = _potentials(graph)
    for state, arcs in enumerate(graph.arcs):
        arcs[:] = [
            (label, max(0.0, weight + potentials[target] - potentials[state]), target)
            for label, weight, target in arcs
        ]
    return [potentials[state] for state in graph.starts]


def _potentials(graph: Graph[Label]) -> list[float]:
    """Find the lowest weight of any path from each state, by the Bellman-Ford algorithm."""
    state_count = len(graph.arcs)
    incoming: list[list[tuple[int, float]]] = [[] for _ in graph.arcs]
    for state, arcs in enumerate(graph.arcs):
        for _, weight, target in arcs:
            incoming[target].append((state, weight))

    potentials = [0.0] * state_count
    next_on_best_path: dict[int, int] = {}
    waiting = deque(range(state_count))
    updates = 0
    while waiting:
        target = waiting.popleft()
        for state, weight in incoming[target]:
            if potentials[target] + weight >= potentials[state] - _ROUNDING_ERROR:
                continue
            potentials[state] = potentials[target] + weight
            next_on_best_path[state] = target
            waiting.append(state)
            updates += 1
            # The search for a cycle visits every state, so it is made only this rarely.
            if updates % state_count == 0 and _has_cycle(next_on_best_path):
                raise InputError("a cycle has a negative weight, so no reading is the best")
    return potentials


def _has_cycle(successors: dict[int, int]) -> bool:
    """Tell whether following the successors from some state leads round in a circle."""
    visited_from: dict[int, int] = {}
    for first in successors:
        state = first
        while state in successors and state not in visited_from:
            visited_from[state] = first
            state = successors[state]
        if visited_from.get(state) == first:
            return True
    return False

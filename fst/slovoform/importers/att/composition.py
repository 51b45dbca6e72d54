"""Compose a graph with a small transducer that is given as two functions.

The states of the small transducer are called contexts. A context is any hashable value that says
what a path has seen so far, such as the bytes of an unfinished character.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import Generic, TypeVar

from slovoform.errors import LimitError
from slovoform.importers.att.graph import Graph, Label, NewLabel

Context = TypeVar("Context", bound=Hashable)

MAX_STATES = 5_000_000
"""A graph of this many states already takes gigabytes."""
FINAL = 0
"""The only final state of a result."""


def composed(
    graph: Graph[Label],
    first: Context,
    step: Callable[[Context, Label], Sequence[tuple[Context, NewLabel]]],
    end: Callable[[Context], NewLabel | None],
    max_contexts: int = MAX_STATES,
    max_states: int = MAX_STATES,
) -> Graph[NewLabel]:
    """Run the small transducer along all paths of the graph, and keep the labels that it writes.

    Args:
        first: The context at the start of a path.
        step: Gives the ways past a label, each as the next context and the label to write.
        end: Gives the label of a path's last arc, or None if no path may end in that context.

    Raises:
        LimitError: There are more contexts or states than allowed.
    """
    contexts = _ContextNumbers(first, max_contexts)
    size = len(graph.arcs)
    # The loop runs for millions of arcs. So a state of the result has one integer as its key,
    # `context * size + state`, and `step` is called only once for each context and label.
    known_ways: dict[int, dict[Label, list[tuple[int, NewLabel]]]] = defaultdict(dict)
    keys = list(graph.starts)
    numbers = {key: number for number, key in enumerate(keys, FINAL + 1)}
    result = Graph[NewLabel](arcs=[[]], finals={FINAL: 0.0}, starts=list(numbers.values()))
    for key in keys:  # The list grows as new states are found.
        context_number, state = divmod(key, size)
        context = contexts.values[context_number]
        ways_by_label = known_ways[context_number]
        arcs = []
        for label, weight, target in graph.arcs[state]:
            ways = ways_by_label.get(label)
            if ways is None:
                ways = [(contexts.number(after) * size, new) for after, new in step(context, label)]
                ways_by_label[label] = ways
            for offset, new_label in ways:
                number = numbers.get(offset + target)
                if number is None:
                    keys.append(offset + target)
                    number = len(keys)
                    numbers[offset + target] = number
                arcs.append((new_label, weight, number))
        if state in graph.finals:
            last_label = end(context)
            if last_label is not None:
                arcs.append((last_label, graph.finals[state], FINAL))
        result.arcs.append(arcs)
        if len(keys) > max_states:
            raise LimitError(f"it needs more than the limit of {max_states:,} states")
    return result.trimmed()


class _ContextNumbers(Generic[Context]):
    """Numbers contexts in the order in which they are met, up to a limit."""

    def __init__(self, first: Context, limit: int) -> None:
        self.values = [first]
        self._numbers = {first: 0}
        self._limit = limit

    def number(self, context: Context) -> int:
        """The number of a context. A new context gets the next one."""
        if context not in self._numbers:
            if len(self.values) >= self._limit:
                raise LimitError(f"its paths differ in more than the limit of {self._limit:,} ways")
            self._numbers[context] = len(self.values)
            self.values.append(context)
        return self._numbers[context]

"""Merge the tags that end an analysis. They read no letter, and one arc is quicker to walk."""

import functools
from collections.abc import Container
from typing import NamedTuple

from slovoform.features import CLEARED, NEXT_WORD, of_tag, spell
from slovoform.importers.att.graph import Graph
from slovoform.importers.att.steps import AnalysisStep

_MAX_PATHS = 32
"""Each path to the end becomes an arc, so a state with more of them is left as it is."""
_MAX_DEPTH = 16
"""A longer chain of tags is left as it is, which bounds the recursion."""


class _PathToEnd(NamedTuple):
    """The feature bundles and the weight of a path to the final state."""

    bundles: tuple[str, ...]
    weight: float


class Endings:
    """Finds the whole tags with which paths end.

    Args:
        past_first_word: The states after a further word has begun. Features are numbered there,
            so a path's tag cannot hold them.
    """

    def __init__(self, graph: Graph[AnalysisStep], past_first_word: Container[int]) -> None:
        self.plain_steps = set(filter(_only_adds_features, graph.labels()))
        """The steps that only add features."""
        self._graph = graph
        self._past_first_word = past_first_word
        self._known_paths: dict[int, list[_PathToEnd] | None] = {
            state: [_PathToEnd((), weight)] for state, weight in graph.finals.items()
        }
        self._merged = functools.cache(_merged)

    def tags(self, step: AnalysisStep, target: int) -> list[tuple[str, float]]:
        """The tag and weight of each path that starts with a plain step into `target`.

        The list is empty if those paths cannot be merged.
        """
        paths = self._paths_from(target, depth=0) or []
        return [(self._merged(step.features + path.bundles), path.weight) for path in paths]

    def _paths_from(self, state: int, depth: int) -> list[_PathToEnd] | None:
        """All paths from a state to the end, or None unless they are few and have plain steps."""
        if state in self._known_paths:
            return self._known_paths[state]
        self._known_paths[state] = None  # A cycle that comes back here finds this.
        if state in self._past_first_word or depth > _MAX_DEPTH:
            return None
        paths = []
        for step, weight, target in self._graph.arcs[state]:
            if step not in self.plain_steps:
                return None
            onward = self._paths_from(target, depth + 1)
            if onward is None:
                return None
            for path in onward:
                paths.append(_PathToEnd(step.features + path.bundles, weight + path.weight))
        if len(paths) > _MAX_PATHS:
            return None
        self._known_paths[state] = paths
        return paths


def _only_adds_features(step: AnalysisStep) -> bool:
    """Tell whether a step has no letters or flags, clears nothing and starts no further word."""
    if step.written or step.lemma or step.flags:
        return False
    for item in step.feature_items():
        _, _, value = item.rpartition("=")
        if value in ("", CLEARED, NEXT_WORD):
            return False
    return True


def _merged(bundles: tuple[str, ...]) -> str:
    """Merge bundles into one tag. A later value of a feature replaces an earlier one."""
    merged: dict[str, str] = {}
    for bundle in bundles:
        merged.update(of_tag(bundle))
    return spell(merged)

"""Most analyses end in a row of tags that read no letter. One arc is quicker to walk."""

import functools
from collections.abc import Container

from slovoform.features import CLEARED, NEXT_WORD, of_tag, spell
from slovoform.importers.att.analyses import Step
from slovoform.importers.att.graph import Graph

_MOST_TAGS, _LONGEST_ROW = 32, 16
_Endings = list[tuple[tuple[str, ...], float]]


class Endings:
    """`later` are the states past the first word, whose features a path's tag cannot hold."""

    def __init__(self, graph: Graph[Step], later: Container[int]) -> None:
        self._graph, self._later = graph, later
        self._known: dict[int, _Endings | None] = {
            state: [((), weight)] for state, weight in graph.finals.items()
        }
        self.plain = set(filter(_is_plain, graph.labels()))
        """The steps that only add features."""
        self._tag_of = functools.cache(_tag_of)

    def tags(self, step: Step, target: int) -> list[tuple[str, float]] | None:
        """The tags and weights of all the ways to end by a plain step, if all are plain and few."""
        if (endings := self._from(target, 0)) is None:
            return None
        return [(self._tag_of(step.features + pieces), weight) for pieces, weight in endings]

    def _from(self, state: int, depth: int) -> _Endings | None:
        if state in self._known:
            return self._known[state]
        self._known[state] = None  # So it stays, if it is on a cycle.
        if state in self._later or depth > _LONGEST_ROW:
            return None
        found: _Endings = []
        for step, weight, target in self._graph.arcs[state]:
            if step not in self.plain or (onward := self._from(target, depth + 1)) is None:
                return None
            found += [(step.features + pieces, weight + rest) for pieces, rest in onward]
        self._known[state] = found if len(found) <= _MOST_TAGS else None
        return self._known[state]


def _is_plain(step: Step) -> bool:
    items = (item for piece in step.features for item in piece.split("|"))
    is_odd = any(item.rpartition("=")[2] in ("", CLEARED, NEXT_WORD) for item in items)
    return not (step.written or step.lemma or step.flags or is_odd)


def _tag_of(pieces: tuple[str, ...]) -> str:
    return spell({name: value for piece in pieces for name, value in of_tag(piece).items()})

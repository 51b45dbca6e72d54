"""What the readers of all statements share."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from slovoform.errors import Place, Problem
from slovoform.features import Features
from slovoform.grammar import locate, model
from slovoform.grammar.model import Bundle
from slovoform.grammar.syntax import Line


class Body(NamedTuple):
    """How to read the indented lines under a statement."""

    start: str
    add: Callable[[Line], None]


class Statements:
    def __init__(self, grammar: model.Grammar) -> None:
        self.grammar = grammar
        self.problems: list[Problem] = []
        self._place = grammar.place

    def _path(self, name: str) -> Path:
        return locate.resolve(name, Path(self._place.file))

    def _named(self, bundle: Bundle, place: Place | None = None) -> Features:
        self.grammar.paradigms.named.append((Features(bundle), place or self._place))
        return Features(bundle)

"""What the readers of all statements share."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from slovoform.compat import former_notation
from slovoform.errors import Place, Problem
from slovoform.features import Features
from slovoform.grammar import file_errors, locate, model
from slovoform.grammar.model import Bundle
from slovoform.grammar.syntax import Line
from slovoform.io.tables import Columns, Row, read_table


class Body(NamedTuple):
    """How to read the indented lines under a statement."""

    start: str
    """The symbol of notation/ as which each line is parsed."""
    add: Callable[[Line], None]
    """Adds a parsed line to the grammar."""


class Statements:
    """The state of a read: the grammar so far, its mistakes, and the line that is being read."""

    def __init__(self, grammar: model.Grammar) -> None:
        self.grammar = grammar
        self.problems: list[Problem] = []
        self.warnings: list[Problem] = []
        self._place = grammar.place
        """Where the line stands."""
        self._text = ""
        """The line as it was written, with single spaces."""
        self._format = former_notation.UNDECLARED_FORMAT
        """The format of the line's file."""

    def _path(self, name: str) -> Path:
        """Find a file that the line names."""
        return locate.resolve(name, beside=Path(self._place.file))

    def _is_in_own_folder(self) -> bool:
        """Tell whether this line's file lies in the main file's folder, or below it."""
        folder = Path(self.grammar.place.file).resolve().parent
        return Path(self._place.file).resolve().is_relative_to(folder)

    def _rows(self, name: str, columns: Columns) -> list[Row]:
        """Read a table that the line names. If that fails, note the problem and give no rows."""
        with file_errors.gathered(self._place, self.problems):
            return read_table(self._path(name), columns)
        return []

    def _named(self, bundle: Bundle, place: Place | None = None) -> Features:
        """Freeze a bundle, and keep it to be checked once all the features are declared.

        Args:
            place: Where it is written, if that is not in the line itself.
        """
        features = Features(bundle)
        self.grammar.paradigms.named.append((features, place or self._place))
        return features

    def _inference(self, kind: str) -> model.Inference:
        """Get the inference of a stem class. The first statement that needs it creates it."""
        return self.grammar.inference.setdefault(kind, model.Inference(place=self._place))


def tag_set(text: str) -> frozenset[str]:
    """Read the tags of a dictionary package from a string such as `"VERB perf"`."""
    return frozenset(text.split())

"""Cut a phrase into the pieces that patterns match, and put new texts in their places."""

from collections.abc import Mapping
from typing import NamedTuple

from slovoform.phrases.tokens import Unit, phrase_units

FULL_STOP = "."

Changes = Mapping[range, str]
"""New texts for runs of pieces."""


class Piece(NamedTuple):
    """A word, a mark or a quotation; or one part of a hyphenated word, or its hyphen."""

    text: str
    start: int
    end: int
    unit: int
    """The index of the unit that it is, or is a part of."""


class TypedPhrase:
    """A phrase as it was typed. Places in it are the indexes of its pieces.

    Attributes:
        units: Its words, marks and quotations, as the context model reads them.
        pieces: The same, with each hyphenated word cut into its parts and hyphens.
        pieces_of: For each unit, the indexes of its pieces.
    """

    def __init__(self, text: str, joiner: str) -> None:
        self.text = text
        self._joiner = joiner
        self.units = phrase_units(text)
        self.pieces: list[Piece] = []
        self.pieces_of: list[range] = []
        for index, unit in enumerate(self.units):
            first = len(self.pieces)
            start = unit.start
            for part in self._parts_of(unit):
                self.pieces.append(Piece(part, start, start + len(part), index))
                start += len(part)
            self.pieces_of.append(range(first, len(self.pieces)))

    def _parts_of(self, unit: Unit) -> list[str]:
        """Split a word around its hyphens. A number or an ordinal such as 5-й stays whole."""
        if unit.is_quoted or not self._joiner:
            return [unit.text]
        first, *others = unit.text.split(self._joiner)
        if not first or not all(others) or first.isdecimal():
            return [unit.text]
        parts = [first]
        for part in others:
            parts += [self._joiner, part]
        return parts

    def text_of(self, span: range) -> str:
        """Give a run of pieces as it was typed."""
        return self.text[self.pieces[span[0]].start : self.pieces[span[-1]].end]

    def span_of_unit(self, index: int) -> range:
        """Find all the pieces of the unit that has this one."""
        return self.pieces_of[self.pieces[index].unit]

    def is_joiner(self, index: int) -> bool:
        """Tell whether a piece is a hyphen inside a word."""
        return (index - self.span_of_unit(index).start) % 2 == 1

    def is_attached_stop(self, index: int) -> bool:
        """Tell whether a full stop stands here, with no space before it."""
        if not 0 < index < len(self.pieces):
            return False
        piece = self.pieces[index]
        return piece.text == FULL_STOP and piece.start == self.pieces[index - 1].end

    def changed(self, span: range, changes: Changes) -> str:
        """Write a run of pieces with changes in it. All else stays as it was typed."""
        text = ""
        written_up_to = self.pieces[span[0]].start
        for changed in sorted(changes, key=lambda changed: changed.start):
            text += self.text[written_up_to : self.pieces[changed[0]].start]
            text += changes[changed]
            written_up_to = self.pieces[changed[-1]].end
        return text + self.text[written_up_to : self.pieces[span[-1]].end]

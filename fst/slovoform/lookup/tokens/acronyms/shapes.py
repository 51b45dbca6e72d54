"""Test the consonants and vowels of a word against the shapes that the grammar states."""

import fnmatch
import re

from slovoform.conventions import CONSONANT, VOWEL, Conventions

_NOTHING = "(?!)"
"""A regular expression that matches no text."""


class AcronymShapes:
    """Finds the shape of a word, and holds a compiled pattern for each list of shapes.

    `Conventions` describes the lists. A pattern's `match` takes a whole shape, such as CCVC.
    """

    def __init__(self, conventions: Conventions, folding: dict[int, str]) -> None:
        self._vowels = conventions.vowels
        self._folding = folding
        self.wordlike = _compiled(conventions.wordlike_shapes)
        self.spelt = _compiled(conventions.spelt_shapes)
        self.unchanging = _compiled(conventions.unchanging_shapes)
        self.declining = _compiled(conventions.declining_shapes)
        self.usually_declining = _compiled(conventions.usually_declining_shapes)

    def of(self, word: str) -> str:
        """Write a sign for each letter of a word: CCVC for ДТЕК."""
        vowels = self._vowels
        folded = word.translate(self._folding)
        return "".join([VOWEL if letter in vowels else CONSONANT for letter in folded])


def _compiled(shapes: str) -> re.Pattern[str]:
    """Make one pattern of shapes that are separated by spaces. `?` and `*` are as in a shell."""
    alternatives = [fnmatch.translate(shape) for shape in shapes.split()]
    return re.compile("|".join(alternatives) or _NOTHING)

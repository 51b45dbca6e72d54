"""The parts of a grammar that only some phrases need. Each is loaded when it is first used."""

import functools
from typing import TYPE_CHECKING

from slovoform.archive import companions
from slovoform.lookup.word_lookup import WordLookup

if TYPE_CHECKING:
    from slovoform.phrases.names.declension import Names
    from slovoform.phrases.numerals.spelling import Numerals


class Specialists:
    def __init__(self, words: WordLookup) -> None:
        self._words = words

    @functools.cached_property
    def names(self) -> "Names | None":
        """What declines the names of people, or None if the grammar has no rules for them."""
        if not companions.has(self._words.archive, "names"):
            return None
        from slovoform.phrases.names.declension import Names

        return Names(self._words)

    @functools.cached_property
    def numerals(self) -> "Numerals | None":
        """What writes numbers in words, or None if the grammar has no table of them."""
        if not companions.has(self._words.archive, "numerals"):
            return None
        from slovoform.phrases.numerals.spelling import Numerals

        return Numerals(self._words)

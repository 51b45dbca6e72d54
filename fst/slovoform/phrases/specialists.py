"""The parts of a grammar that only some phrases need. Each is loaded when it is first used."""

import functools
from typing import TYPE_CHECKING

from slovoform.archive import companions
from slovoform.lookup.word_lookup import WordLookup

if TYPE_CHECKING:
    from slovoform.phrases.agreement import AgreementRules
    from slovoform.phrases.facts import PhraseFacts
    from slovoform.phrases.names.declension import Names
    from slovoform.phrases.numerals.spelling import Numerals


class Specialists:
    """Holds those parts for one archive. Loading one raises GrammarError at a table's mistakes."""

    def __init__(self, lookup: WordLookup) -> None:
        self._lookup = lookup

    @functools.cached_property
    def names(self) -> "Names | None":
        """What declines the names of people, or None if the grammar has no rules for them."""
        if not companions.has(self._lookup.archive, "names"):
            return None
        from slovoform.phrases.names.declension import Names

        return Names(self._lookup)

    @functools.cached_property
    def numerals(self) -> "Numerals | None":
        """What writes numbers in words, or None if the grammar has no table of them."""
        if not companions.has(self._lookup.archive, "numerals"):
            return None
        from slovoform.phrases.numerals.spelling import Numerals

        return Numerals(self._lookup)

    @functools.cached_property
    def agreement(self) -> "AgreementRules":
        """The rules of agreement with numbers, of which there may be none."""
        from slovoform.phrases.agreement import AgreementRules

        return AgreementRules(self._lookup.archive.conventions)

    @functools.cached_property
    def phrase_facts(self) -> "PhraseFacts":
        """What the grammar says of its noun phrases."""
        from slovoform.phrases.facts import read_facts

        return read_facts(self._lookup.archive)

"""The walks that word formation asks for."""

from slovoform.lookup.walker.tables import EVERY_TIER, FIRST_TIER, NO_BASE, UNMERGED, WHOLE_WORD
from slovoform.lookup.word_lookup import WordLookup
from slovoform.readings import Reading


class DerivedPaths:
    """`formation.derivation.Paths` documents the methods."""

    def __init__(self, words: WordLookup) -> None:
        self._walker = words.walker
        self._headwords = words.index.among(words.archive.formation["headwords"])
        self._flags = words.requests.tiers["derived"] | EVERY_TIER | WHOLE_WORD | UNMERGED

    def known(self, word: str) -> list[Reading]:
        return self._walker.analyze(word, None, FIRST_TIER)

    def known_forms(self, lemma: str) -> list[Reading]:
        return self._walker.generate(lemma, None, FIRST_TIER | NO_BASE)

    def derived(self, word: str) -> list[Reading]:
        return self._walker.analyze(word, None, self._flags)

    def derived_headwords(self, word: str) -> list[Reading]:
        return self._walker.analyze(word, self._headwords, self._flags)

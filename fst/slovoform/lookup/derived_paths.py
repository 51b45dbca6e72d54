"""Walk the transducer in the ways that word formation asks for."""

from slovoform.lookup.walker.tables import EVERY_TIER, FIRST_TIER, NO_BASE, UNMERGED, WHOLE_WORD
from slovoform.lookup.word_lookup import WordLookup
from slovoform.readings import Reading


class DerivedPaths:
    """Implements the protocol `formation.known_words.Paths` with a walker."""

    def __init__(self, lookup: WordLookup) -> None:
        self._walker = lookup.walker
        self._headword_tags = lookup.index.among(lookup.archive.formation["headwords"])
        derived_tiers = lookup.requests.tiers["derived"]
        self._every_derived_path = derived_tiers | EVERY_TIER | WHOLE_WORD | UNMERGED

    def known(self, word: str) -> list[Reading]:
        """Find the word's readings in the lexicon, best first."""
        return self._walker.analyze(word, None, FIRST_TIER)

    def known_forms(self, lemma: str) -> list[Reading]:
        """Find the lemma's own forms in the lexicon, without the words that are formed from it."""
        return self._walker.generate(lemma, None, FIRST_TIER | NO_BASE)

    def derived(self, word: str) -> list[Reading]:
        """Find every path of the derived tiers that spells the word."""
        return self._walker.analyze(word, None, self._every_derived_path)

    def derived_headwords(self, word: str) -> list[Reading]:
        """Find those of the same paths on which the word is a headword."""
        return self._walker.analyze(word, self._headword_tags, self._every_derived_path)

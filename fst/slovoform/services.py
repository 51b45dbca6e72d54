"""Put the layers together for one archive. Each service is built on those before it."""

import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING

from slovoform.archive.reader import Archive
from slovoform.errors import InputError
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.service import PhraseService
from slovoform.phrases.several_words import PhraseReader
from slovoform.speech.stress.service import StressService
from slovoform.speech.verbalize.service import VerbalizingService
from slovoform.text.service import TaggingService

if TYPE_CHECKING:
    from slovoform.formation.derivation import WordFormation
    from slovoform.grammar.paradigms import Entry


class Services:
    """All that `Morphology` delegates to. Only `words` reads its data at once."""

    def __init__(
        self, archive: Archive, entries: "Sequence[Entry]" = (), own_model: bytes = b""
    ) -> None:
        """`entries` are the user's own words, and `own_model` is their context model."""
        stress_cells = [(entry.lemma, entry.stress) for entry in entries if entry.stress]
        self.words = WordLookup(archive, entries)
        self.tagging = TaggingService(self.words, own_model)
        self.phrases = PhraseService(self.words, self.tagging)
        self.stress = StressService(self.words, self.tagging, stress_cells)
        self.verbalizing = VerbalizingService(self.phrases.specialists)
        # Lookup calls up into these two layers, each by a named protocol.
        self.words.consult(
            several_words=PhraseReader(self.words, self.phrases.specialists),
            stress=self.stress if self.stress.exists else None,
        )

    @functools.cached_property
    def formation(self) -> "WordFormation":
        """Word formation. Raises InputError if the grammar has no models of it."""
        from slovoform.formation.derivation import WordFormation
        from slovoform.lookup.derived_paths import DerivedPaths

        data = self.words.archive.formation
        if not data:
            raise InputError(f"{self.words.name} has no models of word formation")
        return WordFormation(DerivedPaths(self.words), data["formation"])

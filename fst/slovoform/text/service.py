"""The service by which `Morphology` reads words in their sentences."""

import functools
from collections.abc import Iterable
from typing import TYPE_CHECKING

from slovoform import features
from slovoform.archive import companions
from slovoform.arguments import checked_batch
from slovoform.errors import InputError
from slovoform.features import FeatureSpec
from slovoform.grammar.companions import MODEL_ROLE
from slovoform.lookup.word_lookup import WordLookup
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.text.tagger.tagging import Tagger


class TaggingService:
    """Loads the tagger when it is first needed. `Morphology` documents the calls."""

    def __init__(self, lookup: WordLookup, own_model: bytes) -> None:
        """`own_model`, if it is not empty, takes the place of the archive's context model."""
        self._lookup = lookup
        self._own_model = own_model

    @property
    def has_context(self) -> bool:
        """Tell whether there is a context model, without reading it."""
        return bool(self._own_model) or companions.has(self._lookup.archive, MODEL_ROLE)

    @functools.cached_property
    def tagger(self) -> "Tagger":
        """The tagger. Its modules are imported here, so that plain lookup pays nothing for them."""
        from slovoform.text.tagger.context_model import ContextModel
        from slovoform.text.tagger.tagging import Tagger

        data = self._own_model or companions.data(self._lookup.archive, MODEL_ROLE)
        if not data:
            return Tagger(self._lookup, None, self._lookup.without_counted_marks)
        model = ContextModel.from_bytes(data, f"the model of {self._lookup.name}")
        return Tagger(self._lookup, model, self._lookup.without_counted_marks)

    def tag(self, words: Iterable[str], known: Iterable[FeatureSpec] = ()) -> list[Reading]:
        """Check the arguments, and choose a reading for each token of a sentence."""
        tokens = list(checked_batch(words))
        if not known:
            return self.tagger.tag(tokens)
        specs = checked_batch(known, "features for each token")
        facts = [self._checked_facts(spec) for spec in specs]
        if len(facts) != len(tokens):
            raise InputError(f"known has {len(facts)} items for {len(tokens)} tokens")
        return self.tagger.tag(tokens, facts)

    def _checked_facts(self, spec: FeatureSpec) -> dict[str, str]:
        """Read what is known of one token. A value may list several, as `Nom,Acc` does."""
        inventory = self._lookup.archive.metadata["features"]
        facts = features.parse(spec)
        for name, values in facts.items():
            if name == "lemma":
                continue
            for value in values.split(","):
                features.check({name: value}, inventory)
        return facts

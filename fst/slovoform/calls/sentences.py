"""Choose the readings of words in their sentences."""

import functools
from collections.abc import Iterable
from typing import TYPE_CHECKING

from slovoform import features as feature_sets
from slovoform.archive.attachments import CONTEXT
from slovoform.calls.base import batch
from slovoform.calls.speech import SpeechCalls
from slovoform.errors import InputError
from slovoform.features import FeatureSpec
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.text.tagging import Tagger


class SentenceCalls(SpeechCalls):
    _context: bytes = b""
    """A model that takes the place of the archive's."""

    def tag(self, words: Iterable[str], known: Iterable[FeatureSpec] = ()) -> list[Reading]:
        """Choose one reading for each token of a sentence, by its context.

        A grammar with no context model gives each token its lightest reading.

        Args:
            words: The tokens, with the punctuation among them.
            known: For each token, None or what is known of it, such as "pos=NOUN|Case=Acc" or
                {"lemma": "мати"}. The readings that go least against it are chosen among.

        Returns:
            A reading for each token. If it has none, its own lemma with the source "none".

        Raises:
            InputError: `known` is not as long as `words`, or the model is damaged.
            FeatureError: `known` has a feature or value that the grammar lacks.

        Example:
            >>> [reading.pos for reading in uk.tag(["Мати", "хоче", "мати", "сина"])]
            ['NOUN', 'VERB', 'VERB', 'NOUN']
        """
        words = list(batch(words))
        if not known:
            return self.tagger.tag(words)
        facts = list(map(self._checked_facts, batch(known, "features for each token")))
        if len(facts) != len(words):
            raise InputError(f"known has {len(facts)} items for {len(words)} tokens")
        return self.tagger.tag(words, facts)

    def tag_many(self, sentences: Iterable[Iterable[str]]) -> list[list[Reading]]:
        """Tag many sentences, as `tag` does one.

        Example:
            >>> sentences = [["до", "школи"], ["у", "школі"]]
            >>> [readings[1].features["Case"] for readings in uk.tag_many(sentences)]
            ['Gen', 'Loc']
        """
        return [self.tag(words) for words in batch(sentences, "sentences")]

    @property
    def has_context(self) -> bool:
        """Whether there is a context model for `tag` to use."""
        return bool(self._context) or self.archive.has(CONTEXT)

    @functools.cached_property
    def tagger(self) -> "Tagger":
        """What `tag` delegates to. It also chooses among readings that the caller has made."""
        from slovoform.text.context_model import ContextModel
        from slovoform.text.tagging import Tagger

        data = self._context or self.archive.carried(CONTEXT)
        model = ContextModel.from_bytes(data, f"the model of {self.name}") if data else None
        return Tagger(self, model, self._narrowed_by_marks if self.has_stress else None)

    def _checked_facts(self, spec: FeatureSpec) -> dict[str, str]:
        facts = feature_sets.parse(spec)
        for name in facts.keys() - {"lemma"}:
            for value in facts[name].split(","):
                feature_sets.check({name: value}, self.archive.metadata["features"])
        return facts

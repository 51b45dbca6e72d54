"""Weigh a derived word: a share of its base's weight, plus the weight of each affix."""

import functools
from collections.abc import Sequence
from typing import Protocol

from slovoform.compiler.lexicon.lexicon_tries import rounded
from slovoform.formation.bases import BASE_WEIGHT_SHARE
from slovoform.grammar.formation import Model

SECOND_AFFIX_WEIGHT = 3.0
"""Added for a second affix, since the word between the two steps is unattested as well."""


class ModelWeigher(Protocol):
    """Weighs models of word formation: by counts in a lexicon, or by an archive's stored rates."""

    def __call__(self, model: Model, letters: str, /) -> float | None:
        """Give -log of a model's rate beside these letters of a base, or None to bar it there."""


class DerivationWeights:
    """Holds the weights that suffixation and prefixation share."""

    def __init__(
        self, word_weights: Sequence[float], models: Sequence[Model], weigh_model: ModelWeigher
    ) -> None:
        self.of_bases = [float(round(weight * BASE_WEIGHT_SHARE)) for weight in word_weights]
        """What each word of the lexicon passes on. Whole numbers let more states be shared."""
        self.weigh_model = weigh_model
        self._models_by_name = {model.name: model for model in models}
        # A model is slow to hash, so the cache goes by its name.
        self.of_model = functools.cache(self._rounded_model_weight)

    def _rounded_model_weight(self, name: str, letters: str) -> float | None:
        """Give the rounded weight of a model beside these letters, or None if it is barred."""
        weight = self.weigh_model(self._models_by_name[name], letters)
        return None if weight is None else rounded(weight)

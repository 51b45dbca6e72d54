"""Compose models of word formation with a lexicon, into a transducer of the words that they give.

The derived words are never listed. Lookup falls back on them in two tiers: first the words with one
or two suffixes, which `suffixation` builds, and then those with a prefix, from `prefixation`.
"""

from collections.abc import Mapping, Sequence

from slovoform.compiler.lexicon.derivation_weights import DerivationWeights, ModelWeigher
from slovoform.compiler.lexicon.lexicon_tries import Beams, StemJoiner, start_state
from slovoform.compiler.lexicon.prefixation import Prefixer
from slovoform.compiler.lexicon.suffixation import Suffixer
from slovoform.formation.productivity import Base, by_kind
from slovoform.grammar.formation import Formation
from slovoform.lexicon.from_tables import ModelFinder

SUFFIXED_TIER = "derived"
PREFIXED_TIER = "derived/prefix"
BEAMS = Beams(analysis=3.0, generation=1.0)
"""Analysis keeps the readings with a twentieth of the best one's probability, for context to
choose among. Generation keeps only close rivals, as each is a whole paradigm."""
NAME_COST = 5.0
"""By how much a derived reading must beat the guesser's, for a word with a capital. Such an unknown
word is more often a name than a derivative."""


class Deriver:
    """Adds the tiers of derived words to the network of a lexicon."""

    def __init__(
        self,
        joiner: StemJoiner,
        formation: Formation,
        weigh_model: ModelWeigher,
        find_models: ModelFinder,
        root_lengths: Mapping[str, int],
    ) -> None:
        """Check the models, and prepare to build.

        Args:
            joiner: Holds the lexicon, its weights and its network.
            weigh_model: Gives the weight of each model.
            find_models: Finds the words that the models' words inflect like.
            root_lengths: For a lemma that has a suffix itself, how many letters precede it.

        Raises:
            GrammarError: A model names an unknown or unfitting word under `like`.
        """
        weights = DerivationWeights(joiner.weights.words, formation.models, weigh_model)
        self._network = joiner.network
        self._suffixer = Suffixer(joiner, formation, weights, find_models, root_lengths)
        self._prefixer = Prefixer(joiner, formation, weights, self._suffixer)

    def starts(self, bases: Sequence[Base]) -> dict[str, int]:
        """Build the words of these bases. Returns the start state of each tier that has a model."""
        network = self._network
        bases_by_kind = by_kind(bases)
        tries = {}
        if self._suffixer.models:
            suffixed_paths = self._suffixer.paths(bases_by_kind, allows_second=True)
            tries[SUFFIXED_TIER] = network.trie(suffixed_paths)
        if self._prefixer.models:
            tries[PREFIXED_TIER] = network.trie(self._prefixer.paths(bases_by_kind))
        return {tier: start_state(network, trie) for tier, trie in tries.items()}

    def head_tags(self) -> set[str]:
        """Collect the tags that the lemmas of derived words have. Call it after `starts`."""
        return self._suffixer.head_tags() | self._prefixer.head_tags

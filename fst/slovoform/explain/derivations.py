"""Find the derivations of a word, or the constraints that block it.

The compiled transducer no longer tells which rule did what, so this works on the separate stages.
It first narrows the transducer from lemmas (above) to chains (below) to the paths that could give
the word. Then `replay.py` runs each of those chains through the stages.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from slovoform import features as feature_sets
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules import morphotactics
from slovoform.compiler.rules.inverse_rules import InverseRules
from slovoform.explain.cascade_parts import CascadeParts, parts_of
from slovoform.explain.records import SYMBOL_LEFT, Derivation, StageEffect
from slovoform.explain.replay import Chain, Replayer, linear_acceptor
from slovoform.features import Features, FeatureSpec
from slovoform.lookup.interface import Lookup

__all__ = ["Derivation", "Explainer", "StageEffect"]

Step = StageEffect
"""The name under which the pickles of earlier releases look for that class, in this module."""

_MOST_CHAINS = 3_000
"""More chains than this would take too long to replay."""
_CHAINS_IF_TOO_MANY = 300
"""Of a lemma that has more, or endlessly many, only so many of the shortest are explained."""

_DOUBT_PENALTY = 1.0
"""The cost of breaking a `doubt` constraint, in the search for the chains nearest to a word."""
_VIOLATION_PENALTY = 4.0
"""The cost of breaking any other constraint. A doubted chain is nearer to a word than that."""
_PENALTY_TOLERANCE = 0.5
"""It is less than any penalty, so pruning by it keeps exactly the chains of the lowest total."""


class _ChainQuery(NamedTuple):
    """The chains to replay for one way of taking the word: as a form, or as a lemma."""

    chains: Fst
    """A transducer from lemmas to chains."""
    guessed: bool
    form: str | None = None
    """The form that the chains must give, or None if all their forms are wanted."""


class Explainer:
    """Explains the words of one grammar. It is slow to make, so keep it for many words."""

    def __init__(self, source: Lookup | CascadeParts) -> None:
        """Prepare to explain a compiled grammar, or the parts of one.

        Raises:
            InputError: The grammar has no rules.
        """
        parts = source if isinstance(source, CascadeParts) else parts_of(source)
        self._parts = parts
        self._alphabet = parts.alphabet
        self._replayer = Replayer(parts)
        any_chain = morphotactics.with_any_stem([parts.listed, parts.guessed], parts.alphabet)
        self._inverse_rules = InverseRules(any_chain, parts.stages, parts.alphabet)

    def explain(self, word: str, features: FeatureSpec = None) -> list[Derivation]:
        """Return the derivations of a written form, or of a lemma's forms, best first.

        The lexicon is tried first, and the guesser only if that gives nothing.

        Args:
            features: If given, only forms that have them are explained.
        """
        word = self._parts.fold(word)
        wanted = feature_sets.parse(features)
        feature_sets.check(wanted, self._parts.inventory)
        chains_of_word = self._inverse_rules.chains_of_words([word])

        for guessed in (False, True):
            lexicon = self._parts.guessed if guessed else self._parts.listed
            as_form = _ChainQuery(automata.compose(lexicon, chains_of_word), guessed, form=word)
            as_lemma = _ChainQuery(self._chains_of_lemma(word, lexicon), guessed)
            # With features, the word is more likely meant as a lemma.
            queries = [as_lemma, as_form] if wanted else [as_form, as_lemma]
            for query in queries:
                found = self._derive(query, wanted)
                if not query.form:
                    found = [derivation for derivation in found if derivation.lemma == word]
                if found:
                    return found
                # The lemma exists and has no such form, so any other answer would mislead.
                if query is as_lemma and not automata.is_empty(query.chains):
                    return []
        return []

    def lost_forms(self, lemma: str, features: Mapping[str, str]) -> list[StageEffect]:
        """Return the chains of a lemma that are no words because an abstract symbol is left."""
        chains = self._chains_of_lemma(self._parts.fold(lemma), self._parts.listed)
        lost = []
        for derivation in self._derive(_ChainQuery(chains, guessed=False), features):
            lost += [block for block in derivation.blocked_by if block.name == SYMBOL_LEFT]
        return lost

    def _chains_of_lemma(self, lemma: str, lexicon: Fst) -> Fst:
        """Narrow a transducer from lemmas to chains to the paths that may be this lemma's.

        For a compound, its upper side has only the last member. So each cut of the lemma is tried:
        the part after it must be a lemma, and the written word must start with the part before.
        """
        of_whole = automata.compose(automata.strings([lemma]), lexicon)
        member_ends = self._alphabet.member_ends()
        if not member_ends:
            return of_whole
        no_compound = automata.any_of(self._alphabet.labels_except(member_ends))
        found = [automata.compose(of_whole, no_compound)]
        for cut in range(1, len(lemma)):
            of_last_member = automata.compose(automata.strings([lemma[cut:]]), lexicon)
            if of_last_member.num_states():
                words = automata.strings([lemma[:cut]]) + automata.any_of(self._alphabet.letters)
                found.append(automata.compose(of_last_member, self._inverse_rules.chains_of(words)))
        return automata.union(found).connect()

    def _derive(self, query: _ChainQuery, wanted: Mapping[str, str]) -> list[Derivation]:
        """Replay the chains of a query that have the wanted features, and rank the results."""
        if automata.is_empty(query.chains):
            return []
        chains = self._least_blocked(self._alphabet.bearing(query.chains, wanted))
        if automata.has_more_paths(chains, _MOST_CHAINS):
            chains = automata.shortest(chains, _CHAINS_IF_TOO_MANY)

        found: list[Derivation] = []
        for path in set(automata.paths(chains)):
            if not wanted.items() <= self._replayer.features(path.lower).items():
                continue
            # Lookup never guesses at a lemma that the lexicon has.
            if query.guessed and self._is_listed(path.upper):
                continue
            found += self._replayer.derivations(path, query.guessed, query.form)

        # A form with an abstract symbol left is shown only if its cell has no written form.
        written = [item for item in found if self._replayer.is_written(item.word)]
        filled_cells = {(item.lemma, item.features) for item in written}
        lost = [item for item in found if (item.lemma, item.features) not in filled_cells]
        return self._best_first(written) + self._best_first(lost)

    def _least_blocked(self, chains: Fst) -> Fst:
        """Keep the chains that break no constraint or else the fewest, since those show the cause.

        Each constraint is made violable: it passes any chain, at a penalty if it would bar it.
        """
        anything = automata.any_of(self._alphabet.labels)
        penalised = automata.unweighted(chains)
        for stage in self._parts.stages:
            if stage.kind != "constraint":
                continue
            penalty = _DOUBT_PENALTY if stage.doubts else _VIOLATION_PENALTY
            violating = anything + automata.path(weight=penalty)
            violable = automata.unweighted(stage.fst) | violating
            penalised = automata.minimal(automata.compose(penalised, violable))
        best = penalised.prune(weight=_PENALTY_TOLERANCE)

        # The penalties have replaced the lexicon's weights, so select from the original paths.
        best_chains = automata.minimal(automata.compose(chains, automata.lower_side(best)))
        best_lemmas = automata.minimal(automata.upper_side(best))
        return automata.compose(best_lemmas, best_chains)

    def _is_listed(self, lemma: Chain) -> bool:
        """Tell whether the lexicon has the lemma with these labels."""
        return not automata.is_empty(linear_acceptor(lemma) @ self._parts.listed)

    def _best_first(self, derivations: Iterable[Derivation]) -> list[Derivation]:
        """Sort derivations, and keep the best one for each lemma, form and features."""
        best: dict[tuple[str, str, Features], Derivation] = {}
        for derivation in sorted(derivations, key=self._rank):
            best.setdefault((derivation.lemma, derivation.word, derivation.features), derivation)
        return list(best.values())

    def _rank(self, derivation: Derivation) -> tuple[object, ...]:
        """Return the key by which derivations are sorted. Its last two parts only break ties."""
        return (
            derivation.weight,
            derivation.lemma,
            feature_sets.cell_order(derivation.features, self._parts.inventory),
            derivation.word,
            # Of the chains for one form, the one that is blocked last shows the cause best.
            -self._stages_before_block(derivation),
            derivation.morphemes,
            str(derivation.traits),
        )

    def _stages_before_block(self, derivation: Derivation) -> int:
        """Count the stages before the first that blocks a derivation. It is 0 if none does."""
        if not derivation.blocked_by:
            return 0
        names = [stage.name for stage in self._parts.stages]
        names.append(SYMBOL_LEFT)
        return names.index(derivation.blocked_by[0].name)

"""Run one chain through the stages of a cascade, one at a time, and record what each does.

The chain is a linear acceptor, which is composed with each stage's transducer in turn. A chain that
a constraint bars is still run through the rules, to show the form that it would have had.
"""

import functools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules import spread_tags
from slovoform.compiler.rules.chain_alphabet import IRREGULAR, ChainMorpheme, Joint
from slovoform.compiler.rules.stages import Stage
from slovoform.compiler.rules.word_orders import LEMMA_JOINER
from slovoform.explain.cascade_parts import CascadeParts
from slovoform.explain.records import SYMBOL_LEFT, Derivation, StageEffect
from slovoform.features import Features
from slovoform.readings import Segment

Chain = tuple[int, ...]
"""The labels of a word's letters and heads."""
_History = tuple[StageEffect, ...]

_WEIGHT_DIGITS = 4
"""A derivation's weight is rounded to this many decimals, as a reading's is."""
_CACHED_ACCEPTORS = 16
"""Most stages leave a chain as it is, so the next stage needs one of the last few acceptors."""


class Replayer:
    """Makes derivations of single chains."""

    def __init__(self, parts: CascadeParts) -> None:
        self._parts = parts
        self._alphabet = parts.alphabet
        self._written_labels = {*automata.codes(parts.written), *parts.alphabet.heads}

    def features(self, chain: Chain) -> Features:
        """Return the features that lookup gives the word of this chain."""
        heads = self._alphabet.heads
        own_heads = (heads[label] for label in chain if label in heads)
        return spread_tags.features_of(own_heads, self._parts.inventory)

    def is_written(self, word: str) -> bool:
        """Tell whether a form has no abstract symbol left in it."""
        return self._written_labels.issuperset(automata.codes(word))

    def derivations(
        self, path: automata.Path, guessed: bool, form: str | None = None
    ) -> Iterator[Derivation]:
        """Yield a derivation for each result that the rules make of a chain.

        Args:
            path: Has the lemma above, and the chain before any rule below.
            guessed: Whether the lemma is a guess.
            form: If given, only the derivations of this form are wanted.
        """
        morphemes = self._alphabet.morphemes(path.lower)
        segments = tuple(Segment(morpheme.text, morpheme.head.kind) for morpheme in morphemes)
        features = self.features(path.lower)
        traits = self._traits(morphemes)
        first_steps: _History = ()
        if any(morpheme.head.is_irregular for morpheme in morphemes):
            chain = self._alphabet.spell(path.lower)
            first_steps = (StageEffect("irregular", "the grammar lists this form", chain),)

        for result, steps in self._histories(path.lower, guessed).items():
            word = self._alphabet.spell(result).replace("+", "")
            if form is not None and word != form:
                continue
            derivation = Derivation(
                lemma=self._lemma(path.upper, result),
                features=features,
                morphemes=segments,
                traits=traits,
                steps=first_steps + steps,
                word=word,
                weight=round(path.weight + _total_weight(steps), _WEIGHT_DIGITS),
                guessed=guessed,
            )
            blocks = self._violations(path.lower, derivation) or self._symbols_left(result)
            yield derivation._replace(blocked_by=blocks)

    def _histories(self, chain: Chain, guessed: bool) -> dict[Chain, _History]:
        """Run a chain through all stages, and return each result with the steps that led to it."""
        histories: dict[Chain, _History] = {chain: ()}
        for stage in self._parts.stages:
            # The compiler does not weigh guesses by the dictionary either.
            if stage.kind == "weights" and guessed:
                continue
            histories = self._advanced(histories, stage)
        return histories

    def _advanced(self, histories: Mapping[Chain, _History], stage: Stage) -> dict[Chain, _History]:
        """Apply one stage to each chain. Of two ways to one result, keep the lower weight."""
        advanced: dict[Chain, _History] = {}
        for chain, steps in histories.items():
            for result, weight in self._results(stage, chain):
                history = steps
                if result != chain or weight:
                    step = StageEffect(stage.name, stage.text, self._alphabet.spell(result), weight)
                    history = (*steps, step)
                if result in advanced:
                    history = min(history, advanced[result], key=_total_weight)
                advanced[result] = history
        return advanced

    def _results(self, stage: Stage, chain: Chain) -> list[tuple[Chain, float]]:
        """Return each chain that a stage makes of this one, with the weight that it adds."""
        if stage.kind == "rule":
            paths = automata.paths(linear_acceptor(chain) @ stage.fst)
            return [(path.lower, path.weight) for path in paths]
        labels = self._with_marks(chain) if stage.kind == "weights" else chain
        paths = automata.paths(linear_acceptor(labels) @ stage.fst)
        # A chain that a constraint bars has no path, and goes on with no weight.
        weight = min((path.weight for path in paths), default=0.0)
        return [(chain, weight)]

    def _with_marks(self, chain: Chain) -> Chain:
        """Replace each head by its mark, as a stage of weights expects."""
        labels = []
        for label in chain:
            head = self._alphabet.heads.get(label)
            labels.append(label if head is None else self._alphabet.mark(head.kind))
        return tuple(labels)

    def _traits(self, morphemes: Sequence[ChainMorpheme]) -> Features:
        """Gather the features of the morphemes that are not public."""
        traits = {}
        for morpheme in morphemes:
            for name, value in morpheme.head.features.items():
                if name not in self._parts.inventory and name != IRREGULAR:
                    traits[name] = value
        return Features(traits)

    def _lemma(self, upper: Chain, result: Chain) -> str:
        """Complete a lemma with a compound's modifiers, which enter it as they are written.

        They stand after the lemmas of any proclitics, and before that of the last member.
        """
        modifiers = ""
        in_modifier = False
        proclitic_count = 0
        for label in result:
            head = self._alphabet.heads.get(label)
            if head is None:
                if in_modifier:
                    modifiers += chr(label)
            elif head.is_modifier_edge:
                in_modifier = head.kind == Joint.MODIFIER
            elif head.kind == Joint.PROCLITIC_END:
                proclitic_count += 1
        *proclitics, lemma = automata.text_of(upper).split(LEMMA_JOINER, proclitic_count)
        return LEMMA_JOINER.join([*proclitics, modifiers + lemma])

    def _violations(self, chain: Chain, derivation: Derivation) -> tuple[StageEffect, ...]:
        """Return the constraints that bar a chain, each with any evidence as a comment."""
        acceptor = linear_acceptor(chain)
        violations = []
        for stage in self._parts.stages:
            if stage.kind == "constraint" and not (acceptor @ stage.fst).num_states():
                text = stage.text + self._evidence(stage, derivation)
                violations.append(StageEffect(stage.name, text, self._alphabet.spell(chain)))
        return tuple(violations)

    def _evidence(self, constraint: Stage, derivation: Derivation) -> str:
        """Write a comment on why the stem has the traits that a constraint tests, if known."""
        if derivation.guessed:
            return f"  # {derivation.lemma} is a guess: the lexicon does not have it"
        notes = []
        for name, value in derivation.traits.items():
            trait = f"{name}={value}"
            if not re.search(rf"\b{re.escape(trait)}\b", constraint.text):
                continue
            for reason, lemmas in self._parts.reasons().get(trait, {}).items():
                if derivation.lemma in lemmas:
                    notes.append(f"{trait} because {reason}")
        if not notes:
            return ""
        return f"  # {derivation.lemma}: {'; '.join(notes)}"

    def _symbols_left(self, result: Chain) -> tuple[StageEffect, ...]:
        """Return a block that names the abstract symbols left in a result, if there are any."""
        symbols = sorted(set(result) - self._written_labels)
        if not symbols:
            return ()
        text = f"no rule rewrites the abstract symbol {' and '.join(map(chr, symbols))}"
        return (StageEffect(SYMBOL_LEFT, text, self._alphabet.spell(result)),)


@functools.lru_cache(_CACHED_ACCEPTORS)
def linear_acceptor(labels: Chain) -> Fst:
    """Return the acceptor of one string of labels. It is shared, so do not change it."""
    return automata.path(automata.kept(labels)).arcsort("olabel")


def _total_weight(steps: Iterable[StageEffect]) -> float:
    return sum(step.weight for step in steps)

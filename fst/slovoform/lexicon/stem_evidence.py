"""Settle the traits of a dictionary's stems, such as transitivity, by a grammar's verdicts.

The verdicts are a decision list: for each trait, the first verdict whose conditions all hold gives
the value. A condition may ask about a related word, and sees what earlier verdicts gave that word.
"""

import dataclasses
import functools
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple, Protocol

from slovoform.features import CLEARED
from slovoform.grammar import evidence, patterns
from slovoform.grammar.evidence import Evidence, Relation, Verdict
from slovoform.grammar.model import Bundle, Morpheme

Reasons = dict[str, dict[str, list[str]]]
"""For a trait such as `transitive=no`, and each reason for it, the lemmas that have it so."""


class DictionaryStem(NamedTuple):
    """A stem, and what the verdicts may know of it."""

    morpheme: Morpheme
    bare_lemma: str
    """Its lemma without a postfix, such as a reflexive one."""
    form_names: Collection[str]
    """The names of the dictionary's forms that it has."""


class StemSource(Protocol):
    """What the verdicts may ask of the dictionary."""

    def stems(self, lemma: str) -> Sequence[DictionaryStem]:
        """List the stems of a lemma. An unknown one has none."""

    def is_tagged(self, word: str, tags: frozenset[str]) -> bool:
        """Tell whether the word is a headword with these tags, in whatever class."""

    def with_prefix(self, prefix: patterns.Pattern, bare_lemma: str) -> Iterable[str]:
        """List the words that are such a prefix and then this lemma. Some may be unknown."""


class _Decision(NamedTuple):
    """The value of a trait, and the number of the verdict that gave it."""

    verdict: int
    value: str


@dataclasses.dataclass(slots=True)
class _StemState:
    """How far a stem has come through the verdicts, and what they have given it."""

    stem: DictionaryStem
    next_verdict: int = 0
    decisions: dict[str, _Decision] = dataclasses.field(default_factory=dict)


_Condition = Callable[[_StemState], object]
"""A compiled condition of a verdict. It holds if the result is true."""


class DecisionList:
    """Takes stems through the verdicts in order.

    Evaluation is lazy: a related stem is taken only as far as a condition needs it, so settling a
    few lemmas costs little.
    """

    def __init__(
        self, rules: Evidence, source: StemSource, letter_classes: Mapping[str, Sequence[str]]
    ) -> None:
        self._rules = rules
        self._source = source
        self._letter_classes = letter_classes
        self._states_by_lemma: dict[str, list[_StemState]] = {}
        self._compiled_verdicts = [
            self._compile_verdict(verdict, number) for number, verdict in enumerate(rules.verdicts)
        ]

    def settle(self, lemmas: Iterable[str]) -> tuple[list[Morpheme], Reasons]:
        """List the stems of these lemmas with their new traits, and the reasons for those."""
        verdicts = self._rules.verdicts
        morphemes = []
        # By the number of a verdict and the name of a trait. The dicts serve as ordered sets.
        decided_lemmas: dict[tuple[int, str], dict[str, None]] = defaultdict(dict)
        for lemma in lemmas:
            for state in self._states_of(lemma):
                self._advance(state, len(verdicts))
                morphemes.append(_with_decisions(state))
                for trait, decision in state.decisions.items():
                    decided_lemmas[decision.verdict, trait][lemma] = None
        # The conditions refer back to this object, and a compile runs with the collector off.
        self._states_by_lemma.clear()

        reasons: Reasons = {}
        for number, verdict in enumerate(verdicts):
            for trait, value in verdict.gives.items():
                by_reason = reasons.setdefault(f"{trait}={value}", {})
                by_reason.setdefault(verdict.reason, []).extend(decided_lemmas[number, trait])
        return morphemes, reasons

    def _states_of(self, lemma: str) -> Sequence[_StemState]:
        """Give the state of each of a lemma's stems. Unknown words are many, and are not kept."""
        if lemma not in self._states_by_lemma:
            stems = self._source.stems(lemma)
            if not stems:
                return ()
            self._states_by_lemma[lemma] = [_StemState(stem) for stem in stems]
        return self._states_by_lemma[lemma]

    def _advance(self, state: _StemState, end: int) -> None:
        """Apply to a stem the verdicts before number `end` that it has not been through."""
        decisions = state.decisions
        settled_traits = decisions.keys()  # A view, which grows with the decisions.
        for number in range(state.next_verdict, end):
            conditions, outcome = self._compiled_verdicts[number]
            if settled_traits >= outcome.keys():
                continue
            # A condition may lead back to this stem, and must not run the earlier verdicts again.
            state.next_verdict = number
            # This runs for every stem and verdict, and `all` with a generator is much slower.
            for condition in conditions:
                if not condition(state):
                    break
            else:
                for trait, decision in outcome.items():
                    decisions.setdefault(trait, decision)
        state.next_verdict = max(state.next_verdict, end)

    def _compile_verdict(
        self, verdict: Verdict, number: int
    ) -> tuple[list[_Condition], dict[str, _Decision]]:
        """Compile a verdict into its conditions, and the decisions that follow if all hold."""
        conditions = [self._compile_condition(condition, number) for condition in verdict.clues]
        outcome = {trait: _Decision(number, value) for trait, value in verdict.gives.items()}
        return conditions, outcome

    def _compile_condition(self, condition: evidence.Clue, verdict: int) -> _Condition:
        """Compile one condition of the verdict with this number."""
        match condition:
            case evidence.Facts(features):
                return _has_features(features, verdict)
            case evidence.Spelt(pattern):
                matches = re.compile(patterns.as_regex(pattern, self._letter_classes)).fullmatch
                return lambda state: matches(state.stem.bare_lemma)
            case evidence.Among(lemmas):
                return lambda state: state.stem.morpheme.lemma in lemmas
            case evidence.Not(negated):
                holds = self._compile_condition(negated, verdict)
                return lambda state: not holds(state)
            case evidence.Related(name, features):
                return self._has_form_or_relative(name, features, verdict)

    def _has_form_or_relative(self, name: str, wanted: Bundle, verdict: int) -> _Condition:
        """Compile `has NAME`, where the name is that of a relation or of a dictionary's form."""
        if name not in self._rules.relations:
            return lambda state: name in state.stem.form_names
        alternatives = [
            self._has_relative(relation, wanted, verdict)
            for relation in self._rules.relations[name]
        ]
        if len(alternatives) == 1:
            return alternatives[0]
        return lambda state: any(holds(state) for holds in alternatives)

    def _has_relative(self, relation: Relation, wanted: Bundle, verdict: int) -> _Condition:
        """Compile the condition that a relation leads to another word with these features."""
        related_spellings = self._speller(relation)
        has_features = _has_features(wanted, verdict)
        # A headword that is found by its tags has no features, so it fits only a wish for none.
        accepts_no_features = all(CLEARED in values.split("|") for values in wanted.values())

        def has_relative(state: _StemState) -> bool:
            stem = state.stem
            for word in related_spellings(stem.bare_lemma):
                if word == stem.morpheme.lemma:
                    continue
                if relation.tags is not None:
                    if accepts_no_features and self._source.is_tagged(word, relation.tags):
                        return True
                    continue
                for relative in self._states_of(word):
                    if wanted and relative.next_verdict < verdict:
                        self._advance(relative, verdict)
                    if has_features(relative):
                        return True
            return False

        return has_relative

    def _speller(self, relation: Relation) -> Callable[[str], list[str]]:
        """Make a function that lists the spellings to which a relation leads from a lemma."""
        with_other_endings = _ending_replacer(relation.endings)
        prefix = relation.prefix
        if prefix is None:
            return with_other_endings

        with_other_prefixes: Callable[[str], Iterable[str]]
        if relation.adds:
            with_other_prefixes = functools.partial(self._source.with_prefix, prefix)
        else:
            with_other_prefixes = prefix_remover(prefix, self._letter_classes)
        return lambda lemma: [*with_other_endings(lemma), *with_other_prefixes(lemma)]


def prefix_remover(
    prefix: patterns.Pattern, letter_classes: Mapping[str, Sequence[str]]
) -> Callable[[str], list[str]]:
    """Make a function that lists what is left of a lemma, for each way to remove the prefix."""
    is_prefix = re.compile(patterns.as_regex(prefix, letter_classes)).fullmatch

    def without_prefix(lemma: str) -> list[str]:
        return [lemma[cut:] for cut in range(1, len(lemma)) if is_prefix(lemma, 0, cut)]

    return without_prefix


def _ending_replacer(endings: Sequence[tuple[str, str]]) -> Callable[[str], list[str]]:
    """Make a function that applies to a lemma each of these changes of ending that fits it."""
    longest = max((len(old) for old, _ in endings), default=0)

    @functools.cache
    def changes_for(tail: str) -> list[tuple[int, str]]:
        return [(len(old), new) for old, new in endings if tail.endswith(old)]

    def with_other_endings(lemma: str) -> list[str]:
        length = len(lemma)
        tail = lemma[max(length - longest, 0) :]
        return [lemma[: length - removed] + new for removed, new in changes_for(tail)]

    return with_other_endings


def _has_features(wanted: Bundle, verdict: int) -> _Condition:
    """Compile the condition that a stem has these features, as the earlier verdicts left it."""
    choices = [(name, values.split("|")) for name, values in wanted.items()]

    def has_features(state: _StemState) -> bool:
        for name, values in choices:
            decision = state.decisions.get(name)
            if decision is not None and decision.verdict < verdict:
                value = decision.value
            else:
                value = state.stem.morpheme.features.get(name, CLEARED)
            if value not in values:
                return False
        return True

    return has_features


def _with_decisions(state: _StemState) -> Morpheme:
    """Make a stem's morpheme anew, with the decided traits laid over its features."""
    stem = state.stem.morpheme
    features = dict(stem.features)
    for trait, decision in state.decisions.items():
        features[trait] = decision.value
    features = {name: value for name, value in features.items() if value != CLEARED}
    return Morpheme(stem.form, features, stem.weight, stem.lemma, stem.place)

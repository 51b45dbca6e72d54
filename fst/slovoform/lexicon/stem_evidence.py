"""Settle the traits of a dictionary's stems by a grammar's list of verdicts."""

import dataclasses
import functools
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple, Protocol

from slovoform.features import CLEARED
from slovoform.grammar import evidence, patterns
from slovoform.grammar.evidence import Clue, Evidence, Relation
from slovoform.grammar.model import Bundle, Morpheme

Reasons = dict[str, dict[str, list[str]]]
"""For a trait such as `transitive=no`, and each reason for it, the lemmas that have it so."""


class Case(NamedTuple):
    """A stem, and what the verdicts may know of it."""

    stem: Morpheme
    bare: str
    """Its lemma without a postfix."""
    forms: Collection[str]
    """The names of the dictionary's forms that it has."""


class Words(Protocol):
    """What the verdicts may ask of the dictionary."""

    def cases(self, lemma: str) -> Sequence[Case]: ...

    def is_tagged(self, word: str, tags: frozenset[str]) -> bool:
        """Whether it is a headword with these tags, in whatever class."""

    def with_prefix(self, prefix: patterns.Pattern, bare: str) -> Iterable[str]:
        """The words that are such a prefix and then `bare`. Those with no cases do no harm."""


@dataclasses.dataclass(slots=True)
class _Trial:
    """A case on its way through the verdicts."""

    case: Case
    heard: int = 0
    given: dict[str, tuple[int, str]] = dataclasses.field(default_factory=dict)
    """For each settled trait, the number of its verdict and its value."""


_Test = Callable[[_Trial], object]


class Judge:
    """Takes a stem through the verdicts in order. A clue sees what earlier verdicts gave.

    A related stem is judged only as far as a clue needs it, so a few lemmas cost little.
    """

    def __init__(
        self, rules: Evidence, words: Words, letter_classes: Mapping[str, Sequence[str]]
    ) -> None:
        self._rules, self._words, self._letter_classes = rules, words, letter_classes
        self._trials: dict[str, list[_Trial]] = {}
        self._verdicts = [
            (verdict.gives, [self._test(clue, number) for clue in verdict.clues])
            for number, verdict in enumerate(rules.verdicts)
        ]

    def settle(self, lemmas: Iterable[str]) -> tuple[list[Morpheme], Reasons]:
        """The stems of these lemmas with their new traits, and the reasons for those."""
        verdicts, stems = self._rules.verdicts, []
        gained: dict[tuple[int, str], dict[str, None]] = defaultdict(dict)
        for lemma in lemmas:
            for trial in self._trials_of(lemma):
                self._hear(trial, len(verdicts))
                stem = trial.case.stem
                features = dict(stem.features)
                for name, (number, value) in trial.given.items():
                    features[name] = value
                    gained[number, name][lemma] = None
                features = {name: value for name, value in features.items() if value != CLEARED}
                stems.append(Morpheme(stem.form, features, stem.weight, stem.lemma, stem.place))
        # The tests refer back to the judge, and a compile runs with the collector off.
        self._trials.clear()
        reasons: Reasons = {}
        for number, verdict in enumerate(verdicts):
            for name, value in verdict.gives.items():
                by_reason = reasons.setdefault(f"{name}={value}", {})
                by_reason.setdefault(verdict.reason, []).extend(gained[number, name])
        return stems, reasons

    def _trials_of(self, lemma: str) -> Sequence[_Trial]:
        if lemma not in self._trials:
            if not (cases := self._words.cases(lemma)):
                return ()
            self._trials[lemma] = [_Trial(case) for case in cases]
        return self._trials[lemma]

    def _hear(self, trial: _Trial, end: int) -> None:
        """Apply the verdicts before number `end`."""
        given = trial.given
        settled = given.keys()
        for number in range(trial.heard, end):
            gives, tests = self._verdicts[number]
            if settled >= gives.keys():
                continue
            trial.heard = number
            for test in tests:
                if not test(trial):
                    break
            else:
                for name, value in gives.items():
                    given.setdefault(name, (number, value))
        trial.heard = max(trial.heard, end)

    def _test(self, clue: Clue, number: int) -> _Test:
        match clue:
            case evidence.Facts(features):
                return _fitting(features, number)
            case evidence.Spelt(pattern):
                matches = re.compile(patterns.as_regex(pattern, self._letter_classes)).fullmatch
                return lambda trial: matches(trial.case.bare)
            case evidence.Among(lemmas):
                return lambda trial: trial.case.stem.lemma in lemmas
            case evidence.Not(inner):
                holds = self._test(inner, number)
                return lambda trial: not holds(trial)
        name = clue.name
        if name not in self._rules.relations:
            return lambda trial: name in trial.case.forms
        tests = [self._related(item, clue.features, number) for item in self._rules.relations[name]]
        return tests[0] if len(tests) == 1 else lambda trial: any(test(trial) for test in tests)

    def _related(self, relation: Relation, wanted: Bundle, number: int) -> _Test:
        fits, spellings = _fitting(wanted, number), self._speller(relation)
        featureless_fits = all(CLEARED in values.split("|") for values in wanted.values())

        def is_related(trial: _Trial) -> bool:
            for word in spellings(trial.case.bare):
                if word == trial.case.stem.lemma:
                    continue
                if relation.tags is not None:
                    if featureless_fits and self._words.is_tagged(word, relation.tags):
                        return True
                    continue
                for other in self._trials_of(word):
                    if wanted and other.heard < number:
                        self._hear(other, number)
                    if fits(other):
                        return True
            return False

        return is_related

    def _speller(self, relation: Relation) -> Callable[[str], list[str]]:
        """Gives the spellings to which the relation leads from a lemma."""
        longest = max((len(ending) for ending, _ in relation.endings), default=0)
        prefix = relation.prefix
        stripped = None if prefix is None else unprefixer(prefix, self._letter_classes)

        @functools.cache
        def changes(tail: str) -> list[tuple[int, str]]:
            return [(len(old), new) for old, new in relation.endings if tail.endswith(old)]

        def spellings(lemma: str) -> list[str]:
            size = len(lemma)
            words = [lemma[: size - n] + new for n, new in changes(lemma[max(size - longest, 0) :])]
            if prefix is not None and stripped:
                words += (
                    self._words.with_prefix(prefix, lemma) if relation.adds else stripped(lemma)
                )
            return words

        return spellings


def unprefixer(
    prefix: patterns.Pattern, letter_classes: Mapping[str, Sequence[str]]
) -> Callable[[str], list[str]]:
    """Gives what is left of a lemma without such a prefix, for each way to take one off."""
    is_prefix = re.compile(patterns.as_regex(prefix, letter_classes)).fullmatch
    return lambda lemma: [lemma[cut:] for cut in range(1, len(lemma)) if is_prefix(lemma, 0, cut)]


def _fitting(wanted: Bundle, number: int) -> _Test:
    """Whether a stem has these features, as the verdicts before this number left it."""
    choices = [(name, values.split("|")) for name, values in wanted.items()]

    def fits(trial: _Trial) -> bool:
        for name, values in choices:
            given = trial.given.get(name)
            if given and given[0] < number:
                if given[1] not in values:
                    return False
            elif trial.case.stem.features.get(name, CLEARED) not in values:
                return False
        return True

    return fits

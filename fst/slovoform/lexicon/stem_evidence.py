"""Settle the traits of a dictionary's stems by a grammar's list of verdicts."""

import dataclasses
import functools
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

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


class Judge:
    """Goes through the verdicts in order, each for all stems, so that later ones see the earlier.

    `headwords` gives the dictionary's headwords that have some tags.
    """

    def __init__(
        self,
        rules: Evidence,
        cases: Sequence[Case],
        letter_classes: Mapping[str, Sequence[str]],
        headwords: Callable[[frozenset[str]], Iterable[str]],
    ) -> None:
        self._rules, self._cases = rules, cases
        self._headwords = functools.cache(lambda tags: frozenset(headwords(tags)))
        self._regex = functools.cache(
            lambda pattern: re.compile(patterns.as_regex(pattern, letter_classes))
        )
        self._related = functools.cache(self._find_related)
        self._prefixed = functools.cache(self._find_prefixed)
        self._features = [dict(case.stem.features) for case in cases]
        self._by_lemma: dict[str | None, list[Bundle]] = defaultdict(list)
        for case, features in zip(cases, self._features, strict=True):
            self._by_lemma[case.stem.lemma].append(features)

    def settle(self) -> tuple[list[Morpheme], Reasons]:
        """The stems with their new traits, and the reasons for those."""
        unsettled: dict[str, set[int]] = defaultdict(lambda: set(range(len(self._cases))))
        reasons: Reasons = defaultdict(dict)
        for verdict in self._rules.verdicts:
            places = sorted(set[int]().union(*(unsettled[name] for name in verdict.gives)))
            for clue in verdict.clues:
                places = list(filter(self._test(clue), places))
            for name, value in verdict.gives.items():
                gained = [place for place in places if place in unsettled[name]]
                unsettled[name].difference_update(gained)
                for place in gained:
                    self._features[place][name] = value
                lemmas = reasons[f"{name}={value}"].setdefault(verdict.reason, [])
                lemmas += dict.fromkeys(self._cases[place].stem.lemma or "" for place in gained)
        stems = [
            dataclasses.replace(case.stem, features={n: v for n, v in own.items() if v != CLEARED})
            for case, own in zip(self._cases, self._features, strict=True)
        ]
        return stems, dict(reasons)

    def _test(self, clue: Clue) -> Callable[[int], object]:
        cases = self._cases
        match clue:
            case evidence.Facts(features):
                fits = _fitting(features)
                return lambda place: fits(self._features[place])
            case evidence.Spelt(pattern):
                matches = functools.cache(self._regex(pattern).fullmatch)
                return lambda place: matches(cases[place].bare)
            case evidence.Among(lemmas):
                return lambda place: cases[place].stem.lemma in lemmas
            case evidence.Not(inner):
                holds = self._test(inner)
                return lambda place: not holds(place)
        name, fits = clue.name, _fitting(clue.features)
        if name not in self._rules.relations:
            return lambda place: name in cases[place].forms

        def is_related(place: int) -> bool:
            stem, bare, _ = cases[place]
            return any(
                fits(features)
                for word, homonyms in self._related(name, bare)
                if word != stem.lemma
                for features in homonyms
            )

        return is_related

    def _find_related(self, name: str, lemma: str) -> list[tuple[str, Sequence[Bundle]]]:
        found: list[tuple[str, Sequence[Bundle]]] = []
        for relation in self._rules.relations[name]:
            for word in self._spellings(relation, lemma):
                if relation.tags is None and word in self._by_lemma:
                    found.append((word, self._by_lemma[word]))
                elif relation.tags is not None and word in self._headwords(relation.tags):
                    found.append((word, [{}]))
        return found

    def _spellings(self, relation: Relation, lemma: str) -> Iterator[str]:
        for ending, other in relation.endings:
            if lemma.endswith(ending):
                yield lemma.removesuffix(ending) + other
        if relation.prefix is not None and relation.adds:
            yield from self._prefixed(relation.prefix).get(lemma, ())
        elif relation.prefix is not None:
            yield from self._unprefixed(relation.prefix, lemma)

    def _unprefixed(self, prefix: patterns.Pattern, lemma: str) -> list[str]:
        is_prefix = self._regex(prefix).fullmatch
        return [lemma[cut:] for cut in range(1, len(lemma)) if is_prefix(lemma, 0, cut)]

    def _find_prefixed(self, prefix: patterns.Pattern) -> dict[str, list[str]]:
        found = defaultdict(list)
        for lemma in dict.fromkeys(case.bare for case in self._cases):
            for rest in self._unprefixed(prefix, lemma):
                found[rest].append(lemma)
        return found


def _fitting(wanted: Bundle) -> Callable[[Bundle], bool]:
    choices = [(name, values.split("|")) for name, values in wanted.items()]
    return lambda features: all(features.get(name, CLEARED) in values for name, values in choices)

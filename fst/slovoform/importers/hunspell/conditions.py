"""Find the rules of an affix class that fit a word, without trying each of them."""

import functools
import itertools
from collections.abc import Iterable, Sequence

from slovoform.importers.hunspell.affixes import ANY_LETTER, Affix, Letters

_Pending = tuple[Affix, tuple[tuple[Letters, Letters], ...]]
"""A rule, and what its condition and its strip ask of each letter that is yet to come."""


class Match:
    """A state of an automaton that reads a word from its edge inward, and is built as it is used.

    Words that end in one state have the same rules, so the state serves as a key to their forms.
    """

    def __init__(self, fitting: tuple[Affix, ...], rules: Sequence[_Pending]) -> None:
        self.fitting = fitting + tuple([affix for affix, tests in rules if not tests])
        self.pending = [rule for rule in rules if rule[1]]
        self._after: dict[str, Match] = {}
        self._by_rules: dict[tuple[Affix, ...], Match] = {}

    @classmethod
    def start(cls, affixes: Iterable[Affix], is_suffix: bool, full_strip: bool) -> "Match":
        step, rules = -1 if is_suffix else 1, []
        for affix in affixes:
            strip = [Letters(letter, False) for letter in affix.strip[::step]]
            if strip and not full_strip:
                strip.append(ANY_LETTER)
            tests = itertools.zip_longest(affix.condition[::step], strip, fillvalue=ANY_LETTER)
            rules.append((affix, tuple(tests)))
        return cls((), rules)

    def read(self, letters: str) -> "Match":
        match = self
        for letter in letters:
            if not match.pending:
                break
            match = match._after.get(letter) or match._step(letter)
        return match

    def _step(self, letter: str) -> "Match":
        left = [
            (affix, tests[1:])
            for affix, tests in self.pending
            if tests[0][0].admit(letter) and tests[0][1].admit(letter)
        ]
        key = tuple([affix for affix, _ in left])
        if key not in self._by_rules:
            self._by_rules[key] = Match(self.fitting, left)
        self._after[letter] = self._by_rules[key]
        return self._after[letter]

    @functools.cached_property
    def letters_wanted(self) -> int:
        """How many more letters settle every rule."""
        return max([len(tests) for _, tests in self.pending], default=0)

    @functools.cached_property
    def longest_strip(self) -> int:
        """Among the rules that fit or may yet fit."""
        rules = [*self.fitting, *(affix for affix, _ in self.pending)]
        return max([len(affix.strip) for affix in rules], default=0)

"""Find the rules of an affix class that fit a word, without trying each of them."""

import functools
import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from slovoform.importers.hunspell.model import ANY_LETTER, Affix, LetterTest


class _PendingRule(NamedTuple):
    """A rule that the letters so far allow."""

    rule: Affix
    tests: tuple[tuple[LetterTest, LetterTest], ...]
    """What the rule's condition and its strip ask of each letter that is yet to come."""

    def admits(self, letter: str) -> bool:
        """Tell whether the rule allows this as the next letter."""
        of_condition, of_strip = self.tests[0]
        return of_condition.admits(letter) and of_strip.admits(letter)


class Match:
    """A state of an automaton that reads a word from its edge inward, and is built as it is used.

    Words that end in one state have the same rules, so the state serves as a key to their forms.

    Args:
        fitting: The rules that fitted in the state before.
        rules: The other rules that the letters so far allow.
    """

    def __init__(self, fitting: tuple[Affix, ...], rules: Sequence[_PendingRule]) -> None:
        self.fitting = fitting + tuple([own.rule for own in rules if not own.tests])
        """The rules that fit, whatever letters follow."""
        self.pending = [own for own in rules if own.tests]
        """The rules that further letters decide."""
        self._next_by_letter: dict[str, Match] = {}
        self._next_by_rules: dict[tuple[Affix, ...], Match] = {}

    @classmethod
    def start(cls, rules: Iterable[Affix], is_suffix: bool, full_strip: bool) -> "Match":
        """Make the start state for the rules of one class."""
        return cls((), [_before_any_letter(rule, is_suffix, full_strip) for rule in rules])

    def read(self, letters: str) -> "Match":
        """Give the state after these letters. For suffixes they must be in reverse order."""
        match = self
        for letter in letters:
            if not match.pending:
                break
            match = match._next_by_letter.get(letter) or match._add_transition(letter)
        return match

    def possible_rules(self) -> list[Affix]:
        """The rules that fit or may yet fit."""
        return [*self.fitting, *(own.rule for own in self.pending)]

    @functools.cached_property
    def letters_wanted(self) -> int:
        """The number of further letters that decide every rule."""
        return max([len(own.tests) for own in self.pending], default=0)

    @functools.cached_property
    def longest_strip(self) -> int:
        """The most letters that one of the possible rules strips."""
        return max([len(rule.strip) for rule in self.possible_rules()], default=0)

    def _add_transition(self, letter: str) -> "Match":
        """Find or make the state after a letter. Letters that allow the same rules share it."""
        allowed = [own for own in self.pending if own.admits(letter)]
        key = tuple([own.rule for own in allowed])
        if key not in self._next_by_rules:
            advanced = [_PendingRule(own.rule, own.tests[1:]) for own in allowed]
            self._next_by_rules[key] = Match(self.fitting, advanced)
        self._next_by_letter[letter] = self._next_by_rules[key]
        return self._next_by_letter[letter]


def _before_any_letter(rule: Affix, is_suffix: bool, full_strip: bool) -> _PendingRule:
    """List what a rule asks of each letter, from the word's edge inward."""
    condition = list(rule.condition)
    strip = [LetterTest(letter, negated=False) for letter in rule.strip]
    if is_suffix:
        condition.reverse()
        strip.reverse()
    if strip and not full_strip:
        strip.append(ANY_LETTER)  # At least one letter of the word must be left.
    tests = itertools.zip_longest(condition, strip, fillvalue=ANY_LETTER)
    return _PendingRule(rule, tuple(tests))

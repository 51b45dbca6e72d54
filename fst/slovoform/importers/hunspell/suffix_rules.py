"""Find the suffix rules that fit a word, and decide which of them go with its prefix."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from slovoform.importers.hunspell.conditions import Match
from slovoform.importers.hunspell.model import Affix, Affixes, Flags
from slovoform.importers.hunspell.prefixes import PrefixTraits


class SuffixDepth(NamedTuple):
    """How far into a word one or two suffixes go, in letters from its end."""

    changed: int
    seen: int
    """The letters that are changed, or that the condition of a second suffix looks at."""


class SuffixFit(NamedTuple):
    """The suffix rules that fit a word. Words with equal fits share the states of their forms."""

    matches: tuple[Match, ...]
    """One for each class that has such rules."""
    changed: int
    """How many of the word's last letters they may change."""
    ending: str
    """The last letters that they change, or that a second suffix looks at."""


class SecondSuffixes(NamedTuple):
    """A choice among the rules that fit a form as its second suffix."""

    matches: tuple[Match, ...]
    derives: bool
    """Whether the derivational rules are chosen, or the others."""
    must_cross: bool
    must_grant: str | None
    """The flag of the word's prefix, if only the second suffix can allow that prefix."""

    def rules(self) -> Iterator[Affix]:
        """Give the chosen rules."""
        for match in self.matches:
            yield from filter(self._is_chosen, match.fitting)

    def longest_strip(self) -> int:
        """The most letters that a fitting rule strips, whether it is chosen or not."""
        return max([len(rule.strip) for match in self.matches for rule in match.fitting], default=0)

    def _is_chosen(self, rule: Affix) -> bool:
        if rule.derives != self.derives:
            return False
        if self.must_cross and not rule.crosses:
            return False
        return self.must_grant is None or self.must_grant in rule.continuation


class SuffixRules:
    """The suffix classes of a dictionary."""

    def __init__(self, affixes: Affixes) -> None:
        self.any_derives = any(
            rule.derives for rules in affixes.suffixes.values() for rule in rules
        )
        """Whether any suffix makes a new lemma."""
        self._affixes = affixes
        self._starts = {}
        for flag, rules in affixes.suffixes.items():
            usable = [rule for rule in rules if not self._has("ONLYINCOMPOUND", rule)]
            self._starts[flag] = Match.start(usable, is_suffix=True, full_strip=affixes.full_strip)
        # These are asked for once or more for each entry, with few distinct arguments.
        self.classes_for = functools.cache(self._find_classes)
        self.depth_of_match = functools.cache(self._measure_match)
        self.depth_of_rule = functools.cache(self._measure_rule)

    def fit(self, word: str, flags: Flags) -> SuffixFit:
        """Find the rules that fit a word with these flags."""
        matches = self._matches(word, flags)
        changed = 0
        seen = 0
        for depth in map(self.depth_of_match, matches):
            changed = max(changed, depth.changed)
            seen = max(seen, depth.seen)
        return SuffixFit(matches, min(changed, len(word)), last_letters(word, seen))

    def may_end_word(self, rule: Affix, prefix: PrefixTraits | None) -> bool:
        """Tell whether a rule may be the only suffix of a word with this prefix."""
        if not self._goes_with(rule, prefix):
            return False
        if self._has("NEEDAFFIX", rule):
            return prefix is not None and not prefix.needs_affix
        return True

    def second_suffixes(
        self, first: Affix, form: str, prefix: PrefixTraits | None, derives: bool
    ) -> SecondSuffixes | None:
        """Choose the rules that may follow a first suffix. None means that the prefix bars all.

        Args:
            form: The last letters of the word with its first suffix.
            derives: Whether to choose the derivational rules, or the others.
        """
        if self._goes_with(first, prefix):
            must_grant = None
        elif prefix and prefix.crosses and prefix.flag and self._goes_with(first, None):
            # As in Hunspell, a second suffix that grants the prefix is enough to allow it.
            must_grant = prefix.flag
        else:
            return None
        matches = self._matches(form, first.continuation)
        return SecondSuffixes(matches, derives, prefix is not None, must_grant)

    def _goes_with(self, rule: Affix, prefix: PrefixTraits | None) -> bool:
        """Tell whether a first suffix may share a word with this prefix, or with none."""
        is_circumfix = self._has("CIRCUMFIX", rule)
        if prefix is None:
            return not is_circumfix
        if prefix.needs_grant and prefix.flag not in rule.continuation:
            return False
        return prefix.crosses and rule.crosses and is_circumfix == prefix.is_circumfix

    def _has(self, directive: str, rule: Affix) -> bool:
        return self._affixes.has(directive, rule.continuation)

    def _find_classes(self, flags: Flags) -> list[Match]:
        """Find the start state of each suffix class that these flags name."""
        return [self._starts[flag] for flag in sorted(flags) if flag in self._starts]

    def _matches(self, word: str, flags: Flags) -> tuple[Match, ...]:
        """Read a word with each class of these flags, and keep the states in which rules fit."""
        backward = word[::-1]
        matches = []
        for start in self.classes_for(flags):
            match = start.read(backward)
            if match.fitting:
                matches.append(match)
        return tuple(matches)

    def _measure_match(self, match: Match) -> SuffixDepth:
        """Measure the greatest depth among the rules that fit."""
        depths = [self.depth_of_rule(rule) for rule in match.fitting]
        changed = max(depth.changed for depth in depths)
        seen = max(depth.seen for depth in depths)
        return SuffixDepth(changed, seen)

    def _measure_rule(self, rule: Affix) -> SuffixDepth:
        """Measure how far into an entry a rule goes, together with any second suffix."""
        changed_by_second = 0
        seen_by_second = 0
        for start in self.classes_for(rule.continuation):
            match = start.read(rule.text[::-1])
            changed_by_second = max(changed_by_second, match.longest_strip - len(rule.text))
            seen_by_second = max(seen_by_second, changed_by_second, match.letters_wanted)
        return SuffixDepth(len(rule.strip) + changed_by_second, len(rule.strip) + seen_by_second)


def last_letters(text: str, count: int) -> str:
    """The last `count` letters of a text, or all if it has fewer."""
    return text[-count:] if count else ""


def without_last(text: str, count: int) -> str:
    """The text without its last `count` letters."""
    return text[:-count] if count else text


def with_suffix(word: str, rule: Affix) -> str:
    """Apply a suffix rule that fits."""
    return without_last(word, len(rule.strip)) + rule.text

"""Find the prefixes that an entry takes, and group those that its suffixes cannot tell apart."""

import functools
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from slovoform.importers.hunspell.conditions import Match
from slovoform.importers.hunspell.model import Affix, Affixes, Flags

_MAX_SUFFIXES = 2


class PrefixTraits(NamedTuple):
    """All that the suffixes of a word must know of its prefix.

    An affix grants a class by having its flag among its continuation flags.
    """

    crosses: bool
    flag: str | None
    """The prefix's flag, or None if no suffix grants it. That lets more words share states."""
    needs_grant: bool
    """Whether the entry lacks the flag, so that a suffix must grant it."""
    granted: Flags
    """The suffix classes that the prefix adds to the entry's."""
    is_circumfix: bool
    needs_affix: bool

    def allows_no_suffix(self) -> bool:
        """Tell whether the prefix and the entry make a word by themselves."""
        return not (self.needs_grant or self.is_circumfix or self.needs_affix)


class PrefixGroup(NamedTuple):
    """Prefixes that are alike for the rest of the word, and so share a trie of stems."""

    rules: tuple[Affix, ...]
    strip: str
    traits: PrefixTraits


class PrefixClass(NamedTuple):
    """A class of prefixes, as it applies to the entries that have one set of flags."""

    start: Match
    is_on_entry: bool
    """Whether the entry has the class's flag. If it has not, a suffix may grant it."""
    granted: Flags
    """The suffix classes that some rule of this class adds to the entry's."""


class Prefixes:
    """The prefix classes of a dictionary."""

    def __init__(self, affixes: Affixes) -> None:
        self._affixes = affixes
        self._starts = {
            flag: Match.start(rules, is_suffix=False, full_strip=affixes.full_strip)
            for flag, rules in affixes.prefixes.items()
        }
        self._granted_by_suffix_class = {
            flag: _continuations(rules) for flag, rules in affixes.suffixes.items()
        }
        self._granted_by_any_suffix = frozenset[str]().union(
            *self._granted_by_suffix_class.values()
        )
        self._granted_by_prefix_class = {
            flag: self._suffix_flags(_continuations(rules))
            for flag, rules in affixes.prefixes.items()
        }
        # These are asked for once or more for each entry, with few distinct arguments.
        self.classes_for = functools.cache(self._find_classes)
        self.groups_in = functools.cache(self._find_groups)
        self._reachable_flags = functools.cache(self._find_reachable_flags)

    def traits_of(self, rule: Affix, is_on_entry: bool) -> PrefixTraits:
        """Describe a prefix to the suffixes."""
        return PrefixTraits(
            crosses=rule.crosses,
            flag=rule.flag if rule.flag in self._granted_by_any_suffix else None,
            needs_grant=not is_on_entry,
            granted=self._suffix_flags(rule.continuation),
            is_circumfix=self._affixes.has("CIRCUMFIX", rule.continuation),
            needs_affix=self._affixes.has("NEEDAFFIX", rule.continuation),
        )

    def _find_classes(self, flags: Flags) -> list[PrefixClass]:
        """Find the classes that an entry with these flags may take."""
        return [
            PrefixClass(self._starts[flag], flag in flags, granted - flags)
            for flag, granted in self._granted_by_prefix_class.items()
            if flag in self._reachable_flags(flags | granted)
        ]

    def _find_groups(self, match: Match, is_on_entry: bool) -> list[PrefixGroup]:
        """Group the rules that fit by their strips and traits."""
        alike = defaultdict(list)
        for rule in match.fitting:
            if not self._affixes.has("ONLYINCOMPOUND", rule.continuation):
                alike[rule.strip, self.traits_of(rule, is_on_entry)].append(rule)
        return [
            PrefixGroup(tuple(rules), strip, traits) for (strip, traits), rules in alike.items()
        ]

    def _find_reachable_flags(self, flags: Flags) -> Flags:
        """Add to these flags all that a word's suffixes may grant."""
        for _ in range(_MAX_SUFFIXES):
            granted = [self._granted_by_suffix_class.get(flag, ()) for flag in flags]
            flags = flags.union(*granted)
        return flags

    def _suffix_flags(self, flags: Flags) -> Flags:
        """Those of the flags that name a class of suffixes."""
        return flags.intersection(self._affixes.suffixes)


def _continuations(rules: Iterable[Affix]) -> Flags:
    """The flags that any of these rules grants."""
    return frozenset(flag for rule in rules for flag in rule.continuation)

"""Build the states that add up to two suffixes. Words that take the same rules share them."""

import functools
from collections.abc import Callable, Iterator
from typing import NamedTuple

from slovoform.importers.hunspell.affixes import Affix, Affixes, Flags
from slovoform.importers.hunspell.conditions import Match
from slovoform.importers.hunspell.labels import Labels
from slovoform.labels import EPSILON
from slovoform.network.trie_builder import Arc, Network

Way = tuple[float, int]
"""The least weight from a state to the end of a word, and that state."""
_SUFFIX_WEIGHT = 1.0


class Prefixed(NamedTuple):
    """All that the suffixes of a word must know of its prefix."""

    crosses: bool
    flag: str | None
    """None if no suffix grants it, so that more words share their states."""
    is_awaited: bool
    """Whether the entry lacks the flag, so that a suffix must grant it."""
    granted: Flags
    """The suffix classes that the prefix adds to the entry's."""
    is_circumfix: bool
    needs_affix: bool


class Fit(NamedTuple):
    """The rules that fit a word, for each class that has any."""

    matches: tuple[Match, ...]
    cut: int
    """How many of the word's last letters they may change."""
    ending: str
    """The last letters that they change, or that a second suffix looks at."""


class _Seconds(NamedTuple):
    """The rules that may serve as a form's second suffix."""

    matches: tuple[Match, ...]
    derive: bool
    must_cross: bool
    must_grant: str | None

    def rules(self) -> Iterator[Affix]:
        for match in self.matches:
            for rule in match.fitting:
                is_granting = self.must_grant is None or self.must_grant in rule.continuation
                crosses = rule.crosses or not self.must_cross
                if rule.derives == self.derive and crosses and is_granting:
                    yield rule


class Ending(NamedTuple):
    """A form with a first suffix, and what closes it or leads to a second."""

    written: str
    """The letters that no second suffix changes."""
    key: str
    arc: Arc
    form: str = ""
    first: Affix | None = None
    seconds: _Seconds | None = None


class Suffixes:
    """Forms with a derivational suffix have states of their own, which `derived` asks for. There
    the lemma is the word up to the end of the last such suffix.
    """

    def __init__(self, affixes: Affixes, network: Network, labels: Labels) -> None:
        self._affixes, self._network, self._labels = affixes, network, labels
        self._starts = {
            flag: Match.start(self._usable(rules), True, affixes.full_strip)
            for flag, rules in affixes.suffixes.items()
        }
        self.derive = any(rule.derives for rules in affixes.suffixes.values() for rule in rules)
        self._classes = functools.cache(self._classes_of)
        self._depths = functools.cache(self._depths_of)
        self._rule_depths = functools.cache(self._depths_of_rule)
        self._first = functools.cache(self._first_suffixes)
        self._second = functools.cache(self._second_suffixes)
        self._seconds = functools.cache(self._all_second_suffixes)
        self._after = functools.cache(self._after_first)
        self.way = functools.cache(self._way)

    def _usable(self, rules: list[Affix]) -> list[Affix]:
        return [r for r in rules if not self._affixes.has("ONLYINCOMPOUND", r.continuation)]

    def _classes_of(self, flags: Flags) -> list[Match]:
        return [self._starts[flag] for flag in sorted(flags) if flag in self._starts]

    def _matches(self, word: str, flags: Flags) -> tuple[Match, ...]:
        backward = word[::-1]
        return tuple([m for start in self._classes(flags) if (m := start.read(backward)).fitting])

    def fit(self, word: str, flags: Flags) -> Fit:
        matches, cut, reach = self._matches(word, flags), 0, 0
        for own_cut, own_reach in map(self._depths, matches):
            cut, reach = max(cut, own_cut), max(reach, own_reach)
        return Fit(matches, min(cut, len(word)), _last(word, reach))

    def _depths_of(self, match: Match) -> tuple[int, int]:
        cuts, reaches = zip(*map(self._rule_depths, match.fitting), strict=True)
        return max(cuts), max(reaches)

    def _depths_of_rule(self, rule: Affix) -> tuple[int, int]:
        """How many of an entry's letters this and any second suffix may change, and look at."""
        seconds = [start.read(rule.text[::-1]) for start in self._classes(rule.continuation)]
        cut = max([0, *(match.longest_strip - len(rule.text) for match in seconds)])
        reach = max([cut, *(match.letters_wanted for match in seconds)])
        return len(rule.strip) + cut, len(rule.strip) + reach

    def _way(
        self, fit: Fit, is_bare: bool, prefix: Prefixed | None, features: str, derived: bool
    ) -> Way | None:
        """Into all the forms, from where the word's last `fit.cut` letters begin."""
        spelt, tail = self._speller(derived), _last(fit.ending, fit.cut)
        paths = [(spelt(tail) + features, self._labels.closing())] if is_bare else []
        for match in fit.matches:
            cut, reach = self._depths(match)
            if way := self._first(match, _last(fit.ending, reach), prefix, derived):
                paths.append((spelt(_less(tail, cut)) + features, (EPSILON, EPSILON, *way)))
        return self._trie(paths)

    def _speller(self, is_in_lemma: bool) -> Callable[[str], str]:
        return self._labels.copied if is_in_lemma else self._labels.inserted

    def _first_suffixes(
        self, match: Match, ending: str, prefix: Prefixed | None, derived: bool
    ) -> Way | None:
        spelt, unchanged = self._speller(derived), len(_less(ending, self._depths(match)[0]))
        endings = self.endings(match, ending, prefix, derived)
        return self._trie([(spelt(e.written[unchanged:]) + e.key, e.arc) for e in endings])

    def endings(
        self, match: Match, word: str, prefix: Prefixed | None, derived: bool
    ) -> Iterator[Ending]:
        """What the rules of one class make of a word, or of its last letters."""
        labels = self._labels
        for rule in match.fitting:
            form = _less(word, len(rule.strip)) + rule.text
            if rule.derives == derived and self._may_end(rule, prefix):
                yield Ending(form, "", labels.closing(rule, "Suffix", _SUFFIX_WEIGHT))
            if not self._classes(rule.continuation):
                continue
            seen = _last(form, self._rule_depths(rule)[1] - len(rule.strip) + len(rule.text))
            for second_derives in (False, True):
                if (rule.derives or second_derives) != derived:
                    continue
                cut, way, seconds = self._after(rule, seen, prefix, second_derives)
                if way:
                    rest = _last(form, cut) if derived and not second_derives else ""
                    key = labels.deleted(rest) + labels.of_affix(rule, "Suffix")
                    arc = EPSILON, EPSILON, way[0] + _SUFFIX_WEIGHT, way[1]
                    yield Ending(_less(form, cut), key, arc, form, rule, seconds)

    def completed(self, ending: Ending) -> Iterator[tuple[Ending, str]]:
        """Each whole word that it leads to, with the lemma that the word has if it is derived."""
        if not (ending.first and ending.seconds):
            yield ending, ending.written
            return
        key = self._labels.of_affix(ending.first, "Suffix")
        for rule in ending.seconds.rules():
            word = _less(ending.form, len(rule.strip)) + rule.text
            arc = self._labels.closing(rule, "Suffix2", 2 * _SUFFIX_WEIGHT)
            yield Ending(word, key, arc), word if rule.derives else ending.form

    def _may_end(self, rule: Affix, prefix: Prefixed | None) -> bool:
        lacks_affix = self._affixes.has("NEEDAFFIX", rule.continuation)
        return self._agrees(rule, prefix) and not (
            lacks_affix and (not prefix or prefix.needs_affix)
        )

    def _agrees(self, rule: Affix, prefix: Prefixed | None) -> bool:
        is_circumfix = self._affixes.has("CIRCUMFIX", rule.continuation)
        if not prefix:
            return not is_circumfix
        is_granted = not prefix.is_awaited or prefix.flag in rule.continuation
        return (
            prefix.crosses and rule.crosses and is_granted and is_circumfix == prefix.is_circumfix
        )

    def _after_first(
        self, rule: Affix, form: str, prefix: Prefixed | None, derive: bool
    ) -> tuple[int, Way | None, _Seconds | None]:
        """How many letters the second suffixes change, the way into them, and their rules."""
        must_grant = None
        if not self._agrees(rule, prefix):
            # As in Hunspell, a second suffix that grants the prefix answers for it alone.
            if not (prefix and prefix.crosses and prefix.flag and self._agrees(rule, None)):
                return 0, None, None
            must_grant = prefix.flag
        matches = self._matches(form, rule.continuation)
        cut = max([len(own.strip) for match in matches for own in match.fitting], default=0)
        seconds = _Seconds(matches, derive, bool(prefix), must_grant)
        return cut, self._seconds(seconds, _last(form, cut)), seconds

    def _all_second_suffixes(self, seconds: _Seconds, tail: str) -> Way | None:
        """A state for each class, since far fewer classes differ than sets of them."""
        ways = [self._second(seconds._replace(matches=(own,)), tail) for own in seconds.matches]
        return self._trie([("", (EPSILON, EPSILON, *way)) for way in ways if way])

    def _second_suffixes(self, seconds: _Seconds, tail: str) -> Way | None:
        return self._trie(
            [
                (
                    self._speller(seconds.derive)(_less(tail, len(rule.strip)) + rule.text),
                    self._labels.closing(rule, "Suffix2", _SUFFIX_WEIGHT),
                )
                for rule in seconds.rules()
            ]
        )

    def _trie(self, paths: list[tuple[str, Arc]]) -> Way | None:
        return self._network.trie(set(paths)) if paths else None


def _last(text: str, count: int) -> str:
    return text[-count:] if count else ""


def _less(text: str, count: int) -> str:
    return text[:-count] if count else text

"""Build the states that add up to two suffixes. Words that take the same rules share them.

Forms with a derivational suffix have states of their own, which the argument `derived` asks for.
The lemma of such a form is the word up to the end of its last derivational suffix.
"""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from slovoform.importers.hunspell.conditions import Match
from slovoform.importers.hunspell.labels import FIRST_SUFFIX, SECOND_SUFFIX, Labels
from slovoform.importers.hunspell.model import Affix
from slovoform.importers.hunspell.prefixes import PrefixTraits
from slovoform.importers.hunspell.suffix_rules import (
    SecondSuffixes,
    SuffixFit,
    SuffixRules,
    last_letters,
    with_suffix,
    without_last,
)
from slovoform.labels import EPSILON
from slovoform.network.trie_builder import Arc, Network

_SUFFIX_WEIGHT = 1.0
"""For each suffix, so that an entry ranks before a suffixed form of another entry."""


class SubTrie(NamedTuple):
    """A trie's first state, and the lowest weight from there to the end of a word."""

    weight: float
    state: int

    def arc_into(self, extra_weight: float = 0.0) -> Arc:
        """Make an arc that leads here and reads nothing."""
        return EPSILON, EPSILON, self.weight + extra_weight, self.state


class _SecondSuffixTrie(NamedTuple):
    """The states that add a second suffix."""

    trie: SubTrie
    changed: int
    """How many of the form's last letters they spell."""
    choice: SecondSuffixes


class Continuation(NamedTuple):
    """What is needed to spell out the words in which a second suffix follows a first."""

    form: str
    """The word with its first suffix."""
    first: Affix
    seconds: SecondSuffixes


class FormPath(NamedTuple):
    """A form, and the arc that ends it or leads to its second suffixes."""

    written: str
    """The letters that no second suffix changes."""
    key: str
    """What comes between those letters and the arc."""
    arc: Arc
    continuation: Continuation | None = None


class Suffixes:
    """Builds the tries of suffixes in a network, each only once."""

    def __init__(self, rules: SuffixRules, network: Network, labels: Labels) -> None:
        self._rules = rules
        self._network = network
        self._labels = labels
        # These caches are what makes words share their states.
        self.trie_for = functools.cache(self._build_all_forms)
        self._first_class_trie = functools.cache(self._build_first_class)
        self._trie_after = functools.cache(self._build_after_first)
        self._all_seconds_trie = functools.cache(self._build_all_seconds)
        self._second_class_trie = functools.cache(self._build_second_class)

    def paths(
        self, match: Match, word: str, prefix: PrefixTraits | None, derived: bool
    ) -> Iterator[FormPath]:
        """Give the forms that the rules of one class make of a word, or of its last letters."""
        for rule in match.fitting:
            form = with_suffix(word, rule)
            if rule.derives == derived and self._rules.may_end_word(rule, prefix):
                yield FormPath(form, "", self._labels.final_arc(rule, FIRST_SUFFIX, _SUFFIX_WEIGHT))
            if self._rules.classes_for(rule.continuation):
                yield from self._continued_paths(rule, form, prefix, derived)

    def completed(self, path: FormPath) -> Iterator[tuple[FormPath, str]]:
        """Give each whole word that a path leads to, with the lemma that it has if derived."""
        if path.continuation is None:
            yield path, path.written
            return
        form, first, seconds = path.continuation
        key = self._labels.of_affix(first, FIRST_SUFFIX)
        for rule in seconds.rules():
            word = with_suffix(form, rule)
            arc = self._labels.final_arc(rule, SECOND_SUFFIX, 2 * _SUFFIX_WEIGHT)
            lemma = word if rule.derives else form
            yield FormPath(word, key, arc), lemma

    def _continued_paths(
        self, first: Affix, form: str, prefix: PrefixTraits | None, derived: bool
    ) -> Iterator[FormPath]:
        """Give the paths that lead from a form with one suffix into its second suffixes."""
        seen_of_entry = self._rules.depth_of_rule(first).seen
        ending = last_letters(form, seen_of_entry - len(first.strip) + len(first.text))
        for second_derives in (False, True):
            if (first.derives or second_derives) != derived:
                continue
            seconds = self._trie_after(first, ending, prefix, second_derives)
            if seconds is None:
                continue
            rest_of_lemma = ""
            if derived and not second_derives:
                # The lemma ends with the first suffix, including what the second one changes.
                rest_of_lemma = last_letters(form, seconds.changed)
            key = self._labels.deleted(rest_of_lemma) + self._labels.of_affix(first, FIRST_SUFFIX)
            yield FormPath(
                written=without_last(form, seconds.changed),
                key=key,
                arc=seconds.trie.arc_into(_SUFFIX_WEIGHT),
                continuation=Continuation(form, first, seconds.choice),
            )

    def _build_all_forms(
        self,
        fit: SuffixFit,
        has_bare_form: bool,
        prefix: PrefixTraits | None,
        features: str,
        derived: bool,
    ) -> SubTrie | None:
        """Build the trie of all forms, from where a word's last `fit.changed` letters begin.

        Args:
            has_bare_form: Whether the word may also have no suffix.
            features: The key of the entry's features.
        """
        tail = last_letters(fit.ending, fit.changed)
        paths = []
        if has_bare_form:
            paths.append((self._key(tail, derived) + features, self._labels.final_arc()))
        for match in fit.matches:
            depth = self._rules.depth_of_match(match)
            ending = last_letters(fit.ending, depth.seen)
            if trie := self._first_class_trie(match, ending, prefix, derived):
                unchanged = without_last(tail, depth.changed)
                paths.append((self._key(unchanged, derived) + features, trie.arc_into()))
        return self._trie(paths)

    def _build_first_class(
        self, match: Match, ending: str, prefix: PrefixTraits | None, derived: bool
    ) -> SubTrie | None:
        """Build the trie of one class of first suffixes, from the first letter that it changes."""
        unchanged = without_last(ending, self._rules.depth_of_match(match).changed)
        paths = []
        for path in self.paths(match, ending, prefix, derived):
            letters = path.written[len(unchanged) :]
            paths.append((self._key(letters, derived) + path.key, path.arc))
        return self._trie(paths)

    def _build_after_first(
        self, first: Affix, ending: str, prefix: PrefixTraits | None, derives: bool
    ) -> _SecondSuffixTrie | None:
        """Build the trie of the second suffixes that may follow a first, if there are any."""
        choice = self._rules.second_suffixes(first, ending, prefix, derives)
        if choice is None:
            return None
        changed = choice.longest_strip()
        trie = self._all_seconds_trie(choice, last_letters(ending, changed))
        return _SecondSuffixTrie(trie, changed, choice) if trie else None

    def _build_all_seconds(self, choice: SecondSuffixes, tail: str) -> SubTrie | None:
        """Join the tries of single classes. Far fewer classes differ than sets of them do."""
        paths = []
        for match in choice.matches:
            if trie := self._second_class_trie(choice._replace(matches=(match,)), tail):
                paths.append(("", trie.arc_into()))
        return self._trie(paths)

    def _build_second_class(self, choice: SecondSuffixes, tail: str) -> SubTrie | None:
        """Build the trie of one class of second suffixes."""
        paths = []
        for rule in choice.rules():
            key = self._key(with_suffix(tail, rule), choice.derives)
            paths.append((key, self._labels.final_arc(rule, SECOND_SUFFIX, _SUFFIX_WEIGHT)))
        return self._trie(paths)

    def _key(self, letters: str, is_in_lemma: bool) -> str:
        """The key of written letters, which may be part of the lemma too."""
        return self._labels.copied(letters) if is_in_lemma else self._labels.inserted(letters)

    def _trie(self, paths: list[tuple[str, Arc]]) -> SubTrie | None:
        """Build the trie of these paths, if there are any."""
        return SubTrie(*self._network.trie(set(paths))) if paths else None

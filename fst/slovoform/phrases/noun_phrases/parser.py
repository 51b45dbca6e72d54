"""Match a grammar's patterns against the words of a phrase. It knows no shape of its own.

The parser works from the top down, and remembers what each item gave at each place. A pattern is
matched item by item: each step takes the matches of the pattern so far, and extends them.
"""

import functools
from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol

from slovoform import phrase_patterns as notation
from slovoform.features import CLEARED, Features
from slovoform.grammar.patterns import FeatureTest
from slovoform.phrases.concord import CASE, GENDER, concord_in
from slovoform.phrases.noun_phrases.matches import Concord, Follower, Kind, Match, PhraseWord
from slovoform.phrases.noun_phrases.pruning import best_of
from slovoform.phrases.noun_phrases.shapes import Item, Pattern, Shapes, Target
from slovoform.phrases.noun_phrases.word_finder import WordFinder

_MOST_STEPS = 1_000_000
"""The parser gives up after trying to join this many parts, which takes a few seconds. A
phrase of ten words takes some thousands, and only a long run of one ambiguous word takes more."""
_FIRST_PREMATCHED_PIECE = 10
"""From this piece on, a text is matched from its end backwards. Each piece that the parser recurses
over takes some dozens of calls."""
_CACHE_SIZE = 1 << 14


class _TooAmbiguousError(Exception):
    """Ends a parse that has taken _MOST_STEPS."""


class Counting(Protocol):
    """Joins a number to the noun that it governs, which takes knowing the noun's forms."""

    def __call__(self, count: PhraseWord, noun: Match, /) -> Iterable[PhraseWord]:
        """Make a word of the two for each case in which the noun has the right form."""


class PhraseParser:
    """Parses one phrase."""

    def __init__(self, shapes: Shapes, words: WordFinder, counting: Counting, length: int) -> None:
        """`length` is the number of the phrase's pieces."""
        self._shapes = shapes
        self._words = words
        self._counting = counting
        self._length = length
        self._steps = 0
        self._matches_of_name = functools.cache(self._match_name)
        self._matches_of = functools.cache(self._match_target)
        self._unchanged_matches_of = functools.cache(self._match_unchanged)

    def parses(self, name: str) -> list[Match]:
        """List the ways in which all the text is the named phrase, best first."""
        try:
            # With the end of a long text matched first, the recursion stays within Python's stack.
            for start in reversed(range(_FIRST_PREMATCHED_PIECE, self._length)):
                for recursive_name in self._shapes.recursive_names:
                    self._matches_of_name(recursive_name, start)
            found = self._matches_of_name(name, 0)
        except _TooAmbiguousError:
            return []
        return sorted([match for match in found if match.end == self._length], key=_cost_of)

    # What starts at one place. Each answer is remembered.

    def _match_target(self, target: Target, start: int) -> Sequence[Match]:
        """Match what an item names, and apply its tests."""
        if start == self._length:
            return []
        if target.name:
            found = self._matches_of_name(target.name, start)
        elif target.texts:
            found = list(map(_match_of_word, self._words.typed_as(target.texts, start)))
        else:
            found = self._match_phrase(target.choices, start)

        if target.lemmas:
            found = [
                match for match in found if match.known_head.reading.lemma.lower() in target.lemmas
            ]
        for test in target.tests:
            found = [match for match in found if _passes(match, test)]
        return found

    def _match_name(self, name: str, start: int) -> Sequence[Match]:
        """Match a phrase, or a built-in kind of word."""
        if name in notation.BUILT_IN_WORDS:
            return list(map(_match_of_word, self._words.of_kind(name, start)))
        return self._match_phrase(self._shapes.phrases.get(name, ()), start)

    def _match_phrase(self, patterns: Sequence[Pattern], start: int) -> list[Match]:
        """Match patterns that have a head of their own. A phrase has at least one word."""
        found: list[Match] = []
        for pattern in patterns:
            items = pattern.items
            if items[0].role == notation.HEAD:
                # With nothing before it, the head's matches are the pattern's so far.
                so_far = self._matches_of(items[0].target, start)
                items = items[1:]
            else:
                so_far = [Match(start)]
            if so_far:
                found += _with_options(self._after_items(so_far, items), pattern)
        return best_of([match for match in found if match.end > start])

    def _match_unchanged(self, item: Item, start: int) -> Sequence[Match]:
        """Match an item that stays as it is. Only the cheapest match of each length matters."""
        found = self._after_repeats([Match(start)], item)
        # The cheapest come last, and so replace the others.
        found.sort(key=_cost_of, reverse=True)
        return list({match.end: match for match in found}.values())

    # Extending the matches of a pattern so far

    def _after_items(self, so_far: Sequence[Match], items: Sequence[Item]) -> Sequence[Match]:
        """Extend matches by a series of items."""
        for item in items:
            if not so_far:
                break
            if item.stays:
                so_far = [
                    match.extended(part.end, part.cost, part.is_doubted)
                    for match in so_far
                    for part in self._unchanged_matches_of(item, match.end)
                ]
                self._count_steps(len(so_far))
            else:
                so_far = self._after_repeats(so_far, item)
        return so_far

    def _after_repeats(self, so_far: Sequence[Match], item: Item) -> list[Match]:
        """Extend matches by an item, as many times as its `?`, `*` or `+` allows."""
        found = list(so_far) if item.optional else []
        latest = self._after_one(so_far, item)
        if not item.repeated:
            return found + best_of(latest)
        # The shortest go on first, so that each place is gone on from only once.
        while latest:
            end = min(match.end for match in latest)
            shortest = best_of([match for match in latest if match.end == end])
            found += shortest
            latest += self._after_one(shortest, item)
            latest = [match for match in latest if match.end > end]
        return found

    def _after_one(self, so_far: Sequence[Match], item: Item) -> list[Match]:
        """Extend matches by one occurrence of an item."""
        found: list[Match] = []
        if item.target.choices and not item.role:
            # Plain brackets are a part of the pattern around them, and share its head.
            for pattern in item.target.choices:
                found += _with_options(self._after_items(so_far, pattern.items), pattern)
            return found
        for before in so_far:
            parts = self._matches_of(item.target, before.end)
            if parts:
                self._count_steps(len(parts))
                found += self._joined(before, parts, item.role)
        return found

    def _count_steps(self, count: int) -> None:
        self._steps += count
        if self._steps > _MOST_STEPS:
            raise _TooAmbiguousError

    def _joined(self, before: Match, parts: Sequence[Match], role: str) -> Iterator[Match]:
        """Add each of the parts to a match in a role, if they agree."""
        for part in parts:
            if not role:
                yield before.extended(part.end, part.cost, part.is_doubted)
            elif role == notation.COUNTING:
                yield before._replace(
                    end=part.end, cost=before.cost + part.cost, waiting_count=part.head
                )
            elif role != notation.HEAD:
                concord = _unified(
                    before.concord, part.concord, self._shapes.concords.get(role, ())
                )
                if concord is not None:
                    yield before.with_follower(Follower(role, part), concord)
            else:
                for head in self._as_head(before, part):
                    concord = _unified(before.concord, head.concord, None)
                    if concord is not None:
                        yield before.with_head(head, concord)

    def _as_head(self, before: Match, noun: Match) -> list[Match]:
        """List the heads that a noun may be: itself, or one with a number that waits for it."""
        if before.waiting_count is None:
            return [noun]
        words = self._counting(before.waiting_count, noun)
        return [
            _match_of_word(word).extended(noun.end, noun.cost, noun.is_doubted) for word in words
        ]


def _match_of_word(word: PhraseWord) -> Match:
    concord = _concord_of(word.reading.features)
    gender = word.tag[GENDER] if word.kind is Kind.NAME else ""
    changing = frozenset([(word.span.start, gender)])
    return Match(word.span.stop, word.cost, head=word, concord=concord, changing=changing)


def _with_options(matches: Sequence[Match], pattern: Pattern) -> Sequence[Match]:
    """Apply a pattern's `weight`, `doubted`, `keeps` and `prefers` to its matches."""
    if pattern.weight or pattern.is_doubted:
        matches = [
            match.extended(match.end, pattern.weight, pattern.is_doubted) for match in matches
        ]
    if pattern.kept:
        matches = [match._replace(kept=match.kept | pattern.kept) for match in matches]
    if pattern.preferred:
        matches = [match._replace(preferred=pattern.preferred) for match in matches]
    return matches


@functools.lru_cache(_CACHE_SIZE)
def _concord_of(features: Features) -> Concord:
    return frozenset(concord_in(features).items())


@functools.lru_cache(_CACHE_SIZE)
def _unified(concord: Concord, added: Concord, names: Sequence[str] | None) -> Concord | None:
    """Add the named values, or all, to a concord. Give None if one contradicts it."""
    unified = concord | {(name, value) for name, value in added if names is None or name in names}
    has_two_values_for_a_name = len(dict(unified)) < len(unified)
    return None if has_two_values_for_a_name else unified


def _passes(match: Match, test: FeatureTest) -> bool:
    """Run a test on the head of a match. Where that does not show a feature, its followers may."""
    head = match.known_head
    value = head.tag.get(test.name) or match.features.get(test.name)
    if value is None:
        is_in_any_case = test.name == CASE and head.kind is Kind.FIXED
        if test.name == notation.TYPED or (is_in_any_case and CLEARED not in test.values):
            return True
    return ((value or CLEARED) in test.values) != test.negated


def _cost_of(match: Match) -> float:
    return match.cost

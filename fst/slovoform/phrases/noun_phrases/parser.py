"""Match a grammar's patterns against the words of a phrase. It knows no shape of its own.

The parser works from the top down, and remembers what each item gave at each place. A pattern is
matched item by item: each step takes the matches of the pattern so far, and extends them.
"""

import functools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Protocol

from slovoform import phrase_patterns as notation
from slovoform.features import CLEARED, Features
from slovoform.phrase_patterns import PhraseItem, PhrasePattern, PhraseTest
from slovoform.phrases.concord import CASE, concord_with
from slovoform.phrases.noun_phrases import penalties
from slovoform.phrases.noun_phrases.matches import Follower, Kind, Match, PhraseWord
from slovoform.phrases.noun_phrases.word_finder import WordFinder

_MOST_RIVALS = 3
"""Of matches that differ only in which words follow the head, this many are kept. In a long list
of nouns they would otherwise double with each."""
_CACHE_SIZE = 1 << 14


class Counting(Protocol):
    """Joins a number to the noun that it governs, which takes knowing the noun's forms."""

    def __call__(self, count: PhraseWord, noun: Match, /) -> Iterable[PhraseWord]:
        """Make a word of the two for each case in which the noun has the right form."""


class PhraseParser:
    """Parses one phrase."""

    def __init__(
        self,
        patterns: Mapping[str, Sequence[PhrasePattern]],
        concords: Mapping[str, Sequence[str]],
        words: WordFinder,
        counting: Counting,
        length: int,
    ) -> None:
        """`length` is the number of the phrase's pieces."""
        self._patterns = patterns
        self._concords = {role: tuple(names) for role, names in concords.items()}
        self._words = words
        self._counting = counting
        self._length = length
        self._matches_of_name = functools.cache(self._match_name)
        self._matches_of_item: dict[tuple[int, int], Sequence[Match]] = {}

    def parses(self, name: str) -> list[Match]:
        """List the ways in which all the text is the named phrase, best first."""
        found = [match for match in self._matches_of_name(name, 0) if match.end == self._length]
        return sorted(found, key=_cost_of)

    def _match_name(self, name: str, start: int) -> Sequence[Match]:
        """Match a phrase, or a built-in kind of word."""
        if name in notation.BUILT_IN_WORDS:
            return list(map(_match_of_word, self._words.of_kind(name, start)))
        return self._match_phrase(self._patterns.get(name, ()), start)

    def _match_phrase(self, patterns: Sequence[PhrasePattern], start: int) -> list[Match]:
        """Match patterns that have a head of their own. A phrase has at least one word."""
        found = self._after_choices([Match(start)], patterns)
        return [match for match in found if match.end > start]

    def _after_choices(self, so_far: list[Match], patterns: Sequence[PhrasePattern]) -> list[Match]:
        """Extend matches by any one of the patterns."""
        found = []
        for pattern in patterns:
            extended = so_far
            for item in pattern["items"]:
                extended = self._after_item(extended, item)
                if not extended:
                    break
            found += [_with_options(match, pattern) for match in extended]
        return _best(found)

    def _after_item(self, so_far: list[Match], item: PhraseItem) -> list[Match]:
        """Extend matches by an item, as many times as its `?`, `*` or `+` allows."""
        latest = self._after_one(so_far, item)
        found = latest
        if "optional" in item:
            found = so_far + latest
        if "repeated" in item:
            # Each round takes a word at least, unless the item can match none. That gains nothing.
            for _ in range(self._length):
                if not latest:
                    break
                latest = self._after_one(latest, item)
                found = found + latest
        return _best(found) if found is not latest else found

    def _after_one(self, so_far: list[Match], item: PhraseItem) -> list[Match]:
        """Extend matches by one occurrence of an item."""
        role = item.get("role")
        if role is None and "choices" in item:
            return self._after_choices(so_far, item["choices"])
        found: list[Match] = []
        for before in so_far:
            if before.end < self._length:
                for part in self._parts(item, before.end):
                    found += self._joined(before, part, role)
        return _best(found)

    def _parts(self, item: PhraseItem, start: int) -> Sequence[Match]:
        """Match an item by itself, and apply its tests."""
        key = id(item), start
        if key not in self._matches_of_item:
            if "name" in item:
                found = self._matches_of_name(item["name"], start)
            elif "text" in item:
                found = list(map(_match_of_word, self._words.typed_as(item["text"], start)))
            else:
                found = self._match_phrase(item["choices"], start)
            if "tests" in item or "lemmas" in item:
                found = [match for match in found if _passes(match, item)]
            if "role" not in item:
                found = _cheapest_of_each_end(found)
            self._matches_of_item[key] = found
        return self._matches_of_item[key]

    def _joined(self, before: Match, part: Match, role: str | None) -> Iterator[Match]:
        """Add a part to a match in its role. That gives nothing if they do not agree."""
        joined = before._replace(end=part.end, cost=before.cost + part.cost)
        if role is None:
            yield joined
        elif role == notation.COUNTING:
            yield joined._replace(count=part.head)
        elif role != notation.HEAD:
            shared = self._concords.get(role, ())
            concord = _unified(before.concord, part.concord, shared)
            if concord is not None:
                yield joined._replace(
                    concord=concord,
                    followers=(*before.followers, Follower(role, part)),
                    changing=before.changing | part.changing,
                    kept=before.kept | part.kept,
                )
        elif before.count is None:
            yield from _headed(joined, part)
        else:
            for word in self._counting(before.count, part):
                yield from _headed(joined._replace(count=None), _match_of_word(word))


def _headed(match: Match, part: Match) -> Iterator[Match]:
    """Make a part the head of a match, if it agrees with the followers before it."""
    concord = _unified(match.concord, part.concord, None)
    if concord is not None:
        yield Match(
            end=match.end,
            cost=match.cost,
            head=part.head,
            concord=concord,
            followers=match.followers + part.followers,
            changing=match.changing | part.changing,
            kept=match.kept | part.kept,
            preferred=part.preferred,
        )


def _match_of_word(word: PhraseWord) -> Match:
    concord = concord_with(word.reading)
    return Match(word.span.stop, word.cost, word, concord, changing=1 << word.span.start)


def _with_options(match: Match, pattern: PhrasePattern) -> Match:
    """Apply a pattern's `weight`, `keeps` and `prefers` to its match."""
    if "weight" in pattern:
        match = match._replace(cost=match.cost + pattern["weight"])
    if "keeps" in pattern:
        match = match._replace(kept=match.kept.union(pattern["keeps"]))
    if "prefers" in pattern:
        match = match._replace(preferred=Features(match.preferred | pattern["prefers"]))
    return match


@functools.lru_cache(_CACHE_SIZE)
def _unified(concord: Features, added: Features, names: Sequence[str] | None) -> Features | None:
    """Add the named values, or all, to a concord. Give None if one contradicts it."""
    unified = dict(concord)
    for name, value in added.items():
        if (names is None or name in names) and unified.setdefault(name, value) != value:
            return None
    return Features(unified)


def _passes(match: Match, item: PhraseItem) -> bool:
    """Tell whether the head of a match has one of an item's lemmas, and passes its tests."""
    if "lemmas" in item and match.main.reading.lemma.lower() not in item["lemmas"]:
        return False
    return all(_holds(test, match) for test in item.get("tests", ()))


def _holds(test: PhraseTest, match: Match) -> bool:
    """Run one test. Where the head does not show a feature, its followers may."""
    name = test["name"]
    value = match.main.tag.get(name) or match.concord.get(name)
    if value is None:
        is_in_any_case = name == CASE and match.main.kind is Kind.FIXED
        if name == notation.TYPED or (is_in_any_case and CLEARED not in test["values"]):
            return True
    return ((value or CLEARED) in test["values"]) != test["negated"]


def _cheapest_of_each_end(matches: Iterable[Match]) -> list[Match]:
    """Keep one match of each length. That is all there is to know of words that stay as they are."""
    cheapest: dict[int, Match] = {}
    for match in sorted(matches, key=_cost_of):
        cheapest.setdefault(match.end, match)
    return list(cheapest.values())


def _best(matches: list[Match]) -> list[Match]:
    """Drop each match that could not lead to a different result, or to a good one.

    Matches are rivals if nothing that comes later can tell them apart.
    """
    if len(matches) < 2:
        return matches
    rivals: dict[object, list[Match]] = defaultdict(list)
    # Of two that cost the same, the one whose pattern says more comes first.
    for match in sorted(matches, key=lambda match: (match.cost, not match.preferred)):
        kept = rivals[match.end, match.head, match.concord, match.count]
        if kept and match.cost > kept[0].cost + penalties.BEAM:
            continue
        if len(kept) < _MOST_RIVALS and all(match.changing != other.changing for other in kept):
            kept.append(match)
    return [match for kept in rivals.values() for match in kept]


def _cost_of(match: Match) -> float:
    return match.cost

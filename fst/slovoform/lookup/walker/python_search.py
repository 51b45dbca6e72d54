"""Search for a word's paths in Python, as search.c, analysis.c and generation.c in native/ do.

Unlike those, it uses no lookahead and no bound on weights. They save time, and change no result.
"""

import functools
import math
from collections.abc import Iterator
from typing import NamedTuple

from slovoform.archive.image import NO_STATE, Arc, Image
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind
from slovoform.lookup.walker import flag_diacritics
from slovoform.lookup.walker.python_folding import FoldedWord
from slovoform.lookup.walker.python_results import PathResult, ResultMaker, to_ticks
from slovoform.lookup.walker.tables import (
    ARCS_PER_STEP,
    BASE_ONLY,
    EVERY_TIER,
    MAX_PATH,
    MAX_RESULTS,
    MAX_STEPS,
    NO_BASE,
    SYMBOL_BOUND_SHIFT,
    TIER_BITS,
    WHOLE_WORD,
    Casing,
    Tier,
    WalkerTables,
)

# The walk compares with these, as plain numbers are quicker to get at.
_TAG = int(Kind.TAG)
_MORPHEME = int(Kind.MORPHEME)
_SOURCE = int(Kind.SOURCE)
_TAIL = int(Kind.TAIL)
_FEATURE = int(Kind.FEATURE)
_ONEWAY = int(Kind.ONEWAY)
_KINDS_OF_LEMMA = frozenset([int(Kind.OWN), _TAIL])
_KINDS_OF_BASE = frozenset([int(Kind.BASE)])

_CACHED_STATES = 1 << 15
"""How many decoded states are kept for each direction. It bounds the memory that they take."""


class _IndexedState(NamedTuple):
    """A state whose arcs are indexed by what they read in one direction."""

    final: float
    epsilon_arcs: list[Arc]
    """Those that read no letter. In generation they may read the text of a symbol."""
    arcs_by_letter: dict[int, list[Arc]]
    steps: int
    """What a visit to it counts against MAX_STEPS."""


def _index_state(image: Image, generating: bool, offset: int) -> _IndexedState:
    """Decode a state, and index its arcs by the upper side if `generating`, else by the lower."""
    final, arcs = image.state(offset)
    epsilon_arcs = []
    arcs_by_letter: dict[int, list[Arc]] = {}
    for arc in arcs:
        label = arc.upper if generating else arc.lower
        if EPSILON < label < FIRST_SYMBOL:
            arcs_by_letter.setdefault(label, []).append(arc)
        else:
            epsilon_arcs.append(arc)
    return _IndexedState(final, epsilon_arcs, arcs_by_letter, 1 + len(arcs) // ARCS_PER_STEP)


class DirectedImage:
    """An image as analysis or generation reads it. Recent states are kept decoded."""

    def __init__(self, image: Image, generating: bool) -> None:
        self.generating = generating
        self.start = image.header.start
        index_state = functools.partial(_index_state, image, generating)
        self.state_at = functools.lru_cache(_CACHED_STATES)(index_state)


class PathSearch:
    """The search for one word. `Walker` explains `allowed` and `flags`."""

    def __init__(
        self,
        tables: WalkerTables,
        image: DirectedImage,
        word: FoldedWord,
        allowed: bytes | None,
        flags: int,
    ) -> None:
        self._tables = tables
        self._image = image
        self._generating = image.generating
        self._word = word
        self._allowed = allowed
        self._flags = flags
        self._results: list[PathResult] = []
        self._steps = 0
        self._is_known = False
        """Whether a tag was reached, even if the request does not allow it."""
        self._is_probing = False
        """Whether the current tier is walked only to learn whether it knows the word."""
        self._by_base = False
        """Whether the current walk reads the input as a base, and not as a lemma."""
        self._input_kinds = _KINDS_OF_LEMMA
        """The kinds of symbols whose text the current walk of generation reads from the input."""
        self._is_loose = False
        """Whether the current walk lets letters stand for their alternates."""

    def run(self) -> list[PathResult]:
        """Search tier by tier, and give the result of every path, unsorted."""
        for number, tier in enumerate(self._tables.tiers):
            if self._ends_before(number, tier):
                break
            self._search_tier(number, tier)
        return self._results

    def _ends_before(self, number: int, tier: Tier) -> bool:
        """Tell whether the search ends before this tier."""
        # A word of several parts gets no fallback here, as the caller reads it part by part.
        if number > 0 and self._word.has_joiner and not self._flags & WHOLE_WORD:
            return True
        return self._is_known and not self._flags & EVERY_TIER and not tier.annotates

    def _search_tier(self, number: int, tier: Tier) -> None:
        """Walk a tier, unless it can add nothing."""
        self._is_probing = not self._flags & (1 << number)
        if self._is_probing and not self._must_probe(number, tier):
            return
        may_be_loose = tier.is_loose and any(self._word.alternates)
        if tier.is_loose_retry and not may_be_loose:
            return
        # An annotating tier belongs to the one before it, and so inherits what that one knows.
        if not tier.annotates:
            self._is_known = False
        if self._generating:
            self._generate_in_tier(number, tier, may_be_loose)
        else:
            self._analyze_in_tier(number, tier, may_be_loose)

    def _must_probe(self, number: int, tier: Tier) -> bool:
        """Tell whether a tier that was not asked for must be walked, as it may block another."""
        if not tier.blocks_later_tiers or self._generating or self._flags & EVERY_TIER:
            return False
        later_tiers = (self._flags & TIER_BITS) >> number
        return later_tiers != 0

    def _analyze_in_tier(self, number: int, tier: Tier, may_be_loose: bool) -> None:
        """Add the readings that a tier has."""
        self._collect(number, by_base=False, is_loose=may_be_loose)
        # A word with a capital may be a name that this tier lacks, so the search goes on.
        if self._word.casing == Casing.TITLE and to_ticks(tier.name_cost):
            self._is_known = False

    def _generate_in_tier(self, number: int, tier: Tier, may_be_loose: bool) -> None:
        """Add the forms that a tier has. A lemma is matched loosely only if it is else unknown."""
        self._generate_with(number, tier, is_loose=False)
        if may_be_loose and not self._is_known:
            self._generate_with(number, tier, is_loose=True)

    def _generate_with(self, number: int, tier: Tier, is_loose: bool) -> None:
        """Walk a tier with the input as a lemma, as a base, or as each in turn."""
        if self._flags & BASE_ONLY:
            self._collect(number, by_base=True, is_loose=is_loose)
            return
        self._collect(number, by_base=False, is_loose=is_loose)
        skips_bases = number == 0 and self._flags & NO_BASE
        if tier.by_base and not skips_bases:
            self._collect(number, by_base=True, is_loose=is_loose)

    def _collect(self, number: int, by_base: bool, is_loose: bool) -> None:
        """Walk a tier once, and add the result of each path."""
        self._by_base = by_base
        self._input_kinds = _KINDS_OF_BASE if by_base else _KINDS_OF_LEMMA
        self._is_loose = is_loose
        maker = ResultMaker(self._tables, self._generating, self._word.casing, number, by_base)
        for path, final_weight in self._paths(self._tables.tiers[number].gate):
            self._results.append(maker.result_of(path, final_weight))
            self._steps += len(path) // ARCS_PER_STEP
            if len(self._results) > MAX_RESULTS:
                self._tables.fail(False)

    def _path_into(self, gate: int) -> list[Arc] | None:
        """Find the path from the start state into a tier, or None if the image lacks the tier."""
        if self._image.start == NO_STATE:
            return None
        if gate == EPSILON:
            return []
        for arc in self._image.state_at(self._image.start).epsilon_arcs:
            if arc.upper == gate:
                return [arc]
        return None

    def _paths(self, gate: int) -> Iterator[tuple[list[Arc], float]]:
        """Yield each path of a tier that reads the word, with its final weight, depth first.

        The list is used again for the next path. This is the hottest loop, so it works on locals,
        and its stack holds plain tuples.
        """
        path = self._path_into(gate)
        if path is None:
            return
        state_at = self._image.state_at
        letters = self._word.letters
        is_guarded = self._tables.is_cyclic or bool(self._tables.flag_diacritics)
        offset = path[-1].target if path else self._image.start
        read = 0
        has_base = False
        # Each arc waits with its depth on the path, and with `read` and `has_base` past it.
        stack: list[tuple[Arc, int, int, bool]] = []
        while True:
            final_weight, epsilon_arcs, arcs_by_letter, steps = state_at(offset)
            depth = len(path)
            if read == len(letters) and final_weight < math.inf:
                yield path, final_weight
            self._steps += steps

            for arc in epsilon_arcs:
                progress = self._read_symbol(arc.upper, read, has_base)
                if progress and (not is_guarded or self._guards_admit(path, arc)):
                    read_after, has_base_after = progress
                    stack.append((arc, depth, read_after, has_base_after))
            if read < len(letters):
                arcs = arcs_by_letter.get(letters[read], [])
                if self._is_loose:
                    arcs = arcs + arcs_by_letter.get(self._word.alternates[read], [])
                for arc in arcs:
                    if not is_guarded or self._guards_admit(path, arc):
                        stack.append((arc, depth, read + 1, has_base))

            if not stack:
                return
            arc, depth, read, has_base = stack.pop()
            if self._steps > MAX_STEPS or len(stack) > MAX_STEPS or depth >= MAX_PATH:
                self._tables.fail(False)
            path[depth:] = [arc]
            offset = arc.target

    def _read_symbol(self, upper: int, read: int, has_base: bool) -> tuple[int, bool] | None:
        """Try an arc that reads no letter by itself.

        Args:
            upper: The arc's upper label.
            read: How many letters of the input the path has read.
            has_base: Whether a BASE symbol has read some of them.

        Returns:
            `read` and `has_base` past the arc, or None if it cannot be taken.
        """
        if upper < FIRST_SYMBOL:
            return read, has_base
        symbol = upper - FIRST_SYMBOL
        kind = self._tables.kinds[symbol]
        if kind == _TAG:
            is_complete = read == len(self._word.letters) and has_base == self._by_base
            is_open = is_complete and self._reach_tag(symbol)
        elif not self._generating:
            is_open = kind != _SOURCE
        elif kind == _FEATURE:
            is_open = self._is_allowed(symbol)
        elif kind in self._input_kinds:
            text = self._tables.texts[symbol]
            if not self._input_continues_with(text, read):
                return None
            return read + len(text), self._by_base
        elif kind == _TAIL:
            # A base comes before the lemma's tail, so a path that has none by now will get none.
            is_open = has_base
        else:
            is_open = kind not in (_SOURCE, _ONEWAY)
        return (read, has_base) if is_open else None

    def _is_allowed(self, symbol: int) -> bool:
        """Tell whether the request allows this tag or feature."""
        return self._allowed is None or bool(self._allowed[symbol])

    def _reach_tag(self, tag: int) -> bool:
        """Note that the tier knows the word, and tell whether a result with this tag is wanted."""
        self._is_known = True
        return not self._is_probing and self._is_allowed(tag)

    def _input_continues_with(self, text: str, read: int) -> bool:
        """Tell whether the input goes on with a symbol's text, after `read` letters."""
        word = self._word
        if len(text) > len(word.letters) - read:
            return False
        for place, code in enumerate(map(ord, text), read):
            if code == word.letters[place]:
                continue
            alternate = word.alternates[place]
            if not (self._is_loose and alternate and code == alternate):
                return False
        return True

    def _guards_admit(self, path: list[Arc], arc: Arc) -> bool:
        """Tell whether cycles and flag diacritics let the path go on by this arc."""
        tables = self._tables
        if tables.is_cyclic and not self._generating and _repeats_arc(path, arc):
            return False
        if arc.upper < FIRST_SYMBOL:
            return True
        uppers = [taken.upper for taken in (*path, arc)]
        symbols = [upper - FIRST_SYMBOL for upper in uppers if upper >= FIRST_SYMBOL]
        if tables.is_cyclic and self._generating and self._exceeds_symbol_bound(symbols):
            return False
        flags = filter(None, map(tables.flag_diacritics.get, symbols))
        return flag_diacritics.allow(flags)

    def _exceeds_symbol_bound(self, symbols: list[int]) -> bool:
        """Tell whether these symbols have more morphemes and features than the request allows."""
        bound = self._flags >> SYMBOL_BOUND_SHIFT
        if not bound:
            return False
        kinds = [self._tables.kinds[symbol] for symbol in symbols]
        return kinds.count(_MORPHEME) + kinds.count(_FEATURE) > bound


def _repeats_arc(path: list[Arc], arc: Arc) -> bool:
    """Tell whether the path has taken this arc since it last read a letter of the written word."""
    if arc.lower != EPSILON:
        return False
    for taken in reversed(path):
        if taken.lower != EPSILON:
            break
        if taken.upper == arc.upper and taken.target == arc.target:
            return True
    return False

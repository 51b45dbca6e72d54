"""Turn a whole path into a result in Python, as native/spelling.h and native/results.c do."""

import math
from typing import NamedTuple

from slovoform.archive.image import Arc
from slovoform.labels import FIRST_SYMBOL, Kind
from slovoform.lookup.walker.python_folding import recased
from slovoform.lookup.walker.tables import (
    CASING,
    MARKED,
    MAX_WEIGHT,
    TICKS_PER_UNIT,
    Casing,
    WalkerTables,
)

FOUND_BY_BASE = -math.inf
"""The beam weight of a form that was found by its base. No beam cuts it off."""

# The loop over a path's arcs compares with these, as plain numbers are quicker to get at.
_TAG = int(Kind.TAG)
_MORPHEME = int(Kind.MORPHEME)
_BASE = int(Kind.BASE)
_OWN = int(Kind.OWN)
_TAIL = int(Kind.TAIL)
_FEATURE = int(Kind.FEATURE)
_TAG_CASINGS = len(Casing)


class PathResult(NamedTuple):
    """A reading or a form.

    Sorted by these fields in this order, the paths to one reading lie side by side, and the first
    of them tells the most about it.
    """

    symbols: tuple[int, ...]
    """Its tag, and then any features that are spread along the path."""
    lemma: str
    text: str
    tier: int
    lacks_annotations: bool
    """Whether it has neither a base nor morphemes."""
    weight: int
    """In ticks, with the costs of letter case and style."""
    has_base: bool
    base: str
    cuts: tuple[tuple[int, int], ...]
    """For each morpheme, where it ends in the text, and its symbol."""
    beam_weight: float
    """What the beam is applied to. In generation it stops at the lemma's tail."""


class _PathSpelling:
    """What a path spells, in small letters."""

    __slots__ = (
        "base",
        "cuts",
        "features",
        "has_base",
        "lemma",
        "tag",
        "text",
        "weight",
        "weight_at_tail",
    )

    def __init__(self, tables: WalkerTables, path: list[Arc]) -> None:
        self.tag: int | None = None
        self.features: list[int] = []
        self.cuts: list[tuple[int, int]] = []
        self.has_base = False
        self.weight_at_tail: float | None = None
        # This is the hottest loop of generation, so it is one function that works on locals.
        text = ""
        lemma = ""
        base = ""
        weight = 0.0
        for upper, lower, arc_weight, _ in path:
            weight += arc_weight
            if lower:
                text += chr(lower)
            if upper < FIRST_SYMBOL:
                if upper:
                    lemma += chr(upper)
                    base += chr(upper)
                continue
            symbol = upper - FIRST_SYMBOL
            kind = tables.kinds[symbol]
            if kind == _TAG:
                self.tag = symbol
            elif kind == _MORPHEME:
                self.cuts.append((len(text), symbol))
            elif kind == _FEATURE:
                self.features.append(symbol)
            elif kind == _BASE:
                base += tables.texts[symbol]
                self.has_base = True
            elif kind == _OWN:
                lemma += tables.texts[symbol]
            elif kind == _TAIL:
                lemma += tables.texts[symbol]
                self.weight_at_tail = weight
        self.text = text
        self.lemma = lemma
        self.base = base if self.has_base else ""
        self.weight = weight


class ResultMaker:
    """Makes the results of the paths that one walk finds.

    Args:
        typed: The letter case of the input.
        tier: The number of the tier that is walked.
        by_base: Whether generation reads the input as a base.
    """

    def __init__(
        self, tables: WalkerTables, generating: bool, typed: Casing, tier: int, by_base: bool
    ) -> None:
        self._tables = tables
        self._generating = generating
        self._typed = typed
        self._tier = tier
        self._by_base = by_base

    def result_of(self, path: list[Arc], final_weight: float) -> PathResult:
        """Spell a path, weigh it, and give it its capitals."""
        spelling = _PathSpelling(self._tables, path)
        path_weight = spelling.weight + final_weight
        # NaN fails the comparison too.
        if spelling.tag is None or not abs(path_weight) < MAX_WEIGHT:
            self._tables.fail(True)

        tag_flags = self._tables.tag_flags[spelling.tag]
        cost = self._cost_of(tag_flags)
        weight = to_ticks(path_weight) + cost
        beam_weight: float = weight
        if self._generating and spelling.weight_at_tail is not None:
            beam_weight = to_ticks(spelling.weight_at_tail) + cost
        if self._by_base:
            beam_weight = FOUND_BY_BASE

        if tag_flags & CASING or self._typed:
            self._apply_casing(spelling, tag_flags & CASING)
        symbols = (spelling.tag, *spelling.features)
        lacks_annotations = not spelling.has_base and not spelling.cuts
        return PathResult(
            symbols,
            spelling.lemma,
            spelling.text,
            self._tier,
            lacks_annotations,
            weight,
            spelling.has_base,
            spelling.base,
            tuple(spelling.cuts),
            beam_weight,
        )

    def _cost_of(self, tag_flags: int) -> int:
        """Add up the ticks for letter case, style and names."""
        tables = self._tables
        cost = to_ticks(tables.case_costs[_TAG_CASINGS * self._typed + (tag_flags & CASING)])
        if self._generating:
            if tag_flags & MARKED:
                cost += to_ticks(tables.marked_cost)
        elif self._typed == Casing.TITLE:
            cost += to_ticks(tables.tiers[self._tier].name_cost)
        return cost

    def _apply_casing(self, spelling: _PathSpelling, tag_casing: int) -> None:
        """Write a spelling in the case of its tag. A generated form also gets that of the input."""
        characters = self._tables.characters
        casing = self._typed if tag_casing == Casing.TYPED else tag_casing
        if casing != Casing.LOWER:
            is_name = tag_casing == Casing.TITLE
            spelling.text = recased(characters, spelling.text, casing, is_name)
            spelling.lemma = recased(characters, spelling.lemma, casing, is_name)
            spelling.base = recased(characters, spelling.base, casing, is_name)
        if self._generating:
            spelling.text = recased(characters, spelling.text, self._typed, is_name=False)


def to_ticks(weight: float) -> int:
    """Round a weight to ticks, with halves going up."""
    return math.floor(weight * TICKS_PER_UNIT + 0.5)

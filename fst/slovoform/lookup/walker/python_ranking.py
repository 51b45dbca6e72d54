"""Give the Python walker's results their capitals and their order, as native/results.c does."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from slovoform.lookup.walker.tables import JOINS, TICKS, Casing, Tables


class Found(NamedTuple):
    """In this order of fields, the first of several paths to a reading tells the most about it."""

    tag: tuple[int, ...]
    """Its symbol, and then those of any features that are spread along the path."""
    lemma: str
    text: str
    tier: int
    is_plain: bool
    weight: int
    has_base: bool
    base: str
    cuts: tuple[tuple[int, int], ...]
    anchor: float


def recased(tables: Tables, word: str, casing: int, is_name: bool) -> str:
    """In a name each joined part has a capital, save a short one in the middle."""
    if casing == Casing.LOWER:
        return word
    known = [tables.characters.get(ord(letter)) for letter in word]
    raised = set(range(len(word))) if casing == Casing.UPPER else {0}
    if is_name:
        joins = [at for at, entry in enumerate(known) if entry and entry.folded & JOINS]
        for before, end in zip(joins, [*joins[1:], len(word)], strict=False):
            if end - before > 3 or end == len(word):
                raised.add(before + 1)
    return "".join(
        chr(entry.capital) if at in raised and entry and entry.capital else letter
        for at, (letter, entry) in enumerate(zip(word, known, strict=True))
    )


def ranked(found: Sequence[Found], tables: Tables, generating: bool) -> list[Found]:
    tiers, best = tables.tiers, [math.inf] * len(tables.tiers)
    for item in found:
        if item.anchor > -math.inf:
            best[item.tier] = min(best[item.tier], item.anchor)

    def is_within_beam(item: Found) -> bool:
        tier = tiers[item.tier]
        if tier.details and best[item.tier - 1] < math.inf:
            return item.anchor == -math.inf
        beam = tier.generation_beam if generating else tier.analysis_beam
        return item.anchor <= best[item.tier] + beam * TICKS

    merged: dict[tuple[tuple[int, ...], str, str], Found] = {}
    for item in sorted(item for item in found if tiers[item.tier].details or is_within_beam(item)):
        first = merged.setdefault(item[:3], item)
        if first is not item and first.tier == item.tier:
            weight, anchor = min(first.weight, item.weight), min(first.anchor, item.anchor)
            merged[item[:3]] = first._replace(weight=weight, anchor=anchor)
        elif not generating and tiers[first.tier].name_cost:
            merged[item[:3]] = first._replace(weight=min(first.weight, item.weight))
        elif first.is_plain and first.tier + 1 == item.tier and tiers[item.tier].details:
            merged[item[:3]] = first._replace(
                is_plain=item.is_plain, has_base=item.has_base, base=item.base, cuts=item.cuts
            )
    return sorted(
        filter(is_within_beam, merged.values()),
        key=lambda item: (item.weight, item.lemma, item.tag, item.text),
    )

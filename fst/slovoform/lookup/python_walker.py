"""The walker in Python, for machines with no C compiler. It gives what native/ gives."""

import functools
import math
import struct
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from slovoform.archive.image import NO_STATE, Arc, Image
from slovoform.errors import LimitError
from slovoform.labels import FIRST_SYMBOL, Kind
from slovoform.lookup import walker_tables as limits
from slovoform.lookup.walker_tables import (
    CAPITAL,
    CASING,
    IGNORED,
    JOINS,
    LETTER,
    MARKED,
    Casing,
    Tables,
)
from slovoform.lookup.word_by_word import WordByWord
from slovoform.readings import Reading

TAG, MORPHEME, SOURCE, BASE, OWN, TAIL = (int(kind) for kind in Kind if kind != Kind.HEAD)
_KEPT_STATES = 1 << 15


class _State(NamedTuple):
    """A state's arcs, sorted for one direction of the walk."""

    final: float
    silent: list[Arc]
    """Those that read no letter. In generation they may read a symbol."""
    by_letter: dict[int, list[Arc]]
    size: int


def _sorted_state(image: Image, generating: bool, offset: int) -> _State:
    final, arcs = image.state(offset)
    state = _State(final, [], {}, len(arcs))
    for arc in arcs:
        label = arc.upper if generating else arc.lower
        is_letter = 0 < label < FIRST_SYMBOL
        (state.by_letter.setdefault(label, []) if is_letter else state.silent).append(arc)
    return state


class _Found(NamedTuple):
    """In this order of fields, the first of several paths to a reading tells the most about it."""

    tag: int
    lemma: str
    text: str
    tier: int
    is_plain: bool
    weight: int
    has_base: bool
    base: str
    cuts: tuple[tuple[int, int], ...]
    anchor: float


class PythonWalker(WordByWord):
    def __init__(self, tables: Tables) -> None:
        self._tables, self._tag_of = tables, functools.cache(tables.tag_of)
        # A copy, since Python would not survive reading a mapped file that was cut short.
        self._image = Image(memoryview(bytes(tables.image)))
        self._states = [
            functools.lru_cache(_KEPT_STATES)(functools.partial(_sorted_state, self._image, way))
            for way in (False, True)
        ]

    def analyze(self, word: str, allowed: bytes | None, flags: int, /) -> list[Reading]:
        found = self._look_up(word, False, allowed, flags)
        if found and flags & limits.CAPITALS_FALL_BACK and self._has_capitals(word):
            is_listed = (found[0].lemma, found[0].source) == (word, "lexicon") and word.isupper()
            return found if is_listed else []
        return found

    def _has_capitals(self, word: str) -> bool:
        in_part = 0
        for character in word:
            folded = self._tables.characters[ord(character)].folded
            if (in_part := 0 if folded & JOINS else in_part + bool(folded & CAPITAL)) > 1:
                return True
        return False

    def generate(self, lemma: str, allowed: bytes | None, flags: int, /) -> list[Reading]:
        return self._look_up(lemma, True, allowed, flags)

    def _look_up(
        self, word: str, generating: bool, allowed: bytes | None, flags: int
    ) -> list[Reading]:
        tables = self._tables
        if not isinstance(word, str) or len(word) > limits.MAX_WORD:
            return []
        if not all(ord(character) in tables.characters for character in word):
            return []
        start, states = self._image.header.start, self._states[generating]
        search = _Search(tables, start, states, generating, allowed, word)
        try:
            found = search.through_tiers(flags) if search.letters else []
        except LimitError:
            raise
        except (IndexError, ValueError, struct.error):
            tables.fail(True)
        return [
            Reading(
                item.text,
                item.lemma,
                *self._tag_of(tables.texts[item.tag]),
                item.base if item.has_base else None,
                item.weight / limits.TICKS,
                "rule" if item.cuts and not item.tier else tables.tiers[item.tier].source,
                tuple((end, tables.texts[symbol]) for end, symbol in item.cuts),
            )
            for item in (
                sorted(found) if flags & limits.UNMERGED else _ranked(found, tables, generating)
            )
        ]


class _Search:
    def __init__(
        self,
        tables: Tables,
        start: int,
        states: Callable[[int], _State],
        generating: bool,
        allowed: bytes | None,
        word: str,
    ) -> None:
        self.tables, self.start, self.states = tables, start, states
        self.generating, self.allowed = generating, allowed
        typed = [tables.characters[ord(character)] for character in word]
        typed = [character for character in typed if not character.folded & IGNORED]
        self.letters = [character.folded & LETTER for character in typed]
        self.alternates = [character.alternate for character in typed]
        self.joined = any(character.folded & JOINS for character in typed)
        capitals = [bool(character.folded & CAPITAL) for character in typed]
        self.typed = Casing.TITLE if capitals[:1] == [True] else Casing.LOWER
        if sum(capitals) > 1 and not any(character.capital for character in typed):
            self.typed = Casing.UPPER
        self.known, self.is_mute, self.steps = False, False, 0

    def through_tiers(self, flags: int) -> list[_Found]:
        found: list[_Found] = []
        for number, tier in enumerate(self.tables.tiers):
            if number and self.joined and not flags & limits.WHOLE_WORD:
                break
            if self.known and not flags & limits.EVERY_TIER and not tier.details:
                break
            self.is_mute = not flags >> number & 1
            if self.is_mute and not (tier.binding and self._binds(flags, number)):
                continue
            self.known &= tier.details
            loose = tier.loose and any(self.alternates)
            has_bases = tier.by_base and bool(number or not flags & limits.NO_BASE)
            for by_base, loosely in self._walks(loose, has_bases, flags):
                for path, final in self._paths(tier.gate, by_base, loosely):
                    found.append(self._read(path, final, number, by_base))
                    self.steps += len(path) // 16
                    if len(found) > limits.MAX_RESULTS:
                        self.tables.fail(False)
            self.known &= not self._name_cost(number)
        return found

    def _binds(self, flags: int, tier: int) -> bool:
        """Whether it matters that this tier knows the word: it would end the analysis."""
        goes_further = (flags & limits.EVERY_TIER - 1) >> tier
        return bool(goes_further) and not self.generating and not flags & limits.EVERY_TIER

    def _name_cost(self, tier: int) -> int:
        may_be_name = not self.generating and self.typed == Casing.TITLE
        return _ticks(self.tables.tiers[tier].name_cost) if may_be_name else 0

    def _walks(self, loose: bool, by_base: bool, flags: int) -> Iterator[tuple[bool, bool]]:
        """A lemma is read loosely only if it is unknown as it is written."""
        if not self.generating:
            yield False, loose
            return
        ways = [True] if flags & limits.BASE_ONLY else [False, True] if by_base else [False]
        yield from ((way, False) for way in ways)
        if loose and not self.known:
            yield from ((way, True) for way in ways)

    def _paths(self, gate: int, by_base: bool, loose: bool) -> Iterator[tuple[list[Arc], float]]:
        letters, offset, read, based, path = self.letters, self.start, 0, False, list[Arc]()
        if offset == NO_STATE:
            return
        if gate:
            if not (path := [arc for arc in self.states(offset).silent if arc.upper == gate][:1]):
                return
            offset = path[0].target
        choices: list[tuple[Arc, int, int, bool]] = []
        while True:
            state, depth = self.states(offset), len(path)
            if read == len(letters) and state.final < math.inf:
                yield path, state.final
            self.steps += 1 + state.size // 16
            for arc in state.silent:
                if after := self._after(arc.upper, read, based, by_base, loose):
                    choices.append((arc, after[0], depth, after[1]))
            if read < len(letters):
                for letter in letters[read], loose and self.alternates[read]:
                    for arc in state.by_letter.get(letter, ()):
                        choices.append((arc, read + 1, depth, based))
            if not choices:
                return
            arc, read, depth, based = choices.pop()
            if max(self.steps, len(choices)) > limits.MAX_STEPS or depth >= limits.MAX_PATH:
                self.tables.fail(False)
            path[depth:] = [arc]
            offset = arc.target

    def _after(
        self, upper: int, read: int, based: bool, by_base: bool, loose: bool
    ) -> tuple[int, bool] | None:
        """How much is read past an arc with no letter, and whether of a base. None if shut."""
        symbol = upper - FIRST_SYMBOL
        kind = self.tables.kinds[symbol] if symbol >= 0 else MORPHEME
        if kind == TAG:
            is_open = read == len(self.letters) and based == by_base and self._takes(symbol)
        elif not self.generating:
            is_open = kind != SOURCE
        elif kind == BASE if by_base else kind in (OWN, TAIL):
            text = self.tables.texts[symbol]
            return (read + len(text), by_base) if self._goes_on_with(text, read, loose) else None
        else:
            is_open = kind != SOURCE and (kind != TAIL or based)
        return (read, based) if is_open else None

    def _takes(self, tag: int) -> bool:
        self.known = True
        return not self.is_mute and (self.allowed is None or bool(self.allowed[tag]))

    def _goes_on_with(self, text: str, read: int, loose: bool) -> bool:
        return len(text) <= len(self.letters) - read and all(
            code == self.letters[at] or (loose and 0 != code == self.alternates[at])
            for at, code in enumerate(map(ord, text), read)
        )

    def _read(self, path: list[Arc], final: float, tier: int, by_base: bool) -> _Found:
        tables = self.tables
        text = lemma = base = ""
        tag, has_base, cuts, weight, at_tail = -1, False, [], 0.0, None
        for upper, lower, own_weight, _ in path:
            text, weight = text + chr(lower) if lower else text, weight + own_weight
            if upper < FIRST_SYMBOL:
                lemma, base = (lemma + chr(upper), base + chr(upper)) if upper else (lemma, base)
                continue
            kind, piece = tables.kinds[upper - FIRST_SYMBOL], tables.texts[upper - FIRST_SYMBOL]
            if kind == TAG:
                tag = upper - FIRST_SYMBOL
            elif kind == MORPHEME:
                cuts.append((len(text), upper - FIRST_SYMBOL))
            elif kind == BASE:
                base, has_base = base + piece, True
            elif kind in (OWN, TAIL):
                lemma, at_tail = lemma + piece, weight if kind == TAIL else at_tail
        if tag < 0 or not abs(weight + final) < 1e12:
            tables.fail(True)
        own = tables.manners[tag] & CASING
        cost = _ticks(tables.case_costs[4 * self.typed + own]) + self._name_cost(tier)
        if self.generating and tables.manners[tag] & MARKED:
            cost += _ticks(tables.marked_cost)
        total = _ticks(weight + final) + cost
        anchor = _ticks(at_tail) + cost if self.generating and at_tail is not None else total
        if casing := self.typed if own == Casing.TYPED else own:
            text, lemma, base = (
                recased(tables, word, casing, own == Casing.TITLE) for word in (text, lemma, base)
            )
        return _Found(
            tag,
            lemma,
            recased(tables, text, self.typed, False) if self.generating else text,
            tier,
            not has_base and not cuts,
            total,
            has_base,
            base if has_base else "",
            tuple(cuts),
            -math.inf if by_base else anchor,
        )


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


def _ticks(weight: float) -> int:
    return math.floor(weight * limits.TICKS + 0.5)


def _ranked(found: Sequence[_Found], tables: Tables, generating: bool) -> list[_Found]:
    tiers, best = tables.tiers, [math.inf] * len(tables.tiers)
    for item in found:
        if item.anchor > -math.inf:
            best[item.tier] = min(best[item.tier], item.anchor)

    def is_within_beam(item: _Found) -> bool:
        tier = tiers[item.tier]
        if tier.details and best[item.tier - 1] < math.inf:
            return item.anchor == -math.inf
        beam = tier.generation_beam if generating else tier.analysis_beam
        return item.anchor <= best[item.tier] + beam * limits.TICKS

    merged: dict[tuple[int, str, str], _Found] = {}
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

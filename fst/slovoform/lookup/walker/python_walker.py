"""The walker in Python, for machines with no C compiler. It gives what native/ gives."""

import array
import functools
import itertools
import math
import struct
from collections.abc import Callable, Iterator
from typing import NamedTuple

from slovoform.archive.image import NO_STATE, Arc, Image
from slovoform.errors import LimitError
from slovoform.labels import FIRST_SYMBOL, Kind
from slovoform.lookup.walker import flag_diacritics
from slovoform.lookup.walker import tables as limits
from slovoform.lookup.walker.python_ranking import Found, ranked, recased
from slovoform.lookup.walker.tables import (
    CAPITAL,
    CASING,
    IGNORED,
    JOINS,
    LETTER,
    MARKED,
    Casing,
    Tables,
)
from slovoform.lookup.walker.word_by_word import WordByWord
from slovoform.readings import Reading

TAG, MORPHEME, SOURCE, BASE, OWN, TAIL, _, FEATURE, FLAG = map(int, Kind)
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
        if found and flags & limits.MARKS_FALL_BACK and self._has_mark(word):
            return []
        if found and flags & limits.CAPITALS_FALL_BACK and self._has_capitals(word):
            return found if limits.is_only_an_acronym(word, found) else []
        return found

    def _has_mark(self, word: str) -> bool:
        if limits.STRESS_MARK not in word:
            return False
        return bool(self._tables.characters[ord(limits.STRESS_MARK)].folded & limits.IGNORED)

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
        found = sorted(found) if flags & limits.UNMERGED else ranked(found, tables, generating)
        readings = list(map(self._reading, found))
        if FEATURE not in tables.kinds:
            return readings
        firsts = {reading[:4]: reading for reading in reversed(readings)}
        return [reading for reading in readings if firsts[reading[:4]] is reading]

    def _reading(self, item: Found) -> Reading:
        tables, (tag, *features) = self._tables, item.tag
        if features:
            pos, joined, _ = tables.spread_tags[array.array("I", [*features, tag]).tobytes()]
        else:
            pos, joined = self._tag_of(tables.texts[tag])
        return Reading(
            item.text,
            item.lemma,
            pos,
            joined,
            item.base if item.has_base else None,
            item.weight / limits.TICKS,
            "rule" if item.cuts and not item.tier else tables.tiers[item.tier].source,
            tuple((end, tables.texts[symbol]) for end, symbol in item.cuts),
        )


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
        self.known, self.is_mute, self.steps, self.bound = False, False, 0, 0

    def through_tiers(self, flags: int) -> list[Found]:
        found: list[Found] = []
        self.bound = flags >> limits.SYMBOL_BOUND
        # A later tier whose source is the lexicon reads loosely in place of the first.
        retrying = [n for n, tier in enumerate(self.tables.tiers) if n and tier.source == "lexicon"]
        for number, tier in enumerate(self.tables.tiers):
            if number and self.joined and not flags & limits.WHOLE_WORD:
                break
            if self.known and not flags & limits.EVERY_TIER and not tier.details:
                break
            self.is_mute = not flags >> number & 1
            if self.is_mute and not (tier.binding and self._binds(flags, number)):
                continue
            loose = tier.loose and any(self.alternates) and (number > 0 or not retrying)
            if number in retrying and not loose:
                continue
            self.known &= tier.details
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
        is_guarded = self.tables.is_cyclic or self.tables.flag_diacritics
        while True:
            state, depth = self.states(offset), len(path)
            if read == len(letters) and state.final < math.inf:
                yield path, state.final
            self.steps += 1 + state.size // 16
            for arc in state.silent:
                if after := self._after(arc.upper, read, based, by_base, loose):
                    if not is_guarded or self._admits(path, arc):
                        choices.append((arc, after[0], depth, after[1]))
            if read < len(letters):
                for letter in letters[read], loose and self.alternates[read]:
                    for arc in state.by_letter.get(letter, ()):
                        if not is_guarded or self._admits(path, arc):
                            choices.append((arc, read + 1, depth, based))
            if not choices:
                return
            arc, read, depth, based = choices.pop()
            if max(self.steps, len(choices)) > limits.MAX_STEPS or depth >= limits.MAX_PATH:
                self.tables.fail(False)
            path[depth:] = [arc]
            offset = arc.target

    def _admits(self, path: list[Arc], arc: Arc) -> bool:
        """For the arcs that are open on some paths only: flag diacritics, and those of cycles."""
        tables = self.tables
        if tables.is_cyclic and not self.generating and not arc.lower:
            silent = itertools.takewhile(lambda step: not step.lower, reversed(path))
            if any((step.upper, step.target) == (arc.upper, arc.target) for step in silent):
                return False
        if arc.upper < FIRST_SYMBOL:
            return True
        symbols = [step.upper - FIRST_SYMBOL for step in (*path, arc) if step.upper >= FIRST_SYMBOL]
        if tables.is_cyclic and self.generating and self.bound:
            if sum(tables.kinds[symbol] in (MORPHEME, FEATURE) for symbol in symbols) > self.bound:
                return False
        return flag_diacritics.allow(filter(None, map(tables.flag_diacritics.get, symbols)))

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
        elif kind == FEATURE:
            is_open = self.allowed is None or bool(self.allowed[symbol])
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

    def _read(self, path: list[Arc], final: float, tier: int, by_base: bool) -> Found:
        tables = self.tables
        text = lemma = base = ""
        tag, has_base, cuts, weight, at_tail = -1, False, [], 0.0, None
        features = []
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
            elif kind == FEATURE:
                features.append(upper - FIRST_SYMBOL)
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
        return Found(
            (tag, *features),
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


def _ticks(weight: float) -> int:
    return math.floor(weight * limits.TICKS + 0.5)

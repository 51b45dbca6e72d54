"""The walker in Python, for machines with no C compiler. It gives what native/ gives."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slovoform.archive.far import ConstFst
from slovoform.archive.labels import FIRST_SYMBOL, Kind
from slovoform.errors import LimitError
from slovoform.lookup import tables as limits
from slovoform.lookup.batches import WordByWord
from slovoform.lookup.results import Reading
from slovoform.lookup.tables import CAPITAL, CASING, IGNORED, JOINS, LETTER, MARKED, Casing, Tables

TAG, MORPHEME, SOURCE, BASE, OWN, TAIL = (int(kind) for kind in Kind if kind != Kind.HEAD)


class _Member:
    """The arrays of a const transducer, as numbers."""

    def __init__(self, fst: ConstFst, generating: bool) -> None:
        self.start = fst.start
        states, arcs = fst.states.cast("I"), fst.arcs.cast("I")
        self.finals = fst.states.cast("f")[::5]
        self.firsts, self.counts = states[1::5], states[2::5]
        self.inputs, self.targets, self.weights = arcs[::4], arcs[3::4], fst.arcs.cast("f")[2::4]
        self.uppers, self.lowers = (arcs[::4], arcs[1::4])[:: 1 if generating else -1]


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
        self._tables = tables
        self._members = _Member(tables.analyzer, False), _Member(tables.generator, True)

    def analyze(self, word: str, allowed: bytes | None, flags: int, /) -> list[Reading]:
        return self._look_up(word, False, allowed, flags)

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
        search = _Search(tables, self._members[generating], generating, allowed, word)
        try:
            found = search.through_tiers(flags) if search.letters else []
        except LimitError:
            raise
        except (IndexError, ValueError):
            tables.fail(True)
        return [
            Reading(
                item.text,
                item.lemma,
                *tables.tag_of(item.tag)[:2],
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
        self, tables: Tables, member: _Member, generating: bool, allowed: bytes | None, word: str
    ) -> None:
        self.tables, self.member = tables, member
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

    def _paths(self, gate: int, by_base: bool, loose: bool) -> Iterator[tuple[list[int], float]]:
        member, kinds, letters = self.member, self.tables.kinds, self.letters
        inputs, uppers, length = member.inputs, member.uppers, len(letters)
        state, read, based, path = member.start, 0, False, list[int]()
        if state < 0:
            return
        if gate:
            arcs = range(member.firsts[state], member.firsts[state] + member.counts[state])
            if not (path := [arc for arc in arcs if uppers[arc] == gate][:1]):
                return
            state = member.targets[path[0]]
        choices: list[tuple[int, int, int, bool]] = []
        while True:
            if read == length and member.finals[state] < math.inf:
                yield path, member.finals[state]
            arc, depth = member.firsts[state], len(path)
            end = arc + member.counts[state]
            self.steps += 1 + (end - arc) // 16
            while arc < end and not inputs[arc]:
                symbol = uppers[arc] - FIRST_SYMBOL
                kind = kinds[symbol] if symbol >= 0 else MORPHEME
                if kind != SOURCE and (kind != TAG or (read == length and self._takes(symbol))):
                    choices.append((arc, read, depth, based))
                arc += 1
            if read < length:
                for letter in letters[read], loose and self.alternates[read]:
                    at = bisect_left(inputs, letter, arc, end) if letter else end
                    while at < end and inputs[at] == letter:
                        choices.append((at, read + 1, depth, based))
                        at += 1
            while self.generating and arc < end and (symbol := inputs[end - 1] - FIRST_SYMBOL) >= 0:
                end, kind = end - 1, kinds[symbol]
                if kind == TAG:
                    if read == length and based == by_base and self._takes(symbol):
                        choices.append((end, read, depth, based))
                elif kind == BASE if by_base else kind in (OWN, TAIL):
                    text = self.tables.texts[symbol]
                    if self._goes_on_with(text, read, loose):
                        choices.append((end, read + len(text), depth, by_base))
                elif kind != SOURCE and (kind != TAIL or based):
                    choices.append((end, read, depth, based))
            if not choices:
                return
            arc, read, depth, based = choices.pop()
            if max(self.steps, len(choices)) > limits.MAX_STEPS or depth >= limits.MAX_PATH:
                self.tables.fail(False)
            path[depth:] = [arc]
            state = member.targets[arc]

    def _takes(self, tag: int) -> bool:
        self.known = True
        return not self.is_mute and (self.allowed is None or bool(self.allowed[tag]))

    def _goes_on_with(self, text: str, read: int, loose: bool) -> bool:
        return len(text) <= len(self.letters) - read and all(
            code == self.letters[at] or (loose and 0 != code == self.alternates[at])
            for at, code in enumerate(map(ord, text), read)
        )

    def _read(self, path: list[int], final: float, tier: int, by_base: bool) -> _Found:
        member, tables = self.member, self.tables
        text = lemma = base = ""
        tag, has_base, cuts, weight, at_tail = -1, False, [], 0.0, None
        for arc in path:
            upper, lower = member.uppers[arc], member.lowers[arc]
            text, weight = text + chr(lower) if lower else text, weight + member.weights[arc]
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

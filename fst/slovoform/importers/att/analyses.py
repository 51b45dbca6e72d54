"""Tell the lemma from the features in an analysis, symbol by symbol, for all paths at once."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from slovoform.errors import LimitError
from slovoform.features import CLEARED, NEXT_WORD
from slovoform.importers.att import tags as att_tags
from slovoform.importers.att.graph import MAX_STATES, Graph, unfolded
from slovoform.importers.att.text import FLAG, Machine, Pair

LEMMAS = ("first", "whole", "voikko")
VOIKKO_MARKS = ("[Xp]", "[Xj]", "[Xr]", "[Xs]", "[X]", "[Bc]", "[Bh]", "[Bm]")
REST = "Rest"
"""The feature for the text that follows the last tag."""
_MOST_MODES = 100_000
_BOUNDARIES = "+#"


class Step(NamedTuple):
    """What an arc does. Features come before the letters of the lemma."""

    written: str = ""
    lemma: str = ""
    features: tuple[str, ...] = ()
    flags: tuple[str, ...] = ()


def is_tag(symbol: str) -> bool:
    return bool(att_tags.SPELLING.fullmatch(symbol)) and not (
        FLAG.fullmatch(symbol) or symbol.startswith("@_")
    )


def _parted(pair: Pair) -> tuple[str, Step]:
    """The symbol of the analysis, and a step with the written letters and the flags."""
    flags = {side: match[1] for side in pair if (match := FLAG.fullmatch(side))}
    symbol, written = ("" if side in flags else side for side in pair)
    return symbol, Step(written, flags=tuple(flags.values()))


class _Place(NamedTuple):
    has_lemma: bool = False
    is_past_lemma: bool = False
    text: str = ""
    """The letters since the last tag, unless they are the lemma's."""
    last_tag: str = ""
    """Only if the table has a row that starts with it and goes on."""


class TagsAfterLemma:
    """For `cat<n><pl>` and `cat+N+Pl`. A tag is one symbol, or is spelt letter by letter."""

    def __init__(self, symbols: Collection[str], meanings: Mapping[str, str], whole: bool) -> None:
        self.seen = set(filter(is_tag, symbols))
        self._meanings, self._whole, self._keeps_text = meanings, whole, True
        self._leading = {
            row[:end] for row in meanings for end in range(2, len(row)) if row[end] in "<+["
        }
        kinds = {tag[0] for tag in self.seen}
        self.opening = "+" if "+" in symbols and kinds.isdisjoint("<[") else ""
        if not kinds and "<" in symbols and ">" in symbols:
            self.opening = "<"

    def read(self, machine: Machine) -> Graph[Step]:
        try:
            most = min(MAX_STATES, 3 * len(machine.arcs) + 5 * _MOST_MODES)
            return unfolded(machine, _Place(), self._step, self._end, _MOST_MODES, most)
        except LimitError:
            # A whole lexicon may follow a tag, as in compounds, and that is too many values.
            self._keeps_text = False
            return unfolded(machine, _Place(), self._step, self._end, _MOST_MODES)

    def _step(self, place: _Place, pair: Pair) -> list[tuple[_Place, Step]]:
        symbol, step = _parted(pair)
        in_tag = bool(self.opening) and place.text.startswith(self.opening)
        if not symbol:
            return [(place, step)]
        if is_tag(symbol):
            place, before = self._closed(place)
            place, own = self._past_tag(place, symbol)
            return [(place, step._replace(features=before + own))]
        if symbol == self.opening and (place.has_lemma or symbol == "<"):
            place, before = self._closed(place)
            return [(place._replace(text=symbol), step._replace(features=before))]
        if in_tag and (self.opening == "<" or symbol not in _BOUNDARIES):
            if self._keeps_text or self.opening == "<" or self._may_be_tag(place.text + symbol):
                place = place._replace(text=place.text + symbol)
                place, own = self._closed(place) if symbol == ">" else (place, ())
                return [(place, step._replace(features=own))]
            place = place._replace(text="", is_past_lemma=True)
        place, before = self._closed(place) if in_tag else (place, ())
        if self._whole or not place.is_past_lemma:
            return [(_Place(has_lemma=True), step._replace(lemma=symbol, features=before))]
        if self._keeps_text:
            return [(_Place(True, True, place.text + symbol), step._replace(features=before))]
        # An empty feature for each letter lets generation put shorter compounds first.
        return [(_Place(True, True, "#"), step._replace(features=(*before, "")))]

    def _may_be_tag(self, text: str) -> bool:
        return any(tag.startswith(text) for tag in self._meanings)

    def _end(self, place: _Place) -> Step:
        return Step(features=self._closed(place, is_last=True)[1])

    def _closed(self, place: _Place, is_last: bool = False) -> tuple[_Place, tuple[str, ...]]:
        """The features of the letters that were put by: a tag, a further word, or a remainder."""
        text, place = place.text, place._replace(text="")
        if not text:
            return place, ()
        if text[0] == self.opening and is_tag(text):
            return self._past_tag(place, text)
        value = text.lstrip(_BOUNDARIES).replace("|", "¦").strip()
        if is_last:
            return place, (f"{REST}={value}",) if value else ()
        if value or not self._keeps_text:
            return place, (f"{NEXT_WORD}|Lemma={value}" if value else NEXT_WORD,)
        return place, ()

    def _past_tag(self, place: _Place, tag: str) -> tuple[_Place, tuple[str, ...]]:
        self.seen.add(tag)
        meaning = self._meanings.get(place.last_tag + tag, self._meanings.get(tag))
        after = _Place(place.has_lemma, place.has_lemma, "", tag * (tag in self._leading))
        return after, _features(tag, meaning)


def _features(tag: str, meaning: str | None) -> tuple[str, ...]:
    return (att_tags.kept(tag),) if meaning is None else (meaning,) * bool(meaning)


class _Part(NamedTuple):
    """How far a path is in one part of a Voikko compound."""

    inside: str = ""
    """Between [Xp] and [X]: "taken" for the lemma, or "passed"."""
    base: str = ""
    """The same, for the part's last base form so far."""
    is_adjective: bool = False
    has_class: bool = False
    capital: str = ""
    """After [De]: "due" on the next letter, "given", or "withheld" if the part stays as written."""
    then: str = ""
    """What the guesses in earlier parts demand: "more" parts, or the "end"."""


class Voikko:
    """For `[Ln][Xp]kissa[X]kisso[Sall][Nm]ille`, where a base form precedes each written piece.

    The lemma is the written pieces, with the last one replaced by its base form. That holds in an
    adjective at the start of a compound too. A path must guess which base form is the last.
    As in pyvoikko, [De] gives a base form a capital, unless the table drops that tag.
    """

    def __init__(self, meanings: Mapping[str, str]) -> None:
        self._meanings = meanings

    def read(self, machine: Machine) -> Graph[Step]:
        return unfolded(machine, _Part(), self._step, self._end)

    def _step(self, part: _Part, pair: Pair) -> list[tuple[_Part, Step]]:
        symbol, step = _parted(pair)
        if symbol in ("[Xp]", "[Xj]"):
            ways = () if part.base == "taken" else ("taken", "passed")
            return [(part._replace(inside=way, base=way), step) for way in ways]
        if symbol in ("[Xr]", "[Xs]", "[X]"):
            return [(part._replace(inside="" if symbol == "[X]" else "passed"), step)]
        if symbol == "[Bc]":
            then = self._demand(part)
            return [] if then is None else [(_Part(then=then), step)]
        if not symbol or symbol in VOIKKO_MARKS:
            return [(part, step)]
        if not is_tag(symbol):
            is_shown = part.inside == "taken" or not (part.inside or part.base == "taken")
            letters = symbol * (is_shown and part.then != "end")
            if letters and part.capital == "due":
                part, letters = part._replace(capital="given"), letters.capitalize()
            return [(part, step._replace(lemma=letters))]
        own = _features(symbol, self._meanings.get(symbol))
        if symbol == "[De]" and own:
            step = step._replace(features=own)
            return [(part._replace(capital=way), step) for way in ("due", "withheld")]
        if symbol.startswith("[L"):
            if part.then == "end":
                return []
            part = part._replace(is_adjective=symbol in ("[Ll]", "[Lnl]"), has_class=True, then="")
            own = ("|".join([CLEARED, *own]),)
        return [(part, step._replace(features=own))]

    def _demand(self, part: _Part) -> str | None:
        """What must follow this part, or None if its guess was wrong."""
        if not part.has_class:
            return part.then
        if part.capital and (part.capital == "withheld") != (part.base == "passed"):
            return None
        if part.is_adjective:
            return None if part.base == "passed" else ""
        return {"taken": "end", "passed": "more", "": ""}[part.base]

    def _end(self, part: _Part) -> Step | None:
        return Step() if self._demand(part) in ("", "end") else None

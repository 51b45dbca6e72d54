"""Tell the lemma from the features in the analyses of Voikko, the Finnish analyser.

There a base form precedes each written piece, as in `[Ln][Xp]kissa[X]kisso[Sall][Nm]ille`, "to the
cats". The lemma is the written pieces, with the last one replaced by its base form. That holds in
an adjective at the start of a compound too.

A path cannot know which base form is the last. So it guesses both ways, and a wrong guess ends it.
"""

import enum
from collections.abc import Mapping
from typing import NamedTuple

from slovoform.features import CLEARED
from slovoform.importers.att.composition import composed
from slovoform.importers.att.graph import Graph
from slovoform.importers.att.steps import AnalysisStep, features_of_tag, split_pair
from slovoform.importers.att.tags import is_tag
from slovoform.importers.att.text import Machine, Pair

BASE_FORM_START = "[Xp]"
SPAN_END = "[X]"
_BASE_FORM_STARTS = (BASE_FORM_START, "[Xj]")
_OTHER_SPAN_STARTS = ("[Xr]", "[Xs]")
"""These start text that is never part of a lemma."""
_PART_BOUNDARY = "[Bc]"
MARKS = (*_BASE_FORM_STARTS, *_OTHER_SPAN_STARTS, SPAN_END, _PART_BOUNDARY, "[Bh]", "[Bm]")
"""The symbols that look like tags, but only give an analysis its structure."""

_WORD_CLASS_PREFIX = "[L"
_ADJECTIVE_CLASSES = ("[Ll]", "[Lnl]")
_CAPITAL_TAG = "[De]"
"""As in pyvoikko, it gives a base form a capital, unless the table drops the tag."""


class _SpanUse(enum.Enum):
    """Whether the text of a span goes into the lemma."""

    TAKEN = enum.auto()
    SKIPPED = enum.auto()


class _CapitalState(enum.Enum):
    """What has become of the capital that [De] asks for."""

    DUE = enum.auto()
    """The next letter of the lemma gets it."""
    GIVEN = enum.auto()
    WITHHELD = enum.auto()
    """The part stays as it is written."""


class _Sequel(enum.Enum):
    """What must follow a part, for the guesses so far to be right."""

    ANYTHING = enum.auto()
    MORE_PARTS = enum.auto()
    END = enum.auto()


class _CompoundPart(NamedTuple):
    """How far a path is in one part of a compound."""

    span: _SpanUse | None = None
    """The use of the span that the path is in, if it is in one."""
    base: _SpanUse | None = None
    """The use of the part's last base form so far."""
    is_adjective: bool = False
    has_class: bool = False
    capital: _CapitalState | None = None
    sequel: _Sequel = _Sequel.ANYTHING
    """What the earlier parts demand."""


_Move = tuple[_CompoundPart, AnalysisStep]


class Voikko:
    """Reads Voikko's analyses, given the features of each tag."""

    def __init__(self, meanings: Mapping[str, str]) -> None:
        self._meanings = meanings

    def read(self, machine: Machine) -> Graph[AnalysisStep]:
        """Turn each arc of a machine, whose input is the analysis, into steps."""
        return composed(machine, _CompoundPart(), self._step, _end)

    def _step(self, part: _CompoundPart, pair: Pair) -> list[_Move]:
        """Give the ways past an arc: two where the path guesses, and none if it guessed wrong."""
        symbol, step = split_pair(pair)
        if not symbol:
            return [(part, step)]
        if symbol in MARKS:
            return [(after, step) for after in _past_mark(part, symbol)]
        if is_tag(symbol):
            return self._past_tag(part, symbol, step)
        return [_past_letter(part, symbol, step)]

    def _past_tag(self, part: _CompoundPart, tag: str, step: AnalysisStep) -> list[_Move]:
        """Give the ways past a tag."""
        bundles = features_of_tag(tag, self._meanings.get(tag))
        if tag == _CAPITAL_TAG and bundles:
            step = step._replace(features=bundles)
            guesses = (_CapitalState.DUE, _CapitalState.WITHHELD)
            return [(part._replace(capital=guess), step) for guess in guesses]
        if tag.startswith(_WORD_CLASS_PREFIX):
            if part.sequel is _Sequel.END:
                return []
            is_adjective = tag in _ADJECTIVE_CLASSES
            part = part._replace(is_adjective=is_adjective, has_class=True, sequel=_Sequel.ANYTHING)
            # A compound has the features of its last part alone.
            bundles = ("|".join([CLEARED, *bundles]),)
        return [(part, step._replace(features=bundles))]


def _past_mark(part: _CompoundPart, mark: str) -> list[_CompoundPart]:
    """Give the contexts that a path may have after one of MARKS."""
    if mark in _BASE_FORM_STARTS:
        if part.base is _SpanUse.TAKEN:  # That one was not the last after all.
            return []
        return [part._replace(span=guess, base=guess) for guess in _SpanUse]
    if mark in _OTHER_SPAN_STARTS:
        return [part._replace(span=_SpanUse.SKIPPED)]
    if mark == SPAN_END:
        return [part._replace(span=None)]
    if mark == _PART_BOUNDARY:
        sequel = _sequel_of(part)
        return [] if sequel is None else [_CompoundPart(sequel=sequel)]
    return [part]


def _past_letter(part: _CompoundPart, letter: str, step: AnalysisStep) -> _Move:
    """Add a letter to the lemma, if it belongs there."""
    if part.span is None:
        # A written piece is in the lemma, unless its base form has replaced it.
        is_in_lemma = part.base is not _SpanUse.TAKEN
    else:
        is_in_lemma = part.span is _SpanUse.TAKEN
    if not is_in_lemma or part.sequel is _Sequel.END:
        return part, step
    if part.capital is _CapitalState.DUE:
        part = part._replace(capital=_CapitalState.GIVEN)
        letter = letter.capitalize()
    return part, step._replace(lemma=letter)


def _sequel_of(part: _CompoundPart) -> _Sequel | None:
    """What must follow a finished part, or None if a guess in it was wrong."""
    if not part.has_class:
        return part.sequel
    stays_as_written = part.base is _SpanUse.SKIPPED
    is_capital_withheld = part.capital is _CapitalState.WITHHELD
    if part.capital is not None and is_capital_withheld != stays_as_written:
        return None
    if part.is_adjective:
        return None if stays_as_written else _Sequel.ANYTHING
    if stays_as_written:
        return _Sequel.MORE_PARTS
    if part.base is _SpanUse.TAKEN:
        return _Sequel.END
    return _Sequel.ANYTHING


def _end(part: _CompoundPart) -> AnalysisStep | None:
    """Give the last step of a path, or None if it may not end here."""
    if _sequel_of(part) in (_Sequel.ANYTHING, _Sequel.END):
        return AnalysisStep()
    return None

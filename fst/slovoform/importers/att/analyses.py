"""Tell the lemma from the features in analyses such as `cat<n><pl>` and `cat+N+Pl`.

This is done symbol by symbol and for all paths at once, since a machine may have paths without end.
"""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from slovoform.errors import LimitError
from slovoform.features import NEXT_WORD
from slovoform.importers.att.composition import MAX_STATES, composed
from slovoform.importers.att.graph import Graph
from slovoform.importers.att.steps import REST, AnalysisStep, features_of_tag, split_pair
from slovoform.importers.att.tags import is_tag
from slovoform.importers.att.text import Machine, Pair

_MAX_CONTEXTS = 100_000
"""Each text after a tag is a context of its own. More than this means that a lexicon follows."""
_MAX_GROWTH = 3
_SPARE_STATES = 500_000
"""Keeping the text after tags may multiply the states by _MAX_GROWTH, and add this many more."""
_WORD_BOUNDARIES = "+#"
_TAG_OPENERS = "<+["
_DROPPED_TEXT = "#"
"""Stands for any text after a tag, when such text is not kept."""

_Bundles = tuple[str, ...]


class _AnalysisContext(NamedTuple):
    """What a path has seen of its analysis so far."""

    has_lemma: bool = False
    is_past_lemma: bool = False
    pending: str = ""
    """The characters since the last tag, unless they are the lemma's."""
    last_tag: str = ""
    """The tag before, if the table has a longer row that starts with it."""


_Move = tuple[_AnalysisContext, AnalysisStep]


class TagsAfterLemma:
    """Reads analyses in which tags follow the lemma.

    A tag is one symbol, or is spelt character by character.

    Args:
        symbols: All symbols of the analysis side.
        meanings: The features of each tag.
        whole: Whether text after a tag is part of the lemma too.
    """

    def __init__(self, symbols: Collection[str], meanings: Mapping[str, str], whole: bool) -> None:
        self.seen_tags = set(filter(is_tag, symbols))
        """The tags that are symbols. `read` adds those that are spelt out."""
        self.opener = _opener_of_spelt_tags(symbols, self.seen_tags)
        """The character that starts a tag which is spelt out, if the machine has such tags."""
        self._meanings = meanings
        self._whole = whole
        self._keeps_text = True
        self._leading_tags = _leading_tags(meanings)

    def read(self, machine: Machine) -> Graph[AnalysisStep]:
        """Turn each arc of a machine, whose input is the analysis, into steps."""
        first = _AnalysisContext()
        max_states = min(MAX_STATES, _MAX_GROWTH * len(machine.arcs) + _SPARE_STATES)
        try:
            return composed(machine, first, self._step, self._end, _MAX_CONTEXTS, max_states)
        except LimitError:
            # A whole lexicon may follow a tag, as in compounds, and that is too many values.
            self._keeps_text = False
            return composed(machine, first, self._step, self._end, _MAX_CONTEXTS)

    def _step(self, context: _AnalysisContext, pair: Pair) -> list[_Move]:
        """Give the one way past an arc."""
        symbol, step = split_pair(pair)
        if not symbol:
            return [(context, step)]
        if is_tag(symbol):
            context, earlier = self._flush(context)
            context, own = self._pass_tag(context, symbol)
            return [(context, step._replace(features=earlier + own))]
        # A plus sign before the lemma is a letter.
        if symbol == self.opener and (context.has_lemma or symbol == "<"):
            context, earlier = self._flush(context)
            return [(context._replace(pending=symbol), step._replace(features=earlier))]
        if self.opener and context.pending.startswith(self.opener):
            return [self._step_in_spelt_tag(context, symbol, step)]
        return [self._step_in_text(context, symbol, step)]

    def _step_in_spelt_tag(
        self, context: _AnalysisContext, symbol: str, step: AnalysisStep
    ) -> _Move:
        """Read a character after the opener of a tag."""
        longer = context.pending + symbol
        # No character closes a tag such as +Pl, so what follows it may be a further word.
        if self.opener == "+":
            if symbol in _WORD_BOUNDARIES:
                context, earlier = self._flush(context)
                return self._step_in_text(context, symbol, step._replace(features=earlier))
            if not self._keeps_text and not self._may_be_tag(longer):
                context = context._replace(pending="", is_past_lemma=True)
                return self._step_in_text(context, symbol, step)
        context = context._replace(pending=longer)
        if symbol == ">":
            context, own = self._flush(context)
            step = step._replace(features=own)
        return context, step

    def _step_in_text(self, context: _AnalysisContext, symbol: str, step: AnalysisStep) -> _Move:
        """Read a letter of the lemma, or of the text after a tag."""
        if self._whole or not context.is_past_lemma:
            return _AnalysisContext(has_lemma=True), step._replace(lemma=symbol)
        if self._keeps_text:
            pending = context.pending + symbol
        else:
            pending = _DROPPED_TEXT
            # An empty bundle for each letter lets generation put shorter compounds first.
            step = step._replace(features=(*step.features, ""))
        return _AnalysisContext(has_lemma=True, is_past_lemma=True, pending=pending), step

    def _may_be_tag(self, text: str) -> bool:
        """Tell whether some tag of the table starts with this text."""
        return any(tag.startswith(text) for tag in self._meanings)

    def _end(self, context: _AnalysisContext) -> AnalysisStep:
        """Give the last step of a path."""
        _, bundles = self._flush(context, is_last=True)
        return AnalysisStep(features=bundles)

    def _flush(
        self, context: _AnalysisContext, is_last: bool = False
    ) -> tuple[_AnalysisContext, _Bundles]:
        """Turn the pending characters into features: of a tag, a further word or a remainder."""
        text = context.pending
        context = context._replace(pending="")
        if not text:
            return context, ()
        if text[0] == self.opener and is_tag(text):
            return self._pass_tag(context, text)
        # A bar separates features, so a value cannot hold one.
        value = text.lstrip(_WORD_BOUNDARIES).replace("|", "¦").strip()
        if value and is_last:
            return context, (f"{REST}={value}",)
        if value:
            return context, (f"{NEXT_WORD}|Lemma={value}",)
        if not is_last and not self._keeps_text:
            return context, (NEXT_WORD,)
        return context, ()

    def _pass_tag(self, context: _AnalysisContext, tag: str) -> tuple[_AnalysisContext, _Bundles]:
        """Give the context after a tag, and the tag's features."""
        self.seen_tags.add(tag)
        meaning = self._meanings.get(context.last_tag + tag, self._meanings.get(tag))
        after = _AnalysisContext(
            has_lemma=context.has_lemma,
            is_past_lemma=context.has_lemma,
            last_tag=tag if tag in self._leading_tags else "",
        )
        return after, features_of_tag(tag, meaning)


def _opener_of_spelt_tags(symbols: Collection[str], tags: set[str]) -> str:
    """The character that starts tags which are spelt out: `<`, `+`, or none."""
    if not tags and "<" in symbols and ">" in symbols:
        return "<"
    has_bracketed_tags = any(tag.startswith(("<", "[")) for tag in tags)
    if "+" in symbols and not has_bracketed_tags:
        return "+"
    return ""


def _leading_tags(meanings: Mapping[str, str]) -> set[str]:
    """The tags that start a row of several, as `<np>` starts `<np><loc>`."""
    leading = set()
    for row in meanings:
        for end in range(2, len(row)):
            if row[end] in _TAG_OPENERS:
                leading.add(row[:end])
    return leading

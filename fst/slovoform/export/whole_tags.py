"""Give each path one tag and no flags, as the exports need, where lookup works those out late."""

import math
from collections.abc import Collection, Mapping
from typing import NamedTuple

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.errors import LimitError
from slovoform.features import CLEARED, NEXT_WORD, joined, of_tag, spell
from slovoform.importers.att import graph as att_graph
from slovoform.io import far, memory
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind, LabelTable
from slovoform.lookup.walker import flag_diacritics

_MOST_MODES, _MOST_STATES = 100_000, 2_000_000
_MOST_WORDS = 16


class Selection(NamedTuple):
    """What an export has no use for is left out early, which keeps the result small."""

    allowed: bytes
    """A byte for each symbol, which is 0 if no wanted path has it."""
    lemmas: Collection[str] | None
    names: Collection[str] | None
    """The features that matter, or None for all."""


class _Sofar(NamedTuple):
    words: tuple[str, ...] = ("",)
    """The features of each word."""
    flags: tuple[tuple[int, int], ...] = ()
    lemma: str = ""


def is_needed(labels: LabelTable) -> bool:
    return Kind.FEATURE in labels.kinds or Kind.FLAG in labels.kinds


class Joiner:
    """`labels` numbers symbols as the archive does, but its only tags are the whole ones."""

    def __init__(self, labels: LabelTable, selection: Selection) -> None:
        self._symbols, self._selection = labels.symbols, selection
        self._flags = flag_diacritics.of_table(labels)
        self._beginnings = {
            lemma[:end] for lemma in selection.lemmas or () for end in range(len(lemma) + 1)
        }
        self.labels = LabelTable(
            (Kind.FEATURE if kind == Kind.TAG else kind, text) for kind, text in self._symbols
        )

    @memory.no_collection()
    def with_whole_tags(self, fst: Fst) -> Fst:
        try:
            graph = att_graph.unfolded(
                self._selected(_as_graph(automata.as_const(fst))),
                _Sofar(),
                self._step,
                lambda _: (EPSILON, EPSILON),
                _MOST_MODES,
                _MOST_STATES,
            )
        except LimitError as error:
            raise LimitError(
                f"an export spells out each combination of features and flags, and {error}. "
                "Narrow it with --pos or --features, or with `lemmas` in Python; "
                "`slovoform compile` writes the transducer as it is"
            ) from None
        return _as_fst(graph)

    def _selected(self, graph: att_graph.Graph[Pair]) -> att_graph.Graph[Pair]:
        shut = {FIRST_SYMBOL + n for n, mark in enumerate(self._selection.allowed) if not mark}
        graph.arcs = [[arc for arc in arcs if arc[0][0] not in shut] for arcs in graph.arcs]
        return graph.trimmed()

    def _step(self, sofar: _Sofar, pair: Pair) -> list[tuple[_Sofar, Pair]]:
        upper, lower = pair
        if upper < FIRST_SYMBOL:
            return self._spelling(sofar, chr(upper) if upper else "", pair)
        kind, text = self._symbols[place := upper - FIRST_SYMBOL]
        if kind == Kind.FLAG:
            flag, held = self._flags[place], dict(sofar.flags)
            if (value := flag.after(held.pop(flag.feature, flag_diacritics.UNSET))) is None:
                return []
            held |= {flag.feature: value} if value else {}
            return [(sofar._replace(flags=tuple(sorted(held.items()))), (EPSILON, lower))]
        if kind == Kind.FEATURE:
            return [(sofar._replace(words=self._with(sofar.words, text)), (EPSILON, lower))]
        if kind == Kind.TAG:
            tag = self._mattering(joined([f"|{NEXT_WORD}|".join(sofar.words)], text))
            if len(self.labels.texts) - len(self._symbols) >= _MOST_MODES:
                raise LimitError(f"there are more than the limit of {_MOST_MODES:,}")
            after = _Sofar(flags=sofar.flags, lemma=sofar.lemma)
            return [(after, (self.labels.label(Kind.TAG, spell(tag)), lower))]
        return self._spelling(sofar, text * (kind in (Kind.OWN, Kind.TAIL)), pair)

    def _spelling(self, sofar: _Sofar, letters: str, pair: Pair) -> list[tuple[_Sofar, Pair]]:
        if self._selection.lemmas is None:
            return [(sofar, pair)]
        lemma = sofar.lemma + letters
        return [(sofar._replace(lemma=lemma), pair)] if lemma in self._beginnings else []

    def _with(self, words: tuple[str, ...], piece: str) -> tuple[str, ...]:
        names, found = self._selection.names, list(words)
        for item in piece.split("|"):
            if item == NEXT_WORD:
                is_ignored = names is not None and not any(name[-2:-1].isdigit() for name in names)
                found += [""] * (not is_ignored or len(found) == 1)
            elif item == CLEARED:
                found[-1] = ""
            else:
                suffix = f"[{len(found)}]" * (len(found) > 1)
                found[-1] = spell(self._mattering(of_tag(found[-1]) | of_tag(item), suffix))
        if len(found) > _MOST_WORDS:
            raise LimitError(f"a form may hold more than the limit of {_MOST_WORDS} words")
        return tuple(found)

    def _mattering(self, features: Mapping[str, str], suffix: str = "") -> dict[str, str]:
        names = self._selection.names
        return {n: value for n, value in features.items() if names is None or n + suffix in names}


def _as_graph(fst: far.ConstFst) -> att_graph.Graph[Pair]:
    rows = [((a, b), weight, to) for a, b, weight, to in far.ARC.iter_unpack(fst.arcs)]
    graph = att_graph.Graph[Pair](starts=[fst.start] * (fst.start >= 0))
    for state, (final, first, count, _, _) in enumerate(far.STATE.iter_unpack(fst.states)):
        graph.arcs.append(rows[first : first + count])
        if final < math.inf:
            graph.finals[state] = final
    return graph


def _as_fst(graph: att_graph.Graph[Pair]) -> Fst:
    start = graph.starts[0] if graph.starts else -1
    return automata.deserialised(far.serialised(att_graph.as_const(graph, start)))

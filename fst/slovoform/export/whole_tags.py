"""Give each path one tag and no flags, as the exports need.

Lookup gathers features and obeys flag diacritics as it walks a path. Other toolkits cannot, so an
export works both out beforehand, for all paths at once.
"""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.errors import LimitError
from slovoform.features import CLEARED, NEXT_WORD, joined, of_tag, spell
from slovoform.importers.att.composition import composed
from slovoform.importers.att.graph import Graph, as_const, from_const
from slovoform.io import far, memory
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind, LabelTable
from slovoform.lookup.walker import flag_diacritics

_MAX_COMBINATIONS = 100_000
_MAX_STATES = 2_000_000
"""Past either limit, an export would take minutes and gigabytes."""
_MAX_WORDS = 16
"""A form with more words than this is taken to come from a cycle."""
_NO_START = -1


class Selection(NamedTuple):
    """What an export wants. The rest is left out early, which keeps the result small."""

    allowed: bytes
    """A byte for each symbol, which is 0 if no wanted path has it."""
    lemmas: Collection[str] | None
    """The wanted lemmas, or None for all."""
    names: Collection[str] | None
    """The features that matter, or None for all."""


class _Gathered(NamedTuple):
    """What a path has gathered so far."""

    words: tuple[str, ...] = ("",)
    """The features of each word of the form."""
    flags: tuple[tuple[int, int], ...] = ()
    """The feature and the value of each flag that is set."""
    lemma: str = ""
    """The start of the lemma, if only some lemmas are wanted."""


_Move = tuple[_Gathered, Pair]


def is_needed(labels: LabelTable) -> bool:
    """Tell whether an archive has features along its paths, or flag diacritics."""
    return Kind.FEATURE in labels.kinds or Kind.FLAG in labels.kinds


class TagJoiner:
    """Rewrites an archive's transducers so that each path has one whole tag."""

    def __init__(self, labels: LabelTable, selection: Selection) -> None:
        self.labels = LabelTable(
            (Kind.FEATURE if kind == Kind.TAG else kind, text) for kind, text in labels.symbols
        )
        """Numbers symbols as the archive does, but its only tags are the whole ones."""
        self._symbols = labels.symbols
        self._selection = selection
        self._flags = flag_diacritics.of_table(labels)
        self._lemma_beginnings = {
            lemma[:end] for lemma in selection.lemmas or () for end in range(len(lemma) + 1)
        }
        self._wants_further_words = selection.names is None or any(
            map(_is_of_further_word, selection.names)
        )

    @memory.no_collection()
    def with_whole_tags(self, fst: Fst) -> Fst:
        """Rewrite a transducer whose input side has the lemmas and tags.

        Raises:
            LimitError: Features and flags combine in too many ways.
        """
        graph = self._selected(from_const(automata.as_const(fst)))
        try:
            graph = composed(graph, _Gathered(), self._step, _end, _MAX_COMBINATIONS, _MAX_STATES)
        except LimitError as error:
            raise LimitError(
                f"an export spells out each combination of features and flags, and {error}. "
                "Narrow it with --pos or --features, or with `lemmas` in Python; "
                "`slovoform compile` writes the transducer as it is"
            ) from None
        start = graph.starts[0] if graph.starts else _NO_START
        return automata.deserialised(far.serialised(as_const(graph, start)))

    def _selected(self, graph: Graph[Pair]) -> Graph[Pair]:
        """Drop the paths that have a symbol which the selection does not allow."""
        unwanted = {
            label
            for label, is_allowed in enumerate(self._selection.allowed, FIRST_SYMBOL)
            if not is_allowed
        }
        for arcs in graph.arcs:
            arcs[:] = [
                ((upper, lower), weight, target)
                for (upper, lower), weight, target in arcs
                if upper not in unwanted
            ]
        return graph.trimmed()

    def _step(self, gathered: _Gathered, pair: Pair) -> list[_Move]:
        """Give the way past an arc, or none if a flag or the selection ends the path."""
        upper, lower = pair
        if upper == EPSILON:
            return self._past_letters(gathered, "", pair)
        if upper < FIRST_SYMBOL:
            return self._past_letters(gathered, chr(upper), pair)
        index = upper - FIRST_SYMBOL
        kind, text = self._symbols[index]
        if kind == Kind.FLAG:
            after = self._past_flag(gathered, index)
            return [] if after is None else [(after, (EPSILON, lower))]
        if kind == Kind.FEATURE:
            words = self._with_bundle(gathered.words, text)
            return [(gathered._replace(words=words), (EPSILON, lower))]
        if kind == Kind.TAG:
            label = self._whole_tag(gathered.words, text)
            return [(_Gathered(flags=gathered.flags, lemma=gathered.lemma), (label, lower))]
        letters = text if kind in (Kind.OWN, Kind.TAIL) else ""
        return self._past_letters(gathered, letters, pair)

    def _past_letters(self, gathered: _Gathered, letters: str, pair: Pair) -> list[_Move]:
        """Add letters to the lemma, and end the path if no wanted lemma starts so."""
        if self._selection.lemmas is None:
            return [(gathered, pair)]
        lemma = gathered.lemma + letters
        if lemma not in self._lemma_beginnings:
            return []
        return [(gathered._replace(lemma=lemma), pair)]

    def _past_flag(self, gathered: _Gathered, index: int) -> _Gathered | None:
        """Apply a flag diacritic. None means that it ends the path."""
        flag = self._flags[index]
        values = dict(gathered.flags)
        value = flag.after(values.pop(flag.feature, flag_diacritics.UNSET))
        if value is None:
            return None
        if value != flag_diacritics.UNSET:
            values[flag.feature] = value
        return gathered._replace(flags=tuple(sorted(values.items())))

    def _with_bundle(self, words: tuple[str, ...], bundle: str) -> tuple[str, ...]:
        """Add a bundle of features to the last word of a form. It may also start a new word."""
        found = list(words)
        for item in bundle.split("|"):
            if item == NEXT_WORD:
                # If further words do not matter, one stands for all, which lets a cycle close.
                if self._wants_further_words or len(found) == 1:
                    found.append("")
            elif item == CLEARED:
                found[-1] = ""
            else:
                word_number = f"[{len(found)}]" if len(found) > 1 else ""
                features = of_tag(found[-1]) | of_tag(item)
                found[-1] = spell(self._wanted(features, word_number))
        if len(found) > _MAX_WORDS:
            raise LimitError(f"a form may hold more than the limit of {_MAX_WORDS} words")
        return tuple(found)

    def _whole_tag(self, words: tuple[str, ...], last_tag: str) -> int:
        """Join the gathered features to the tag that ends a path, and number the result."""
        tag = self._wanted(joined([f"|{NEXT_WORD}|".join(words)], last_tag))
        whole_tag_count = len(self.labels.texts) - len(self._symbols)
        if whole_tag_count >= _MAX_COMBINATIONS:
            raise LimitError(f"there are more than the limit of {_MAX_COMBINATIONS:,}")
        return self.labels.label(Kind.TAG, spell(tag))

    def _wanted(self, features: Mapping[str, str], word_number: str = "") -> dict[str, str]:
        """Keep the features that matter. A further word's have its number, as in `pos[2]`."""
        names = self._selection.names
        if names is None:
            return dict(features)
        return {name: value for name, value in features.items() if name + word_number in names}


def _is_of_further_word(name: str) -> bool:
    """Tell whether a feature's name ends with a word's number, as `pos[2]` does."""
    return name[-2:-1].isdigit()


def _end(gathered: _Gathered) -> Pair:
    """Give the labels of a path's last arc. Its tag has said everything already."""
    return EPSILON, EPSILON

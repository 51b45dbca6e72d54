"""The labels on arcs. A letter is its Unicode code point, and the archive numbers other symbols."""

import functools
from collections.abc import Iterable, Iterator
from enum import IntEnum
from typing import NamedTuple

EPSILON = 0
FIRST_SYMBOL = 0x110000
"""The label of the first symbol that is no letter. It lies just past the end of Unicode."""
DOUBTED = "guess/doubted"
"""The tier of the words that rules build and a `doubt` constraint bars."""
RULE_GUESSES = "guess/rules"
"""The tier of the rules' guesses, where the lexicon has a guesser too."""
LOOSE_RETRY = "lexicon/loose"
"""The tier that leads back to the known words, and lets letters stand for their alternates."""


class Kind(IntEnum):
    """What a symbol on the upper side of a path says."""

    TAG = 0
    """The part of speech and features. Every path has one."""
    MORPHEME = 1
    """A morpheme of this class ends here in the written word."""
    SOURCE = 2
    """Leads from the start state into a fallback, such as the guesser."""
    BASE = 3
    """Letters of the base alone. A path with no such label has no base."""
    OWN = 4
    """Letters of the lemma alone."""
    TAIL = 5
    """The letters that end the lemma."""
    HEAD = 6
    """A morpheme's class and features, which only the stages of a cascade see."""
    FEATURE = 7
    """Features that travel with a morpheme. Lookup joins those of a path, and then its tag."""
    FLAG = 8
    """A flag diacritic such as `U.Case.Gen`, which shuts some paths and shows in no result."""
    ONEWAY = 9
    """Ends a path that analysis reads and generation does not give. It has no text."""


class Symbol(NamedTuple):
    """What a label stands for. It prints as its name in a symbol table: `<tag:pos=X>`."""

    kind: Kind
    text: str

    def __str__(self) -> str:
        return f"<{self.kind.name.lower()}:{self.text}>"


_KIND_BY_OPENING = {f"<{kind.name.lower()}": kind for kind in Kind}
_KIND_BY_NUMBER = list(Kind)
"""Indexing a list is much faster than calling `Kind`."""


class LabelTable:
    """Numbers symbols in the order of their first use, from FIRST_SYMBOL up.

    Kinds and texts are kept in two parallel rows, so that opening an archive makes no `Symbol`.
    """

    def __init__(self, symbols: Iterable[tuple[Kind, str]] = ()) -> None:
        symbols = list(symbols)
        self.kinds = bytearray([kind for kind, _ in symbols])
        self.texts = [text for _, text in symbols]

    @classmethod
    def from_names(cls, names: Iterable[str]) -> "LabelTable":
        """Read names such as `<tag:pos=X>`. Every start of a program waits for this."""
        parts = [name[:-1].partition(":") for name in names]
        table = cls()
        table.kinds = bytearray([_KIND_BY_OPENING[opening] for opening, _, _ in parts])
        table.texts = [text for _, _, text in parts]
        return table

    @property
    def symbols(self) -> list[Symbol]:
        """All the symbols, in the order of their labels."""
        kinds = map(_KIND_BY_NUMBER.__getitem__, self.kinds)
        return list(map(Symbol, kinds, self.texts))

    @functools.cached_property
    def _labels(self) -> dict[Symbol, int]:
        return {symbol: label for label, symbol in self}

    def __iter__(self) -> Iterator[tuple[int, Symbol]]:
        return enumerate(self.symbols, FIRST_SYMBOL)

    def __getitem__(self, label: int) -> Symbol:
        place = label - FIRST_SYMBOL
        return Symbol(_KIND_BY_NUMBER[self.kinds[place]], self.texts[place])

    def label(self, kind: Kind, text: str) -> int:
        """Return the label of a symbol. A new symbol gets the next free one."""
        symbol = Symbol(kind, text)
        if symbol not in self._labels:
            self._labels[symbol] = FIRST_SYMBOL + len(self.texts)
            self.kinds.append(kind)
            self.texts.append(text)
        return self._labels[symbol]

    def of_kind(self, kind: Kind) -> dict[int, str]:
        """Map each label of this kind to its text."""
        found = {}
        place = self.kinds.find(kind)  # `find` skips the other kinds at the speed of C.
        while place >= 0:
            found[FIRST_SYMBOL + place] = self.texts[place]
            place = self.kinds.find(kind, place + 1)
        return found

    def name(self, label: int) -> str:
        """Name any label, letters too, as a symbol table does."""
        if label >= FIRST_SYMBOL:
            return str(self[label])
        return "<epsilon>" if label == EPSILON else chr(label)

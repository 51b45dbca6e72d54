"""Labels. A letter is its Unicode code point; all other symbols are numbered by the archive."""

import functools
from collections.abc import Iterable, Iterator
from enum import IntEnum
from typing import NamedTuple

EPSILON = 0
FIRST_SYMBOL = 0x110000
DOUBTED = "guess/doubted"
"""The tier of the words that rules build and a `doubt` constraint bars."""


class Kind(IntEnum):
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


class Symbol(NamedTuple):
    kind: Kind
    text: str

    def __str__(self) -> str:
        return f"<{self.kind.name.lower()}:{self.text}>"

    @classmethod
    def from_name(cls, name: str) -> "Symbol":
        kind, _, text = name[1:-1].partition(":")
        return tuple.__new__(cls, (_KINDS[kind], text))


_KINDS = {kind.name.lower(): kind for kind in Kind}


class LabelTable:
    """Numbers symbols in the order of their first use."""

    def __init__(self, symbols: Iterable[Symbol] = ()) -> None:
        self.symbols = list(symbols)

    @functools.cached_property
    def _labels(self) -> dict[Symbol, int]:
        return {symbol: label for label, symbol in self}

    def __iter__(self) -> Iterator[tuple[int, Symbol]]:
        return enumerate(self.symbols, FIRST_SYMBOL)

    def __getitem__(self, label: int) -> Symbol:
        return self.symbols[label - FIRST_SYMBOL]

    def label(self, kind: Kind, text: str) -> int:
        symbol = Symbol(kind, text)
        if symbol not in self._labels:
            self._labels[symbol] = FIRST_SYMBOL + len(self.symbols)
            self.symbols.append(symbol)
        return self._labels[symbol]

    def of_kind(self, kind: Kind) -> dict[int, str]:
        return {label: text for label, (own, text) in self if own is kind}

    def name(self, label: int) -> str:
        return str(self[label]) if label >= FIRST_SYMBOL else chr(label) if label else "<epsilon>"

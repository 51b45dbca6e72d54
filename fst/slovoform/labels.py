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
    FEATURE = 7
    """Features that travel with a morpheme. Lookup joins those of a path, and then its tag."""
    FLAG = 8
    """A flag diacritic such as `U.Case.Gen`, which shuts some paths and shows in no result."""


class Symbol(NamedTuple):
    kind: Kind
    text: str

    def __str__(self) -> str:
        return f"<{self.kind.name.lower()}:{self.text}>"


_KINDS = {f"<{kind.name.lower()}": kind for kind in Kind}
_BY_NUMBER = list(Kind)


class LabelTable:
    """Numbers symbols in the order of their first use."""

    def __init__(self, symbols: Iterable[tuple[Kind, str]] = ()) -> None:
        symbols = list(symbols)
        self.kinds = bytearray([kind for kind, _ in symbols])
        self.texts = [text for _, text in symbols]

    @classmethod
    def from_names(cls, names: Iterable[str]) -> "LabelTable":
        """Read names such as `<tag:pos=X>`. This is on the way to every first answer."""
        table, parts = cls(), [name[:-1].partition(":") for name in names]
        table.kinds = bytearray([_KINDS[part[0]] for part in parts])
        table.texts = [part[2] for part in parts]
        return table

    @property
    def symbols(self) -> list[Symbol]:
        return list(map(Symbol, map(_BY_NUMBER.__getitem__, self.kinds), self.texts))

    @functools.cached_property
    def _labels(self) -> dict[Symbol, int]:
        return {symbol: label for label, symbol in self}

    def __iter__(self) -> Iterator[tuple[int, Symbol]]:
        return enumerate(self.symbols, FIRST_SYMBOL)

    def __getitem__(self, label: int) -> Symbol:
        return Symbol(
            _BY_NUMBER[self.kinds[label - FIRST_SYMBOL]], self.texts[label - FIRST_SYMBOL]
        )

    def label(self, kind: Kind, text: str) -> int:
        symbol = Symbol(kind, text)
        if symbol not in self._labels:
            self._labels[symbol] = FIRST_SYMBOL + len(self.texts)
            self.kinds.append(kind)
            self.texts.append(text)
        return self._labels[symbol]

    def of_kind(self, kind: Kind) -> dict[int, str]:
        found, at = {}, -1
        while (at := self.kinds.find(kind, at + 1)) >= 0:
            found[FIRST_SYMBOL + at] = self.texts[at]
        return found

    def name(self, label: int) -> str:
        return str(self[label]) if label >= FIRST_SYMBOL else chr(label) if label else "<epsilon>"

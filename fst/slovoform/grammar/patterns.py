"""Patterns over letters and morphemes, as contexts and conditions use them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum


@dataclass(frozen=True)
class Word:
    """A bare word: a letter class or a morpheme class if one has that name, else letters."""

    text: str


@dataclass(frozen=True)
class Literal:
    """Exactly these letters."""

    text: str


class Mark(Enum):
    BOUNDARY = "+"
    START = "^"
    END = "$"


@dataclass(frozen=True)
class FeatureTest:
    name: str
    values: tuple[str, ...]
    negated: bool = False

    def holds(self, features: Mapping[str, str]) -> bool:
        return (features.get(self.name) in self.values) != self.negated


@dataclass(frozen=True)
class Selector:
    """The morphemes of one class that pass every test and, if any is named, have such a form."""

    kind: str
    tests: tuple[FeatureTest, ...] = ()
    forms: tuple[str, ...] = ()


@dataclass(frozen=True)
class Series:
    items: tuple["Pattern", ...] = ()


@dataclass(frozen=True)
class Choice:
    items: tuple["Pattern", ...]


@dataclass(frozen=True)
class Repeat:
    """Zero or one of `item`; with `many`, zero or more."""

    item: "Pattern"
    many: bool


Pattern = Word | Literal | Mark | Selector | Series | Choice | Repeat
ANYWHERE = Series()


@dataclass(frozen=True)
class Presence:
    """The word holds a morpheme that one of the selectors picks; if `negated`, it holds none."""

    selectors: tuple[Selector, ...]
    negated: bool = False


Condition = tuple[Presence, ...]
"""True of a word when all its parts are."""


def leaves(pattern: Pattern) -> Iterator[Word | Literal | Mark | Selector]:
    if isinstance(pattern, Series | Choice):
        for item in pattern.items:
            yield from leaves(item)
    elif isinstance(pattern, Repeat):
        yield from leaves(pattern.item)
    else:
        yield pattern

"""Patterns over letters and morphemes, as contexts and conditions use them."""

import re
from collections.abc import Iterator, Mapping, Sequence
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
_MOST_SPELLINGS = 5_000


@dataclass(frozen=True)
class Neighbour:
    """A morpheme stands directly after (or before) one of these; if `negated`, it does not."""

    selectors: tuple[Selector, ...]
    after: bool
    negated: bool = False


@dataclass(frozen=True)
class Presence:
    """The word holds a morpheme that one of the selectors picks; if `negated`, it holds none."""

    selectors: tuple[Selector, ...]
    negated: bool = False
    neighbour: Neighbour | None = None


Condition = tuple[Presence, ...]
"""True of a word when all its parts are."""


def selectors_of(conditions: Sequence[Condition]) -> list[Selector]:
    parts = [part for condition in conditions for part in condition]
    neighbours = [part.neighbour.selectors for part in parts if part.neighbour]
    return [item for group in [*(part.selectors for part in parts), *neighbours] for item in group]


def leaves(pattern: Pattern) -> Iterator[Word | Literal | Mark | Selector]:
    if isinstance(pattern, Series | Choice):
        for item in pattern.items:
            yield from leaves(item)
    elif isinstance(pattern, Repeat):
        yield from leaves(pattern.item)
    else:
        yield pattern


def as_regex(pattern: Pattern, letter_classes: Mapping[str, Sequence[str]]) -> str:
    """A pattern over letters alone, for Python's `re`."""
    match pattern:
        case Word(name) if name in letter_classes:
            return f"(?:{'|'.join(map(re.escape, letter_classes[name]))})"
        case Word(text) | Literal(text):
            return re.escape(text)
        case Series(items):
            return "".join(as_regex(item, letter_classes) for item in items)
        case Choice(items):
            return f"(?:{'|'.join(as_regex(item, letter_classes) for item in items)})"
        case Repeat(item, many):
            return f"(?:{as_regex(item, letter_classes)}){'*' if many else '?'}"
        case _:  # The checks let no other mark into such a pattern.
            return "^"


def spellings(pattern: Pattern, letter_classes: Mapping[str, Sequence[str]]) -> set[str] | None:
    """Every string that a pattern over letters matches, or None if they are too many to list."""
    match pattern:
        case Word(name) if name in letter_classes:
            return set(letter_classes[name])
        case Word(text) | Literal(text):
            return {text}
        case Repeat(item, False):
            return spellings(Choice((item, Series())), letter_classes)
        case Series(items) | Choice(items):
            is_series = isinstance(pattern, Series)
            found = {""} if is_series else set()
            for item in items:
                own = spellings(item, letter_classes)
                if own is None or (is_series and len(found) * len(own) > _MOST_SPELLINGS):
                    return None
                found = {a + b for a in found for b in own} if is_series else found | own
            return found
        case _:
            return None
